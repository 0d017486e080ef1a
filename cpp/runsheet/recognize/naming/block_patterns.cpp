#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/balance.hpp"
#include "runsheet/recognize/naming/patterns.hpp"

namespace runsheet {
namespace {

constexpr int most_for_concurrences = 1000;
constexpr int most_for_association = 200;

using Counts = std::vector<std::vector<int>>;

/// How often each pair of classes of `items` lies in one class of `groups`. The diagonal is 0.
Counts concurrences(const Partition& items, const Partition& groups) {
  Counts members(groups.classes);
  for (std::size_t run = 0; run < items.of.size(); ++run) members[groups.of[run]].push_back(items.of[run]);
  Counts together(items.classes, std::vector<int>(items.classes));
  for (std::vector<int>& group : members) {
    std::ranges::sort(group);
    group.erase(std::unique(group.begin(), group.end()), group.end());
    for (const int a : group) {
      for (const int b : group) together[a][b] += a != b;
    }
  }
  return together;
}

std::set<int> distinct_concurrences(const Counts& together) {
  std::set<int> values;
  for (std::size_t a = 0; a < together.size(); ++a) values.insert(together[a].begin(), together[a].begin() + a);
  return values;
}

/// True when, for treatments that meet a given number of times, the count of others that meet the one i times and
/// the other j times is always the same: the concurrences form an association scheme.
bool is_association_scheme(const Counts& together, const std::set<int>& values) {
  const std::size_t count = together.size();
  if (count > most_for_association || values.size() > 4) return false;
  Counts classes = together;
  for (std::vector<int>& row : classes) {
    for (int& value : row) value = static_cast<int>(std::distance(values.begin(), values.find(value)));
  }
  Counts expected(values.size() + 1);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b < count; ++b) {
      std::vector<int> tally(values.size() * values.size());
      for (std::size_t c = 0; c < count; ++c) {
        if (c != a && c != b) ++tally[classes[a][c] * values.size() + classes[b][c]];
      }
      std::vector<int>& known = expected[a == b ? values.size() : classes[a][b]];
      if (known.empty()) known = tally;
      if (known != tally) return false;
    }
  }
  return true;
}

/// The size of a design with equal blocks and equal replication, of which these runs are all or nearly all.
struct EqualBlocks {
  int size = 0;
  int replication = 0;
  int missing = 0;
};

std::optional<EqualBlocks> equal_blocks(const Partition& treatments, const Partition& blocks) {
  const std::optional<int> missing = few_runs_short(blocks);
  if (!missing || missing != few_runs_short(treatments) || !is_binary(treatments, blocks)) return {};
  return EqualBlocks{std::ranges::max(class_sizes(blocks)), std::ranges::max(class_sizes(treatments)), *missing};
}

/// How often every pair meets, when the blocks are balanced and incomplete.
std::optional<int> balance_of(const Partition& treatments, const Partition& blocks) {
  const std::optional<EqualBlocks> equal = equal_blocks(treatments, blocks);
  const int count = treatments.classes;
  if (!equal || equal->size >= count || count > most_for_concurrences) return {};
  const int meetings = equal->replication * (equal->size - 1);
  if (meetings == 0 || meetings % (count - 1) != 0) return {};
  const int lambda = meetings / (count - 1);
  return *distinct_concurrences(concurrences(treatments, blocks)).rbegin() == lambda ? std::optional(lambda)
                                                                                     : std::nullopt;
}

/// A few checks recur in all the blocks, and the other treatments are tried once.
std::optional<DesignPattern> augmented_pattern(const Partition& treatments, const Message& what, const Message& where) {
  const std::vector<int> sizes = class_sizes(treatments);
  const auto once = std::ranges::count(sizes, 1);
  const auto checks = treatments.classes - once;
  if (checks == 0 || once < 2 * checks) return {};
  return DesignPattern{DesignKind::augmented, say("Augmented design"),
                       say("{treatments}, of which {checks, plural, one {# recurs as a check} other {# recur as "
                           "checks}} and {once, number} are tried once, in {blocks}",
                           what, checks, once, where)};
}

