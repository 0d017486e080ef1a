// Tippett's (1925) integrals, by the trapezoidal rule along the line and by Simpson's across the range.
#include "runsheet/stats/normal_range.hpp"

#include <cmath>
#include <vector>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int range_steps = 320;
constexpr double range_step = 16.0 / range_steps;

/// The chance that a stretch of so many steps lies between the least and the greatest value, summed over its places.
double covered_length(int values, int width) {
  static const std::vector<double> below = [] {
    std::vector<double> areas;
    for (int i = 0; i <= range_steps; ++i) areas.push_back(normal_upper(8 - i * range_step));
    return areas;
  }();
  double sum = 0;
  for (int low = 0; low + width <= range_steps; ++low) {
    const double high = below[low + width];
    sum += 1 - std::pow(high, values) - std::pow(1 - below[low], values) + std::pow(high - below[low], values);
  }
  return sum * range_step;
}

}  // namespace

double expected_range(int values) { return covered_length(values, 0); }

double sd_of_range(int values) {
  double square = 0;
  for (int width = 0; width <= range_steps; ++width)
    square += 2 * covered_length(values, width) * range_step / 3 * (width == 0 ? 1 : width % 2 == 1 ? 4 : 2);
  return std::sqrt(square - std::pow(expected_range(values), 2));
}

}  // namespace runsheet
