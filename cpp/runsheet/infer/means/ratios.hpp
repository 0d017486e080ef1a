#pragma once

#include <optional>

#include "runsheet/fit/fit_scale.hpp"

namespace runsheet {

/// A difference of logs as the ratio of two means, or one of logits as an odds ratio. Beside a mean of 0 it is 0 or
/// infinite, and has one limit.
struct MeanRatio {
  double value = 1;
  std::optional<double> lower;
  std::optional<double> upper;
};

/// Empty on any other scale.
std::optional<MeanRatio> as_ratio(const FitScale& scale, double difference, std::optional<double> lower,
                                  std::optional<double> upper);

}  // namespace runsheet
