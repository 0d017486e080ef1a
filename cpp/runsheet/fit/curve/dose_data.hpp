#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/fit/curve/descent.hpp"
#include "runsheet/fit/curve/shapes.hpp"
#include "runsheet/fit/fit.hpp"
#include "runsheet/fit/generalized/family.hpp"

namespace runsheet {

/// Results by curve and dose.
struct DosePoints {
  std::vector<int> curve;
  std::vector<double> dose;
  std::vector<double> y;
  std::vector<double> weight;  ///< The plots, trials or exposure behind each.
  Partition cells;             ///< One curve at one dose.

  int size() const { return static_cast<int>(y.size()); }
};

/// What curves are fitted to. Where single runs have independent errors, those are its points, and blocks and
/// covariates add to the curves, on the link's scale if there is one. Otherwise its points are the fit's means at each
/// dose, with their covariances, so that whole plots, samples and correlated errors count for what they are.
struct DoseData {
  std::string column;
  std::vector<std::string> factors;  ///< The other fixed treatment factors.
  std::vector<std::string> levels;   ///< Each combination of theirs has a curve. With none, the one level is "".
  std::string control;               ///< A level that has only dose 0. Every curve starts from it.
  DosePoints runs;
  DosePoints points;
  Matrix adjustments;  ///< Independent columns, a row a point, that are 0 for the average block.

  std::shared_ptr<const Frame> frame;       ///< With the link that suits the curve.
  std::optional<ExponentialFamily> family;  ///< Empty for normal errors.
  std::optional<Estimates> means;
  Cholesky whitening;  ///< Of their covariances.

  int curves() const { return static_cast<int>(levels.size()); }
  bool is_proportion() const { return frame->model.distribution.kind == DistributionKind::binomial; }
  bool is_on(int point, int curve) const {
    return points.curve[point] == curve || (!control.empty() && points.dose[point] == 0);
  }
  /// The doses of one curve, rising.
  std::vector<double> doses_of(int curve) const;
  /// A deviance that is as good as 0.
  double negligible() const;

  /// From each point's predictor before it is adjusted, and the slopes of those. The adjustments' coefficients are the
  /// last of the `values`, and their columns of `slopes` are filled here.
  Linearised linearised(std::vector<double> predictors, Matrix slopes, const std::vector<double>& values) const;
};

/// Refuses a column that is no dose, and a model whose errors no curve here can respect.
DoseData dose_data(const Table& table, const Fit& fit, const std::string& column, CurveForm form);

}  // namespace runsheet
