#pragma once

#include "runsheet/critique/diagnostics/residuals.hpp"

/// The checks of spread regress the sizes of the residuals on something. Residuals are not independent, so the tests
/// count them as only as many as their degrees of freedom.
namespace runsheet {

inline constexpr int least_spread_df = 6;

/// The sizes of the free residuals, less their mean; 0 for the others.
struct ResidualSizes {
  Variate deviations;
  double ss = 0;
  int count = 0;

  explicit ResidualSizes(const Residuals& residuals);
};

/// The P value of a regression on `df` degrees of freedom that explains this share of the sizes' sum of squares.
double p_of_share(double share, int df, int residual_df);

}  // namespace runsheet
