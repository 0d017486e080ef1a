#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "runsheet/core/random.hpp"

namespace runsheet {

/// The temperature of an annealing search. It steers itself so that a chosen share of the steps go uphill, and so
/// needs no knowledge of the scale of the criterion.
struct Thermostat {
  double temperature = 0;

  /// After each step. `small_rise` only sets the first temperature.
  void record(bool went_uphill, double small_rise, double share) {
    if (temperature == 0) temperature = small_rise / 16;
    temperature = std::min(1e6, temperature * (1 + 0.02 * (share - (went_uphill ? 1 : 0))));
  }
};

/// Nearly exponential, with a mean near 1.5. It uses no library function, so it is the same on every platform.
inline double thermal_noise(Random& random) {
  const std::uint64_t bits = random.bits();
  return std::countr_zero(bits | 1ULL << 31) + static_cast<double>(bits >> 32) * 0x1p-32;
}

/// The shares of uphill steps at the start and at the end of a stretch of annealing.
struct Cooling {
  double first = 0;
  double last = 0;

  /// The reciprocal of the share changes evenly as `progress` goes from 0 to 1.
  double share_at(double progress) const { return first == 0 ? 0 : 1 / ((1 - progress) / first + progress / last); }
};

}  // namespace runsheet
