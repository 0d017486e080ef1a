#include <algorithm>
#include <bit>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

/// One key for each line of words. They are used in turn.
std::vector<BlockKey> written_block_keys(const std::string& source, const std::vector<PlanFactor>& factors) {
  const std::vector<int> levels = level_counts(factors);
  const std::vector<PseudoFactor> pseudo = pseudo_factors(levels);
  std::vector<std::string> letters;
  for (int i = 0; i < factors.size(); ++i) letters.push_back(factor_letter(i));
  std::vector<BlockKey> keys;
  for (const WrittenWord& word : read_words(source, pseudo_factor_names(levels, factor_names(factors)),
                                            pseudo_factor_names(levels, letters), say("Confound"))) {
    // The word's first pseudo-factor fixes the prime. Others add their digit, as in Yates's A + 2B + C for 3 × 3 × 2.
    const auto first = std::ranges::find_if(word.powers, [](int power) { return power != 0; });
    const int prime = first == word.powers.end() ? 2 : pseudo[first - word.powers.begin()].prime;
    keys.resize(word.line + 1);
    keys.back().push_back(split_on(levels, prime, word.powers));
    if (std::ranges::any_of(losses_of(keys.back(), levels), [](const TermLoss& each) { return each.term == 0; })) {
      throw Error(
          say("Confound: \"{word}\" does not divide the blocks evenly. It may follow from the words before it: remove "
              "it, or put a semicolon before it to give it to the next replicate.",
              word.text));
    }
  }
  return keys;
}

int blocks_in_replicate(const Options& options, const std::vector<int>& levels, int treatments) {
  int held = 1;
  for (int factor = 0; factor < options.count("hard"); ++factor) held *= levels[factor];
  const int most = treatments / held;
  const int size = options.has("block-size") ? options.count("block-size") : most;
  if (most % size == 0) return treatments / size;
  std::vector<std::string> sizes;
  for (int each = 2; each <= most; ++each) {
    if (most % each == 0) sizes.push_back(text(each));
  }
  throw Error(
      say("Blocks of {size} do not divide {combinations} combinations evenly. Sizes that do: {sizes}. For other sizes, "
          "use incomplete blocks of {treatments} treatments.",
          size, most, and_list(sizes, 12), treatments));
}

std::vector<BlockKey> factorial_block_keys(const Options& options, const std::vector<PlanFactor>& factors,
                                           int treatments) {
  const std::vector<int> levels = level_counts(factors);
  const int replicates = options.count("reps");
  if (options.count("hard") >= levels.size())
    throw Error(say("Not every factor can be hard to change. Lower their number."));
  std::vector<BlockKey> keys = written_block_keys(options.has("confound") ? options.text("confound") : "", factors);
  if (!keys.empty()) {
    if (options.count("hard") > 0)
      throw Error(say("Give either words to confound or factors that are hard to change."));
    if (keys.size() > replicates) {
      throw Error(
          say("Confound: there are words for {written} replicates, and the plan has {replicates}. Add replicates, or "
              "separate the words of one replicate by commas.",
              keys.size(), replicates));
    }
    for (const BlockKey& key : keys) {
      const int size = treatments / (std::ranges::max(blocks_of(key, levels)) + 1);
      if (size == 1) throw Error(say("Confound: these words leave one run in each block. Remove one."));
      if (!options.has("block-size") || size == options.count("block-size")) continue;
      throw Error(
          say("Confound: these words make blocks of {size}, not of {asked}. Clear the block size, or change the words.",
              size, options.count("block-size")));
    }
    for (std::size_t r = keys.size(), written = keys.size(); r < replicates; ++r)
      keys.push_back(BlockKey(keys[r - written]));
    return keys;
  }
  BlockWishes wishes{levels, blocks_in_replicate(options, levels, treatments), replicates};
  if (wishes.blocks == 1) return std::vector<BlockKey>(replicates);
  for (int factor = 0; factor < options.count("hard"); ++factor) wishes.held[0].push_back(factor);
  const std::string how = options.choice("confounding");
  wishes.confounding = how == "complete"    ? Confounding::complete
                       : how == "balanced"  ? Confounding::balanced
                       : how == "estimable" ? Confounding::estimable
                                            : Confounding::partial;
  wishes.replicates = std::min(replicates, 60);  // More only repeat these.
  Random search(1);
  keys = find_block_keys(wishes, search)[0];
  while (keys.size() < replicates) keys.push_back(BlockKey(keys[keys.size() - wishes.replicates]));
  return keys;
}

