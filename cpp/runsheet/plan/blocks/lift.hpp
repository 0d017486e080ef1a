#pragma once

#include <vector>

#include "runsheet/plan/blocks/layout.hpp"

namespace runsheet {

/// A large design developed from a small one by an abelian group, the product of cyclic groups of these orders.
///
/// Each plot of `base` is given an element s of the group. Block (b, g) then holds treatment (t, g + s) for every plot
/// of block b, where t is that plot's treatment. From one treatment this makes a cyclic design, and from complete
/// blocks an alpha design (Patterson and Williams, 1976). The elements are chosen by annealing on the exact average
/// efficiency factor, which the group's characters split into problems as small as the base.
///
/// The base has equal blocks and equal replication. Treatment (t, g) is numbered t * order + g, and blocks alike.
Blocks lift(const Blocks& base, const std::vector<int>& moduli, double work, Random& random);

}  // namespace runsheet
