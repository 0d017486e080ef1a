#include "runsheet/stats/roots.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace runsheet {

double find_root(const std::function<double(double)>& function, double low, double high, double tolerance) {
  const double at_low = function(low);
  const double at_high = function(high);
  // Rounding can put a root that is at one end just outside it.
  if (!(at_low * at_high < 0)) return std::abs(at_low) < std::abs(at_high) ? low : high;
  std::uintmax_t steps = 100;
  const auto is_close = [&](double a, double b) { return std::abs(b - a) <= tolerance; };
  const auto [a, b] = boost::math::tools::toms748_solve(function, low, high, at_low, at_high, is_close, steps);
  return (a + b) / 2;
}

double solve_rising(const std::function<double(double)>& function, double height, double start, double stride) {
  double low = start - stride;
  double high = start + stride;
  for (int step = 0; step < 60 && function(low) > height; ++step) low -= stride *= 2;
  for (int step = 0; step < 60 && function(high) < height; ++step) high += stride *= 2;
  return find_root([&](double at) { return function(at) - height; }, low, high, 1e-13 * (high - low));
}

std::optional<int> fewest_that(const std::function<bool(int)>& suffices, int first, int most) {
  int high = first;
  for (; !suffices(high); high *= 2) {
    if (high > most) return {};
  }
  for (int low = std::max(high / 2, first - 1); high - low > 1;)
    (suffices((low + high) / 2) ? high : low) = (low + high) / 2;
  return high;
}

}  // namespace runsheet
