#include <algorithm>
#include <bit>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/diagnostics/cell_table.hpp"
#include "runsheet/critique/diagnostics/heredity.hpp"
#include "runsheet/stats/distributions.hpp"

/// Simpler readings of the interactions that the model has: a few odd combinations, one cell, one line, or the effect
/// of one factor at each level of the other.
namespace runsheet {
namespace {

constexpr int most_read_terms = 3;
constexpr int most_tabled_terms = 60;
/// Of the variation among the cells, for a few of them to stand for it all. Equal effects that simply add are then
/// misread at most one time in twenty (Alarms.EqualEffectsThatAddAreSeldomReadAsOddCombinations).
constexpr double least_odd_share = 0.75;

double p_against_error(const Subject& subject, Gain gain) {
  if (gain.df <= 0) return 1;
  const bool is_outside = subject.frame().model.error && subject.is_lowest();
  const StratumError own{1.0 * subject.mended.df(), subject.mended.ss() / subject.mended.df()};
  const StratumError error = is_outside ? subject.fit->error(subject.stratum) : subject.unselected.value_or(own);
  const double variance = is_outside ? *error.variance : std::max(*error.variance, subject.least_variance());
  return f_upper(std::max(gain.ss, 0.0) / gain.df / variance, gain.df, error.df);
}

bool explains_all(const Subject& subject, Gain part, Gain all) {
  return part.df < all.df && p_against_error(subject, {all.ss - part.ss, all.df - part.df}) >= hint_level;
}

/// The factor `across` runs across the page, and there is a line for each combination of the others.
Finding reading_of(const Subject& subject, const CellTable& table, int across, const std::vector<int>& marked) {
  Evidence lines{EvidenceShape::lines, say("The adjusted means"), verbatim(table.factors[across]->name.label()),
                 say("Mean {response}", response_name(subject))};
  for (int level = 0; level < table.sizes[across]; ++level) {
    lines.levels.push_back(table.factors[across]->levels[table.own_level(across, level)]);
  }
  for (int i = 0; i < table.sizes.size(); ++i) {
    if (i != across) lines.by += (lines.by.empty() ? "" : ", ") + table.factors[i]->name.label();
  }
  for (int cell = 0; cell < table.cells(); ++cell) {
    std::vector<std::string> parts;
    for (int i = 0; i < table.sizes.size(); ++i) {
      if (i != across) parts.push_back(table.factors[i]->levels[table.own_level(i, table.level(cell, i))]);
    }
    const std::string name = join(parts, ", ");
    if (!has(lines.series, name)) lines.series.push_back(name);
    const auto series = static_cast<double>(std::ranges::find(lines.series, name) - lines.series.begin());
    lines.points.push_back({1.0 * table.level(cell, across), table.mean(cell), series, has(marked, cell)});
  }
  return {.rows = cell_rows(subject, table, marked), .evidence = std::move(lines)};
}

/// At most a quarter of the cells, and at most two, differ from all the others. `tables` is how many a working equation
/// was picked from, or 0 where the caller has made the test.
std::optional<Finding> odd_combinations(const Subject& subject, const CellTable& table, double tables) {
  // Without a main effect the means are not free to differ as the cells do.
  const std::vector<Term>& terms = subject.frame().terms;
  const auto is_fitted = [&](const Classifier* factor) {
    return std::ranges::find(terms, Component{factor->variable}, &Term::variables) != terms.end();
  };
  if (table.means.sources.size() > 1 || !std::ranges::all_of(table.factors, is_fitted)) return {};
  Matrix differences(table.cells(), table.cells() - 1);
  for (int cell = 1; cell < table.cells(); ++cell) {
    differences(0, cell - 1) = -1;
    differences(cell, cell - 1) = 1;
  }
  const CellContrasts contrasts(table, differences);
  std::vector<int> odd;
  while (odd.size() < std::min(2, table.cells() / 4)) {
    const auto with = [&](int cell) {
      std::vector<int> cells = odd;
      cells.push_back(cell);
      return contrasts.of(cells).ss;
    };
    odd.push_back(std::ranges::max(indices(0, table.cells()), {}, with));
    const Gain gain = contrasts.of(odd);
    if (gain.ss < least_odd_share * contrasts.whole().ss || !explains_all(subject, gain, contrasts.whole())) continue;
    const double choices = odd.size() == 1 ? table.cells() : table.cells() * (table.cells() - 1) / 2.0;
    if (subject.is_pruned && tables * choices * p_against_error(subject, gain) >= hint_level) continue;
    double others = 0;
    for (int cell = 0; cell < table.cells(); ++cell) {
      if (!has(odd, cell)) others += table.mean(cell) / static_cast<double>(table.cells() - odd.size());
    }

    Finding finding = reading_of(subject, table, 0, odd);
    finding.kind = FindingKind::one_combination_differs;
    const std::string response = response_name(subject);
    const auto mean = [&](int cell) { return to_digits(table.mean(cell), 4); };
    finding.title =
        odd.size() == 1 ? say("One combination differs from the rest") : say("Two combinations differ from the rest");
    finding.message = sentences(
        {odd.size() == 1
             ? say("The mean {response} is {mean} with {levels}.", response, mean(odd[0]), cell_name(table, odd[0]))
             : say("The mean {response} is {first} with {first_levels}, and {second} with {second_levels}.", response,
                   mean(odd[0]), cell_name(table, odd[0]), mean(odd[1]), cell_name(table, odd[1])),
         say("The other {count} combinations average {mean} and do not clearly differ. That says more simply what the "
             "effects and their interaction say.",
             table.cells() - odd.size(), to_digits(others, 4))});
    return finding;
  }
  return {};
}

/// The three two-level factors with the largest main effects, where the fit lacks their three-factor interaction.
std::optional<Component> leading_factors(const Subject& subject) {
  const Frame& frame = subject.frame();
  std::vector<std::pair<double, int>> effects;
  for (const int term : subject.terms) {
    const Component& variables = frame.terms[term].variables;
    const auto factor = std::ranges::find(subject.classifiers, variables[0], &Classifier::variable);
    if (variables.size() > 1 || factor == subject.classifiers.end() || factor->units.classes != 2) continue;
    const std::vector<int> sizes = class_sizes(factor->units);
    double effect = 0;
    for (int unit = 0; unit < subject.count(); ++unit) {
      effect += (2 * factor->units.of[unit] - 1) * subject.y[unit] / sizes[factor->units.of[unit]];
    }
    effects.emplace_back(-std::abs(effect), variables[0]);
  }
  if (effects.size() < 3) return {};
  std::ranges::sort(effects);
  Component leading{effects[0].second, effects[1].second, effects[2].second};
  std::ranges::sort(leading);
  if (std::ranges::any_of(subject.terms, [&](int term) { return frame.terms[term].variables == leading; })) return {};
  if (!stands_for_itself(subject, leading)) return {};
  return leading;
}

/// Three main effects of like size may come from one or two odd corners of their cube. The three-factor interaction
/// then has the product of their signs, so it is tested on that side alone.
std::optional<Finding> odd_corners(const Subject& subject, const Component& factors) {
  Frame frame = subject.frame();
  frame.y = subject.run_values();
  frame.terms.clear();
  for (const int term : subject.terms) frame.terms.push_back(subject.frame().terms[term]);
  for (const Component& variables : {Component{factors[0], factors[1]}, Component{factors[0], factors[2]},
                                     Component{factors[1], factors[2]}, factors}) {
    if (std::ranges::find(frame.terms, variables, &Term::variables) != frame.terms.end()) continue;
    frame.terms.push_back({component_name(frame, variables), variables});
  }
  const auto last = static_cast<int>(frame.terms.size()) - 1;
  const std::optional<CellTable> table = cell_table(subject, Strata(std::move(frame)), last);
  if (!table) return {};
  double sign = 1;
  for (const unsigned word : {1, 2, 4, 7}) {
    Matrix contrast(8, 1);
    for (unsigned cell = 0; cell < 8; ++cell) contrast.cells[cell] = std::popcount(word & ~cell) % 2 ? -1 : 1;
    sign *= dot(contrast.cells, table->means.offsets) > 0 ? 1 : -1;
    const double p = p_against_error(subject, CellContrasts(*table, contrast).whole()) / (word == 7 ? 2 : 1);
    if (p >= hint_level) return {};
  }
  // No table has that one-sided test, so no P is quoted.
  return sign > 0 ? odd_combinations(subject, *table, 0) : std::nullopt;
}

/// The interaction of two factors lies in one cell, or in one line. `tables` is how many are searched.
std::optional<Finding> confined_interaction(const Subject& subject, const CellTable& table, double tables) {
  const CellContrasts contrasts(table, interaction_contrasts(table));
  const auto share = [&](Gain gain) { return rough_percent(gain.ss / contrasts.whole().ss); };
  const TermName& first = table.factors[0]->name;
  const TermName& second = table.factors[1]->name;
  const auto stands = [&](Gain gain, int places) {
    return allowing_for(places * tables, p_against_error(subject, gain)) < hint_level &&
           explains_all(subject, gain, contrasts.whole());
  };
  std::optional<Finding> best;
  double best_p = 1;
  if (std::ranges::min(table.sizes) > 2) {
    const int cell = std::ranges::max(indices(0, table.cells()), {}, [&](int each) { return contrasts.of({each}).ss; });
    if (const Gain gain = contrasts.of({cell}); stands(gain, table.cells())) {
      best = reading_of(subject, table, 0, {cell});
      best->kind = FindingKind::one_cell_interaction;
      best->title = say("An interaction lies in one cell");
      best->message =
          say("The cell with {levels} holds {share} of the interaction of {first} and {second}, and the rest of it is "
              "no larger than error.",
              cell_name(table, cell), share(gain), first, second);
      best->gist = say("The cell with {levels} may hold the interaction of {first} and {second}.",
                       cell_name(table, cell), first, second);
      best_p = table.cells() * p_against_error(subject, gain);
    }
  }
  const int lines = (table.sizes[0] > 2 ? table.sizes[0] : 0) + (table.sizes[1] > 2 ? table.sizes[1] : 0);
  for (const int factor : {0, 1}) {
    for (int level = 0; level < table.sizes[factor] && table.sizes[factor] > 2; ++level) {
      std::vector<int> cells = indices(0, table.cells());
      std::erase_if(cells, [&](int cell) { return table.level(cell, factor) != level; });
      const Gain gain = contrasts.of(cells);
      if (!stands(gain, lines) || lines * p_against_error(subject, gain) >= best_p) continue;
      best = reading_of(subject, table, 1 - factor, cells);
      best->kind = FindingKind::line_interaction;
      best->title = say("An interaction lies in one level of {factor}", table.factors[factor]->name);
      best->message =
          say("The line with {level} holds {share} of the interaction of {first} and {second}, and the rest of it is "
              "no larger than error.",
              table.label(factor, level), share(gain), first, second);
      best->gist = say("The line with {level} may hold the interaction of {first} and {second}.",
                       table.label(factor, level), first, second);
      best_p = lines * p_against_error(subject, gain);
    }
  }
  if (best) best->p = best_p * tables;
  return best;
}

/// In a 2 x 2 table, an interaction of at least a third of either main effect, which is Daniel's (1976) rule.
std::optional<Finding> large_interaction(const Subject& subject, const CellTable& table) {
  const std::vector<double>& m = table.means.offsets;
  const std::vector<double> effects{m[1] + m[3] - m[0] - m[2], m[2] + m[3] - m[0] - m[1]};
  const double interaction = m[0] + m[3] - m[1] - m[2];
  const int factor = std::abs(effects[0]) <= std::abs(effects[1]) ? 0 : 1;
  if (3 * std::abs(interaction) < std::abs(effects[factor])) return {};
  // The extremes of two slopes never meet in a composite plan.
  if (std::ranges::any_of(indices(0, 4), [&](int cell) { return cell_rows(subject, table, {cell}).empty(); }))
    return {};
  const auto simple = [&](int level) { return to_digits((effects[factor] + (2 * level - 1) * interaction) / 2); };
  Finding finding = reading_of(subject, table, factor, {});
  finding.kind = FindingKind::large_interaction;
  finding.title = say("The main effect of {factor} is a poor summary", table.factors[factor]->name);
  finding.message =
      say("Going from {from} to {to} changes {response} by {first} with {first_level}, but by {second} with "
          "{second_level}. Report the two apart.",
          table.label(factor, 0), table.label(factor, 1), response_name(subject), simple(0), table.label(1 - factor, 0),
          simple(1), table.label(1 - factor, 1));
  return finding;
}

Message aliases_in_words(const Frame& frame, const Term& term) {
  std::vector<std::string> labels;
  for (const Component& alias : aliases_of_interaction(frame, term.variables))
    labels.push_back(component_name(frame, alias).label());
  if (labels.empty()) return {};
  return say(
      "In these runs {term} cannot be told from {aliases}. It is named only because its factors have the larger main "
      "effects.",
      term.name, or_list(labels));
}

}  // namespace

Verdict check_fitted_interactions(Subject& subject) {
  const Frame& frame = subject.frame();
  std::vector<int> terms = subject.terms;
  std::erase_if(terms, [&](int term) {
    const std::size_t order = frame.terms[term].variables.size();
    return order < 2 || order > 3 || subject.fit->stratum_of(term) != subject.stratum;
  });
  const std::optional<Component> leading = leading_factors(subject);
  if (terms.empty() && !leading) return no_meaning();
  if (subject.mended.df() == 0 && !(frame.model.error && subject.is_lowest()))
    return hindered(CheckObstacle::too_few_residuals);
  if (terms.size() > most_tabled_terms) return hindered(CheckObstacle::too_large);

  const Strata fit = subject.fit->with_response(subject.run_values());
  std::vector<std::pair<double, CellTable>> tables;
  for (const int term : terms) {
    std::optional<CellTable> table = cell_table(subject, fit, term);
    if (!table) continue;
    const double p =
        allowing_for(static_cast<double>(terms.size()),
                     p_against_error(subject, CellContrasts(*table, interaction_contrasts(*table)).whole()));
    tables.emplace_back(p, std::move(*table));
  }
  // A table of three factors first, since it may account for the interactions of its pairs.
  std::ranges::stable_sort(tables, {}, [](const auto& each) { return each.first - 2.0 * each.second.sizes.size(); });
  Verdict verdict;
  std::vector<int> explained;
  const bool tries_odd =
      subject.sought.value_or(FindingKind::one_combination_differs) == FindingKind::one_combination_differs;
  if (tries_odd && leading && subject.is_lowest() && is_affordable(subject, 8)) {
    if (std::optional<Finding> corners = odd_corners(subject, *leading)) {
      verdict.findings.push_back(std::move(*corners));
      explained = *leading;
    }
  }
  for (const auto& [p, table] : tables) {
    const Component& variables = frame.terms[table.term].variables;
    if (verdict.findings.size() == most_read_terms) break;
    if (std::ranges::all_of(variables, [&](int variable) { return has(explained, variable); })) continue;
    if (!stands_for_itself(subject, variables)) continue;
    // A working equation has picked its interactions from all those of the model.
    const auto is_alike = [&](const Term& term) { return term.variables.size() == variables.size(); };
    const auto kept = static_cast<double>(terms.size());
    const double searched =
        subject.is_pruned ? std::max<double>(kept, std::ranges::count_if(frame.terms, is_alike)) : kept;
    std::optional<Finding> reading =
        tries_odd && p < hint_level ? odd_combinations(subject, table, searched) : std::nullopt;
    if (reading && variables.size() == 3) explained = variables;
    if (const double own = p * searched / kept; !reading && table.cells() == 4 && own < hint_level) {
      reading = large_interaction(subject, table);
      if (reading) reading->p = own;
    }
    if (!reading && table.cells() > 4 && variables.size() == 2)
      reading = confined_interaction(subject, table, searched);
    if (!reading) continue;
    reading->p = reading->p.value_or(p);
    reading->terms = {frame.terms[table.term].name};
    reading->message = sentences({reading->message, aliases_in_words(frame, frame.terms[table.term])});
    verdict.findings.push_back(std::move(*reading));
  }
  return verdict;
}

}  // namespace runsheet
