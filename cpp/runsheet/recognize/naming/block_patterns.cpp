#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/recognize/naming/patterns.hpp"
#include "runsheet/recognize/survey.hpp"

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

std::string times(int count) { return count == 1 ? "once" : count == 2 ? "twice" : text(count, " times"); }

/// A few checks recur in all the blocks, and the other treatments are tried once.
std::optional<DesignPattern> augmented_pattern(const Partition& treatments, const std::string& what,
                                               const std::string& where) {
  const std::vector<int> sizes = class_sizes(treatments);
  const auto once = std::ranges::count(sizes, 1);
  const auto checks = treatments.classes - once;
  if (checks == 0 || once < 2 * checks) return {};
  return DesignPattern{DesignKind::augmented, "Augmented design",
                       text(what, ", of which ", checks, " recur", checks == 1 ? "s as a check" : " as checks", " and ",
                            once, " are tried once, in ", where)};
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

DesignPattern resolvable_pattern(const Partition& treatments, const std::string& what, const Partition& blocks,
                                 const Partition& replicates) {
  const int count = treatments.classes;
  const int per_replicate = blocks.classes / replicates.classes;
  const int size = std::ranges::max(class_sizes(blocks));
  DesignPattern pattern{DesignKind::alpha, "Alpha design (resolvable incomplete blocks)",
                        text(what, " in ", replicates.classes, " replicates, each of ",
                             blocks.classes % replicates.classes == 0 ? text(per_replicate, " ") : "", "blocks of ",
                             sizes_in_words(blocks))};
  pattern.missing = std::max(0, count * replicates.classes - static_cast<int>(treatments.of.size()));
  const bool is_grid = per_replicate * size == count && (per_replicate == size || per_replicate == size + 1);
  if (is_grid && count <= most_for_concurrences &&
      *distinct_concurrences(concurrences(treatments, blocks)).rbegin() <= 1) {
    const char* degree = replicates.classes == 2 ? "simple " : replicates.classes == 3 ? "triple " : "";
    if (per_replicate == size && replicates.classes == size + 1) degree = "balanced ";
    pattern.kind = DesignKind::lattice;
    pattern.name =
        text(size, " × ", per_replicate, " ", degree, per_replicate == size ? "lattice" : "rectangular lattice");
  } else if (const std::optional<int> lambda = balance_of(treatments, blocks)) {
    pattern.kind = DesignKind::balanced_incomplete_blocks;
    pattern.name = "Resolvable balanced incomplete blocks";
    pattern.parameters += text("; every pair meets ", times(*lambda));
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

std::string counted_groups(const NamedGrouping& grouping) {
  return text(grouping.runs.classes, " levels of ", grouping.name);
}

}  // namespace

std::string sizes_in_words(const Partition& groups) {
  const auto [least, most] = std::ranges::minmax(class_sizes(groups));
  return least == most ? text(most) : text(least, " to ", most);
}

std::optional<int> few_runs_short(const Partition& groups) {
  const auto runs = static_cast<double>(groups.of.size());
  const double missing = static_cast<double>(groups.classes) * std::ranges::max(class_sizes(groups)) - runs;
  return missing <= std::max(1.0, runs / 6) ? std::optional(static_cast<int>(missing)) : std::nullopt;
}

DesignPattern block_pattern(const Partition& treatments, const std::string& what, const NamedGrouping& blocks,
                            const NamedGrouping* replicates) {
  const Partition& groups = blocks.runs;
  const std::string named = has_word(blocks.name, " block blocks ") ? "" : text(" (", blocks.name, ")");
  const std::string where =
      text(groups.classes, " blocks", named, replicates ? text(" within ", counted_groups(*replicates)) : "");
  const std::string sized = text(what, " in ", where, " of ", sizes_in_words(groups));
  const std::optional<int> lambda = balance_of(treatments, groups);
  const std::optional<EqualBlocks> equal = equal_blocks(treatments, groups);
  const std::optional<int> lacking = short_of_complete(treatments, groups);
  if (lacking && !(lambda && equal->missing < *lacking) && !(equal && equal->missing == 0 && *lacking > 0)) {
    return {DesignKind::randomized_blocks, "Randomized complete blocks", text(what, " in ", where), {}, *lacking};
  }
  if (replicates && is_binary(treatments, replicates->runs) && crosses_evenly(treatments, replicates->runs)) {
    return resolvable_pattern(treatments, what, groups, replicates->runs);
  }
  if (lambda) {
    return {DesignKind::balanced_incomplete_blocks,
            "Balanced incomplete blocks",
            text(sized, "; each is run ", times(equal->replication), " and every pair meets ", times(*lambda)),
            {},
            equal->missing};
  }
  if (is_chain(treatments, groups)) {
    return {DesignKind::chain_block, "Chain block design",
            text(sized, ", each linked to the next by treatments that are run twice")};
  }
  if (const std::optional<DesignPattern> augmented = augmented_pattern(treatments, what, where)) return *augmented;
  if (equal && equal->missing == 0 && treatments.classes <= most_for_association) {
    const Counts together = concurrences(treatments, groups);
    const std::set<int> values = distinct_concurrences(together);
    std::vector<std::string> meetings;
    for (const int value : values) meetings.push_back(text(value));
    if (is_association_scheme(together, values)) {
      return {DesignKind::partially_balanced_incomplete_blocks, "Partially balanced incomplete blocks",
              text(sized, "; each is run ", times(equal->replication), " and pairs meet ", join(meetings, " or "),
                   " times")};
    }
  }
  return {DesignKind::incomplete_blocks,
          cross(treatments, groups).classes == static_cast<double>(treatments.classes) * groups.classes
              ? "Blocks with unequal replication"
              : "Incomplete blocks",
          sized,
          {},
          equal ? equal->missing : 0};
}

DesignPattern square_pattern(const Partition& treatments, const std::string& what,
                             const std::vector<NamedGrouping>& sides, const NamedGrouping* replicates) {
  const int count = treatments.classes;
  const auto runs = static_cast<int>(treatments.of.size());
  std::vector<std::string> names;
  std::vector<const NamedGrouping*> incomplete;
  bool are_squares = true;
  for (const NamedGrouping& side : sides) {
    names.push_back(counted_groups(side));
    if (!crosses_evenly(treatments, side.runs) || balance_of(treatments, side.runs)) incomplete.push_back(&side);
    are_squares = are_squares && side.runs.classes % count == 0;
  }
  const std::string where = text(list_in_words(names), replicates ? text(", in ", counted_groups(*replicates)) : "");
  DesignPattern pattern{DesignKind::row_column, "Row-column design", text(what, ", blocked by ", where)};
  pattern.missing = std::max(few_runs_short(sides[0].runs).value_or(0), few_runs_short(sides[1].runs).value_or(0));

  const auto named = [&](Sense sense) {
    return std::ranges::find_if(sides, [&](const NamedGrouping& side) { return sense_of(side.name) == sense; });
  };
  const auto period = named(Sense::period);
  const bool is_crossover =
      sides.size() == 2 && period != sides.end() && !has_word(period->name, " position posicion posicao ");
  // A square that has lost a run from every row is a Youden square, and one that has lost a few is still a square.
  const int squares = (runs + count * count - 1) / (count * count);
  const bool is_one_square = std::ranges::all_of(
      sides, [&](const NamedGrouping& side) { return side.runs.classes == count && is_binary(side.runs, treatments); });
  if (is_crossover) {
    const NamedGrouping& subjects = sides[period == sides.begin()];
    pattern.kind = DesignKind::crossover;
    pattern.name = "Crossover";
    pattern.parameters = text(what, " given to ", counted_groups(subjects), " over ", period->runs.classes, " periods");
  } else if ((incomplete.empty() && are_squares) || (is_one_square && 4 * runs >= 3 * count * count)) {
    const bool is_graeco = sides.size() > 2;
    pattern.kind = is_graeco ? DesignKind::graeco_latin_square : DesignKind::latin_square;
    pattern.name = text(count, " × ", count, sides.size() > 3 ? " hyper-" : " ", is_graeco ? "Graeco-" : "",
                        "Latin square", squares > 1 ? text(", replicated ", times(squares)) : "");
    pattern.missing = squares * count * count - runs;
  } else if (const auto lambda = sides.size() == 2 && incomplete.size() == 1
                                     ? balance_of(treatments, incomplete[0]->runs)
                                     : std::nullopt) {
    pattern.kind = DesignKind::youden_square;
    pattern.name =
        text(incomplete[0]->runs.classes, " × ", std::ranges::max(class_sizes(incomplete[0]->runs)), " Youden square");
    pattern.parameters += text("; every pair shares a ", incomplete[0]->name, " ", times(*lambda));
  } else if (const std::optional<DesignPattern> augmented = augmented_pattern(treatments, what, where)) {
    return *augmented;
  }
  return pattern;
}

}  // namespace runsheet
