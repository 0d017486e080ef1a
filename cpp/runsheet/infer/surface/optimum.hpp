#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

/// Seeing fitted surfaces, choosing settings from them, and checking the choice.
namespace runsheet {

/// The fitted response along one factor, with the others held. NaN where there is no figure.
struct SurfaceTrace {
  std::vector<double> x;
  std::vector<double> value;
  std::vector<double> low;
  std::vector<double> high;
  std::vector<bool> inside;
};

/// One for each numeric factor.
std::vector<SurfaceTrace> surface_traces(const Surface& surface, double confidence);

/// Over the ranges of two factors, with the others held; row after row from the lowest.
struct SurfaceGrid {
  int side = 0;
  std::vector<double> value;
  std::vector<double> se;
  std::vector<bool> inside;
  std::vector<double> run_x;
  std::vector<double> run_y;
};

SurfaceGrid surface_grid(const Surface& surface, const std::string& across, const std::string& up);

enum class SurfaceAim { none, maximize, minimize, target };

/// `low` and `high` are limits, in the response's units. Desirability is 0 beyond them, and rises in a straight line
/// to 1 at the target, or at the best value that the surface reaches. With no limit it starts at the worst value.
struct SurfaceGoal {
  SurfaceAim aim = SurfaceAim::none;
  std::optional<double> low;
  std::optional<double> high;
  std::optional<double> target;
};

struct GoalOutcome {
  SurfacePrediction prediction;
  double desirability = 0;
  std::optional<double> chance;  ///< That one new run is within the limits.
};

struct SurfaceOptimum {
  double desirability = 0;  ///< The geometric mean. At 0 no setting meets every limit, and this one comes nearest.
  std::vector<GoalOutcome> outcomes;
};

/// Derringer and Suich's method, over the part of the region that all of the surfaces share. They have the same
/// factors. Those with levels stay where they are held.
SurfaceOptimum most_desirable(const std::vector<Surface>& surfaces, const std::vector<SurfaceGoal>& goals,
                              double confidence);

/// Runs at one setting that were kept out of the fit.
struct SurfaceCheck {
  std::vector<int> rows;
  int results = 0;
  std::optional<double> observed;  ///< Their mean, taken on the scale of the analysis.
  SurfacePrediction prediction;
  std::optional<bool> agrees;  ///< The mean is within its prediction interval.
};

std::vector<SurfaceCheck> check_runs(const Surface& surface, const std::vector<int>& rows, double confidence);

}  // namespace runsheet
