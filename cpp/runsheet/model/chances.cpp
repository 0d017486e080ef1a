#include "runsheet/model/chances.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {

Tails chances_of(const Frame& frame, const FittedDistribution& found, int run, double mean, double value) {
  const double dispersion = found.dispersion.value_or(1);
  if (found.kind == DistributionKind::gamma) {
    const double df = 2 * frame.weight(run) / std::max(dispersion, 1e-9);
    return {chi_square_lower(df * value / mean, df), chi_square_upper(df * value / mean, df)};
  }
  const double size = frame.size(run) * frame.weight(run);
  const double count = std::round(size * value);
  const double excess = std::max(0.0, dispersion - 1);
  mean = std::max(mean, 1e-14);
  if (found.kind == DistributionKind::binomial) {
    const double correlation = size > 1 ? std::min(0.95, excess / (size - 1)) : 0;
    return beta_binomial_tails(count, std::round(size), std::min(mean, 1 - 1e-14), correlation);
  }
  const double own = found.theta ? size * mean / (*found.theta * frame.weight(run)) : 0;
  return negative_binomial_tails(count, size * mean, size * mean / (own + excess + own * excess));
}

double normal_deviate(const Tails& tails, double share) {
  const double own = std::max(0.0, 1 - tails.below - tails.above);
  const double below = tails.below + share * own;
  const double above = tails.above + (1 - share) * own;
  const double deviate = normal_quantile(std::clamp(std::min(below, above), 1e-300, 0.5));
  return below < above ? deviate : -deviate;
}

}  // namespace runsheet
