#pragma once

#include <optional>

#include "runsheet/model/model.hpp"

namespace runsheet {

/// A difference of logs as the ratio of two geometric means, in the response's own units.
struct MeanRatio {
  double value = 1;
  std::optional<double> lower;
  std::optional<double> upper;
};

/// True for logs of the response itself. After a shift, a ratio would not be one of responses.
bool gives_ratios(const Scale& scale);

/// Empty on any other scale.
std::optional<MeanRatio> as_ratio(const Scale& scale, double difference, std::optional<double> lower,
                                  std::optional<double> upper);

/// A mean in the response's own units; empty where no value maps to it.
std::optional<double> carried_back(const Scale& scale, std::optional<double> mean);

/// True where a higher value on the scale is a lower response, as with reciprocals.
bool reverses_order(const Scale& scale);

}  // namespace runsheet
