#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

namespace runsheet {

struct SteepestPath {
  std::vector<SurfacePrediction> points;  ///< Predicted by the plane, with no curvature.
  std::vector<std::string> still;         ///< Numeric factors that stay at their centres.
};

/// Six points, `step` apart in coded units, uphill for a `sign` of 1 and downhill for -1. A factor with levels is at
/// the best of them unless it is `held`. Noise factors stay still, and so do factors with no clear slope, if another
/// has one.
SteepestPath steepest_path(const SurfaceFit& fit, NamedSetting held, double step, int sign,
                           const SurfaceOptions& options, double confidence);

}  // namespace runsheet
