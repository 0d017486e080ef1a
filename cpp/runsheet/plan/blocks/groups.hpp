#pragma once

#include <vector>

#include "runsheet/plan/blocks/layout.hpp"

namespace runsheet {

/// Reorders the blocks so that they fall in so many equal groups, one after another, each of which holds every
/// treatment equally often. False when a bounded search finds no such order.
bool order_in_groups(Blocks& blocks, int treatments, int groups, Random& random);

}  // namespace runsheet
