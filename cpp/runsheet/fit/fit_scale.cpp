#include "runsheet/fit/fit_scale.hpp"

#include <cmath>

#include "runsheet/model/link.hpp"
#include "runsheet/model/scale.hpp"

namespace runsheet {

Measure FitScale::measure() const {
  if (link == Link::log) return Measure::ratio;
  if (link == Link::logit) return Measure::odds_ratio;
  if (is_linked()) return Measure::carried_back;
  const ScaleKind kind = transformation.kind;
  if (kind == ScaleKind::identity) return Measure::difference;
  // After a shift, a ratio would not be one of responses.
  const bool is_log = kind == ScaleKind::log || (kind == ScaleKind::power && transformation.power == 0);
  return is_log && transformation.shift == 0 ? Measure::ratio : Measure::carried_back;
}

bool FitScale::reverses_order() const { return link == Link::inverse || transformation.kind == ScaleKind::reciprocal; }

std::optional<double> FitScale::original(std::optional<double> estimate) const {
  if (!estimate || (link == Link::inverse && *estimate <= 0)) return {};
  double value = link ? from_link(*link, *estimate).mean : from_scale(transformation, *estimate);
  if (!scores.empty()) value = scores[0];
  for (std::size_t k = 0; k < cuts.size(); ++k)
    value += (scores[k + 1] - scores[k]) * from_link(*link, *estimate - cuts[k]).mean;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

double FitScale::slope(double estimate) const {
  double value = scores.empty() ? from_link(*link, estimate).slope : 0;
  for (std::size_t k = 0; k < cuts.size(); ++k)
    value += (scores[k + 1] - scores[k]) * from_link(*link, estimate - cuts[k]).slope;
  return value;
}

std::optional<double> FitScale::ratio(std::optional<double> difference) const {
  if (!difference || (measure() != Measure::ratio && measure() != Measure::odds_ratio)) return {};
  return transformation.kind == ScaleKind::log ? std::pow(10, *difference) : std::exp(*difference);
}

}  // namespace runsheet
