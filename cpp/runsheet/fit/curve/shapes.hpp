#pragma once

#include <array>

/// Every curve runs from its response at dose 0 to a limit: start + (end - start) share(dose / position).
namespace runsheet {

enum class CurveForm {
  log_logistic,       ///< The share is 1 / (1 + x^-slope), so the position is the ED50.
  probit,             ///< It is Phi(slope ln x).
  linear_plateau,     ///< It is min(x, 1), so the position is the join.
  quadratic_plateau,  ///< It is 1 - (1 - min(x, 1))^2.
  mitscherlich,       ///< It is 1 - exp(-x).
};

/// The places of a curve's parameters. Only a sigmoid has a slope.
enum CurvePart { curve_start, curve_end, log_position, log_slope };
inline constexpr int curve_parts = 4;

using Curve = std::array<double, curve_parts>;

inline bool is_sigmoid(CurveForm form) { return form == CurveForm::log_logistic || form == CurveForm::probit; }

/// How much of its whole change a curve has made by some dose, and the derivatives of that.
struct CurveShare {
  double share = 0;
  double by_log_position = 0;
  double by_log_slope = 0;
};

CurveShare share_at(CurveForm form, const Curve& curve, double dose);
double curve_at(CurveForm form, const Curve& curve, double dose);

/// The dose by which it has made this share of its change, which lies between 0 and 1.
double dose_at_share(CurveForm form, const Curve& curve, double share);

/// The dose at which the response less `price_ratio` times the dose is greatest; 0 where no dose pays.
double best_paying_dose(CurveForm form, const Curve& curve, double price_ratio);

}  // namespace runsheet
