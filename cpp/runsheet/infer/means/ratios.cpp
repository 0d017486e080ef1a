#include "runsheet/infer/means/ratios.hpp"

#include <cmath>

namespace runsheet {

std::optional<MeanRatio> as_ratio(const FitScale& scale, double difference, std::optional<double> lower,
                                  std::optional<double> upper) {
  const std::optional<double> value = scale.ratio(difference);
  if (!value || (std::isinf(*value) && std::isfinite(difference))) return {};
  const auto limit = [&](std::optional<double> own) {
    return std::isinf(scale.ratio(own).value_or(0)) ? std::nullopt : scale.ratio(own);
  };
  return MeanRatio{*value, limit(lower), limit(upper)};
}

}  // namespace runsheet
