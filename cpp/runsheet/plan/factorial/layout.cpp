#include "runsheet/plan/factorial/layout.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// The split's powers, when it is an ordinary word in the pseudo-factors.
std::optional<std::vector<int>> powers_of_split(const BlockSplit& split, const std::vector<int>& levels) {
  std::vector<int> powers;
  for (const PseudoFactor& each : pseudo_factors(levels)) {
    const std::vector<int>& values = split.values[each.factor];
    powers.push_back(each.prime == split.prime ? (values[each.place] - values[0] + split.prime) % split.prime : 0);
  }
  const BlockSplit linear = split_on(levels, split.prime, powers);
  for (std::size_t factor = 0; factor < levels.size(); ++factor) {
    const std::vector<int>& values = split.values[factor];
    for (int level = 0; level < levels[factor]; ++level) {
      if ((values[0] + linear.values[factor][level]) % split.prime != values[level]) return {};
    }
  }
  return powers;
}

}  // namespace

std::vector<PlanFactor> factors_at_levels(const Options& options, const std::string& name, int levels,
                                          int first_letter) {
  std::vector<PlanFactor> factors = options.factors(name, first_letter);
  for (PlanFactor& factor : factors) {
    if (!factor.levels.empty() && factor.size() != levels) {
      throw Error(
          say("\"{factor}\" has {count} levels, and this plan needs {needed}. Change its levels, or choose an "
              "orthogonal array, which mixes numbers of levels.",
              factor.name, factor.size(), levels));
    }
    for (int level = factor.size(); level < levels; ++level) {
      factor.levels.push_back(text(levels > 3 ? level + 1 : level * (4 - levels) - 1));
    }
    // The analysis takes the smaller number as the low level, and the signs of generators must mean the same.
    if (is_numeric({factor.name, factor.levels})) {
      std::ranges::sort(factor.levels, {}, [](const std::string& level) { return *parse_number(level); });
    }
  }
  return factors;
}

std::vector<std::string> factor_names(const std::vector<PlanFactor>& factors) {
  std::vector<std::string> names;
  for (const PlanFactor& factor : factors) names.push_back(factor.name);
  return names;
}

std::vector<WrittenWord> option_words(const Options& options, const std::string& name,
                                      const std::vector<PlanFactor>& factors) {
  if (!options.has(name)) return {};
  std::vector<std::string> letters;
  for (int i = 0; i < factors.size(); ++i) letters.push_back(factor_letter(i));
  return read_words(options.text(name), factor_names(factors), letters, options.label(name));
}

std::string main_effects_formula(const std::vector<PlanFactor>& factors) {
  return sum_of(formula_names(factor_names(factors)));
}

void lay_out_blocks(Plan& plan, const std::vector<std::vector<int>>& levels,
                    const std::vector<std::vector<int>>& blocks, const std::string& block_name) {
  limits::require(limits::plan_runs, 1.0 * blocks.size() * blocks[0].size(), say("Use fewer factors or replicates."));
  std::vector<int> replicate_codes;
  std::vector<int> block_codes;
  std::vector<std::vector<int>> codes(levels.size());
  for (int replicate = 0; replicate < blocks.size(); ++replicate) {
    const int first = block_codes.empty() ? 0 : block_codes.back() + 1;
    std::vector<int> order(blocks[replicate].size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int run) { return blocks[replicate][run]; });
    for (const int run : order) {
      replicate_codes.push_back(replicate);
      block_codes.push_back(first + blocks[replicate][run]);
      for (std::size_t factor = 0; factor < levels.size(); ++factor) codes[factor].push_back(levels[factor][run]);
    }
  }
  if (blocks.size() > 1) plan.runs.columns.push_back(numbered("rep", replicate_codes));
  if (block_codes != replicate_codes) plan.runs.columns.push_back(numbered(block_name, block_codes));
  plan.model.blocks = nesting_of(column_names(plan.runs));
  for (std::size_t i = 0; i < codes.size(); ++i) plan.runs.columns.push_back(labelled(plan.factors[i], codes[i]));
}

void mix_replicates(Plan& plan, const Options& options) {
  if (!options.flag("unblocked") || plan.model.blocks.empty()) return;
  if (plan.model.blocks != "rep") {
    throw Error(
        say("Replicates cannot be mixed when they are divided into blocks. Clear the block size, or keep them apart."));
  }
  plan.runs.columns.erase(plan.runs.columns.begin());
  plan.model.blocks.clear();
}

std::string middle_level(const PlanFactor& factor) {
  if (factor.size() != 2 || !is_numeric({factor.name, factor.levels})) return "";
  return number_text(*parse_number(factor.levels[0]) / 2 + *parse_number(factor.levels[1]) / 2, 14);
}

