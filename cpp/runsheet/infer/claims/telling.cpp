#include "runsheet/infer/claims/telling.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

/// Past these, an interaction is named and left to its table.
constexpr double most_cells_viewed = 600;
constexpr std::size_t most_factors_viewed = 4;

Component sorted_variables(Component variables) {
  std::ranges::sort(variables);
  return variables;
}

int level_count(const Variable& variable) { return variable.numeric ? variable.power + 1 : variable.levels(); }

/// Every slice tells the same story, so one sentence serves for all.
bool is_uniform(const FactorView& view) {
  const auto agrees = [&](const Slice& slice) {
    const Slice& first = view.slices[0];
    const auto is_same = [](const Gap& a, const Gap& b) { return a.high == b.high && a.low == b.low && a.clear; };
    return slice.shape == first.shape && !slice.gaps.empty() && std::ranges::equal(slice.gaps, first.gaps, is_same);
  };
  return view.slices.size() > 1 && view.apart.empty() && std::ranges::all_of(view.slices, agrees);
}

/// Some slice clearly has the average's higher level below its lower, or takes another course.
bool is_reversed_in(const FactorView& sliced, const Slice& average) {
  return std::ranges::any_of(sliced.slices, [&](const Slice& slice) {
    if (slice.gaps.empty() || !slice.gaps[0].clear) return false;
    return slice.gaps[0].high == average.gaps[0].low || slice.gaps[0].low == average.gaps[0].high;
  });
}

}  // namespace

TestRows test_rows(const Anova& anova) {
  TestRows rows;
  for (const AnovaRow& row : anova.rows) {
    if (row.df > 0 || !rows.contains(row.term)) rows[row.term] = &row;
  }
  return rows;
}

bool lies_within(const TermName& term, const TermName& larger) {
  return term != larger && std::ranges::all_of(term.atoms(), [&](const Atom& atom) {
           return std::ranges::any_of(larger.atoms(), [&](const Atom& other) {
             return other.column == atom.column && other.function == atom.function && other.power >= atom.power;
           });
         });
}

Teller::Teller(const Analysis& analysis, const Overview& overview, const ViewOptions& options)
    : analysis_(analysis), frame_(analysis.frame()), options_(options), rows_(test_rows(overview.anova)), terms_{{}} {
  for (const Term& term : frame_.terms) terms_.insert(sorted_variables(term.variables));
  fraction_ = two_level_design(frame_);
  if (fraction_ && (!fraction_->relation.regular || fraction_->relation.generators.empty())) fraction_.reset();
}

std::vector<int> Teller::compared_in(const Term& term) const {
  std::vector<int> compared;
  const Component all = sorted_variables(term.variables);
  Component rest;
  for (const int variable : term.variables) {
    rest = all;
    std::erase(rest, variable);
    if (terms_.contains(rest)) compared.push_back(variable);
  }
  // A product of slopes is an interaction, with its margins or without.
  const auto is_slope = [&](int variable) { return frame_.variables[variable].numeric; };
  return std::ranges::all_of(term.variables, is_slope) ? term.variables : compared;
}

const AnovaRow* Teller::main_row(int variable) const {
  const auto found = rows_.find(frame_.variables[variable].name);
  return found == rows_.end() ? nullptr : found->second;
}

std::vector<TermName> Teller::near_aliases(const Term& term) const {
  std::vector<TermName> aliases = rows_.contains(term.name) ? rows_.at(term.name)->aliases : std::vector<TermName>{};
  // A product with the column that marks the centre runs is only the term itself again.
  for (int variable = 0; variable < frame_.variables.size() && !aliases.empty(); ++variable) {
    if (!marks_centre(frame_, variable)) continue;
    std::erase_if(aliases, [&](const TermName& alias) { return lies_within(frame_.variables[variable].name, alias); });
  }
  // In a regular fraction it has aliases beyond the terms of the model.
  if (const std::optional<Word> word = fraction_ ? fraction_->word_of(term) : std::nullopt) {
    const std::vector<AliasString> strings = whole_alias_strings(*fraction_);
    const int column = column_of(*word, signed_columns(fraction_->relation)).column;
    const auto string = std::ranges::find(strings, column, &AliasString::column);
    if (string != strings.end()) aliases = aliases_of(*fraction_, *string, *word);
  }
  const std::size_t most = std::max<std::size_t>(2, term.variables.size());
  std::erase_if(aliases, [&](const TermName& alias) { return alias.atoms().size() > most; });
  return aliases;
}

FactorView Teller::view_within_rest(const Term& term, int factor) const {
  Component rest = term.variables;
  std::erase(rest, factor);
  return view_of(analysis_, factor, rest, options_);
}

