// The treatment formula: as many terms as the runs can bear.
#include <algorithm>
#include <cmath>

#include "runsheet/algebra/words.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/balance.hpp"
#include "runsheet/recognize/roles/layout.hpp"

namespace runsheet {
namespace {

/// Interactions are pooled as error only when they give at least this many degrees of freedom.
constexpr int least_error_df = 2;

/// Lenth's method judges the effects of a two-level plan without an error term, given at least this many runs.
constexpr int least_runs_for_lenth = 8;

/// Past this, a default model is too long to read or, unless the factorial is complete, too slow to fit.
constexpr int most_default_terms = 1023;

/// A series with more combinations of sites and treatments is one of entries to select from, whose sites are a sample.
constexpr int most_fixed_site_cells = 500;

/// What the treatment formula needs to know of the blocks.
struct BlockFormula {
  int plots = 0;
  int df = 0;
  bool is_regular = true;  ///< No main effect or two-factor interaction is only partly confounded.
};

/// True when each main effect and two-factor interaction of the first few factors is clear of the blocks, or lost to
/// them.
bool confounds_wholly(const Layout& layout, ColumnSet blocks) {
  const Traits factors = layout.with_role(Role::treatment);
  const std::shared_ptr<const Partition> classes = layout.survey.partition(blocks);
  for (std::size_t a = 0; a < std::min<std::size_t>(factors.size(), 8); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (!is_orthogonal(*classes, *layout.survey.partition(factors[a]->bit | factors[b]->bit))) return false;
    }
  }
  return true;
}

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

std::string terms_to_order(const Traits& factors, int order) {
  const std::vector<std::string> names = written_names(factors);
  return order > 1 && order >= factors.size() ? crossing_of(names) : up_to_order(sum_of(names), order);
}

/// True for a regular two-level fraction, even if it has lost a few runs.
bool is_regular_fraction(const Traits& factors, int cells) {
  std::vector<std::vector<int>> columns;
  for (const Trait* factor : factors) columns.push_back(factor->runs.of);
  const DefiningRelation relation = find_defining_relation(columns);
  return cells >= 0.8 * std::ldexp(1, static_cast<int>(relation.basic.size()));
}

/// Every interaction that the runs can estimate with some error left over. Interactions of the highest orders serve as
/// error when there is no replication, except that two-level effects are better judged against each other.
std::string crossed_terms(const Traits& factors, int cells, const BlockFormula& blocking, Dialogue& dialogue) {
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
bool has_only_centre_runs(const Traits& factors) {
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
std::string terms_with_curvature(const Traits& factors, const Trait& centred, const Partition& cells,
                                 BlockFormula blocking, Dialogue& dialogue) {
  const auto at_corners = [&](const Partition& all) {
    std::vector<int> codes;
    for (std::size_t run = 0; run < all.of.size(); ++run) {
      if (centred.runs.of[run] != 1) codes.push_back(all.of[run]);
    }
    return partition_by(codes);
  };
  std::vector<Trait> corners;
  for (const Trait* factor : factors) {
    Trait& corner = corners.emplace_back(Trait{.name = factor->name, .runs = at_corners(factor->runs)});
    corner.levels = corner.runs.classes;
  }
  Traits pointers;
  for (const Trait& corner : corners) pointers.push_back(&corner);
  // One centre run goes on the curvature, and the others give pure error.
  blocking.plots -= 1;
  return sum_of({crossed_terms(pointers, at_corners(cells).classes, blocking, dialogue), square_formula(centred.name)});
}

/// True for doses that are more evenly spaced in their logarithms than as they are, and span a wide range.
bool rises_by_ratios(const std::vector<double>& doses) {
  if (doses.size() < 3 || doses[0] <= 0 || doses.back() < 4 * doses[0]) return false;
  const double middle = (doses[doses.size() / 2] + doses[(doses.size() - 1) / 2]) / 2;
  return middle < (std::sqrt(doses[0] * doses.back()) + (doses[0] + doses.back()) / 2) / 2;
}

/// The fullest second-order surface that leaves some error: everything, or squares alone, or slopes alone.
std::string surface_terms(const Traits& factors, int cells, const BlockFormula& blocking, Layout& layout) {
  const auto is_slope = [&](const Trait* factor) { return layout.roles[factor->place] == Role::slope; };
  std::vector<double> df;
  std::string squares;
  int curved = 0;
  for (const Trait* factor : factors) {
    df.push_back(is_slope(factor) ? 1 : factor->levels - 1);
    if (!is_slope(factor) || factor->levels < 3) continue;
    squares = sum_of({squares, square_formula(factor->name)});
    ++curved;
  }
  const std::vector<double> parameters = cumulative_by_order(df);
  const double with_pairs = parameters[std::min<std::size_t>(2, factors.size())];
  const auto fits = [&](double count) { return count <= cells && count < blocking.plots - blocking.df && count < 500; };
  const bool were_measured = std::ranges::any_of(
      factors, [&](const Trait* factor) { return is_slope(factor) && factor->least < 2 && factor->levels > 7; });
  // A dose has its line on the logit scale, which bends by itself towards none and all.
  const bool is_dose_response = factors.size() == 1 && layout.is_of_proportion;
  Guess guess{"surface",
              say("Which terms should the surface have?"),
              {{"quadratic", say("Fit slopes, squares and products")},
               {"squares", say("Fit slopes and squares")},
               {"interactions", say("Fit slopes and products")},
               {"linear", say("Fit slopes only")}},
              were_measured || is_dose_response ? "linear"
              : fits(with_pairs + curved)       ? "quadratic"
              : fits(parameters[1] + curved)    ? "squares"
                                                : "linear"};
  if (is_dose_response && rises_by_ratios(factors[0]->values)) {
    guess.choices.push_back({"log", say("Fit a slope on the logarithm of {dose}", factors[0]->name)});
    guess.chosen = "log";
  }
  const std::string chosen = layout.dialogue.settle(Doubt::assumption, guess);
  if (chosen == "log") return term_formula({Atom{factors[0]->name, 1, "log"}});
  const bool has_pairs = factors.size() > 1 && (chosen == "quadratic" || chosen == "interactions");
  return sum_of(
      {terms_to_order(factors, has_pairs ? 2 : 1), chosen == "quadratic" || chosen == "squares" ? squares : ""});
}

/// Numeric factors at three or more levels are a surface when the runs are neither a factorial nor an orthogonal array.
bool spans_a_surface(const Traits& factors, const Traits& numeric, int cells) {
  double combinations = 1;
  for (const Trait* factor : factors) combinations *= factor->levels;
  const bool has_control =
      numeric.size() == 2 && link(numeric[0]->runs, numeric[1]->runs).classes > 1 && numeric[0]->values[0] == 0;
  const auto is_setting = [](const Trait* factor) { return factor->is_centred() || !factor->counts_up; };
  const auto is_even = [](const Trait* factor) { return factor->is_even(); };
  // A composite plan with its axial runs on the faces can hold every combination, but favours the centre.
  const bool favours_centre = std::ranges::all_of(factors, &Trait::favours_centre);
  if (numeric.size() < 2 || has_control || (cells >= 0.8 * combinations && !favours_centre) ||
      !std::ranges::all_of(numeric, is_setting))
    return false;
  std::vector<const Partition*> groupings;
  for (const Trait* factor : factors) groupings.push_back(&factor->runs);
  return !(std::ranges::all_of(factors, is_even) && is_orthogonal_array(groupings));
}

/// A factor that others lie within is fitted ahead of them: control against treated, or a family before its varieties.
std::string factor_terms(Layout& layout, Traits factors, int cells, const BlockFormula& blocking) {
  const auto within = [&](const Trait* outer) {
    Traits inner = factors;
    std::erase_if(inner, [&](const Trait* other) {
      return !outer->bit || other->levels <= outer->levels || !layout.survey.holds(other->bit, outer->bit);
    });
    return inner;
  };
  const auto outer = std::ranges::find_if(factors, [&](const Trait* factor) { return !within(factor).empty(); });
  if (outer == factors.end()) return crossed_terms(factors, cells, blocking, layout.dialogue);
  const Trait* family = *outer;
  const Traits inner = within(family);
  std::erase_if(factors, [&](const Trait* factor) { return factor == family || has(inner, factor); });
  if (factors.empty())
    return nesting_of({formula_name(family->name), crossed_terms(inner, cells, blocking, layout.dialogue)});
  std::vector<std::string> names = written_names(factors);
  names.push_back(nesting_of({formula_name(family->name), crossing_of(written_names(inner))}));
  return crossing_of(names);
}

/// Scheffé's polynomial of the second degree, if that leaves some error, and with it the other factors.
std::string mixture_terms(const Traits& ingredients, const Traits& others, const BlockFormula& blocking,
                          Layout& layout) {
  const auto count = static_cast<double>(ingredients.size());
  const int blends = layout.survey.cells_of(ingredients)->classes;
  const std::vector<double> terms = cumulative_by_order(std::vector<double>(ingredients.size(), 1));
  double others_df = 0;
  for (const Trait* other : others) others_df += layout.roles[other->place] == Role::slope ? 1 : other->levels - 1;
  const auto fits = [&](double blending, double more) {
    return blending <= blends && blending + more < blocking.plots - blocking.df;
  };
  const double quadratic = terms[2] - 1;
  Guess guess{"blending",
              say("Which of Scheffé's polynomials should be fitted?"),
              {{"linear", say("Linear: the ingredients simply add")},
               {"quadratic", say("Quadratic: pairs of ingredients act together")}},
              fits(quadratic, others_df) ? "quadratic" : "linear"};
  if (count > 2 && fits(terms[3] - 1, others_df - 1))
    guess.choices.push_back({"special-cubic", say("Special cubic: so do triples")});
  if (fits(count * (count + 1) * (count + 2) / 6, others_df - 1))
    guess.choices.push_back({"cubic", say("Full cubic: pairs may act differently in different ratios")});
  const std::string chosen = layout.dialogue.settle(Doubt::assumption, guess);
  const std::vector<std::string> names = written_names(ingredients);
  std::vector<std::string> parts{up_to_order(sum_of(names), chosen == "linear" ? 1 : chosen == "quadratic" ? 2 : 3)};
  for (std::size_t first = 0; first < names.size() && chosen == "cubic"; ++first) {
    for (std::size_t second = first + 1; second < names.size(); ++second)
      parts.push_back(interaction_of({square_formula(ingredients[first]->name), names[second]}));
  }
  if (others.empty()) return sum_of(parts);
  Traits all = ingredients;
  all.insert(all.end(), others.begin(), others.end());
  const double needed = (chosen == "linear" ? count : quadratic) + count * others_df;
  const bool can_cross = needed <= layout.survey.cells_of(all)->classes && needed < blocking.plots - blocking.df;
  const std::string process = sum_of(written_names(others));
  parts.push_back(process);
  if (can_cross) parts.push_back(interaction_of({sum_of(names), process}));
  return sum_of(parts);
}

/// The terms that the control factors would have alone, and each of those factors crossed with each noise factor.
std::string robust_terms(const Traits& controls, const Traits& noise, BlockFormula blocking, Layout& layout) {
  const int inner = layout.survey.cells_of(controls)->classes;
  blocking.plots = std::max(inner, blocking.plots / layout.survey.cells_of(noise)->classes);
  const std::string own = layout.model.numeric.empty() ? factor_terms(layout, controls, inner, blocking)
                                                       : surface_terms(controls, inner, blocking, layout);
  const std::string outer = sum_of(written_names(noise));
  return sum_of({own, outer, interaction_of({sum_of(written_names(controls)), outer})});
}

void write_factors(Layout& layout, const BlockFormula& blocking) {
  const TableSurvey& survey = layout.survey;
  Model& model = layout.model;
  Dialogue& dialogue = layout.dialogue;
  Traits factors;
  Traits numeric;
  for (const Trait& trait : survey.columns()) {
    const Role role = layout.roles[trait.place];
    if ((role != Role::treatment && role != Role::slope) || trait.is(Nuance::carry_over)) continue;
    factors.push_back(&trait);
    if (trait.values.size() > 2 && layout.fixed[trait.place] != Role::treatment) numeric.push_back(&trait);
  }
  const std::shared_ptr<const Partition> combinations = survey.cells_of(factors);
  const int cells = combinations->classes;
  const auto having = [&](bool Trait::* mark, bool wanted) {
    Traits some = factors;
    std::erase_if(some, [&](const Trait* trait) { return trait->*mark != wanted; });
    return some;
  };
  if (const Traits ingredients = having(&Trait::is_ingredient, true); ingredients.size() > 1) {
    for (const Trait* slope : layout.with_role(Role::slope)) model.numeric.push_back(slope->name);
    for (const Trait* ingredient : ingredients) model.mixture.push_back(ingredient->name);
    model.treatments = mixture_terms(ingredients, having(&Trait::is_ingredient, false), blocking, layout);
    return;
  }
  const Traits noise = having(&Trait::is_noise, true);
  const Traits controls = having(&Trait::is_noise, false);
  const bool has_outer_array = !noise.empty() && !controls.empty() &&
                               cells >= 0.75 * survey.cells_of(noise)->classes * survey.cells_of(controls)->classes;
  const bool has_centre_runs = numeric.size() > 1 && has_only_centre_runs(numeric) && cells > 3;
  if (has_centre_runs || spans_a_surface(factors, numeric, cells)) {
    for (const Trait* factor : factors) {
      if (!layout.fixed[factor->place] && !factor->values.empty()) layout.roles[factor->place] = Role::slope;
    }
  }
  for (const Trait* slope : layout.with_role(Role::slope)) model.numeric.push_back(slope->name);

  if (factors.empty()) {
    model.treatments = "1";
  } else if (has_outer_array && !has_centre_runs) {
    model.treatments = robust_terms(controls, noise, blocking, layout);
  } else if (has_centre_runs) {
    model.treatments = terms_with_curvature(factors, *numeric[0], *combinations, blocking, dialogue);
  } else if (!model.numeric.empty()) {
    model.treatments = surface_terms(factors, cells, blocking, layout);
  } else {
    model.treatments = factor_terms(layout, factors, cells, blocking);
  }
}

/// When each site or season has its own replication, its interaction with the treatments is kept out of the error.
/// That of replicated squares is only offered.
void cross_with_sites(Layout& layout, const BlockFormula& blocking) {
  const TableSurvey& survey = layout.survey;
  Model& model = layout.model;
  Traits sites = layout.with_role(Role::block);
  std::erase_if(sites, [&](const Trait* trait) { return !trait->bit || layout.holds_a_treatment(trait->bit); });
  const bool has_sites = std::ranges::any_of(sites, [](const Trait* trait) { return is_site(trait->meaning); });
  std::erase_if(sites,
                [&](const Trait* trait) { return !(has_sites ? is_site(trait->meaning) : trait->is(Nuance::square)); });
  if (sites.empty() || layout.treated() == 0) return;
  const int cells = survey.count(set_of(sites) | layout.treated());
  if (blocking.plots - blocking.df - cells + survey.count(set_of(sites)) <= least_error_df) return;
  const bool is_large = cells > most_fixed_site_cells;
  if (is_large && !has_sites) return;
  std::vector<std::string> names;
  for (const Trait* site : sites) names.push_back(site->name);
  const Guess guess{"sites",
                    say("May the treatments act differently from one {site} to another?", or_list(names)),
                    {{"yes", say("Yes, fit that interaction")}, {"no", say("No, pool it with the error")}},
                    has_sites ? "yes" : "no"};
  if (layout.dialogue.settle(Doubt::assumption, guess) == "no") return;
  model.treatments = crossing_of({crossing_of(written_names(sites)), model.treatments});
  if (!has_sites || !model.numeric.empty()) return;
  // An entry that some site lacks has no mean over fixed sites.
  const bool has_gaps = cells < 1.0 * survey.count(set_of(sites)) * survey.count(layout.treated());
  const Guess sample{"random-sites",
                     say("Do the levels of {site} stand for others like them?", and_list(names)),
                     {{"yes", say("Yes, take them as random")}, {"no", say("No, draw conclusions for just these")}},
                     is_large || (has_gaps && layout.with_role(Role::treatment).size() == 1) ? "yes" : "no"};
  if (layout.dialogue.settle(sample.chosen == "no" ? Doubt::question : Doubt::assumption, sample) == "yes")
    model.random = names;
}

}  // namespace

void write_treatments(Layout& layout) {
  const Traits factors = layout.with_role(Role::treatment);
  const auto is_regular = [&](const BlockNode& node) { return confounds_wholly(layout, node.columns); };
  // Only an unreplicated plan asks whether its blocks are regular, and that takes a while to find.
  const bool asks = !layout.survey.repeats(layout.treated());
  const BlockFormula blocking{layout.plots, block_df(layout), !asks || std::ranges::all_of(layout.nodes, is_regular)};
  write_factors(layout, blocking);
  Model& model = layout.model;
  for (const Trait* trait : factors) {
    if (trait->is(Nuance::carry_over) && model.treatments != formula_name(trait->name))
      model.treatments = sum_of({model.treatments, formula_name(trait->name)});
  }
  cross_with_sites(layout, blocking);
}

}  // namespace runsheet
