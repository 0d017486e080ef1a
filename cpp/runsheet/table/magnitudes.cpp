#include "runsheet/table/magnitudes.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet {
namespace {

/// A number that is this share of the largest value keeps 10 of its 16 digits beside it.
constexpr double small_share = 1e-6;

/// A few hundred times the precision of a double: the rounding that a long sum can gather.
constexpr double rounding_share = 1e-13;

}  // namespace

std::vector<double> mended_by_size(std::vector<double> results, const std::vector<double>& values,
                                   const LinearMap& map) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  const auto is_small = [&](double value) { return std::abs(value) < small_share * largest; };
  const auto has_digits_to_lose = [&](double value) { return value != 0 && is_small(value); };
  if (std::ranges::none_of(results, is_small) || std::ranges::none_of(values, has_digits_to_lose)) return results;

  std::vector<double> large = values;
  std::vector<double> small = values;
  for (std::size_t at = 0; at < values.size(); ++at) (is_small(values[at]) ? large : small)[at] = 0;
  const std::vector<double> of_large = map(large);
  const std::vector<double> of_small = mended_by_size(map(small), small, map);
  for (std::size_t at = 0; at < results.size(); ++at) {
    if (std::abs(of_large[at]) <= rounding_share * largest) results[at] = of_small[at];
  }
  return results;
}

}  // namespace runsheet
