#pragma once

#include <optional>
#include <vector>

#include "runsheet/fit/curve/dose_data.hpp"

/// Curves by least squares or maximum likelihood.
namespace runsheet {

/// For each part of a curve, the number of its parameter, or `held` where it keeps its value. Parts that have one
/// number are one parameter.
using CurveSlots = std::array<int, curve_parts>;
inline constexpr int held = -1;

struct CurveSet {
  CurveForm form = CurveForm::log_logistic;
  std::vector<Curve> curves;
  std::vector<CurveSlots> slots;
};

/// What is known beforehand of the lowest and the highest response.
struct CurveLimits {
  std::optional<double> lower;
  std::optional<double> upper;
};

/// Its values are no result unless it has converged.
struct CurveFit {
  CurveSet set;   ///< Its parameters are numbered from 0, as the columns of the slopes are.
  Linearised at;  ///< The adjustments come after them.
  int parameters = 0;
  bool has_converged = false;
};

/// Separate curves, each at the best of a grid of positions and slopes. A sigmoid for proportions runs from none to
/// all, or the reverse, but starts from its control where that shows some natural response.
CurveSet starting_curves(const DoseData& data, CurveForm form, const CurveLimits& limits);

CurveFit fit_curves(const DoseData& data, const CurveSet& start);

/// The best fit in which all the curves have these parts in common. Empty where it does not converge, or where they
/// are held at different values.
std::optional<CurveFit> fit_with_common(const DoseData& data, const CurveFit& separate, const std::vector<int>& parts);

/// The fit in which one curve is a level line.
CurveFit fit_with_level(const DoseData& data, const CurveFit& separate, int curve);

/// The points at dose 0 of a curve that is held there at a bound of its distribution. They have no df.
std::vector<int> points_at_bound(const DoseData& data, const CurveSet& set);

/// The model with a mean of its own for each cell.
struct CellsFit {
  double deviance = 0;
  double pearson = 0;
  int rank = 0;
  int bound_cells = 0;  ///< All of whose results are 0, or all successes.
  int bound_points = 0;
};

/// Empty where it does not converge, or there are too many cells.
std::optional<CellsFit> fit_cells(const DoseData& data);

}  // namespace runsheet
