#pragma once

#include <functional>

namespace runsheet {

/// Where a continuous function is 0, between two points at which its signs differ, to within `tolerance`.
double find_root(const std::function<double(double)>& function, double low, double high, double tolerance);

}  // namespace runsheet
