// Both integrals have smooth integrands that die away at each end, for which the trapezoidal rule converges
// exponentially. On a fixed grid it also lets every tail area share the inner integrals.
#include "runsheet/stats/studentized.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// Past this many standard deviations a normal tail is 0 in double precision, even for a difference of two.
constexpr double farthest = 56;

double normal_density(double z) { return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2; }

double trapezoid(double low, double high, double step, const auto& integrand) {
  double sum = 0;
  for (int i = 0; low + i * step <= high; ++i) sum += integrand(low + i * step);
  return sum * step;
}

/// The largest is at z, and not all of the others are within w of it.
double range_tail(int means, double w) {
  return trapezoid(std::max(-8.0, w / 2 - 9), w / 2 + 9, means > 100 ? 0.1 : 0.2, [&](double z) {
    const double below = normal_upper(-z);
    const double some_lower = -std::expm1((means - 1) * std::log1p(-std::min(1.0, normal_upper(w - z) / below)));
    return means * normal_density(z) * std::pow(below, means - 1) * some_lower;
  });
}

/// Given the common factor z, the statistics are independent.
double largest_tail(const std::map<double, int>& loadings, bool two_sided, double w) {
  const double largest = loadings.rbegin()->first;
  const double step = std::min(0.25, 0.25 * std::sqrt(1 - largest * largest) / std::max(largest, 0.01));
  return trapezoid(two_sided ? -w - 9 : -9, w + 9, step, [&](double z) {
    double log_inside = 0;
    for (const auto& [loading, count] : loadings) {
      const double spread = std::sqrt(1 - loading * loading);
      const double outside =
          normal_upper((w - loading * z) / spread) + (two_sided ? normal_upper((w + loading * z) / spread) : 0);
      log_inside += count * std::log1p(-std::min(outside, 1.0));
    }
    return -normal_density(z) * std::expm1(log_inside);
  });
}

}  // namespace

Studentized Studentized::range(int means) {
  return {[means](double w) { return range_tail(means, w); }, means > 30 ? 1.0 / 64 : 1.0 / 16};
}

Studentized Studentized::largest_t(const std::vector<double>& loadings, bool two_sided) {
  // Many nearly equal loadings are merged, which changes a tail area by far less than its fourth digit.
  const double grain = loadings.size() > 30 ? 1e-3 : 1e-10;
  std::map<double, int> counted;
  for (const double loading : loadings) ++counted[std::min(std::round(loading / grain) * grain, 0.999)];
  return {[counted, two_sided](double w) { return largest_tail(counted, two_sided, w); },
          loadings.size() > 30 ? 1.0 / 32 : 1.0 / 16};
}

double Studentized::upper(double value, double df) const {
  if (df > 1e7 || value <= 0) return value > farthest ? 0 : std::min(1.0, tail_(std::max(value, 0.0)));
  if (std::isinf(value)) return 0;
  double step = step_;
  while (step > 0.5 / std::sqrt(2 * df)) step /= 2;
  const double centre = std::log(value);
  const auto term = [&](double place) {
    const double log_w = place * step;
    if (log_w > std::log(farthest)) return 0.0;
    // Below this the tail has reached its value at 0.
    const auto [entry, is_new] = remembered_.try_emplace(std::max(log_w, -30.0));
    if (is_new) entry->second = tail_(std::exp(entry->first));
    const double t = log_w - centre;
    return entry->second * std::exp(df * (t - std::expm1(2 * t) / 2));
  };
  // The integrand has one peak, near where a normal tail would put it. Sum outward until the terms no longer count.
  const double start = std::round((centre - std::log1p(value * value / (2 * df)) / 2) / step);
  double sum = 0;
  for (const int direction : {1, -1}) {
    for (int i = direction < 0; i < 100'000; ++i) {
      const double added = term(start + direction * i);
      sum += added;
      if (added <= 1e-15 * sum) break;
    }
  }
  const double half = df / 2;
  return std::min(1.0, 2 * sum * step * std::exp(half * std::log(half) - half - std::lgamma(half)));
}

double Studentized::critical(double upper_area, double df) const {
  // False position with the Illinois rule, on logarithms, where the tail is nearly straight.
  const auto excess = [&](double log_value) {
    return std::log(std::max(upper(std::exp(log_value), df), 1e-300) / upper_area);
  };
  double low = 1;
  double high = 1;
  double at_low = excess(low);
  double at_high = at_low;
  while (at_low < 0 && low > -30) at_low = excess(low -= 0.5);
  while (at_high > 0 && high < 200) at_high = excess(high += 0.5);
  for (int iteration = 0; iteration < 100 && std::abs(at_high) > 1e-11 && at_high != at_low; ++iteration) {
    const double next = high - at_high * (high - low) / (at_high - at_low);
    const double at_next = excess(next);
    if (at_next * at_high < 0) {
      low = high;
      at_low = at_high;
    } else {
      at_low /= 2;
    }
    high = next;
    at_high = at_next;
  }
  return std::exp(high);
}

}  // namespace runsheet
