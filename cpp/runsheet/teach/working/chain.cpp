// Chain blocks (Youden and Connor, 1953), in the steps and letters of Natrella, section 13-4.3.2. The blocks stand in a
// ring, and link group i is run in block i and in the block before it.
#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/teach/working/closing.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

/// The two runs of one treatment.
struct ChainLink {
  int here = 0;
  int before = 0;
};

struct Chain {
  std::vector<int> ring;  ///< The blocks, in order.
  std::vector<std::vector<ChainLink>> groups;
};

std::optional<Chain> find_chain(const Partition& treatments, const Partition& blocks) {
  const int b = blocks.classes;
  const int links = static_cast<int>(blocks.of.size()) - treatments.classes;
  if (links < b || links % b != 0 || std::ranges::max(class_sizes(treatments)) > 2) return {};
  std::vector<int> first_run(treatments.classes, -1);
  std::vector<std::vector<ChainLink>> of_block(b);
  for (int run = 0; run < blocks.of.size(); ++run) {
    int& first = first_run[treatments.of[run]];
    if (first >= 0 && blocks.of[first] == blocks.of[run]) return {};
    if (first >= 0) of_block[blocks.of[first]].push_back({first, run});
    if (first >= 0) of_block[blocks.of[run]].push_back({run, first});
    first = run;
  }
  Chain chain{{0}, std::vector<std::vector<ChainLink>>(b)};
  std::vector<bool> is_used(treatments.classes);
  for (int i = 1; i <= b; ++i) {
    // On to the lowest neighbour not yet linked. Two blocks are linked twice, so a group takes no more than its share.
    std::vector<ChainLink>& open = of_block[chain.ring.back()];
    std::erase_if(open, [&](const ChainLink& each) { return is_used[treatments.of[each.here]]; });
    std::ranges::sort(
        open, {}, [&](const ChainLink& each) { return std::pair(blocks.of[each.before], treatments.of[each.here]); });
    if (open.size() < links / b) return {};
    const int next = blocks.of[open[0].before];
    if (i < b ? has(chain.ring, next) : next != 0) return {};
    for (int j = 0; j < links / b; ++j) {
      if (blocks.of[open[j].before] != next) return {};
      is_used[treatments.of[open[j].here]] = true;
      chain.groups[i % b].push_back({open[j].before, open[j].here});
    }
    if (i < b) chain.ring.push_back(next);
  }
  return chain;
}

constexpr int most_links_worked = 12;

/// Tabulates the differences d, and gives each group's total D.
Cells work_differences(Steps& steps, const Worksheet& sheet, const Chain& chain, const Totals& runs,
                       const std::function<Math(const ChainLink&)>& difference) {
  const Factor& treatments = sheet.frame.variables[0].factor;
  const Factor& blocks = sheet.block_factors[0];
  const auto b = static_cast<int>(chain.ring.size());
  const auto m = static_cast<int>(chain.groups[0].size());
  steps.step(say("The links"));
  steps.tell(
      say("The {b} = {blocks} blocks form a ring. Group {i} has {m} = {links} levels of {factor}, which are run in "
          "block {i} and in the block before it. Each gives a difference {d}.",
          symbol("b"), Math(b), symbol("i"), symbol("m"), Math(m), user_name(treatments.name), symbol("d")));
  const auto line_at = [&](int line) {
    const ChainLink& each = chain.groups[line / m][line % m];
    const auto level = [](const Factor& factor, int run) { return user_name(factor.levels[factor.runs.of[run]]); };
    return Cells{serial(line / m + 1),
                 user_name(treatments.levels[treatments.runs.of[each.here]]),
                 level(blocks, each.here),
                 sheet.total_of(runs, each.here),
                 level(blocks, each.before),
                 sheet.total_of(runs, each.before),
                 difference(each)};
  };
  steps.show(table_of(
      {}, {say("Group"), user_name(treatments.name), say("In"), symbol("y"), say("Before"), symbol("y"), symbol("d")},
      b * m, line_at));
  Cells totals;
  for (const std::vector<ChainLink>& group : chain.groups) {
    const Sources sources = sheet.sources([&](int run) {
      return std::ranges::count(group, run, &ChainLink::here) - std::ranges::count(group, run, &ChainLink::before);
    });
    const Math name = symbol("D", static_cast<int>(totals.size()) + 1);
    steps.silent = totals.size() >= most_links_worked;
    totals.push_back(steps.let(name, series(m, [&](int j) { return difference(group[j]); }), sheet.total, "", sources));
  }
  steps.silent = false;
  return totals;
}

/// Gives each block's effect, in the order of its levels.
std::vector<double> work_block_effects(Steps& steps, const Worksheet& sheet, const Chain& chain, const Cells& totals,
                                       const Math& sum, const Math& m, const Math& b) {
  const auto count = static_cast<int>(totals.size());
  steps.step(say("The effects of the blocks"));
  steps.tell(
      say("The links would add up to 0 round the ring but for error. {H} shares that gap out equally.", symbol("H")));
  const Math gap = steps.let(
      symbol("H"), named(row({symbol("−"), sum_of(symbol("D"))}), number(-sum.value(), sheet.total)) / (m * b),
      sheet.mean);
  const auto pair = [&](int j) { return (b - (2 * j + 1)) * (totals[(count - j) % count] - totals[j + 1]); };
  const Math weighted = steps.let(symbol("L"), series(count / 2, pair), sheet.total);
  std::vector<double> effects(count);
  Math effect;
  for (int i = 0; i < count; ++i) {
    steps.silent = i >= most_links_worked;
    effect = steps.let(symbol("β", i + 1), i == 0 ? weighted / (Math(2) * m * b) : effect + totals[i] / m + gap,
                       sheet.mean, "level_effect");
    effects[chain.ring[i]] = effect.value();
  }
  steps.silent = false;
  return effects;
}

