#pragma once

#include "runsheet/plan/blocks/balanced.hpp"

/// Each gives the blocks of its construction when the size suits it, and otherwise none.
namespace runsheet {

/// The lines or the hyperplanes of the affine geometry AG(n, q), in parallel classes.
Blocks affine_design(const BlockSize& size);

/// The lines or the hyperplanes of the projective geometry PG(n, q).
Blocks projective_design(const BlockSize& size);

/// For 4u² treatments in a square: each cell's block is the cells that share one of u orthogonal groupings with it.
Blocks latin_square_design(const BlockSize& size);

/// Replicates from orthogonal groupings of a square with as many rows as a replicate has blocks. The treatments fill
/// its cells in order, and go round again if they are more: a square lattice, a rectangular one, or their kin.
/// Groupings are used again when there are fewer than `reps`.
Blocks lattice_design(const BlockSize& size);

/// How many different groupings `lattice_design` has for the size, up to `reps`.
int lattice_groupings(const BlockSize& size);

}  // namespace runsheet