void add_centre_runs(Plan& plan, const Options& options) {
  const int count = options.count("centre");
  if (count == 0) return;
  std::vector<PlanFactor> at_centre = plan.factors;
  for (PlanFactor& factor : at_centre) {
    if (factor.size() != 2) {
      throw Error(
          say("Centre runs go with two-level factors, and \"{factor}\" has {count} levels. Ask for no centre runs.",
              factor.name, factor.size()));
    }
    const std::string middle = middle_level(factor);
    if (middle.empty()) continue;
    factor.levels = {middle};
    plan.model.numeric.push_back(factor.name);
  }
  if (plan.model.numeric.empty()) {
    throw Error(say(
        "No factor has numbers for levels, so there is no centre. Give numeric levels, or ask for no centre runs."));
  }
  std::vector<int> sizes = level_counts(at_centre);
  sizes.push_back(count);
  const auto codes = all_combinations(sizes);

  const std::size_t grouping = plan.runs.columns.size() - plan.factors.size();
  const int runs = row_count(plan.runs);
  Table table = select_rows(plan.runs, {});
  Column centre{"centre", {}};
  for (int run = 0; run < runs; ++run) {
    for (std::size_t c = 0; c < table.columns.size(); ++c)
      table.columns[c].cells.push_back(plan.runs.columns[c].cells[run]);
    centre.cells.emplace_back("0");
    const std::vector<std::string>& block = plan.runs.columns[grouping ? grouping - 1 : 0].cells;
    if (run + 1 < runs && (grouping == 0 || block[run + 1] == block[run])) continue;
    limits::require(limits::plan_runs, 1.0 * centre.cells.size() + codes[0].size(), say("Use fewer centre runs."));
    for (std::size_t added = 0; added < codes[0].size(); ++added) {
      for (std::size_t c = 0; c < table.columns.size(); ++c) {
        table.columns[c].cells.push_back(c < grouping ? plan.runs.columns[c].cells[run]
                                                      : at_centre[c - grouping].levels[codes[c - grouping][added]]);
      }
      centre.cells.emplace_back("1");
    }
  }
  table.columns.push_back(centre);
  plan.runs = table;
  plan.model.treatments = sum_of({plan.model.treatments, "centre"});
  plan.facts.push_back({say("Centre runs"), verbatim(text(row_count(table) - runs)), row_count(table) - runs});
  if (codes[0].size() > count) {
    plan.notes.push_back(
        say("A factor without numbers for levels has no centre, so the centre runs are made at each of its levels."));
  }
}

PlanOption centre_option() {
  return {"centre",
          OptionKind::count,
          say("Centre runs"),
          say("In each block. They show curvature and give pure error."),
          "0",
          0,
          100};
}

PlanOption unblocked_option() {
  return {.name = "unblocked",
          .kind = OptionKind::flag,
          .label = say("Mix the replicates"),
          .help = say("Run everything in one random order, with no blocks."),
          .initial = "false",
          .rare = true};
}

std::vector<std::string> pseudo_factor_names(const std::vector<int>& levels, const std::vector<std::string>& names) {
  std::vector<std::string> result;
  for (std::size_t factor = 0; factor < levels.size(); ++factor) {
    const std::size_t digits = prime_factors(levels[factor]).size();
    for (std::size_t i = 1; i <= digits; ++i)
      result.push_back(digits == 1 ? names[factor] : text(names[factor], '_', i));
  }
  return result;
}

Message confounded_text(const BlockKey& key, const std::vector<PlanFactor>& factors) {
  const std::vector<int> levels = level_counts(factors);
  const std::vector<std::string> names = factor_names(factors);
  std::map<int, std::vector<std::vector<int>>> words;
  bool ordinary = true;
  for (const BlockSplit& split : key) {
    const auto powers = powers_of_split(split, levels);
    ordinary = ordinary && powers;
    if (powers) words[split.prime].push_back(*powers);
  }
  Messages parts;
  if (ordinary && words.size() == 1) {
    const auto& [prime, generators] = *words.begin();
    for (const std::vector<int>& word : generalized_interactions(FiniteField(prime), generators)) {
      parts.push_back(verbatim(powers_text(word, pseudo_factor_names(levels, names))));
    }
    return and_list(parts, 31);
  }
  std::map<std::pair<int, unsigned>, double> terms;
  for (const auto& [term, loss] : losses_of(key, levels)) terms[{std::popcount(term), term}] += loss;
  for (const auto& [term, loss] : terms) {
    std::vector<int> powers;
    for (std::size_t factor = 0; factor < levels.size(); ++factor)
      powers.push_back(static_cast<int>(term.second >> factor & 1));
    parts.push_back(say("{df} df of {term}", to_digits(loss, 3), powers_text(powers, names)));
  }
  return and_list(parts, 15);
}

}  // namespace runsheet