/// Each block shares a group of treatments with the next, round a ring, and no treatment is run more than twice.
bool is_chain(const Partition& treatments, const Partition& blocks) {
  const std::vector<int> sizes = class_sizes(treatments);
  if (blocks.classes < 3 || blocks.classes > most_for_concurrences || std::ranges::max(sizes) != 2) return false;
  const auto has_two_neighbours = [](const std::vector<int>& shared) {
    return shared.size() - std::ranges::count(shared, 0) == 2;
  };
  return link(treatments, blocks).classes == 1 &&
         std::ranges::all_of(concurrences(blocks, treatments), has_two_neighbours);
}

Message lattice_name(int size, int per_replicate, int replicates) {
  const char* degree = replicates == 2 ? "simple" : replicates == 3 ? "triple" : "other";
  if (per_replicate != size) {
    return say(
        "{size} × {blocks} {degree, select, simple {simple rectangular lattice} triple {triple rectangular lattice} "
        "other {rectangular lattice}}",
        size, per_replicate, degree);
  }
  return say(
      "{size} × {size} {degree, select, simple {simple lattice} triple {triple lattice} balanced {balanced lattice} "
      "other {lattice}}",
      size, replicates == size + 1 ? "balanced" : degree);
}

/// Every site has replicates of its own, so they are counted by the site.
Message counted_replicates(const NamedGrouping& replicates) {
  const int count = replicates.runs.classes;
  if (replicates.sites.empty()) return say("{count, plural, one {# replicate} other {# replicates}}", count);
  if (replicates.per_site == 0)
    return say("{count, plural, one {# replicate} other {# replicates}} spread over {sites}", count, replicates.sites);
  return say("{count, plural, one {# replicate} other {# replicates}} at each of {sites}", replicates.per_site,
             replicates.sites);
}

/// "6 blocks (Batch) within 2 levels of Rep".
Message counted_blocks(const NamedGrouping& blocks, const NamedGrouping* replicates) {
  const bool is_by_site = blocks.per_site > 0 && (!replicates || replicates->sites.empty());
  const int count = is_by_site ? blocks.per_site : blocks.runs.classes;
  // Not prose: words that are recognised in the data.
  const Message counted = blocks.name.empty() || has_word(blocks.name, " block blocks ")
                              ? say("{count, plural, one {# block} other {# blocks}}", count)
                              : say("{count, plural, one {# block} other {# blocks}} ({column})", count, blocks.name);
  if (is_by_site) return say("{groups} at each of {sites}", counted, blocks.sites);
  return replicates ? say("{blocks} within {groups}", counted, counted_groups(*replicates)) : counted;
}

Message square_name(int size, std::size_t sides, int squares) {
  const Message name = sides > 3   ? say("{size} × {size} hyper-Graeco-Latin square", size)
                       : sides > 2 ? say("{size} × {size} Graeco-Latin square", size)
                                   : say("{size} × {size} Latin square", size);
  return squares > 1 ? say("{design}, replicated {count, plural, =2 {twice} other {# times}}", name, squares) : name;
}

DesignPattern resolvable_pattern(const Partition& treatments, const Message& what, const Partition& blocks,
                                 const NamedGrouping& outer) {
  const Partition& replicates = outer.runs;
  const int count = treatments.classes;
  const int per_replicate = blocks.classes / replicates.classes;
  const int size = std::ranges::max(class_sizes(blocks));
  DesignPattern pattern{
      DesignKind::alpha, say("Alpha design (resolvable incomplete blocks)"),
      blocks.classes % replicates.classes == 0
          ? say("{treatments} in {replicates}, each of {blocks, plural, one {# block} other {# blocks}} of {size}",
                what, counted_replicates(outer), per_replicate, sizes_of(blocks))
          : say("{treatments} in {replicates}, each of blocks of {size}", what, counted_replicates(outer),
                sizes_of(blocks))};
  pattern.missing = std::max(0, count * replicates.classes - static_cast<int>(treatments.of.size()));
  const bool is_grid = per_replicate * size == count && (per_replicate == size || per_replicate == size + 1);
  if (is_grid && count <= most_for_concurrences &&
      *distinct_concurrences(concurrences(treatments, blocks)).rbegin() <= 1) {
    pattern.kind = DesignKind::lattice;
    pattern.name = lattice_name(size, per_replicate, replicates.classes);
  } else if (const std::optional<int> lambda = balance_of(treatments, blocks)) {
    pattern.kind = DesignKind::balanced_incomplete_blocks;
    pattern.name = say("Resolvable balanced incomplete blocks");
    pattern.details.push_back(say("Every pair meets {count, plural, =1 {once} =2 {twice} other {# times}}.", *lambda));
  }
  return pattern;
}

