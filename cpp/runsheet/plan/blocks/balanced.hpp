#pragma once

#include <vector>

#include "runsheet/plan/blocks/layout.hpp"

namespace runsheet {

struct BlockSize {
  int treatments = 0;
  int size = 0;
  int reps = 0;
  bool resolvable = false;

  int blocks() const { return treatments * reps / size; }
  int lambda() const { return reps * (size - 1) / (treatments - 1); }
};

/// Counts whether the blocks have the size, and every pair of treatments meets equally often in them.
bool is_balanced(const Blocks& blocks, const BlockSize& size);

/// Balanced incomplete blocks, verified by counting; or none.
///
/// They come from all subsets, finite geometries, cyclotomy, Latin squares, Hadamard designs and a short search for
/// difference families, and from the complements, residuals, derived designs and multiples of those.
Blocks balanced_design(const BlockSize& size);

/// Why no balanced design of a size can exist.
enum class Obstacle {
  none_known,
  split_replicate,  ///< A replicate is not a whole number of blocks.
  split_block,      ///< The runs are not a whole number of blocks.
  uneven_pairs,     ///< Lambda is not whole.
  fisher,
  bose,
  bruck_ryser_chowla,
  hall_connor,
};

Obstacle obstacle_to_balance(const BlockSize& size);

/// A few nearby sizes that `balanced_design` can build, the nearest first.
std::vector<BlockSize> nearest_balanced(const BlockSize& size);

}  // namespace runsheet
