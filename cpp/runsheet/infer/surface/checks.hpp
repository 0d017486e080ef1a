#pragma once

#include <optional>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

namespace runsheet {

/// Runs at one setting that were kept out of the fit.
struct SurfaceCheck {
  std::vector<int> rows;
  int results = 0;
  std::optional<double> observed;  ///< Their mean, taken on the scale of the analysis.
  SurfacePrediction prediction;
  std::optional<bool> agrees;  ///< The mean is within its prediction interval.
};

std::vector<SurfaceCheck> check_runs(const SurfaceFit& fit, const std::vector<int>& rows, double confidence);

}  // namespace runsheet