/// The runs that complete blocks lack, or empty when the blocks are not complete.
std::optional<int> short_of_complete(const Partition& treatments, const Partition& blocks) {
  const auto runs = static_cast<int>(treatments.of.size());
  if (is_orthogonal(treatments, blocks) && link(treatments, blocks).classes == 1) return 0;
  const double full = static_cast<double>(treatments.classes) * blocks.classes *
                      std::ranges::max(class_sizes(cross(treatments, blocks)));
  return runs >= 0.75 * full ? std::optional(static_cast<int>(full) - runs) : std::nullopt;
}

}  // namespace

Message sizes_of(const Partition& groups) {
  const auto [least, most] = std::ranges::minmax(class_sizes(groups));
  return least == most ? to_decimals(most, 0) : say("{least} to {most}", least, most);
}

Message counted_levels(int count, const std::string& column) {
  return say("{count, plural, one {# level} other {# levels}} of {column}", count, column);
}

Message counted_groups(const NamedGrouping& grouping) {
  const int count = grouping.per_site > 0 ? grouping.per_site : grouping.runs.classes;
  const Message counted = grouping.name.empty() ? say("{count, plural, one {# plot} other {# plots}}", count)
                                                : counted_levels(count, grouping.name);
  return grouping.per_site > 0 ? say("{groups} at each of {sites}", counted, grouping.sites) : counted;
}

std::optional<int> few_runs_short(const Partition& groups) {
  const auto runs = static_cast<double>(groups.of.size());
  const double missing = static_cast<double>(groups.classes) * std::ranges::max(class_sizes(groups)) - runs;
  return missing <= std::max(1.0, runs / 6) ? std::optional(static_cast<int>(missing)) : std::nullopt;
}

DesignPattern block_pattern(const Partition& treatments, const Message& what, const NamedGrouping& blocks,
                            const NamedGrouping* replicates) {
  const Partition& groups = blocks.runs;
  const Message where = counted_blocks(blocks, replicates);
  const Message sized =
      replicates || blocks.per_site > 0
          ? say("{treatments} in {blocks}, with {size} runs in a block", what, where, sizes_of(groups))
          : say("{treatments} in {blocks} of {size}", what, where, sizes_of(groups));
  const std::optional<int> lambda = balance_of(treatments, groups);
  const std::optional<EqualBlocks> equal = equal_blocks(treatments, groups);
  const std::optional<int> lacking = short_of_complete(treatments, groups);
  if (lacking && !(lambda && equal->missing < *lacking) && !(equal && equal->missing == 0 && *lacking > 0)) {
    return {DesignKind::randomized_blocks,
            say("Randomized complete blocks"),
            say("{treatments} in {blocks}", what, where),
            {},
            *lacking};
  }
  if (replicates && is_binary(treatments, replicates->runs) && crosses_evenly(treatments, replicates->runs)) {
    return resolvable_pattern(treatments, what, groups, *replicates);
  }
  if (lambda) {
    return {DesignKind::balanced_incomplete_blocks,
            say("Balanced incomplete blocks"),
            say("{layout}; each is run {runs, plural, =1 {once} =2 {twice} other {# times}} and every pair meets "
                "{meetings, plural, =1 {once} =2 {twice} other {# times}}",
                sized, equal->replication, *lambda),
            {},
            equal->missing};
  }
  if (is_chain(treatments, groups)) {
    return {DesignKind::chain_block, say("Chain block design"),
            say("{layout}, each linked to the next by treatments that are run twice", sized)};
  }
  if (const std::optional<DesignPattern> augmented = augmented_pattern(treatments, what, where)) return *augmented;
  if (equal && equal->missing == 0 && treatments.classes <= most_for_association) {
    const Counts together = concurrences(treatments, groups);
    const std::set<int> values = distinct_concurrences(together);
    Messages meetings;
    for (const int value : values) meetings.push_back(to_decimals(value, 0));
    if (is_association_scheme(together, values)) {
      return {DesignKind::partially_balanced_incomplete_blocks, say("Partially balanced incomplete blocks"),
              say("{layout}; each is run {runs, plural, =1 {once} =2 {twice} other {# times}} and pairs meet "
                  "{meetings} times",
                  sized, equal->replication, or_list(meetings))};
    }
  }
  return {DesignKind::incomplete_blocks,
          cross(treatments, groups).classes == static_cast<double>(treatments.classes) * groups.classes
              ? say("Blocks with unequal replication")
              : say("Incomplete blocks"),
          sized,
          {},
          equal ? equal->missing : 0};
}

