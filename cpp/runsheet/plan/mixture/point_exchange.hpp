#pragma once

#include <vector>

#include "runsheet/core/random.hpp"

namespace runsheet {

/// A D-optimal choice of `runs` among candidate rows of a model matrix, by their places, which may repeat. Each run in
/// turn is exchanged for the candidate that adds most to the determinant (Cook and Nachtsheim, 1980).
std::vector<int> exchange_points(const std::vector<std::vector<double>>& candidates, int runs, Random& random);

}  // namespace runsheet
