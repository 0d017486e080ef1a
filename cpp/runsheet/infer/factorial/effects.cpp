#include "runsheet/infer/factorial/effects.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// A numeric factor counts when its runs are at its two ends, or at those and its centre.
bool has_two_levels(const Variable& variable) {
  if (!variable.numeric) return variable.levels() == 2;
  const auto is_end_or_centre = [](double coded) { return std::abs(coded - std::round(coded)) < 1e-9; };
  return !variable.covariate && variable.power == 1 && std::ranges::all_of(variable.coded, is_end_or_centre);
}

LinearFunction effect_function(const Frame& frame, const Term& term) {
  LinearFunction function;
  for (const int variable : term.variables) {
    const double weight = function.empty() ? 1 : 0.5;
    function.push_back({variable, {{frame.variables[variable].numeric ? -1.0 : 0.0, -weight}, {1, weight}}});
  }
  return function;
}

void fill_in(Effect& effect, const Estimates& estimates, int index, bool has_data, double confidence) {
  const TestedEstimate estimate = estimates.test(index, confidence);
  if (!estimate.value) return;
  effect.unscaled_variance = estimates.unscaled_variance(std::array{Weighted{index, 1}});
  if (!has_data) return;
  effect.estimate = estimate.value;
  effect.se = estimate.se;
  effect.df = estimate.df;
  effect.lower = estimate.lower;
  effect.upper = estimate.upper;
  effect.t = estimate.t;
  effect.p = estimate.p;
  effect.coefficient = *estimate.value / 2;
}

/// In a regular fraction an effect has aliases beyond the terms of the model.
void complete_aliases(Effects& result, const Frame& frame) {
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design || !design->relation.regular || design->relation.generators.empty()) return;
  const std::vector<SignedColumn> columns = signed_columns(design->relation);
  const std::vector<AliasString> strings = whole_alias_strings(*design);
  for (Effect& effect : result.effects) {
    const std::optional<Word> word = design->word_of(*std::ranges::find(frame.terms, effect.term, &Term::name));
    if (!word) continue;
    const auto string = std::ranges::find(strings, column_of(*word, columns).column, &AliasString::column);
    if (string != strings.end()) effect.aliases = aliases_of(*design, *string, *word);
  }
}

std::vector<LeastEffect> least_effects(const std::vector<Effect>& effects) {
  constexpr std::size_t most_errors = 3;
  std::vector<LeastEffect> least;
  for (const Effect& effect : effects) {
    if (!effect.se) continue;
    const double se = *effect.se;
    const auto is_same = [&](const LeastEffect& known) {
      return std::abs(known.se - se) < 1e-6 * se &&
             (known.df == effect.df || std::abs(known.df / *effect.df - 1) < 1e-6);
    };
    if (std::ranges::any_of(least, is_same)) continue;
    if (least.size() == most_errors) return {};
    least.push_back({se, *effect.df, se * t_critical(0.025, *effect.df), se * t_critical(0.005, *effect.df)});
  }
  return least;
}

}  // namespace

Effects two_level_effects(const Analysis& analysis, double confidence) {
  check_confidence(confidence);
  const std::shared_ptr<const Strata> strata = analysis.fit->strata();
  const Frame& frame = analysis.frame();
  const TreatmentStructure& structure = analysis.fit->structure();
  std::vector<bool> is_two_level;
  for (const Variable& variable : frame.variables) is_two_level.push_back(has_two_levels(variable));

  Effects result;
  std::vector<LinearFunction> functions;
  std::vector<TermName> lost;
  for (int index = 0; index < structure.term_count(); ++index) {
    const Term& term = frame.terms[index];
    const auto counts = [&](int variable) {
      return is_two_level[variable] && !has(frame.model.random, frame.variables[variable].column);
    };
    if (structure.is_merged(index) || structure.is_constant(index) || !std::ranges::all_of(term.variables, counts))
      continue;
    if (strata && strata->term_df(strata->stratum_of(index), index) == 0) lost.push_back(term.name);
    result.effects.push_back(
        {.term = term.name, .stratum = analysis.stratum_of(index), .aliases = structure.aliases(index)});
    functions.push_back(effect_function(frame, term));
  }

  complete_aliases(result, frame);

  std::shared_ptr<const Fit> fit = analysis.fit;
  if (!lost.empty() && fit->has(Feature::sums_of_squares)) {
    Frame reduced = frame;
    std::erase_if(reduced.terms, [&](const Term& term) { return has(lost, term.name); });
    fit = analysis.fitter(std::move(reduced));
    std::vector<std::string> labels;
    for (const TermName& term : lost) labels.push_back(term.label());
    result.notes.push_back(
        say("These runs cannot separate {terms} from the other terms. The effects take {count, plural, one {it} other "
            "{them}} as zero.",
            and_list(labels), lost.size()));
  }
  constexpr std::size_t batch_size = 128;
  for (std::size_t first = 0; first < functions.size(); first += batch_size) {
    const Estimates estimates =
        fit->estimate(std::span(functions).subspan(first, std::min(batch_size, functions.size() - first)));
    for (int i = 0; i < estimates.size(); ++i) {
      Effect& effect = result.effects[first + i];
      if (!has(lost, effect.term)) fill_in(effect, estimates, i, frame.has_response(), confidence);
    }
  }
  result.least = least_effects(result.effects);
  return result;
}

}  // namespace runsheet
