#include "runsheet/fit/curve/shapes.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/model/link.hpp"
#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

Link sigmoid_link(CurveForm form) { return form == CurveForm::probit ? Link::probit : Link::logit; }

/// A sigmoid's gain for each unit of dose has at most one peak, and the best dose lies on the far side of it.
double best_on_sigmoid(CurveForm form, const Curve& curve, double price_ratio) {
  constexpr int steps = 800;
  const double change = curve[curve_end] - curve[curve_start];
  const auto surplus = [&](double log_dose) {
    const double dose = std::exp(log_dose);
    return -change * share_at(form, curve, dose).by_log_position / dose - price_ratio;
  };
  // Past this dose, the cost is more than the whole change.
  const double top = std::log(change / price_ratio);
  for (int step = 1; step <= steps; ++step) {
    const double low = top - 0.025 * step;
    if (surplus(low) <= 0) continue;
    if (surplus(low + 0.025) > 0) return 0;
    const double dose = std::exp(find_root(surplus, low, low + 0.025, 1e-14));
    return change * share_at(form, curve, dose).share > price_ratio * dose ? dose : 0;
  }
  return 0;
}

}  // namespace

CurveShare share_at(CurveForm form, const Curve& curve, double dose) {
  if (dose <= 0) return {};
  const double log_x = std::log(dose) - curve[log_position];
  if (is_sigmoid(form)) {
    const double slope = std::exp(curve[log_slope]);
    const LinkedMean at = from_link(sigmoid_link(form), slope * log_x);
    return {at.mean, -slope * at.slope, slope * log_x * at.slope};
  }
  const double x = std::exp(log_x);
  if (form == CurveForm::mitscherlich) return {-std::expm1(-x), -std::exp(log_x - x)};
  if (log_x >= 0) return {1};
  return form == CurveForm::linear_plateau ? CurveShare{x, -x} : CurveShare{x * (2 - x), -2 * x * (1 - x)};
}

double curve_at(CurveForm form, const Curve& curve, double dose) {
  return curve[curve_start] + (curve[curve_end] - curve[curve_start]) * share_at(form, curve, dose).share;
}

double dose_at_share(CurveForm form, const Curve& curve, double share) {
  const double position = std::exp(curve[log_position]);
  if (is_sigmoid(form)) return position * std::exp(to_link(sigmoid_link(form), share) / std::exp(curve[log_slope]));
  if (form == CurveForm::mitscherlich) return -position * std::log1p(-share);
  return position * (form == CurveForm::linear_plateau ? share : 1 - std::sqrt(1 - share));
}

double best_paying_dose(CurveForm form, const Curve& curve, double price_ratio) {
  const double change = curve[curve_end] - curve[curve_start];
  if (change <= 0) return 0;
  if (is_sigmoid(form)) return best_on_sigmoid(form, curve, price_ratio);
  const double position = std::exp(curve[log_position]);
  const double cost = price_ratio * position / change;
  if (form == CurveForm::linear_plateau) return cost < 1 ? position : 0;
  return position * std::max(0.0, form == CurveForm::mitscherlich ? -std::log(cost) : 1 - cost / 2);
}

}  // namespace runsheet
