#pragma once

#include <vector>

namespace runsheet {

/// The polynomials of degree 1 upward, each as its values at `values`, that are orthonormal under the weights and
/// orthogonal to a constant: sum(weight * p * q) is 1 for p = q and otherwise 0. Leading coefficients are positive.
/// Empty weights are all 1. There are fewer than `highest_degree` when too few distinct values have any weight.
std::vector<std::vector<double>> orthogonal_polynomials(const std::vector<double>& values,
                                                        const std::vector<double>& weights, int highest_degree);

/// The smallest whole numbers in the same proportions, such as (-3, -1, 1, 3). Empty when they would pass 10 000.
std::vector<double> as_whole_numbers(const std::vector<double>& contrast);

}  // namespace runsheet
