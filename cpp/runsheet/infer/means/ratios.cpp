#include "runsheet/infer/means/ratios.hpp"

#include <cmath>

#include "runsheet/model/scale.hpp"

namespace runsheet {

bool gives_ratios(const Scale& scale) {
  return scale.shift == 0 && (scale.kind == ScaleKind::log || (scale.kind == ScaleKind::power && scale.power == 0));
}

std::optional<MeanRatio> as_ratio(const Scale& scale, double difference, std::optional<double> lower,
                                  std::optional<double> upper) {
  const std::optional<double> value = gives_ratios(scale) ? carried_back(scale, difference) : std::nullopt;
  if (!value) return {};
  return MeanRatio{*value, carried_back(scale, lower), carried_back(scale, upper)};
}

std::optional<double> carried_back(const Scale& scale, std::optional<double> mean) {
  if (!mean || !std::isfinite(from_scale(scale, *mean))) return {};
  return from_scale(scale, *mean);
}

bool reverses_order(const Scale& scale) {
  Scale unshifted = scale;
  unshifted.shift = 0;
  return to_scale(unshifted, 0.6 * scale.whole) < to_scale(unshifted, 0.4 * scale.whole);
}

}  // namespace runsheet
