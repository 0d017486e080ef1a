// Both integrals have smooth integrands that die away at each end, for which the trapezoidal rule converges
// exponentially. On a fixed grid it also lets every tail area share the inner integrals.
#include "runsheet/stats/studentized.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <unordered_map>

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

/// The chance that the range of some normal values passes w: the largest is at z, and not all of the others are within
/// w of it. What depends on z alone is tabulated.
class RangeTail {
 public:
  explicit RangeTail(int means) : others_(means - 1), step_(means > 100 ? 0.1 : 0.2) {
    for (int i = 0; place(i) <= farthest / 2 + 9; ++i) {
      const double below = normal_upper(-place(i));
      points_.push_back({below, step_ * means * normal_density(place(i)) * std::pow(below, others_)});
    }
  }

  double operator()(double w) const {
    const double means = others_ + 1.0;
    // So far out, that two pairs are both this far apart is too unlikely to show in a double.
    if (w > 23) return means * others_ * normal_upper(w / std::numbers::sqrt2);
    // Nor does the chance that all lie within w of the lowest, of which this is an upper bound.
    if (means * std::pow(1 - 2 * normal_upper(w / 2), others_) < 1e-17) return 1;
    // The integrand has one peak, a little above w / 2 or at the usual largest value. Sum outward from near it.
    const auto count = static_cast<int>(points_.size());
    const int start = std::min(count - 1, static_cast<int>((std::max(w / 2, 1.0) - place(0)) / step_));
    double sum = 0;
    for (const int direction : {1, -1}) {
      for (int i = start - (direction < 0); i >= 0 && i < count; i += direction) {
        const double one_lower = std::min(1.0, normal_upper(w - place(i)) / points_[i].below);
        const double some_lower = others_ * one_lower < 1e-8 ? others_ * one_lower * (1 - (others_ - 1) * one_lower / 2)
                                                             : -std::expm1(others_ * std::log1p(-one_lower));
        const double added = points_[i].weight * some_lower;
        sum += added;
        if (added < 1e-16 * sum || (added == 0 && place(i) > 4)) break;
      }
    }
    return sum;
  }

 private:
  struct Point {
    double below;
    double weight;
  };

  double place(int i) const { return i * step_ - 8; }

  int others_;
  double step_;
  std::vector<Point> points_;
};

/// Many nearly equal loadings are merged, which changes a tail area by far less than its fourth digit.
std::map<double, int> counted_loadings(const std::vector<double>& loadings) {
  const double grain = loadings.size() > 30 ? 1e-3 : 1e-10;
  std::map<double, int> counted;
  for (const double loading : loadings) ++counted[std::min(std::round(loading / grain) * grain, 0.999)];
  return counted;
}

double step_for(const std::map<double, int>& loadings) {
  const double largest = loadings.rbegin()->first;
  return std::min(0.25, 0.25 * std::sqrt(1 - largest * largest) / std::max(largest, 0.01));
}

double least_tail(const std::map<double, int>& loadings, double w) {
  const double tail = trapezoid(-9, 2 * w + 9, step_for(loadings), [&](double z) {
    double density = normal_density(z);
    for (const auto& [loading, count] : loadings)
      density *= std::pow(normal_upper((w - loading * z) / std::sqrt(1 - loading * loading)), count);
    return density;
  });
  return std::max(tail, 1e-300);
}

/// Given the common factor z, the statistics are independent.
double largest_tail(const std::map<double, int>& loadings, bool two_sided, double w) {
  return trapezoid(two_sided ? -w - 9 : -9, w + 9, step_for(loadings), [&](double z) {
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

struct Studentized::Inner {
  std::function<double(double)> tail;  ///< With the standard deviation known.
  double step = 0;                     ///< In the logarithm of the value, fine enough to follow `tail`.
  std::unordered_map<double, double> remembered = {};
  std::unordered_map<double, double> log_tails = {};

  double tail_at(double log_w);
};

Studentized Studentized::range(int means) {
  constexpr std::size_t most_kept = 8;
  thread_local std::map<int, std::shared_ptr<Inner>> known;
  if (known.size() == most_kept && !known.contains(means)) known.clear();
  std::shared_ptr<Inner>& own = known[means];
  if (!own) own = std::make_shared<Inner>(Inner{RangeTail(means), means > 30 ? 1.0 / 64 : 1.0 / 16});
  return Studentized(own);
}

Studentized Studentized::largest_t(const std::vector<double>& loadings, bool two_sided) {
  const auto tail = [counted = counted_loadings(loadings), two_sided](double w) {
    return largest_tail(counted, two_sided, w);
  };
  return Studentized(std::make_shared<Inner>(Inner{tail, loadings.size() > 30 ? 1.0 / 32 : 1.0 / 16}));
}

Studentized Studentized::least_t(const std::vector<double>& loadings) {
  const auto tail = [counted = counted_loadings(loadings)](double w) { return least_tail(counted, w); };
  return Studentized(std::make_shared<Inner>(Inner{tail, 1.0 / 32}));
}

double Studentized::Inner::tail_at(double log_w) {
  // Below this the tail has reached its value at 0.
  const auto [entry, is_new] = remembered.try_emplace(std::max(log_w, -30.0));
  if (!is_new) return entry->second;
  double& found = entry->second;
  const double knot_step = std::min(step / 2, 1.0 / 64);
  const double place = entry->first / knot_step;
  if (place == std::floor(place) || log_w > std::log(farthest / 2)) return found = tail(std::exp(entry->first));

  // Many df need a finer grid than the tail itself does, so its logarithm is interpolated, by the barycentric formula.
  constexpr std::array weights{1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1};
  double sum = 0;
  double total = 0;
  for (double knot = std::floor(place) - 5; const int weight : weights) {
    const auto [known, is_first] = log_tails.try_emplace(knot);
    if (is_first) known->second = std::log(tail_at(knot * knot_step));
    sum += weight / (place - knot) * known->second;
    total += weight / (place - knot++);
  }
  return found = std::exp(sum / total);
}

double Studentized::upper(double value, double df) const {
  if (df > 1e7 || value <= 0) return value > farthest ? 0 : std::min(1.0, inner_->tail(std::max(value, 0.0)));
  if (std::isinf(value)) return 0;
  double step = inner_->step;
  while (step > 0.5 / std::sqrt(2 * df)) step /= 2;
  const double centre = std::log(value);
  const auto term = [&](double place) {
    const double log_w = place * step;
    if (log_w > std::log(farthest)) return 0.0;
    const double t = log_w - centre;
    return inner_->tail_at(log_w) * std::exp(df * (t - std::expm1(2 * t) / 2));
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
  // Pairs with slightly different df have nearly the same value, so the search starts from the last.
  const double stride = last_critical_ ? 1e-3 : 0.5;
  double low = last_critical_.value_or(1);
  double high = low;
  double at_low = excess(low);
  double at_high = at_low;
  for (double step = stride; at_low < 0 && low > -30; step = std::min(8 * step, 0.5)) at_low = excess(low -= step);
  for (double step = stride; at_high > 0 && high < 200; step = std::min(8 * step, 0.5)) at_high = excess(high += step);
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
  return std::exp(*(last_critical_ = high));
}

}  // namespace runsheet
