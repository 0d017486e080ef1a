#pragma once

#include <optional>
#include <vector>

namespace runsheet {

/// By column, and then by run.
using ArrayColumns = std::vector<std::vector<int>>;

/// A square of -1 and 1 with orthogonal columns, the first of them all 1. There is one for every multiple of 4 up to
/// 100. Where it is made by doubling, the half of the columns after the first have resolution IV.
std::optional<ArrayColumns> hadamard_matrix(int order);

/// A square with 0 on its diagonal, -1 and 1 elsewhere, and orthogonal columns.
std::optional<ArrayColumns> conference_matrix(int order);

/// Levels, from 0, for factors with these numbers of levels, such that each pair meets in proportional numbers. With
/// `collapse`, a factor may repeat some levels more than others (Addelman). Empty when no construction gives one.
std::optional<ArrayColumns> main_effect_array(const std::vector<int>& levels, int runs, bool collapse);

}  // namespace runsheet
