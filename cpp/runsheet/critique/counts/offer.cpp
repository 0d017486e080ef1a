// Results that were taken as measurements, but are counts or grades.
#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/counts/counts.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/proportions.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_offered_runs = 5000;
constexpr int most_offered_parameters = 200;
constexpr double highest_grade = 10;
/// Counts that are all above this are near enough normal, unless their name says what they are.
constexpr double small_count = 10;
/// In log likelihood: odds of 20 to 1.
constexpr double clear_gain = 3;

double log_of_own_chance(const Tails& tails) { return std::log(std::max(1 - tails.below - tails.above, 1e-14)); }

/// Of normal values that were rounded to whole numbers.
double rounded_normal_likelihood(const Strata& strata) {
  const std::vector<double> residuals = strata.residuals();
  const double sd = std::sqrt(sum_of_squares(residuals) / strata.frame().runs());
  double sum = 0;
  for (const double residual : residuals)
    sum += log_of_own_chance({normal_upper((0.5 - residual) / sd), normal_upper((residual + 0.5) / sd)});
  return sum;
}

struct Candidate {
  Distribution distribution;
  double likelihood = -HUGE_VAL;  ///< Less the parameters that it has beyond the normal model's.
};

/// With every grouping fixed, as the normal model's residuals have them.
Candidate fitted_as(const Analysis& analysis, const Distribution& distribution) try {
  Model model = analysis.frame().model;
  model.distribution = distribution;
  const std::shared_ptr<const Fit> fit = analysis.of(model, {}).fit->by(Method::fixed);
  const Frame& frame = fit->frame();
  if (distribution.kind == DistributionKind::ordinal) {
    const std::optional<double> deviance = fit->anova(SumsOfSquares::adjusted).rows.back().deviance;
    return {distribution, -deviance.value_or(HUGE_VAL) / 2 - static_cast<double>(frame.categories.size()) + 3};
  }
  FittedDistribution found = *fit->distribution();
  if (!found.dispersion) return {};
  *found.dispersion *= 1.0 * found.df / static_cast<double>(frame.runs() - std::ssize(found.bound_rows));
  const std::vector<double> means = fit->run_statistics().fitted;
  double sum = 0;
  for (int run = 0; run < frame.runs(); ++run)
    sum += log_of_own_chance(chances_of(frame, found, run, means[run], frame.y[run]));
  return {distribution, sum};
} catch (const Error&) {
  return {};
}

/// The likelier of a count and grades, where the values could be either.
Candidate likeliest_kind(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  std::set<double> values;
  for (const double y : frame.y) values.insert(frame.origin + y);
  const bool is_named = meaning_of(frame.model.response).nuance == Nuance::count;
  const auto is_whole = [](double value) { return std::abs(value - std::round(value)) < 1e-9; };
  if (!std::ranges::all_of(values, is_whole) || *values.begin() < 0 || (*values.begin() > small_count && !is_named) ||
      *values.rbegin() > 1e6 || values.size() < 3)
    return {};
  Candidate count = fitted_as(analysis, {DistributionKind::poisson});
  const auto is_small = [&](const Grouping& block) { return frame.runs() < 8 * block.runs.classes; };
  if (is_named || *values.rbegin() > highest_grade || frame.runs() < 5 * values.size() ||
      std::ranges::any_of(frame.blocks, is_small))
    return count;
  return std::ranges::max(count, fitted_as(analysis, {DistributionKind::ordinal}), {}, &Candidate::likelihood);
}

/// Unequal totals put differences into the counts that are not the treatments', so that is a warning in any case.
void offer_proportion(const Analysis& analysis, const ReviewOptions& options, const EvidentDistribution& evident,
                      Review& review) {
  Cure cure{say("Analyse it as a proportion"), analysis.frame().model};
  cure.model.distribution = evident.distribution;
  if (!try_cure(analysis, options, cure)) return;
  const Frame counted = make_frame(*analysis.table, cure.model);
  const bool are_unequal = std::ranges::adjacent_find(counted.sizes, std::not_equal_to{}) != counted.sizes.end();
  const bool matters = are_unequal || std::ranges::any_of(cure.terms, &TermShift::changes);
  review.findings.push_back(
      {.kind = FindingKind::other_distribution,
       .level = matters ? FindingLevel::warning : FindingLevel::hint,
       .title = say("The results are proportions"),
       .message =
           sentences({evident.why, are_unequal ? say("The totals differ, and this analysis takes no account of them.")
                                               : say("This analysis takes them as measurements.")}),
       .stratum = units_stratum,
       .cures = {std::move(cure)}});
}

}  // namespace

void offer_distribution(const Analysis& analysis, const ReviewOptions& options, Review& review) {
  const Frame& frame = analysis.frame();
  const Strata& strata = analysis.strata();
  const int df = strata.residual_df(strata.units());
  if (frame.model.distribution != Distribution{} || frame.model.scale != Scale{} || frame.model.error ||
      !frame.weights.empty() || !frame.categories.empty() || frame.runs() > most_offered_runs ||
      frame.runs() - df > most_offered_parameters || !(strata.error(strata.units()).variance > 0))
    return;
  // A doubtful one is a question of recognition.
  if (const auto evident = evident_distribution(*analysis.table, frame.model); evident && !evident->is_doubtful)
    return offer_proportion(analysis, options, *evident, review);
  const Candidate best = likeliest_kind(analysis);
  const double gain = best.likelihood - rounded_normal_likelihood(strata);
  if (!std::isfinite(gain)) return;
  const bool are_grades = best.distribution.kind == DistributionKind::ordinal;
  review.checks.push_back({say("counts or grades that need a model of their own"), units_stratum});
  Cure cure{are_grades ? say("Analyse them as ordered grades") : say("Analyse them as counts"), frame.model};
  cure.model.distribution = best.distribution;
  if (gain < 1 || !try_cure(analysis, options, cure)) return;

  const auto has_same_cause = [](const Finding& each) {
    return each.kind == FindingKind::transformation || each.kind == FindingKind::spread_grows_with_level;
  };
  if (const auto same = std::ranges::find_if(review.findings, has_same_cause); same != review.findings.end()) {
    same->cures.push_back(std::move(cure));
    return;
  }
  const bool changes = std::ranges::any_of(cure.terms, &TermShift::changes);
  if (!changes && gain < clear_gain) return;
  review.findings.push_back(
      {.kind = FindingKind::other_distribution,
       .level = changes && gain >= clear_gain ? FindingLevel::warning : FindingLevel::hint,
       .title = are_grades ? say("The results look like grades") : say("The results look like counts"),
       .message = are_grades
                      ? say("{response} takes only a few values, and a model of ordered grades fits them better "
                            "than normal errors do. It does not take the steps between grades as equal.",
                            frame.model.response)
                      : say("{response} holds whole numbers that vary more where they are larger, as counts do. A "
                            "model of counts fits them better than normal errors do.",
                            frame.model.response),
       .stratum = units_stratum,
       .cures = {std::move(cure)}});
}

}  // namespace runsheet
