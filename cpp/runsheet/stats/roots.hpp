#pragma once

#include <functional>
#include <optional>

namespace runsheet {

/// Where a continuous function is 0, between two points at which its signs differ, to within `tolerance`.
double find_root(const std::function<double(double)>& function, double low, double high, double tolerance);

/// Where a rising function reaches a height. The search widens from `stride` on each side of `start`.
double solve_rising(const std::function<double(double)>& function, double height, double start, double stride);

/// The least whole number from `first` that suffices, given that all larger ones do. The search gives up past `most`.
std::optional<int> fewest_that(const std::function<bool(int)>& suffices, int first, int most);

}  // namespace runsheet
