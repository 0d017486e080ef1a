#pragma once

#include <vector>

namespace runsheet {

/// What a fit says about each run, on the scale of the frame's response. A value that does not exist is NaN.
struct RunStatistics {
  std::vector<double> fitted;
  std::vector<double> residual;
  std::vector<double> leverage;
  std::vector<double>
      standardized;  ///< The residual over its standard error; or with Feature::distribution, the quantile residual.
  std::vector<double> studentized;  ///< The same, with the error estimated from the other runs.
  std::vector<double> cooks_distance;
  /// With Feature::covariance: the result less what all the other runs predict of it.
  std::vector<double> unexpected;
  int residual_df = 0;
};

}  // namespace runsheet
