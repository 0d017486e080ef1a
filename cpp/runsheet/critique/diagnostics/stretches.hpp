#pragma once

#include <vector>

#include "runsheet/table/partition.hpp"

namespace runsheet {

/// Runs that follow one another in the sequence at one level.
Partition stretches_of(const Partition& levels, const std::vector<int>& sequence);

/// The chance that an order which is random within each block changes the level as seldom as this one does (Mood
/// 1940). It is exact for up to 64 runs, and for more is from the exact mean and variance.
double p_of_so_few_changes(const Partition& levels, const Partition& blocks, const std::vector<int>& sequence);

}  // namespace runsheet
