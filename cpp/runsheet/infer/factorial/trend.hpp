#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// What a two-level factorial does not model, fitted as covariates: curvature at its centre, and a drift in time.
namespace runsheet {

/// The centre runs against the corners, allowing for blocks and the factors.
struct Curvature {
  int centre_runs = 0;
  int corner_runs = 0;
  double difference = 0;  ///< Centre less corners. It is minus the sum of the factors' coded quadratic coefficients.
  double ss = 0;
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> p;
};

/// Empty when there are no centre runs, or when blocks confound the comparison.
std::optional<Curvature> find_curvature(const Analysis& analysis);

struct TrendedEffect {
  TermName term;
  double linear = 0;  ///< Its contrast's squared correlation with time; the next, with time's square.
  double quadratic = 0;
  std::optional<double> unadjusted;
  std::optional<double> adjusted;
  std::optional<double> se;
  std::optional<double> p;
  std::optional<double> efficiency;  ///< Its variance without the trend over its variance with it.
};

struct TrendCoefficient {
  std::string name;  ///< The id of its degree.
  std::optional<double> estimate;
  std::optional<double> se;
  std::optional<double> p;
};

/// Two-level effects fitted together with a drift in time, as in Daniel (1976), chapter 15.
struct TrendAdjustment {
  std::vector<TrendedEffect> effects;
  std::vector<TrendCoefficient> trends;  ///< Of centred time t, and of t² less its regression on t.
  Messages notes;
};

/// `time` is a numeric column, or "" for the order of the rows. `degree` is 1 or 2.
TrendAdjustment adjust_for_trend(const Analysis& analysis, const std::string& time, int degree);

}  // namespace runsheet
