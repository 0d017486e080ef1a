#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/surface/doubts.hpp"
#include "runsheet/infer/surface/goals.hpp"

/// The best setting of the factors, and how far it can be trusted.
namespace runsheet {

/// How a response would do at one setting.
struct Prospect {
  SurfacePrediction prediction;
  std::optional<double> chance;  ///< That one new run is within the limits.
  std::optional<double> cpk;
  std::optional<double> sd;        ///< Of single runs, on the scale of the analysis.
  std::optional<double> noise_sd;  ///< The part of that which the noise factors pass on.
};

/// Another reading of an alias string, under which the best setting or its result would clearly differ.
struct AliasRival {
  TermName term;  ///< As which the string was fitted.
  TermName alias;
  std::vector<TermName> others;  ///< The rest of the string.
  NamedSetting best;             ///< Were the alias the real one.
  double own_there = 0;          ///< The prediction at that setting as fitted, and by the alias.
  double alias_there = 0;
  double alias_here = 0;  ///< By the alias, at the setting that was chosen.
};

struct GoalOutcome {
  SurfacePrediction prediction;
  double desirability = 0;
  std::optional<double> chance;
  std::optional<double> cpk;
  std::optional<double> sd;
  std::optional<double> noise_sd;
  std::optional<Prospect> today;
  std::optional<double> gain;         ///< The prediction less today's.
  std::vector<double> gain_interval;  ///< Empty unless the analysis is in the response's own units.
  std::vector<SurfaceDoubt> doubts;
  std::vector<AliasRival> rivals;
  std::vector<std::string> active;  ///< The factors that clearly matter to it.
};

struct SurfaceOptimum {
  double desirability = 0;  ///< The geometric mean. At 0 no setting meets every limit, and this one comes nearest.
  std::vector<GoalOutcome> outcomes;
  std::vector<std::string> idle;  ///< Factors that clearly matter to no response.
};

struct OptimumOptions {
  double confidence = 0.95;
  NamedSetting held;   ///< Factors that are not to be varied.
  NamedSetting today;  ///< What the gain is measured from; empty for none.
  std::string constraints;
  std::string forbidden;
};

/// Over the part of the region that all of the fits share, and over the levels of worded factors. The fits have the
/// same factors. Beside curvature that no factor can be credited with, only the corners and the centre are considered.
/// Factors that do not matter are set so that the aliases agree on the result, or else at a tried value near their
/// centre.
SurfaceOptimum most_desirable(const std::vector<SurfaceFit>& fits, const std::vector<SurfaceGoal>& goals,
                              const OptimumOptions& options = {});

}  // namespace runsheet