void describe_block_keys(Plan& plan, const std::vector<BlockKey>& keys, int hard) {
  const std::vector<int> levels = level_counts(plan.factors);
  Messages confounded;
  std::map<unsigned, double> losses;
  for (const BlockKey& key : keys) {
    confounded.push_back(confounded_text(key, plan.factors));
    for (const auto& [term, loss] : losses_of(key, levels)) losses[term] += loss / static_cast<double>(keys.size());
  }
  if (std::ranges::count(confounded, confounded[0]) == std::ssize(confounded)) {
    plan.facts.push_back({keys.size() > 1 ? say("Confounded in each replicate") : say("Confounded"), confounded[0]});
  } else {
    for (std::size_t r = 0; r < keys.size(); ++r)
      plan.facts.push_back({say("Confounded in replicate {replicate}", r + 1), confounded[r]});
  }
  std::vector<std::string> lost;
  std::vector<std::string> weakened;
  for (const auto& [term, loss] : losses) {
    if (std::popcount(term) > 2 || term < 1U << hard) continue;
    std::vector<int> powers;
    double df = 1;
    for (std::size_t factor = 0; factor < levels.size(); ++factor) {
      powers.push_back(static_cast<int>(term >> factor & 1));
      df *= powers.back() ? levels[factor] - 1 : 1;
    }
    (loss > df - 1e-6 ? lost : weakened).push_back(powers_text(powers, factor_names(plan.factors)));
  }
  if (!lost.empty()) {
    plan.notes.push_back(
        say("Blocks this small confound {terms} wholly. Larger blocks, or more replicates with different confounding, "
            "would keep every two-factor interaction.",
            and_list(lost)));
  }
  if (!weakened.empty())
    plan.notes.push_back(say("Blocks take part of the information on {terms}.", and_list(weakened)));
  const int balance = balancing_replicates(keys[0], levels);
  if (keys.size() % balance != 0) {
    plan.notes.push_back(say("This confounding is balanced only with a multiple of {count} replicates.", balance));
  }
}

Plan full_factorial(const Options& options, Random& random) {
  Plan plan{.factors = options.factors("levels")};
  const std::vector<int> levels = level_counts(plan.factors);
  const auto codes = all_combinations(levels);
  const int treatments = static_cast<int>(codes[0].size());
  limits::require(limits::plan_runs, 1.0 * treatments * options.count("reps"),
                  say("Use fewer factors, levels or replicates."));
  plan.name = say("{sizes} factorial", sizes_text(levels));
  plan.model.treatments = crossed_formula(plan.factors);

  const std::vector<BlockKey> keys = factorial_block_keys(options, plan.factors, treatments);
  std::vector<std::vector<int>> blocks;
  for (const BlockKey& key : keys) blocks.push_back(blocks_of(key, levels));
  const int hard = options.count("hard");
  lay_out_blocks(plan, codes, blocks, hard > 0 ? "whole_plot" : "block");
  if (!keys[0].empty()) {
    const auto size = std::ranges::count(blocks[0], 0);
    plan.name = hard > 0 ? say("{sizes} factorial in whole plots of {size}", sizes_text(levels), size)
                         : say("{sizes} factorial in blocks of {size}", sizes_text(levels), size);
    describe_block_keys(plan, keys, hard);
  }
  if (hard > 0 && options.count("centre") > 0) {
    throw Error(say("Centre runs would change a hard factor within a whole plot. Ask for no centre runs."));
  }
  mix_replicates(plan, options);
  add_centre_runs(plan, options);
  return randomize(plan, random);
}

}  // namespace

Family factorial_family() {
  return {{"factorial",
           say("Full factorial"),
           FamilyGroup::several_factors,
           say("Every combination of the factors' levels, to find their effects and interactions."),
           {{"levels", OptionKind::factors, say("Factors"), say("Their numbers of levels, or names and levels."),
             "2,2,2", 1, 13},
            {"reps", OptionKind::count, say("Replicates"), say("Each has every combination once."), "1"},
            {"block-size", OptionKind::count, say("Block size"), say("Leave it empty for blocks of a whole replicate."),
             "", 2},
            centre_option(),
            {.name = "confounding",
             .kind = OptionKind::choice,
             .label = say("Confounding"),
             .help = say("How the replicates share the information that small blocks take."),
             .initial = "partial",
             .choices = {{"partial", say("Least loss on low orders, shared out")},
                         {"complete", say("The same in every replicate")},
                         {"balanced", say("Evenly over all interactions")},
                         {"estimable", say("Keep every two-factor interaction")}},
             .rare = true},
            {.name = "confound",
             .kind = OptionKind::text,
             .label = say("Confound"),
             .help = say("Your own words, such as ABC, CDE. A semicolon starts the next replicate."),
             .rare = true},
            {.name = "hard",
             .label = say("Factors that are hard to change"),
             .help = say("The first so many stay at one level within a block, which is then a whole plot."),
             .initial = "0",
             .least = 0,
             .most = 12,
             .rare = true},
            unblocked_option()}},
          full_factorial};
}

}  // namespace runsheet