void work_chain_means(Steps& steps, const Worksheet& sheet, const std::vector<double>& effects) {
  const Factor& factor = sheet.frame.variables[0].factor;
  const Totals totals = sheet.totals_by(factor.runs);
  std::vector<double> of_blocks(factor.runs.classes);
  for (int run = 0; run < sheet.frame.runs(); ++run) {
    of_blocks[factor.runs.of[run]] += effects[sheet.block_factors[0].runs.of[run]];
  }
  const auto adjusted = [&](int i) { return (totals.sums[i] - of_blocks[i]) / totals.sizes[i]; };
  for (int i = 0; i < factor.runs.classes; ++i) steps.route.estimates.push_back(sheet.constant + adjusted(i));
  steps.step(say("The adjusted means"));
  steps.tell(say("From each total take the effects of its blocks, and divide by its number of runs."));
  const auto line_at = [&](int i) {
    return Cells{user_name(factor.levels[i]), counted(totals.sizes[i]), sheet.total_of(totals, i),
                 number(of_blocks[i], sheet.mean), number(adjusted(i), sheet.mean, "mean")};
  };
  steps.show(table_of({},
                      {user_name(factor.name), symbol("n"), say("Total"), sum_of(symbol("β")), say("Adjusted mean")},
                      factor.runs.classes, line_at));
}

}  // namespace

std::optional<WorkedRoute> by_chain_blocks(const Worksheet& sheet) {
  const Frame& frame = sheet.frame;
  if (frame.variables.size() != 1 || frame.terms.size() != 1 || frame.variables[0].numeric) return {};
  if (sheet.units() != 1 || sheet.block_factors.size() != 1 || !frame.weights.empty()) return {};
  const Factor& factor = frame.variables[0].factor;
  const std::optional<Chain> chain = find_chain(factor.runs, sheet.block_factors[0].runs);
  if (!chain) return {};
  const auto links = static_cast<int>(chain->groups[0].size());
  const auto count = static_cast<int>(chain->ring.size());
  const Math m = named(symbol("m"), links);
  const Math b = named(symbol("b"), count);
  const Totals runs = sheet.single_runs();
  const auto difference = [&](const ChainLink& each) {
    const Sources sources = sheet.sources([&](int run) { return (run == each.here) - (run == each.before); });
    return number(frame.y[each.here] - frame.y[each.before], sheet.total, "", sources);
  };

  Steps steps("chain", say("Chain blocks"));
  const Cells totals = work_differences(steps, sheet, *chain, runs, difference);
  const Math all = series(count, [&](int i) { return totals[i]; });
  const Math sum = steps.let(sum_of(symbol("D")), all, sheet.total);
  work_chain_means(steps, sheet, work_block_effects(steps, sheet, *chain, totals, sum, m, b));

  const Opening opening = work_opening(steps, sheet);
  std::vector<Classification> blocks = *classify(sheet, false);
  work_classifications(steps, sheet, opening, blocks);
  std::vector<Source> sources = gather_sources(steps, sheet, blocks, Source::whole_stratum);

  steps.step(say("The error, from the links"));
  steps.tell(
      say("The ring's failure to close has 1 df, and the differences within each group have {m} − 1.", symbol("m")));
  const Math square = named(squared(row({symbol("("), sum_of(symbol("D")), symbol(")")})), squared(sum));
  Cells parts{steps.let(symbol("S", say("ring")), square / (Math(2) * b * m), sheet.square)};
  for (int i = 0; i < count && links > 1; ++i) {
    steps.silent = i >= most_links_worked;
    const Math squares = series(links, [&](int j) { return squared(difference(chain->groups[i][j])); });
    const Math within = named(sum_of(squared(symbol("d"))), squares) / 2 - squared(totals[i]) / (Math(2) * m);
    parts.push_back(steps.let(symbol("S", i + 1), within, sheet.square));
  }
  steps.silent = false;
  const Math of_parts = series(static_cast<int>(parts.size()), [&](int i) { return parts[i]; });
  const Math error = steps.let(ss_of(say("error")), of_parts, sheet.square, "ss");
  sources.push_back(
      {say("error"), 1, Source::error, static_cast<int>(steps.let_df(say("error"), b * (m - 1) + 1).value()), error});

  steps.step(say("The sum of squares for {source}, by subtraction", factor.name));
  const Math treatment = user_name(factor.name);
  const Math ss = steps.let(ss_of(treatment), opening.total_ss - blocks[0].ss - error, sheet.square, "ss");
  steps.let_df(treatment, Math(factor.runs.classes) - 1);
  sources.push_back({verbatim(factor.name), 1, 0, factor.runs.classes - 1, ss});
  work_tests(steps, sheet, sources, opening.total_ss);
  steps.route.complete = true;
  return steps.route;
}

}  // namespace runsheet::working
