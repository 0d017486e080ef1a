#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

/// One orthogonal polynomial, or all that a curve leaves, tested against the analysis's error.
struct TrendPart {
  int degree = 0;  ///< 0 for the lack of fit.
  int df = 0;
  std::optional<double> ss;
  std::optional<FTest> test;
  std::optional<double> r2;  ///< Of the polynomial of this degree.
};

struct TrendPoint {
  double x = 0;
  double y = 0;  ///< In the response's own units.
};

/// A polynomial through a factor's means, on the scale of the fit. It is fitted by likelihood where the fit is, and
/// otherwise by least squares with equal weights.
struct MeanTrend {
  std::vector<std::string> at;  ///< The levels of the other factors.
  int degree = 0;
  std::vector<double> coefficients;  ///< Of 1, x, x², ... in the factor's own units.
  double r2 = 0;                     ///< On the means; or by likelihood, the share of the deviance among them.
  std::vector<TrendPart> parts;
  std::optional<TrendPart> lack_of_fit;
  /// Where a quadratic is level, wherever that is; or the highest peak of any other curve, or failing that its lowest
  /// dip, between the first level and the last.
  std::optional<double> turning_point;
  std::optional<double> turning_value;  ///< In the response's own units.
  bool is_peak = false;
  bool is_inside = false;
  std::vector<TrendPoint> curve;
};

struct MeanTrends {
  std::string factor;
  std::vector<std::string> within;
  int most_degree = 0;
  std::vector<MeanTrend> trends;  ///< One wherever three means or more can be estimated.
};

/// For the last factor of the set, whose levels must be numbers, at each level of the others. With no `degree` it is
/// the highest whose part is significant, up to the cubic, that leaves a df for lack of fit; three levels may take the
/// quadratic. That may be 0. A degree that the levels cannot bear is lowered.
MeanTrends mean_trends(const MeanSet& set, std::optional<int> degree, double confidence);

}  // namespace runsheet
