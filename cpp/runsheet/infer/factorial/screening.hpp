#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// Lenth's (1989) yardstick for effects of equal precision, most of which are only noise.
struct LenthMargins {
  double pseudo_se = 0;     ///< 1.5 times the median size, once sizes above 2.5 times a first such guess are left out.
  double df = 0;            ///< A third of the number of effects.
  double individual = 0;    ///< The margin of error: a given null effect passes it by chance at the chosen level.
  double simultaneous = 0;  ///< Any one of all the null effects passes this by chance at that level.
};

/// Empty for fewer than three effects, or when so many are exactly zero that the pseudo standard error is.
std::optional<LenthMargins> lenth_margins(const std::vector<double>& effects, double confidence);

enum class Standing { noise, possible, clear };

struct ScreenedEffect {
  /// Of the shortest words of its string, the one whose factors have the most main effects that stand out.
  TermName term;
  std::vector<TermName> aliases;  ///< Signed relative to the term.
  double estimate = 0;
  double scaled = 0;  ///< The estimate, shrunk to the precision of the set's most precise. Margins and charts use it.
  double half_normal = 0;  ///< The quantile that its size would be expected at, were all noise.
  double normal = 0;
  /// `clear` beyond the simultaneous margin, and `possible` beyond the individual one alone.
  Standing standing = Standing::noise;
  bool in_model = false;
  /// The treatment formula with the term taken out (and all that contain it) or put in (with its margins). Empty for
  /// all but the 127 largest.
  std::string toggled;
};

/// The effects that share one error.
struct ScreenedStratum {
  TermName stratum;
  std::vector<ScreenedEffect> effects;  ///< Largest first.
  std::optional<LenthMargins> margins;
  /// With every candidate term fitted it has no error; or only one or two spare contrasts among fifteen or more, which
  /// make a worse yardstick than Lenth's.
  bool saturated = false;
};

struct Screening {
  std::vector<ScreenedStratum> strata;  ///< Empty unless all treatment factors have two levels.
  std::vector<TermName> confounded;     ///< Contrasts between blocks, too few to judge by each other.
  std::string clear_formula;            ///< The effects that are clear, their margins, and any curvature or trend.
  std::string possible_formula;         ///< Those that are possible too.
  Messages notes;
};

/// Every contrast of a regular two-level design, or the candidate terms of another, judged by the others of its
/// stratum. `candidates` is the treatment formula from which the model's terms were chosen; "" for the model's own.
Screening screen_effects(const std::shared_ptr<const Table>& table, const Model& model, const std::string& candidates,
                         double confidence = 0.95);

/// The model with the candidates' terms added to its own.
Model with_candidates(Model model, const std::string& candidates);

}  // namespace runsheet
