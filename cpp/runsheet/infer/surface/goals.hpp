#pragma once

#include <optional>
#include <vector>

#include "runsheet/infer/surface/climb.hpp"

/// What is wanted of each response, and the setting that comes nearest to all of it.
namespace runsheet {

enum class SurfaceAim { none, maximize, minimize, target };

/// `low` and `high` are limits, in the response's units. Desirability is 0 beyond them, and rises in a straight line
/// to 1 at the target, or at the best value that the surface reaches. With no limit it starts at the worst value.
struct SurfaceGoal {
  SurfaceAim aim = SurfaceAim::none;
  std::optional<double> low;
  std::optional<double> high;
  std::optional<double> target;
};

/// Refuses a goal that contradicts itself.
void check_goal(const SurfaceGoal& goal, const std::string& response);

/// Derringer and Suich's. Where noise factors pass on some spread, a response counts as its mean less two standard
/// deviations of that, on the worse side; and against a target, as its root mean square error.
class Desirability {
 public:
  Desirability(const std::vector<Surface>& surfaces, const std::vector<SurfaceGoal>& goals, const SearchSpace& space);

  /// 1 at best and 0 at a limit; beyond a limit it is negative, by the distance as a share of the response's range.
  double of_one(std::size_t response, const Setting& setting) const;
  /// The geometric mean, or the sum of those that are negative.
  double of_all(const Setting& setting) const;
  /// Where a numeric factor can bring a mean to its target, it does, and the spread is the least that then allows.
  Setting best() const;

 private:
  double score(std::size_t response, const Setting& setting, double bias_weight) const;
  double overall(const Setting& setting, double bias_weight) const;

  const std::vector<Surface>& surfaces_;
  const std::vector<SurfaceGoal>& goals_;
  const SearchSpace& space_;
  std::vector<Setting> starts_;
  std::vector<double> least_;
  std::vector<double> most_;
};

/// That one new run is within the limits. Empty with no limit or no error.
std::optional<double> chance_within(const Surface& surface, const Setting& setting, const SurfaceGoal& goal);

/// Cpk: the distance from the mean to the nearer limit, in units of three standard deviations of single runs.
std::optional<double> capability_at(const Surface& surface, const Setting& setting, const SurfaceGoal& goal);

}  // namespace runsheet
