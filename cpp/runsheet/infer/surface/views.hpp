#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

/// What is drawn of a fitted surface.
namespace runsheet {

/// The fitted response along one factor, with the others held. NaN where there is no figure.
struct SurfaceTrace {
  std::vector<double> x;
  std::vector<double> value;
  std::vector<double> low;
  std::vector<double> high;
  std::vector<bool> inside;
};

/// One for each factor that can be set. One with levels has a point for each, where the surface is over them. As an
/// ingredient changes, the others keep their ratios (Cox's direction).
std::vector<SurfaceTrace> surface_traces(const Surface& surface, double confidence);

/// Over the ranges of two factors, with the others held; row after row from the lowest.
struct SurfaceGrid {
  int side = 0;
  std::vector<double> value;
  std::vector<double> se;
  std::vector<bool> inside;
  std::vector<double> run_x;
  std::vector<double> run_y;
  std::vector<double> held;  ///< The place of the held setting, across and up.
  std::vector<double>
      corners;  ///< Of a triangle: the amount of each corner's ingredient there, in the order left, right, top.
};

/// With `rest`, the three are ingredients, and share what the held blend gives them. Places are then those in a
/// triangle with corners at (0, 0) for `rest`, (1, 0) and (0.5, 1). Beyond its sides the values at them are repeated.
SurfaceGrid surface_grid(const Surface& surface, const std::string& across, const std::string& up,
                         const std::string& rest = "");

}  // namespace runsheet
