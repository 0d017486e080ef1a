#include "runsheet/stats/counts.hpp"

#include <cmath>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr double most_trials_summed = 2000;
constexpr double most_count_summed = 200;

/// The incomplete beta function with these shapes, and what it leaves of 1, where x/(1 - x) is `odds`.
Tails beta_tails(double odds, double a, double b) {
  return {f_lower(odds * b / a, 2 * a, 2 * b), f_upper(odds * b / a, 2 * a, 2 * b)};
}

/// From a function that gives the chances of at most a count, and of more.
Tails about_count(double count, double most, const auto& split_after) {
  return {count > 0 ? split_after(count - 1).below : 0, count < most ? split_after(count).above : 0};
}

}  // namespace

Tails negative_binomial_tails(double count, double mean, double theta) {
  if (count <= most_count_summed && mean <= most_count_summed) {
    double chance = std::exp(theta < 1e9 ? -theta * std::log1p(mean / theta) : -mean);
    double below = 0;
    for (int k = 0; k < count; ++k) {
      below += chance;
      chance *= mean * (1 + k / theta) / ((k + 1) * (1 + mean / theta));
    }
    // A small upper tail would lose its digits in the subtraction.
    if (const double above = 1 - below - chance; above > 1e-5) return {below, above};
  }
  return about_count(count, HUGE_VAL, [&](double last) {
    if (theta < 1e9) return beta_tails(theta / mean, theta, last + 1);
    return Tails{chi_square_upper(2 * mean, 2 * last + 2), chi_square_lower(2 * mean, 2 * last + 2)};
  });
}

Tails beta_binomial_tails(double count, double trials, double chance, double correlation) {
  if (correlation * trials < 1e-4) {
    return about_count(count, trials,
                       [&](double last) { return beta_tails((1 - chance) / chance, trials - last, last + 1); });
  }
  // Of very many trials, the share has nearly a beta distribution with the same mean and variance.
  const bool are_many = trials > most_trials_summed;
  const double size = 1 / (are_many ? correlation + (1 - correlation) / trials : correlation) - 1;
  const double a = size * chance;
  const double b = size * (1 - chance);
  if (are_many)
    return about_count(count, trials,
                       [&](double last) { return beta_tails((last + 0.5) / (trials - last - 0.5), a, b); });
  Tails tails;
  double log_chance = std::lgamma(trials + b) - std::lgamma(b) + std::lgamma(size) - std::lgamma(trials + size);
  for (int k = 0; k <= trials; ++k) {
    if (k != count) (k < count ? tails.below : tails.above) += std::exp(log_chance);
    if (k < trials) log_chance += std::log((trials - k) * (k + a) / ((k + 1) * (trials - k - 1 + b)));
  }
  return tails;
}

}  // namespace runsheet
