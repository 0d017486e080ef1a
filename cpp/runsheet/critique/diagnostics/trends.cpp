#include "runsheet/critique/diagnostics/trends.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet {

std::vector<Variate> trend_variates(const Variate& at, int degree) {
  const auto [low, high] = std::ranges::minmax(at);
  std::vector<Variate> variates(degree);
  for (int power = 1; power <= degree; ++power) {
    for (const double value : at) variates[power - 1].push_back(std::pow(2 * (value - low) / (high - low) - 1, power));
  }
  return variates;
}

}  // namespace runsheet