void Teller::tell_effect(const Term& term, Claim& claim) const {
  const std::vector<int> compared = compared_in(term);
  const int factor = compared.empty() ? term.variables.back() : compared[0];
  const Variable& variable = frame_.variables[factor];
  if (variable.derived) claim.kind = ClaimKind::control;
  if (variable.power > 1) claim.kind = ClaimKind::curve;
  if (marks_centre(frame_, factor)) claim.kind = ClaimKind::centre;
  if (shares_curvature(frame_, factor)) {
    claim.kind = ClaimKind::centre;
    claim.aliases.clear();
    return;
  }
  const FactorView& view = claim.views.emplace_back(view_within_rest(term, factor));
  const bool has_own_test =
      analysis_.fit->account().df_method == DfMethod::randomization || (claim.p && rows_.at(term.name)->epsilon);
  if (!view.test || !claim.p || claim.kind == ClaimKind::curve || has_own_test) return;
  if (std::abs(view.test->p - *claim.p) <= 1e-4 * *claim.p) return;
  claim.table_p = claim.p;
  claim.p = view.test->p;
  if (is_clear(claim.p) != is_clear(claim.table_p)) claim.support = Support::disputed;
}

void Teller::add_average(const Term& term, int factor, const FactorView& sliced, Claim& claim) {
  const AnovaRow* main = main_row(factor);
  const AnovaRow& joint = *rows_.at(term.name);
  const auto size_of = [](const AnovaRow& row) { return row.ms ? *row.ms : row.f.value_or(0); };
  // An average that the interaction outweighs describes none of the slices.
  if (!main || size_of(*main) < size_of(joint) || summed_up_.contains(factor)) return;
  AverageView average{view_of(analysis_, factor, {}, options_)};
  const std::vector<Slice>& slices = average.view.slices;
  if (slices.size() != 1 || slices[0].gaps.empty() || !average.view.apart.empty()) return;
  if (options_.has_error() ? !average.view.test || !is_clear(average.view.test->p) : !slices[0].gaps[0].clear) return;
  for (const int other : term.variables) {
    if (other != factor) average.over.push_back(frame_.variables[other].column);
  }
  average.is_reversed = is_reversed_in(sliced, slices[0]);
  summed_up_.insert(factor);
  claim.averages.push_back(std::move(average));
}

void Teller::tell_interaction(const Term& term, Claim& claim) {
  constexpr std::size_t most_slices_told = 8;
  claim.kind = ClaimKind::interaction;
  double cells = 1;
  for (const int variable : term.variables) cells *= level_count(frame_.variables[variable]);
  if (cells > most_cells_viewed || term.variables.size() > most_factors_viewed) return;
  // Two levels make the plainest story, then a trend; otherwise the fewer slices the better.
  std::vector<int> order = compared_in(term);
  std::ranges::stable_sort(order, std::greater{}, [&](int index) {
    const Variable& variable = frame_.variables[index];
    const int count = level_count(variable);
    const AnovaRow* main = main_row(index);
    return std::tuple(variable.derived, count == 2 && cells <= 2 * most_slices_told,
                      variable.numeric || !variable.factor.values.empty(), count,
                      main ? static_cast<float>(main->f.value_or(main->ms.value_or(0))) : 0);
  });
  for (const int factor : order) {
    FactorView view = view_within_rest(term, factor);
    const bool is_whole = view.slices.size() <= most_slices_told;
    // An average would hide trends that take different courses.
    const bool has_few_trends = view.is_amount && view.slices.size() <= 3 && level_count(frame_.variables[factor]) > 2;
    const bool is_told =
        factor == order[0] || (((is_uniform(view) && is_whole) || has_few_trends) && !summed_up_.contains(factor));
    const bool is_plain = view.slices.size() <= 4 || (is_whole && level_count(frame_.variables[factor]) == 2);
    if (is_told && (is_plain || is_uniform(view))) {
      summed_up_.insert(factor);
    } else {
      add_average(term, factor, view, claim);
    }
    if (is_told) claim.views.push_back(std::move(view));
  }
}

Claim Teller::tell(const Term& term) {
  Claim claim{.term = term.name, .support = Support::screened, .aliases = near_aliases(term)};
  if (options_.has_error()) {
    claim.p = rows_.at(term.name)->p;
    claim.support = is_clear(claim.p) ? Support::clear : Support::unclear;
  }
  try {
    is_interaction(term) ? tell_interaction(term, claim) : tell_effect(term, claim);
  } catch (const Error& error) {
    claim.why_no_view = error.message();
  }
  return claim;
}

}  // namespace runsheet
