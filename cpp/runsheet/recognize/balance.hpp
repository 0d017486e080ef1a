#pragma once

#include <vector>

#include "runsheet/table/partition.hpp"

/// How two groupings of the runs meet.
namespace runsheet {

/// True when each class of one meets each class of the other equally often, but for lost runs: at least this
/// share of them must be left.
bool crosses_evenly(const Partition& a, const Partition& b, double share = 0.8);

/// True when each two of the factors cross evenly, or would if one run in ten had not been lost.
bool is_orthogonal_array(const std::vector<const Partition*>& factors);

/// True when no class of one meets a class of the other twice.
bool is_binary(const Partition& a, const Partition& b);

bool groups_alike(const Partition& a, const Partition& b);

/// How many stretches of neighbouring runs the classes make.
int count_stretches(const Partition& groups);

}  // namespace runsheet
