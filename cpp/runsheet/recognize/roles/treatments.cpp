#include <algorithm>
#include <cmath>

#include "runsheet/algebra/words.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/survey.hpp"

namespace runsheet {
namespace {

/// Interactions are pooled as error only when they give at least this many degrees of freedom.
constexpr int least_error_df = 2;

/// Lenth's method judges the effects of a two-level plan without an error term, given at least this many runs.
constexpr int least_runs_for_lenth = 8;

/// Past this, a default model is too long to read or, unless the factorial is complete, too slow to fit.
constexpr int most_default_terms = 1023;

/// For each order from 0, the sum over the terms up to that order of the product of their factors' weights.
std::vector<double> cumulative_by_order(const std::vector<double>& weights) {
  std::vector<double> sums(weights.size() + 1);
  sums[0] = 1;
  for (const double weight : weights) {
    for (std::size_t order = weights.size(); order > 0; --order) sums[order] += weight * sums[order - 1];
  }
  for (std::size_t order = 1; order < sums.size(); ++order) sums[order] += sums[order - 1];
  return sums;
}

std::string terms_to_order(const std::vector<Trait*>& factors, int order) {
  const std::vector<std::string> names = written_names(factors);
  return order > 1 && order >= factors.size() ? crossing_of(names) : up_to_order(sum_of(names), order);
}

/// True for a regular two-level fraction, even if it has lost a few runs.
bool is_regular_fraction(const std::vector<Trait*>& factors, int cells) {
  std::vector<std::vector<int>> columns;
  for (const Trait* factor : factors) columns.push_back(factor->runs.of);
  const DefiningRelation relation = find_defining_relation(columns);
  return cells >= 0.8 * std::ldexp(1, static_cast<int>(relation.basic.size()));
}

/// Every interaction that the runs can estimate with some error left over. Interactions of the highest orders serve as
/// error when there is no replication, except that two-level effects are better judged against each other.
std::string crossed_terms(const std::vector<Trait*>& factors, int cells, const BlockFormula& blocking,
                          Dialogue& dialogue) {
  const auto count = static_cast<int>(factors.size());
  if (count < 2) return sum_of(written_names(factors));
  std::vector<double> df;
  for (const Trait* factor : factors) df.push_back(factor->levels - 1);
  const std::vector<double> parameters = cumulative_by_order(df);
  const std::vector<double> terms = cumulative_by_order(std::vector<double>(count, 1));
  const bool two_level = std::ranges::all_of(factors, [](const Trait* factor) { return factor->levels == 2; });
  const bool is_complete = cells >= 0.7 * parameters.back() && (count > 2 || cells > parameters[1]);
  const auto error_df = [&](int order) {
    return blocking.plots - blocking.df - std::min<double>(parameters[order], cells);
  };

  int highest = count;
  if (!is_complete && two_level && is_regular_fraction(factors, cells)) {
    highest = cells > count + 1 ? 2 : 1;
  } else if (!is_complete) {
    // Levels that meet only within separate groups, as a control does, leave every estimable interaction clear.
    const bool has_control = link(factors[0]->runs, factors[1]->runs).classes > 1;
    while (highest > 1 && parameters[highest] > cells && !has_control) --highest;
  }
  const double most_parameters = cells == parameters.back() ? HUGE_VAL : limits::parameters.most / 2;
  while (highest > 1 &&
         (terms[highest] - 1 > most_default_terms || std::min<double>(parameters[highest], cells) > most_parameters))
    --highest;

  const bool is_replicated = 2 * blocking.plots >= 3 * cells;
  int order = highest;
  if (!is_replicated && !(two_level && blocking.is_regular && cells >= least_runs_for_lenth - 1)) {
    while (order > 1 && error_df(order) < least_error_df) --order;
  }
  if (highest == 1) return terms_to_order(factors, 1);
  Guess guess{.key = "interactions", .chosen = text(order)};
  guess.message =
      is_replicated
          ? say("Which interactions should be fitted?")
          : say("The combinations are not replicated, so only interactions that are left out can serve as error.");
  for (int each = highest; each >= 1; --each) {
    if (each > 3 && each != highest && each != order) continue;
    guess.choices.push_back({text(each), each == count ? say("Fit every interaction")
                                         : each == 1 ? say("Fit main effects only")
                                                     : say("Fit interactions of up to {count, number} factors", each)});
  }
  return terms_to_order(factors, std::stoi(dialogue.settle(Doubt::assumption, guess)));
}

/// True when every run has either all of these three-level factors at their centres, or none of them.
bool has_only_centre_runs(const std::vector<Trait*>& factors) {
  const auto is_three = [](const Trait* factor) { return factor->levels == 3 && factor->is_centred(); };
  if (!std::ranges::all_of(factors, is_three)) return false;
  for (std::size_t run = 0; run < factors[0]->runs.of.size(); ++run) {
    const auto agrees = [&](const Trait* factor) {
      return (factor->runs.of[run] == 1) == (factors[0]->runs.of[run] == 1);
    };
    if (!std::ranges::all_of(factors, agrees)) return false;
  }
  return true;
}

/// A two-level plan with centre runs: one square stands for the curvature of them all.
std::string terms_with_curvature(const std::vector<Trait*>& factors, const std::vector<Trait*>& centred,
                                 TableSurvey& survey, BlockFormula blocking, Dialogue& dialogue) {
  std::vector<Trait> corners;
  for (const Trait* factor : factors) {
    Trait& corner = corners.emplace_back(Trait{.name = factor->name});
    std::vector<int> codes;
    for (int run = 0; run < survey.runs; ++run) {
      if (centred[0]->runs.of[run] != 1) codes.push_back(factor->runs.of[run]);
    }
    corner.runs = partition_by(codes);
    corner.levels = corner.runs.classes;
  }
  std::vector<Trait*> pointers;
  for (Trait& corner : corners) pointers.push_back(&corner);
  const TableSurvey cube{.runs = static_cast<int>(corners[0].runs.of.size())};
  // One centre run goes on the curvature, and the others give pure error.
  blocking.plots -= 1;
  return sum_of(
      {crossed_terms(pointers, cube.cells(pointers).classes, blocking, dialogue), square_formula(centred[0]->name)});
}

/// The fullest second-order surface that leaves some error: everything, or squares alone, or slopes alone.
std::string surface_terms(const std::vector<Trait*>& factors, int cells, const BlockFormula& blocking,
                          Dialogue& dialogue) {
  std::vector<double> df;
  std::string squares;
  int curved = 0;
  for (const Trait* factor : factors) {
    df.push_back(factor->role == Role::slope ? 1 : factor->levels - 1);
    if (factor->role != Role::slope || factor->levels < 3) continue;
    squares = sum_of({squares, square_formula(factor->name)});
    ++curved;
  }
  const std::vector<double> parameters = cumulative_by_order(df);
  const double with_pairs = parameters[std::min<std::size_t>(2, factors.size())];
  const auto fits = [&](double count) { return count <= cells && count < blocking.plots - blocking.df && count < 500; };
  const bool were_measured = std::ranges::any_of(factors, [](const Trait* factor) {
    return factor->role == Role::slope && factor->least < 2 && factor->levels > 7;
  });
  const Guess guess{"surface",
                    say("Which terms should the surface have?"),
                    {{"quadratic", say("Fit slopes, squares and products")},
                     {"squares", say("Fit slopes and squares")},
                     {"interactions", say("Fit slopes and products")},
                     {"linear", say("Fit slopes only")}},
                    were_measured                  ? "linear"
                    : fits(with_pairs + curved)    ? "quadratic"
                    : fits(parameters[1] + curved) ? "squares"
                                                   : "linear"};
  const std::string chosen = dialogue.settle(Doubt::assumption, guess);
  const bool has_pairs = factors.size() > 1 && (chosen == "quadratic" || chosen == "interactions");
  return sum_of(
      {terms_to_order(factors, has_pairs ? 2 : 1), chosen == "quadratic" || chosen == "squares" ? squares : ""});
}

/// Numeric factors at three or more levels are a surface when the runs are neither a factorial nor an orthogonal array.
bool spans_a_surface(const std::vector<Trait*>& factors, const std::vector<Trait*>& numeric, int cells) {
  double combinations = 1;
  for (const Trait* factor : factors) combinations *= factor->levels;
  const bool has_control =
      numeric.size() == 2 && link(numeric[0]->runs, numeric[1]->runs).classes > 1 && numeric[0]->values[0] == 0;
  const auto is_setting = [](const Trait* factor) { return factor->is_centred() || !factor->counts_up; };
  const auto is_even = [](const Trait* factor) { return factor->is_even(); };
  if (numeric.size() < 2 || has_control || cells >= 0.8 * combinations || !std::ranges::all_of(numeric, is_setting))
    return false;
  std::vector<const Partition*> groupings;
  for (const Trait* factor : factors) groupings.push_back(&factor->runs);
  return !(std::ranges::all_of(factors, is_even) && is_orthogonal_array(groupings));
}

void write_factors(TableSurvey& survey, const BlockFormula& blocking, Model& model, Dialogue& dialogue) {
  std::vector<Trait*> factors;
  std::vector<Trait*> numeric;
  for (Trait& trait : survey.columns) {
    if ((trait.role != Role::treatment && trait.role != Role::slope) || is_carry_over(trait.name)) continue;
    factors.push_back(&trait);
    if (trait.values.size() > 2 && !(trait.given && trait.role == Role::treatment)) numeric.push_back(&trait);
  }
  const int cells = std::ranges::any_of(factors, [](const Trait* factor) { return factor->runs.of.empty(); })
                        ? survey.runs
                        : survey.cells(factors).classes;
  const bool has_centre_runs = numeric.size() > 1 && has_only_centre_runs(numeric) && cells > 3;
  if (has_centre_runs || spans_a_surface(factors, numeric, cells)) {
    for (Trait* factor : factors) {
      if (!factor->given && !factor->values.empty()) factor->role = Role::slope;
    }
  }
  for (const Trait* slope : survey.with_role(Role::slope)) model.numeric.push_back(slope->name);

  if (factors.empty()) {
    model.treatments = "1";
  } else if (has_centre_runs) {
    model.treatments = terms_with_curvature(factors, numeric, survey, blocking, dialogue);
  } else if (!model.numeric.empty()) {
    model.treatments = surface_terms(factors, cells, blocking, dialogue);
  } else {
    // A factor that others lie within, such as control against treated, is fitted ahead of them.
    const auto outer = std::ranges::find_if(factors, [&](const Trait* factor) {
      const auto lies_within = [&](const Trait* other) { return is_nested(other->runs, factor->runs); };
      return factors.size() > 1 && std::ranges::all_of(factors, lies_within);
    });
    if (outer == factors.end()) {
      model.treatments = crossed_terms(factors, cells, blocking, dialogue);
      return;
    }
    const std::string name = formula_name((*outer)->name);
    factors.erase(outer);
    model.treatments = nesting_of({name, crossed_terms(factors, cells, blocking, dialogue)});
  }
}

/// When each site or season has its own replication, its interaction with the treatments is kept out of the error.
/// That of replicated squares is only offered.
void cross_with_sites(TableSurvey& survey, const BlockFormula& blocking, Model& model, Dialogue& dialogue) {
  std::vector<Trait*> sites = survey.with_role(Role::block);
  const bool has_sites = std::ranges::any_of(sites, is_site, &Trait::name);
  std::erase_if(sites, [&](const Trait* trait) { return !(has_sites ? is_site : names_squares)(trait->name); });
  const std::vector<Trait*> factors = survey.with_role(Role::treatment);
  if (sites.empty() || factors.empty()) return;
  const int cells = cross(survey.cells(sites), survey.cells(factors)).classes;
  if (blocking.plots - blocking.df - cells + survey.cells(sites).classes <= least_error_df ||
      cells > limits::parameters.most / 2)
    return;
  std::vector<std::string> names;
  for (const Trait* site : sites) names.push_back(site->name);
  const Guess guess{"sites",
                    say("May the treatments act differently from one {site} to another?", or_list(names)),
                    {{"yes", say("Yes, fit that interaction")}, {"no", say("No, pool it with the error")}},
                    has_sites ? "yes" : "no"};
  if (dialogue.settle(Doubt::assumption, guess) == "no") return;
  model.treatments = crossing_of({crossing_of(written_names(sites)), model.treatments});
}

}  // namespace

void write_treatments(TableSurvey& survey, const BlockFormula& blocking, Model& model, Dialogue& dialogue) {
  write_factors(survey, blocking, model, dialogue);
  for (const Trait* trait : survey.with_role(Role::treatment)) {
    if (is_carry_over(trait->name) && model.treatments != formula_name(trait->name))
      model.treatments = sum_of({model.treatments, formula_name(trait->name)});
  }
  cross_with_sites(survey, blocking, model, dialogue);
}

}  // namespace runsheet
