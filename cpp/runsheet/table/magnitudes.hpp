#pragma once

#include <functional>
#include <vector>

namespace runsheet {

using LinearMap = std::function<std::vector<double>(const std::vector<double>&)>;

/// Mends `results`, which are `map(values)`, where the values are of very different sizes. A result that does not
/// depend on the largest values is still swamped by their rounding errors, as when a mean is found as the grand mean
/// plus an effect. So the large values and the small are mapped apart, and what is only rounding error is dropped.
/// `map` is not called for ordinary data.
std::vector<double> mended_by_size(std::vector<double> results, const std::vector<double>& values,
                                   const LinearMap& map);

}  // namespace runsheet
