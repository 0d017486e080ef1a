#include "runsheet/plan/blocks/classical.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/plan/blocks/geometries.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"

namespace runsheet {
namespace {

/// Singular group-divisible: each treatment of a balanced design becomes a group.
Blocks inflated_design(const BlockSize& size, int group) {
  Blocks blocks;
  for (const std::vector<int>& groups :
       balanced_design({size.treatments / group, size.size / group, size.reps, size.resolvable})) {
    std::vector<int>& block = blocks.emplace_back();
    for (int at = 0; at < size.size; ++at) block.push_back(groups[at / group] * group + at % group);
  }
  return blocks;
}

/// Regular group-divisible: a balanced design loses one treatment and the blocks that hold it.
Blocks punctured_design(const BlockSize& size) {
  if ((size.reps + 1) * (size.size - 1) != size.treatments) return {};
  Blocks blocks = balanced_design({size.treatments + 1, size.size, size.reps + 1});
  std::erase_if(blocks, [&](const std::vector<int>& block) { return has(block, size.treatments); });
  return blocks;
}

/// The treatments are the pairs of reps + 2 things, and each three things make a block.
Blocks triangular_design(const BlockSize& size) {
  const int things = size.reps + 2;
  if (size.size != 3 || size.treatments != things * (things - 1LL) / 2) return {};
  const auto pair = [](int high, int low) { return high * (high - 1) / 2 + low; };
  Blocks blocks;
  for (int a = 0; a < things; ++a) {
    for (int b = 0; b < a; ++b) {
      for (int c = 0; c < b; ++c) blocks.push_back({pair(a, b), pair(a, c), pair(b, c)});
    }
  }
  return blocks;
}

}  // namespace

std::vector<Allocation> classical_designs(const BlockSize& size) {
  const BlockLayout layout = block_layout(size.treatments, size.size, size.reps, size.resolvable);
  std::vector<Allocation> designs;
  const auto consider = [&](const Blocks& blocks) {
    if (Allocation allocation = allocation_of(layout, blocks); !allocation.empty()) designs.push_back(allocation);
  };
  consider(balanced_design(size));
  if (!designs.empty()) return designs;
  consider(lattice_design(size));
  if (size.treatments * size.reps % size.size != 0) return designs;
  const BlockSize dual{size.blocks(), size.reps, size.size};
  if (dual.treatments < size.treatments) consider(dual_of(balanced_design(dual)));
  consider(dual_of(lattice_design(dual)));
  consider(punctured_design(size));
  consider(triangular_design(size));
  for (int group = 2; group < size.size; ++group) {
    if (size.treatments % group == 0 && size.size % group == 0) consider(inflated_design(size, group));
  }
  return designs;
}

Allocation lattice_squares(int side, int squares) {
  const std::vector<Square> groupings = orthogonal_groupings(side, 2 * squares);
  const int ways = static_cast<int>(groupings.size());
  const int cells = side * side;
  Allocation allocation(static_cast<std::size_t>(squares) * cells);
  for (int square = 0; square < squares; ++square) {
    // On each new pass through an even number of groupings, those that were rows become columns.
    const int first = 2 * square + (ways % 2 == 0 ? 2 * square / ways : 0);
    for (int treatment = 0; treatment < cells; ++treatment) {
      const int row = groupings[first % ways][treatment];
      allocation[square * cells + row * side + groupings[(first + 1) % ways][treatment]] = treatment;
    }
  }
  return allocation;
}

}  // namespace runsheet
