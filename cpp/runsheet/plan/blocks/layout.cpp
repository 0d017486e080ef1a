#include "runsheet/plan/blocks/layout.hpp"

#include <algorithm>
#include <numeric>

#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

int plots_needed(int treatments, int reps) {
  limits::require(limits::plan_runs, 1.0 * treatments * reps, say("Use fewer treatments or replicates."));
  return treatments * reps;
}

/// Ryser's rule: the most replicated treatments go first, each to the blocks that have most room.
Allocation dealt_allocation(const BlockLayout& layout, Random& random) {
  std::vector<int> room = class_sizes(layout.groupings[0]);
  std::vector<int> ends(room.size());
  std::partial_sum(room.begin(), room.end(), ends.begin());
  std::vector<int> treatments = random.permutation(layout.treatments());
  std::ranges::stable_sort(treatments, std::greater{}, [&](int treatment) { return layout.replications[treatment]; });
  Allocation allocation(layout.plots());
  for (const int treatment : treatments) {
    std::vector<int> blocks = random.permutation(static_cast<int>(room.size()));
    for (int left = layout.replications[treatment]; left > 0;) {
      std::ranges::stable_sort(blocks, std::greater{}, [&](int block) { return room[block]; });
      for (const int block : blocks) {
        if (left == 0 || room[block] == 0) break;
        allocation[ends[block] - room[block]--] = treatment;
        --left;
      }
    }
  }
  return allocation;
}

}  // namespace

std::vector<int> even_shares(int total, int parts) {
  std::vector<int> shares(parts, total / parts);
  for (int part = 0; part < total % parts; ++part) ++shares[part];
  return shares;
}

Partition consecutive(const std::vector<int>& sizes) {
  Partition partition;
  for (const int size : sizes) partition.of.insert(partition.of.end(), size, partition.classes++);
  return partition;
}

BlockLayout block_layout(std::vector<int> replications, const std::vector<int>& sizes) {
  const Partition blocks = consecutive(sizes);
  return {std::move(replications), whole(static_cast<int>(blocks.of.size())), {blocks}};
}

BlockLayout block_layout(int treatments, int size, int reps, bool resolvable) {
  const int plots = plots_needed(treatments, reps);
  const std::vector<int> replications(treatments, reps);
  if (!resolvable) return block_layout(replications, even_shares(plots, (plots + size - 1) / size));
  const std::vector<int> in_one = even_shares(treatments, (treatments + size - 1) / size);
  std::vector<int> sizes;
  for (int rep = 0; rep < reps; ++rep) sizes.insert(sizes.end(), in_one.begin(), in_one.end());
  return {replications, consecutive(std::vector(reps, treatments)), {consecutive(sizes)}};
}

BlockLayout row_column_layout(int treatments, int columns, int reps) {
  const int plots = plots_needed(treatments, reps);
  std::vector<int> row_codes;
  std::vector<int> column_codes;
  for (int plot = 0; plot < plots; ++plot) {
    const int place = plot % treatments;
    row_codes.push_back(plot - place % columns);
    column_codes.push_back(plot - place + place % columns);
  }
  return {std::vector(treatments, reps),
          consecutive(std::vector(reps, treatments)),
          {partition_by(row_codes), partition_by(column_codes)}};
}

Allocation random_allocation(const BlockLayout& layout, Random& random) {
  if (!layout.is_resolvable()) return dealt_allocation(layout, random);
  Allocation allocation;
  for (int rep = 0; rep < layout.replicates.classes; ++rep) {
    for (const int treatment : random.permutation(layout.treatments())) allocation.push_back(treatment);
  }
  return allocation;
}

Allocation allocation_of(const BlockLayout& layout, Blocks blocks) {
  const std::vector<int> sizes = class_sizes(layout.groupings[0]);
  if (blocks.size() != sizes.size()) return {};
  const int in_one = layout.groupings[0].classes / layout.replicates.classes;
  for (auto first = blocks.begin(); first != blocks.end(); first += in_one) {
    std::stable_sort(first, first + in_one, [](const auto& a, const auto& b) { return a.size() > b.size(); });
  }
  Allocation allocation;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    if (blocks[block].size() != sizes[block]) return {};
    allocation.insert(allocation.end(), blocks[block].begin(), blocks[block].end());
  }
  return fills(layout, allocation) ? allocation : Allocation{};
}

Blocks blocks_of(const Partition& grouping, const Allocation& allocation) {
  Blocks blocks(grouping.classes);
  for (std::size_t plot = 0; plot < allocation.size(); ++plot) blocks[grouping.of[plot]].push_back(allocation[plot]);
  return blocks;
}

bool fills(const BlockLayout& layout, const Allocation& allocation) {
  if (allocation.size() != layout.plots()) return false;
  std::vector<int> seen(layout.treatments());
  for (int plot = 0; plot < layout.plots(); ++plot) {
    const int treatment = allocation[plot];
    if (treatment < 0 || treatment >= layout.treatments()) return false;
    if (layout.is_resolvable() && seen[treatment] != layout.replicates.of[plot]) return false;
    ++seen[treatment];
  }
  return seen == layout.replications;
}

Blocks dual_of(const Blocks& blocks) {
  Blocks dual;
  for (int block = 0; block < blocks.size(); ++block) {
    for (const int treatment : blocks[block]) {
      if (treatment >= dual.size()) dual.resize(treatment + 1);
      dual[treatment].push_back(block);
    }
  }
  return dual;
}

std::vector<int> concurrences(const Blocks& blocks, int treatments) {
  std::vector<int> together(static_cast<std::size_t>(treatments) * treatments);
  for (const std::vector<int>& block : blocks) {
    for (const int a : block) {
      for (const int b : block) ++together[a * treatments + b];
    }
  }
  return together;
}

}  // namespace runsheet
