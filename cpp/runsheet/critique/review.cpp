#include "runsheet/critique/review.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_reviewed_runs = 100'000;
constexpr double most_whole_plot_work = 2e7;

/// Of the 5% of clean experiments that may draw a warning, one part is for a bad run, the commonest fault, and one is
/// shared equally by the other checks that were made. The rest is a margin for tests that are not exact.
constexpr double bad_run_allowance = 0.02;
constexpr double other_allowance = 0.02;

enum class Allowance { bad_run, shared, none };

struct Check {
  Message name;
  Verdict (*examine)(Subject&);
  Allowance allowance;
  Feature needs;
};

/// A wrong scale imitates a bad value, and a bad value imitates nearly everything else.
std::vector<Check> checks_in_order() {
  return {
      {say("a better scale"), check_scale, Allowance::shared, Feature::strata},
      {say("an interchanged pair"), check_interchange, Allowance::bad_run, Feature::strata},
      {say("an interaction in one row or column"), check_lines, Allowance::shared, Feature::strata},
      {say("a bad value"), check_bad_values, Allowance::bad_run, Feature::strata},
      {say("non-additivity"), check_additivity, Allowance::shared, Feature::strata},
      {say("an interaction that the model lacks"), check_omitted_interactions, Allowance::none, Feature::strata},
      {say("spread that grows with the level"), check_spread_with_level, Allowance::shared, Feature::strata},
      {say("spread that depends on a factor"), check_spread_by_factor, Allowance::shared, Feature::strata},
      {say("a pattern in run order"), check_run_order, Allowance::shared, Feature::strata},
      {say("a pattern across the field"), check_field, Allowance::shared, Feature::strata},
      {say("block by treatment interaction"), check_block_interaction, Allowance::shared, Feature::strata},
      {say("hidden plot splitting"), check_plot_splitting, Allowance::none, Feature::strata},
      {say("a simpler reading of an interaction"), check_fitted_interactions, Allowance::none, Feature::strata},
      {say("coarse rounding"), check_rounding, Allowance::none, Feature::strata},
      {say("too good a fit"), check_closeness, Allowance::none, Feature::strata},
  };
}

/// Whole plots, as against blocks: some factor can be tested nowhere lower.
bool tests_a_factor(const Strata& fit, int stratum) {
  const Frame& frame = fit.frame();
  for (int term = 0; term < frame.terms.size(); ++term) {
    const Component& variables = frame.terms[term].variables;
    if (variables.size() == 1 && !frame.variables[variables[0]].covariate && fit.stratum_of(term) == stratum)
      return true;
  }
  return false;
}

/// False where crossed groupings meet unequally, and a whole plot has no one residual.
bool has_plot_residuals(const Strata& fit, int stratum) {
  const std::vector<Grouping>& blocks = fit.frame().blocks;
  return std::all_of(blocks.begin(), blocks.begin() + stratum,
                     [&](const Grouping& above) { return is_orthogonal(above.runs, blocks[stratum].runs); });
}

void describe_basis(const Subject& subject, Review& review) {
  if (subject.is_pruned) {
    std::vector<std::string> names;
    for (const int term : subject.terms) names.push_back(subject.frame().terms[term].name.label());
    const Message equation = names.empty() ? say("the mean alone") : and_list(names, 12);
    review.notes.push_back(
        subject.is_lowest()
            ? say("The model leaves few residuals or none, so the checks use those of a working equation: {terms}.",
                  equation)
            : say("The model leaves few residuals or none among the levels of {plot}, so the checks use those of a "
                  "working equation: {terms}.",
                  subject.frame().blocks[subject.stratum].columns.back(), equation));
  }
  const int df = subject.left.df();
  if (!subject.is_lowest() || df < 2 || !subject.weights.empty() || subject.frame().model.error) return;
  const int places = extreme_of(subject).places;
  const double sds = t_critical(hint_level / 2 / places, df - 1) * std::sqrt(1.0 * subject.count() / df);
  review.notes.push_back(
      say("With {df, number} residual degrees of freedom, a value must be wrong by about {count} standard deviations "
          "to have an even chance of being noticed.",
          df, to_digits(sds, 2)));
}

struct Examination {
  std::vector<Check> checks;  ///< Those that the fit allows.
  Review review;
  std::vector<Allowance> allowances;  ///< Of each finding.
  int sharing = 0;

  void examine(Subject& subject) {
    const TermName stratum = subject.fit->stratum_name(subject.stratum);
    for (const Check& check : checks) {
      if (check.examine == check_interchange) describe_basis(subject, review);
      Verdict verdict = check.examine(subject);
      if (!verdict.applies) continue;
      review.checks.push_back({check.name, stratum, verdict.obstacle});
      const bool shares = check.allowance == Allowance::bad_run && !subject.is_lowest();
      const Allowance allowance = shares ? Allowance::shared : check.allowance;
      sharing += allowance == Allowance::shared && verdict.obstacle == CheckObstacle::none;
      for (Finding& finding : verdict.findings) {
        finding.stratum = stratum;
        if (!subject.is_lowest()) finding.title = say("{title} (whole plots)", finding.title);
        review.findings.push_back(std::move(finding));
        allowances.push_back(allowance);
      }
    }
  }

  void set_levels() {
    for (std::size_t i = 0; i < allowances.size(); ++i) {
      const double level = allowances[i] == Allowance::bad_run  ? bad_run_allowance
                           : allowances[i] == Allowance::shared ? other_allowance / sharing
                                                                : 0;
      if (!(review.findings[i].p.value_or(1) < level)) review.findings[i].level = FindingLevel::hint;
    }
  }
};

}  // namespace

Review review_data(const Analysis& analysis, const ReviewOptions& options) {
  const Frame& frame = analysis.frame();
  if (frame.runs() > most_reviewed_runs) {
    return {.notes = {say("The checks are made on up to {most, number} runs, and these data have more.",
                          most_reviewed_runs)}};
  }
  Examination examination;
  for (const Check& check : checks_in_order()) {
    if (analysis.fit->has(check.needs)) examination.checks.push_back(check);
  }
  if (examination.checks.empty()) return {};
  Subject runs = subject_of(analysis, options);
  examination.examine(runs);
  for (int stratum = runs.stratum - 1; stratum >= 0; --stratum) {
    if (!tests_a_factor(*runs.fit, stratum)) continue;
    const bool is_large = 1.0 * frame.blocks[stratum].runs.classes * frame.runs() > most_whole_plot_work;
    if (is_large || !has_plot_residuals(*runs.fit, stratum)) {
      examination.review.checks.push_back({say("faults among whole plots"), runs.fit->stratum_name(stratum),
                                           is_large ? CheckObstacle::too_large : CheckObstacle::unequal_crossing});
      continue;
    }
    Subject plots = subject_of(runs.table, runs.fit, stratum, runs.y, options);
    examination.examine(plots);
  }
  examination.set_levels();

  Review& review = examination.review;
  const bool is_rescaled = runs.frame().model.scale != frame.model.scale;
  for (Finding& finding : review.findings) {
    if (is_rescaled && finding.kind != FindingKind::transformation) {
      finding.message = sentences({say("This remains on the scale {scale}.", response_name(runs)), finding.message});
    }
    if (!options.try_cures) continue;
    std::vector<Cure> cures;
    for (Cure& cure : finding.cures) {
      if (try_cure(analysis, options, cure)) cures.push_back(std::move(cure));
    }
    finding.cures = std::move(cures);
  }
  return std::move(review);
}

}  // namespace runsheet