DesignPattern square_pattern(const Partition& treatments, const Message& what, const std::vector<NamedGrouping>& sides,
                             const NamedGrouping* replicates) {
  const int count = treatments.classes;
  const auto runs = static_cast<int>(treatments.of.size());
  Messages names;
  std::vector<const NamedGrouping*> incomplete;
  bool are_squares = true;
  for (const NamedGrouping& side : sides) {
    names.push_back(counted_groups(replicates ? NamedGrouping{side.name, side.columns, side.runs} : side));
    if (!crosses_evenly(treatments, side.runs) || balance_of(treatments, side.runs)) incomplete.push_back(&side);
    are_squares = are_squares && side.runs.classes % count == 0;
  }
  const Message where =
      replicates ? say("{sides}, in {groups}", and_list(names), counted_groups(*replicates)) : and_list(names);
  DesignPattern pattern{DesignKind::row_column, say("Row-column design"),
                        say("{design}, blocked by {groups}", what, where)};
  pattern.missing = std::max(few_runs_short(sides[0].runs).value_or(0), few_runs_short(sides[1].runs).value_or(0));

  const auto named = [&](Sense sense) {
    return std::ranges::find_if(sides, [&](const NamedGrouping& side) { return sense_of(side.name) == sense; });
  };
  const auto period = named(Sense::period);
  const bool is_crossover = sides.size() == 2 && period != sides.end() && !mentions(period->name, Nuance::place);
  // A square that has lost a run from every row is a Youden square, and one that has lost a few is still a square.
  const int squares = (runs + count * count - 1) / (count * count);
  const bool is_one_square = std::ranges::all_of(
      sides, [&](const NamedGrouping& side) { return side.runs.classes == count && is_binary(side.runs, treatments); });
  if (is_crossover) {
    const NamedGrouping& subjects = sides[period == sides.begin()];
    pattern.kind = DesignKind::crossover;
    pattern.name = say("Crossover");
    pattern.parameters =
        say("{treatments} given to {subjects} over {periods, plural, one {# period} other {# periods}}", what,
            counted_groups(subjects), period->runs.classes);
  } else if ((incomplete.empty() && are_squares) || (is_one_square && 4 * runs >= 3 * count * count)) {
    const bool is_graeco = sides.size() > 2;
    pattern.kind = is_graeco ? DesignKind::graeco_latin_square : DesignKind::latin_square;
    pattern.name = square_name(count, sides.size(), squares);
    pattern.missing = squares * count * count - runs;
  } else if (const auto lambda = sides.size() == 2 && incomplete.size() == 1
                                     ? balance_of(treatments, incomplete[0]->runs)
                                     : std::nullopt) {
    pattern.kind = DesignKind::youden_square;
    pattern.name = say("{rows} × {columns} Youden square", incomplete[0]->runs.classes,
                       std::ranges::max(class_sizes(incomplete[0]->runs)));
    pattern.details.push_back(
        say("Every pair shares a level of {column} {count, plural, =1 {once} =2 {twice} other {# times}}.",
            incomplete[0]->name, *lambda));
  } else if (const std::optional<DesignPattern> augmented = augmented_pattern(treatments, what, where)) {
    return *augmented;
  }
  return pattern;
}

}  // namespace runsheet
