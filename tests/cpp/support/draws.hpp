#pragma once

#include <cmath>

#include "runsheet/core/random.hpp"

namespace runsheet {

inline int draw_poisson(Random& random, double mean) {
  int count = 0;
  double time = -std::log1p(-random.uniform());
  for (; time < mean; ++count) time -= std::log1p(-random.uniform());
  return count;
}

inline int draw_binomial(Random& random, int trials, double logit) {
  int count = 0;
  for (int trial = 0; trial < trials; ++trial) count += random.uniform() < 1 / (1 + std::exp(-logit));
  return count;
}

}  // namespace runsheet
