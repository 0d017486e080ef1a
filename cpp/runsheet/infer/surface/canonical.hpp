#pragma once

#include <optional>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

/// The shape of a surface, and the ways up it.
namespace runsheet {

/// A `ridge` has an eigenvalue of zero, and so no single stationary point.
enum class StationaryKind { maximum, minimum, saddle, ridge };

struct Canonical {
  StationaryKind kind = StationaryKind::ridge;
  std::vector<double> eigenvalues;  ///< Largest first.
  std::vector<double> errors;       ///< Their standard errors, with the axes taken as fixed; empty with no error.
  std::vector<std::vector<double>> directions;
  std::vector<double> coded;  ///< The stationary point; empty for a ridge.
  std::optional<SurfacePrediction> point;
  bool doubtful = false;  ///< Some eigenvalue's confidence interval holds zero.
};

/// Empty unless the surface is of the second order, with a square in it.
std::optional<Canonical> canonical_analysis(const Surface& surface, double confidence);

/// Draper's ridge analysis: the highest (`sign` 1) or lowest (-1) point at this coded distance from the centre.
Setting ridge_point(const Surface& surface, double distance, int sign);

/// The point at this coded distance along the slopes at the centre, but for the axes that are to stay `still`. Empty
/// when those slopes are all zero or not estimable.
std::optional<Setting> steepest_point(const Surface& surface, double distance, int sign,
                                      const std::vector<int>& still = {});

}  // namespace runsheet
