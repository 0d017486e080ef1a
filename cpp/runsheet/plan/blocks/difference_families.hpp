#pragma once

#include "runsheet/plan/blocks/balanced.hpp"

/// Designs developed from a few starter blocks by adding each element of a group in turn (Bose, 1939). The blocks are
/// balanced when the starters' differences cover the group evenly.
namespace runsheet {

/// The starters are cosets of a multiplicative subgroup of a finite field, with or without zero.
Blocks cyclotomic_design(const BlockSize& size);

/// The starters come from a short search, with a fixed seed, in a cyclic group or a field's additive group. One
/// treatment may stay fixed, and one starter may be a subgroup.
Blocks difference_family_design(const BlockSize& size);

}  // namespace runsheet
