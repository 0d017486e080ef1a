#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "runsheet/algebra/words.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/numerals.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/balance.hpp"
#include "runsheet/recognize/naming/patterns.hpp"

namespace runsheet {
namespace {

constexpr int most_words_shown = 15;
/// In bytes. A longer list would push the conclusion off the first screen, and the aliases have their own section.
constexpr std::size_t longest_list = 160;

std::vector<std::string> names_of(const std::vector<Factor>& factors) {
  std::vector<std::string> names;
  for (const Factor& factor : factors) names.push_back(factor.name);
  return names;
}

bool are_letters(const std::vector<Factor>& factors) {
  return std::ranges::all_of(factors, [](const Factor& factor) { return factor.name.size() == 1; });
}

/// Without its sign: ABC where every name is one letter, and otherwise Heat × Time.
std::string word_label(const Word& word, const std::vector<Factor>& factors) {
  std::vector<std::string> names;
  for (const int factor : word.factors) names.push_back(factors[factor].name);
  return join(names, are_letters(factors) ? "" : " × ");
}

bool are_two_level(const std::vector<Factor>& factors) {
  return std::ranges::all_of(factors, [](const Factor& factor) { return factor.runs.classes == 2; });
}

Partition combinations_of(const std::vector<Factor>& factors) {
  Partition cells = whole(static_cast<int>(factors[0].runs.of.size()));
  for (const Factor& factor : factors) cells = cross(cells, factor.runs);
  return cells;
}

std::vector<Factor> in_runs(std::vector<Factor> factors, const std::vector<int>& runs) {
  for (Factor& factor : factors) {
    std::vector<int> codes;
    for (const int run : runs) codes.push_back(factor.runs.of[run]);
    factor.runs.of = std::move(codes);
  }
  return factors;
}

DefiningRelation relation_among(const std::vector<Factor>& factors) {
  std::vector<std::vector<int>> columns;
  for (const Factor& factor : factors) columns.push_back(factor.runs.of);
  return find_defining_relation(columns);
}

/// The relation of the regular fraction that has these generators, whether or not all its runs are there.
DefiningRelation completed(DefiningRelation relation) {
  relation.regular = true;
  return relation;
}

/// "2⁴" or "3 × 2 × 2".
std::string shape_of(const std::vector<Factor>& factors) {
  std::vector<std::string> sizes;
  for (const Factor& factor : factors) sizes.push_back(text(factor.runs.classes));
  const bool alike = std::ranges::count(sizes, sizes[0]) == sizes.size();
  return alike && sizes.size() > 2 ? sizes[0] + raised(static_cast<int>(sizes.size())) : join(sizes, " × ");
}

/// The factors that the runs hold, and how often each combination is run.
DesignPattern sized_pattern(DesignKind kind, Message name, const std::vector<Factor>& factors, const Partition& cells,
                            double planned) {
  const int most = std::ranges::max(class_sizes(cells));
  const auto runs = static_cast<double>(cells.of.size());
  const double missing = planned * most - runs;
  const bool is_few = missing <= std::max(1.0, runs / 4);
  const Message names = and_list(names_of(factors));
  const Message parameters =
      !is_few     ? say("{factors}, in {runs, plural, one {# run} other {# runs}}, unequally replicated", names, runs)
      : most == 1 ? say("{factors}, unreplicated ({runs, plural, one {# run} other {# runs}})", names, planned)
                  : say("{design}, replicated {count, plural, =2 {twice} other {# times}}", names, most);
  DesignPattern pattern{kind, std::move(name), parameters, {}, is_few ? static_cast<int>(missing) : 0, is_few};
  if (!is_few && cells.classes < planned)
    pattern.details.push_back(
        say("Only {count, number} of the {planned, number} combinations were run.", cells.classes, planned));
  return pattern;
}

DesignPattern two_level_fraction(const std::vector<Factor>& factors, const Partition& cells,
                                 const DefiningRelation& found) {
  const DefiningRelation relation = completed(found);
  const auto generators = static_cast<int>(relation.generators.size());
  const Message name =
      say("{shape} fraction of resolution {resolution}", text("2", raised(relation.factors), "⁻", raised(generators)),
          roman_numeral(resolution(relation)));
  DesignPattern pattern =
      sized_pattern(DesignKind::fraction, name, factors, cells, std::ldexp(1, static_cast<int>(relation.basic.size())));
  const bool lists_all = generators <= 4;
  std::vector<std::string> words;
  for (const Word& word : lists_all ? defining_words(relation, most_words_shown) : relation.generators) {
    if (words.size() < most_words_shown) words.push_back((word.sign < 0 ? "−" : "") + word_label(word, factors));
  }
  if (generators > most_words_shown) words.emplace_back("…");
  if (join(words, " = ").size() > longest_list) return pattern;
  pattern.details.push_back(
      lists_all ? say("The defining relation is I = {words}.", join(words, " = "))
                : say("The defining relation is I = {words}, with all their products.", join(words, " = ")));
  return pattern;
}

/// One level of every factor that occurs only with the others' own: the untreated control.
std::optional<std::vector<int>> runs_without_control(const std::vector<Factor>& factors, const Partition& cells) {
  Partition groups = factors[0].runs;
  for (const Factor& factor : factors) groups = link(groups, factor.runs);
  if (groups.classes != 2) return {};
  for (const int control : {0, 1}) {
    std::vector<int> treated;
    std::vector<int> control_cells;
    for (int run = 0; run < groups.of.size(); ++run) {
      if (groups.of[run] != control) {
        treated.push_back(run);
      } else if (!has(control_cells, cells.of[run]) && control_cells.size() < 2) {
        control_cells.push_back(cells.of[run]);
      }
    }
    if (control_cells.size() == 1) return treated;
  }
  return {};
}

/// The factors in some runs, renumbered to the levels that occur there, less any that are constant.
std::vector<Factor> within(const std::vector<Factor>& factors, const std::vector<int>& runs) {
  std::vector<Factor> part = in_runs(factors, runs);
  for (Factor& factor : part) {
    std::vector<int> used = factor.runs.of;
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (int& code : factor.runs.of) code = static_cast<int>(std::ranges::lower_bound(used, code) - used.begin());
    factor.runs.classes = static_cast<int>(used.size());
    factor.values.clear();
  }
  std::erase_if(part, [](const Factor& factor) { return factor.runs.classes < 2; });
  return part;
}

/// Of three or five numeric levels; or of four, when an axial run is lost. Otherwise -1.
int middle_level(const Factor& factor) {
  const std::vector<double>& values = factor.values;
  if (values.size() != 4) return values.size() == 3 || values.size() == 5 ? static_cast<int>(values.size()) / 2 : -1;
  const std::vector<int> sizes = class_sizes(factor.runs);
  return sizes[0] < sizes[3] ? 2 : sizes[3] < sizes[0] ? 1 : -1;
}

/// By how many of the factors are away from their middle level in each run: none, one, a few, or all.
std::optional<DesignPattern> surface_pattern(const std::vector<Factor>& factors, bool is_complete) {
  std::vector<const Factor*> centred;
  std::vector<int> middles;
  for (const Factor& factor : factors) {
    if (middle_level(factor) < 0) continue;
    centred.push_back(&factor);
    middles.push_back(middle_level(factor));
  }
  const auto count = static_cast<int>(centred.size());
  if (count < 2) return {};
  std::map<int, std::vector<int>> runs_by_away;
  for (int run = 0; run < factors[0].runs.of.size(); ++run) {
    int away = 0;
    for (int at = 0; at < count; ++at) away += centred[at]->runs.of[run] != middles[at];
    runs_by_away[away].push_back(run);
  }
  const auto take = [&](int away) {
    const auto node = runs_by_away.extract(away);
    return node ? node.mapped() : std::vector<int>();
  };
  const std::vector<int> centre = take(0);
  const std::vector<int> corners = take(count);
  const std::vector<int> axial = take(1);
  const Message names = and_list(names_of(factors));
  const std::vector<Factor> cube = corners.empty() ? std::vector<Factor>() : within(factors, corners);
  if (runs_by_away.empty() && axial.empty() && cube.size() > 1) {
    DesignPattern pattern = factorial_pattern(cube, false);
    pattern.name =
        say("{design} with {centre, plural, one {# centre run} other {# centre runs}}", pattern.name, centre.size());
    return pattern;
  }
  const bool has_cube = !cube.empty() && std::ranges::all_of(centred, [&](const Factor* factor) {
    return within({*factor}, corners).size() == 1 && within({*factor}, corners)[0].runs.classes == 2;
  });
  if (runs_by_away.empty() && has_cube && !(is_complete && centre.size() * 4 <= corners.size())) {
    const std::vector<double>& levels =
        (*std::ranges::max_element(centred, {}, [](const Factor* factor) { return factor->values.size(); }))->values;
    const Message parameters = levels.size() < 5
                                   ? say("{factors}, in {corners, plural, one {# corner run} other {# corner runs}}, "
                                         "{axial, plural, one {# axial run} other {# axial runs}} on the faces and "
                                         "{centre, plural, one {# centre run} other {# centre runs}}",
                                         names, corners.size(), axial.size(), centre.size())
                                   : say("{factors}, in {corners, plural, one {# corner run} other {# corner runs}}, "
                                         "{axial, plural, one {# axial run} other {# axial runs}} at ±{distance} and "
                                         "{centre, plural, one {# centre run} other {# centre runs}}",
                                         names, corners.size(), axial.size(),
                                         to_digits((levels[4] - levels[0]) / (levels[3] - levels[1])), centre.size());
    return DesignPattern{DesignKind::composite,
                         say("Central composite design"),
                         parameters,
                         {},
                         (2 * count - static_cast<int>(axial.size()) % (2 * count)) % (2 * count)};
  }
  const bool three_level =
      std::ranges::all_of(centred, [](const Factor* factor) { return factor->values.size() == 3; });
  if (!corners.empty() || !axial.empty() || runs_by_away.size() != 1 || !three_level) return {};
  const auto& [away, edges] = *runs_by_away.begin();
  if (away == count - 1 && count > 3) {
    return DesignPattern{
        DesignKind::regression, say("Definitive screening design"),
        say("{factors}, in {runs, plural, one {# run} other {# runs}}", names, factors[0].runs.of.size())};
  }
  return DesignPattern{DesignKind::box_behnken,
                       say("Box-Behnken design"),
                       say("{factors}, in {edges, plural, one {# edge run} other {# edge runs}} and {centre, plural, "
                           "one {# centre run} other {# centre runs}}",
                           names, edges.size(), centre.size()),
                       {},
                       (4 - static_cast<int>(edges.size()) % 4) % 4};
}

/// The words that are constant in the block but not in the whole experiment.
Messages confounded_words(const std::vector<Factor>& factors, const std::vector<int>& block) {
  const auto is_constant = [&](const Word& word) {
    const auto sign_in = [&](std::size_t run) {
      int odd = 0;
      for (const int factor : word.factors) odd ^= factors[factor].runs.of[run];
      return odd;
    };
    for (std::size_t run = 1; run < factors[0].runs.of.size(); ++run) {
      if (sign_in(run) != sign_in(0)) return false;
    }
    return true;
  };
  const DefiningRelation relation = relation_among(in_runs(factors, block));
  Messages words;
  if (relation.generators.empty()) return words;
  for (const Word& word : defining_words(completed(relation), 63)) {
    if (!is_constant(word)) words.push_back(verbatim(word_label(word, factors)));
  }
  return words;
}

/// The lowest interactions that are not orthogonal to the blocks.
Messages disturbed_terms(const std::vector<Factor>& factors, const Partition& blocks) {
  std::vector<unsigned> found;
  Messages terms;
  for (unsigned term = 1; factors.size() <= 8 && term < 1U << factors.size(); ++term) {
    if (std::ranges::any_of(found, [&](unsigned lower) { return (term & lower) == lower; })) continue;
    std::vector<Factor> part;
    for (std::size_t at = 0; at < factors.size(); ++at) {
      if (term >> at & 1) part.push_back(factors[at]);
    }
    const Partition cells = combinations_of(part);
    if (is_orthogonal(cells, blocks) && link(cells, blocks).classes == 1) continue;
    found.push_back(term);
    terms.push_back(say("part of {term}", join(names_of(part), " × ")));
  }
  return terms;
}

}  // namespace

DesignPattern factorial_pattern(const std::vector<Factor>& factors, bool has_slopes) {
  const Partition cells = combinations_of(factors);
  double combinations = 1;
  for (const Factor& factor : factors) combinations *= factor.runs.classes;
  if (cells.classes < combinations || has_slopes) {
    if (const std::optional<DesignPattern> surface = surface_pattern(factors, cells.classes == combinations))
      return *surface;
  }
  if (const auto treated = runs_without_control(factors, cells); treated && within(factors, *treated).size() > 1) {
    DesignPattern pattern = factorial_pattern(within(factors, *treated), has_slopes);
    pattern.name = say("{design} plus a control", pattern.name);
    return pattern;
  }
  if (are_two_level(factors)) {
    const DefiningRelation relation = relation_among(factors);
    const bool is_nearly_whole = cells.classes >= 0.8 * std::ldexp(1, static_cast<int>(relation.basic.size()));
    if (!relation.generators.empty() && is_nearly_whole) return two_level_fraction(factors, cells, relation);
  }
  if (cells.classes >= 0.7 * combinations)
    return sized_pattern(DesignKind::factorial, say("{shape} factorial", shape_of(factors)), factors, cells,
                         combinations);
  const Message runs =
      say("{factors}, in {runs, plural, one {# run} other {# runs}}", and_list(names_of(factors)), cells.of.size());
  std::vector<const Partition*> groupings;
  for (const Factor& factor : factors) groupings.push_back(&factor.runs);
  if (is_orthogonal_array(groupings)) {
    const double share = combinations / cells.classes;
    const bool is_plain = !are_two_level(factors) && share == std::floor(share) && share < 1e6;
    return {DesignKind::fraction,
            are_two_level(factors) ? say("Two-level orthogonal array (Plackett-Burman type)")
            : is_plain             ? say("1/{share} fraction of a {shape} factorial", share, shape_of(factors))
                                   : say("Orthogonal array"),
            runs,
            {},
            few_runs_short(factors[0].runs).value_or(0)};
  }
  if (has_slopes)
    return {.kind = DesignKind::regression, .name = say("Regression design"), .parameters = runs, .is_regular = false};
  return {.kind = DesignKind::fraction,
          .name = say("Irregular fraction of a {shape} factorial", shape_of(factors)),
          .parameters = runs,
          .is_regular = false};
}

Messages confounding_of(const std::vector<Factor>& factors, const Partition& blocks,
                        const std::optional<Factor>& replicates) {
  if (blocks.classes > 256 || blocks.of.size() > 20'000) return {};
  std::vector<std::vector<int>> members(blocks.classes);
  for (int run = 0; run < blocks.of.size(); ++run) members[blocks.of[run]].push_back(run);
  const std::size_t full = std::ranges::max(class_sizes(blocks));
  std::vector<std::vector<int>> replicate_runs(replicates ? replicates->runs.classes : 1);
  for (int run = 0; run < blocks.of.size(); ++run)
    replicate_runs[replicates ? replicates->runs.of[run] : 0].push_back(run);

  // What is confounded, and where. With no column of replicates, blocks that confound alike are listed together.
  std::vector<std::pair<Message, std::vector<std::string>>> sets;
  const auto record = [&](const Messages& terms, const std::string& place) {
    if (terms.empty()) return;
    const Message listed = and_list(terms, are_letters(factors) ? 8 : 3);
    auto set = std::ranges::find(sets, listed, &decltype(sets)::value_type::first);
    if (set == sets.end()) set = sets.insert(set, {listed, {}});
    if (!has(set->second, place)) set->second.push_back(place);
  };
  if (are_two_level(factors) && std::has_single_bit(full)) {
    for (int block = 0; block < blocks.classes; ++block) {
      if (members[block].size() < full) continue;
      record(confounded_words(factors, members[block]),
             replicates ? replicates->levels[replicates->runs.of[members[block][0]]] : text(block));
    }
  } else if (few_runs_short(blocks) == 0) {
    for (std::size_t at = 0; at < replicate_runs.size(); ++at) {
      std::vector<int> codes;
      for (const int run : replicate_runs[at]) codes.push_back(blocks.of[run]);
      record(disturbed_terms(in_runs(factors, replicate_runs[at]), partition_by(codes)),
             replicates ? replicates->levels[at] : "");
    }
  }
  if (sets.size() > 12) return {};
  Messages found;
  for (const auto& [terms, places] : sets) {
    const bool is_everywhere = sets.size() == 1 && (!replicates || places.size() == replicate_runs.size());
    found.push_back(
        is_everywhere && replicates ? say("The blocks confound {terms} in every replicate.", terms)
        : is_everywhere             ? say("The blocks confound {terms}.", terms)
        : replicates
            ? say("In {column} {levels} the blocks confound {terms}.", replicates->name, and_list(places), terms)
            : say("{count, plural, one {# of the blocks confounds} other {# of the blocks confound}} {terms}.",
                  places.size(), terms));
  }
  return found;
}

}  // namespace runsheet
