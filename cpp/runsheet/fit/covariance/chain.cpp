#include "runsheet/fit/covariance/chain.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet {

Chain chain_precision(std::span<const double> places, double correlation, double distance) {
  Chain chain{std::vector(places.size(), ChainEntry{1, 0}), std::vector<ChainEntry>(places.size())};
  for (std::size_t i = 1; i < places.size(); ++i) {
    const double steps = (places[i] - places[i - 1]) / distance;
    const double r = steps == 1 ? correlation : std::pow(correlation, steps);
    const double slope = steps == 1 ? 1 : steps * std::pow(correlation, steps - 1);
    const double inverse = 1 / (1 - r * r);
    for (ChainEntry* own : {&chain.own[i - 1], &chain.own[i]}) {
      own->value += r * r * inverse;
      own->slope += 2 * r * inverse * inverse * slope;
    }
    chain.with_last[i] = {-r * inverse, -(1 + r * r) * inverse * inverse * slope};
  }
  return chain;
}

CovarianceParameter chain_correlation(std::vector<double> gaps, const std::string& along, double most) {
  std::ranges::sort(gaps);
  const double middle = gaps[(gaps.size() - 1) / 2];
  const bool are_steps = middle == 1 && std::ranges::all_of(gaps, [](double gap) { return gap == std::floor(gap); });
  return {.kind = ParameterKind::correlation,
          .start = 0.6,
          .least = are_steps ? -0.95 : 1e-4,
          .most = most,
          .along = along,
          .distance = middle};
}

}  // namespace runsheet
