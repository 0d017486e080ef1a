#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/curve/shapes.hpp"
#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct CurveOptions {
  std::string dose;
  CurveForm form = CurveForm::log_logistic;
  std::optional<double> lower;  ///< Limits of the response that are known, and so not estimated.
  std::optional<double> upper;
  std::vector<double> percents;       ///< Of the change, for effective doses besides those of 10, 50 and 90.
  std::optional<double> price_ratio;  ///< The cost of a unit of dose, in units of the response.
  double confidence = 0.95;
};

/// A sigmoid has the first four. Its slope is on the natural logarithm of the dose, and a plateau's is that at dose 0.
enum class CurveQuantity {
  lower,
  upper,
  ed50,
  slope,
  intercept,
  plateau,
  join,
  rate,
  effective_dose,
  optimum,
  response,
  potency
};

/// Limits are Wald's, by the delta method. Those of a dose or a ratio are found on the log scale, and those of a count
/// or a proportion on that of its link.
struct CurveFigure {
  CurveQuantity parameter = CurveQuantity::ed50;
  std::string level;
  std::optional<double> percent;  ///< Of an effective dose.
  double estimate = 0;
  std::optional<double> se;  ///< Empty, with the limits, for what was not estimated.
  std::optional<double> lower;
  std::optional<double> upper;
  bool is_outside = false;  ///< A dose beyond those that were tried.
};

/// The fall in deviance when each curve has its own value, against the error.
struct CurveTest {
  std::optional<CurveQuantity> parameter;  ///< Empty for the whole curves.
  std::optional<FTest> test;               ///< Empty where the curves cannot be fitted with it in common.
};

/// A curve as it is drawn, with the limits of its mean at each dose. The first dose is 0.
struct DrawnCurve {
  std::string level;
  bool rises = true;
  std::vector<double> doses;
  std::vector<double> fitted;
  std::vector<double> lower;
  std::vector<double> upper;
};

struct DosedRun {
  int row = 0;
  int curve = 0;
  double dose = 0;
  double y = 0;
};

/// The parameters as `Curve` has them, for a program that is to fit the same model. Equal slots are one parameter.
struct CurveValues {
  std::vector<double> values;
  std::vector<int> slots;
};

struct CurveStudy {
  std::string dose;
  std::vector<std::string> factors;
  std::string control;       ///< A level at dose 0 from which every curve starts, or "".
  bool is_of_means = false;  ///< It was fitted to the means, with the covariances that the design gives them.
  std::vector<CurveFigure> parameters;
  std::vector<CurveFigure> effective_doses;
  std::vector<CurveFigure> potencies;  ///< The first curve's ED50 over that of each other.
  std::vector<CurveFigure> optima;     ///< For each rising curve, the dose that pays best and the response there.
  std::vector<CurveTest> differences;
  std::optional<FTest> lack_of_fit;  ///< Against a mean for each dose.
  double dispersion = 1;             ///< For normal errors, the residual variance.
  double df = 0;                     ///< Infinite where that is known.
  std::vector<DrawnCurve> curves;
  std::vector<DosedRun> runs;
  std::vector<CurveValues> values;
  Messages notes;
};

/// Refuses, with the cause and the cure, curves that the doses do not fix or that do not converge.
CurveStudy study_curves(const Analysis& analysis, const CurveOptions& options);

}  // namespace runsheet
