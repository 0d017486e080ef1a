#include "runsheet/critique/review.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/counts/counts.hpp"
#include "runsheet/critique/errors/errors.hpp"
#include "runsheet/critique/telling.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_reviewed_runs = 100'000;
constexpr double most_whole_plot_work = 2e7;

/// Of the 5% of clean experiments that may draw a warning, one part is for a bad run, the commonest fault, and one is
/// shared equally by the other checks that were made. The rest is a margin for tests that are not exact.
constexpr double bad_run_allowance = 0.02;
constexpr double other_allowance = 0.02;

/// Causes that move the fitted values, and so imitate each other.
std::vector<Check> rival_checks() {
  return {
      {say("a better scale"), check_scale},
      {say("an interchanged pair"), check_interchange, Allowance::bad_run},
      {say("an interaction in one row or column"), check_lines},
      {.name = say("a bad value"), .examine = check_bad_values, .allowance = Allowance::bad_run, .turns = 3},
      {say("non-additivity"), check_additivity},
      {say("a square or an interaction that the model lacks"), check_omitted_terms, Allowance::shared, Sequel::if_plain,
       Tabled::in_cure, 3},
      {say("a pattern in run order"), check_run_order, Allowance::shared, Sequel::retold, Tabled::in_cure},
      {say("a pattern across the field"), check_field},
      {say("block by treatment interaction"), check_block_interaction},
      {say("hidden plot splitting"), check_plot_splitting, Allowance::none},
  };
}

/// Made in turn, on what the rivals leave.
std::vector<Check> later_checks() {
  return {
      {say("spread that grows with the level"), check_spread_with_level},
      {say("spread that depends on a factor"), check_spread_by_factor},
      {say("a simpler reading of an interaction"), check_fitted_interactions, Allowance::none, Sequel::if_plain,
       Tabled::in_model},
      {say("coarse rounding"), check_rounding, Allowance::none},
      {say("too good a fit"), check_closeness, Allowance::none},
  };
}

std::vector<Check> allowed_by(const Fit& fit, std::vector<Check> checks) {
  std::erase_if(checks, [&](const Check& check) { return !fit.has(check.needs); });
  return checks;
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
  const Analysis* analysis = nullptr;
  std::vector<Check> rivals;
  std::vector<Check> later;
  Review review;
  std::vector<Allowance> allowances;  ///< Of each finding.
  int sharing = 0;

  void examine(Subject& subject, const Subject& untouched) {
    const TermName stratum = subject.fit->stratum_name(subject.stratum);
    const auto allowance_of = [&](const Check& check) {
      return check.allowance == Allowance::bad_run && !subject.is_lowest() ? Allowance::shared : check.allowance;
    };
    const auto list = [&](const Check& check, const Verdict& verdict) {
      if (!verdict.applies) return;
      review.checks.push_back({check.name, stratum, verdict.obstacle});
      sharing += allowance_of(check) == Allowance::shared && verdict.obstacle == CheckObstacle::none;
    };
    describe_basis(untouched, review);
    Weighing weighing = weigh(subject, rivals);
    for (std::size_t i = 0; i < rivals.size(); ++i) list(rivals[i], weighing.at_first[i]);
    for (const Check& check : later) {
      Found found = found_in(subject, check, {});
      const Verdict verdict = check.examine(subject);
      list(check, verdict);
      for (const Finding& finding : verdict.findings) {
        found.finding = finding;
        weighing.found.push_back(found);
      }
    }
    for (const Found& found : weighing.found) {
      std::optional<Finding> finding = as_told(found, untouched, *analysis);
      if (!finding) continue;
      finding->stratum = stratum;
      if (!subject.is_lowest()) finding->title = say("{title} (whole plots)", finding->title);
      review.findings.push_back(std::move(*finding));
      allowances.push_back(allowance_of(*found.check));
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
  if (analysis.fit->has(Feature::distribution)) return review_counts(analysis, options);
  if (!analysis.fit->has(Feature::strata) && has_normal_runs(*analysis.fit)) {
    Review review = review_runs(analysis, options);
    offer_errors(analysis, options, review);
    return review;
  }
  Examination examination{&analysis, allowed_by(*analysis.fit, rival_checks()),
                          allowed_by(*analysis.fit, later_checks())};
  if (examination.rivals.empty() && examination.later.empty()) return {};
  const Subject untouched = subject_of(analysis, options);
  Subject runs = untouched;
  examination.examine(runs, untouched);
  for (int stratum = runs.stratum - 1; stratum >= 0; --stratum) {
    if (!tests_a_factor(*runs.fit, stratum)) continue;
    const bool is_large = 1.0 * frame.blocks[stratum].runs.classes * frame.runs() > most_whole_plot_work;
    if (is_large || !has_plot_residuals(*runs.fit, stratum)) {
      examination.review.checks.push_back({say("faults among whole plots"), runs.fit->stratum_name(stratum),
                                           is_large ? CheckObstacle::too_large : CheckObstacle::unequal_crossing});
      continue;
    }
    Subject plots = subject_of(runs.table, runs.fit, stratum, runs.y, options);
    plots.doubted = runs.doubted;
    plots.is_untouched = runs.is_untouched;
    examination.examine(plots, runs.is_untouched
                                   ? Subject(plots)
                                   : subject_of(untouched.table, untouched.fit, stratum, untouched.y, options));
  }
  examination.set_levels();
  offer_distribution(analysis, options, examination.review);
  if (!runs.is_pruned) offer_errors(analysis, options, examination.review);
  return std::move(examination.review);
}

}  // namespace runsheet
