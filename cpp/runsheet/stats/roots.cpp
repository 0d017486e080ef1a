#include "runsheet/stats/roots.hpp"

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

}  // namespace runsheet
