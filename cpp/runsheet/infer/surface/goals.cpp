#include "runsheet/infer/surface/goals.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// In the response's units: its mean, and two standard deviations of what the noise passes on to either side.
struct Reach {
  double low;
  double mean;
  double high;

  double sd() const { return (high - low) / 4; }
};

Reach reach_at(const Surface& surface, const Setting& setting) {
  const double value = surface.value(setting);
  const double mean = surface.original(value);
  const double margin = 2 * std::sqrt(surface.transmitted(setting));
  if (margin == 0) return {mean, mean, mean};
  const double first = surface.original(value - margin);
  const double second = surface.original(value + margin);
  return {std::fmin(first, second), mean, std::fmax(first, second)};
}

double goal_score(const SurfaceGoal& goal, double value, double least, double most) {
  const double range = most > least ? most - least : 1;
  if (std::isnan(value)) return -1e9;
  if (goal.low && value < *goal.low) return (value - *goal.low) / range;
  if (goal.high && value > *goal.high) return (*goal.high - value) / range;
  if (goal.aim == SurfaceAim::none) return 1;
  const double low = goal.low.value_or(least);
  const double high = goal.high.value_or(most);
  const double best = goal.aim == SurfaceAim::target     ? *goal.target
                      : goal.aim == SurfaceAim::maximize ? std::min(high, most)
                                                         : std::max(low, least);
  const double worst = value < best ? low : high;
  return worst == best ? 1 : std::clamp((value - worst) / (best - worst), 0.0, 1.0);
}

}  // namespace

void check_goal(const SurfaceGoal& goal, const std::string& response) {
  if (goal.aim == SurfaceAim::target && !goal.target)
    throw Error(say("\"{response}\" has no target. Give one.", response));
  const double middle = goal.aim == SurfaceAim::target ? *goal.target : goal.low.value_or(goal.high.value_or(0));
  if (goal.low.value_or(middle) > middle || middle > goal.high.value_or(middle)) {
    throw Error(
        say("The limits of \"{response}\" are out of order. Give the lower first, with any target between.", response));
  }
}

Desirability::Desirability(const std::vector<Surface>& surfaces, const std::vector<SurfaceGoal>& goals,
                           const SearchSpace& space)
    : surfaces_(surfaces), goals_(goals), space_(space), starts_(starting_settings(space)) {
  if (starts_.empty()) throw Error(say("The rules allow no setting within the region of the runs. Loosen them."));
  for (const Surface& surface : surfaces) {
    const auto lowness = [&](const Setting& at) { return std::fmax(-reach_at(surface, at).low, -1e300); };
    const auto height = [&](const Setting& at) { return std::fmax(reach_at(surface, at).high, -1e300); };
    least_.push_back(-lowness(climb(space, starts_, lowness)));
    most_.push_back(height(climb(space, starts_, height)));
  }
}

double Desirability::score(std::size_t response, const Setting& setting, double bias_weight) const {
  const SurfaceGoal& goal = goals_[response];
  const Reach reach = reach_at(surfaces_[response], setting);
  const auto score_of = [&](double value) { return goal_score(goal, value, least_[response], most_[response]); };
  if (goal.aim != SurfaceAim::target || reach.sd() == 0) return std::min(score_of(reach.low), score_of(reach.high));
  const double bias = reach.mean - *goal.target;
  const double error = std::sqrt(bias_weight * bias * bias + reach.sd() * reach.sd());
  return std::min(score_of(*goal.target - error), score_of(*goal.target + error)) -
         1e-9 * error / (most_[response] - least_[response]);
}

double Desirability::overall(const Setting& setting, double bias_weight) const {
  double shortfall = 0;
  double product = 1;
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    const double own = score(i, setting, bias_weight);
    shortfall += std::min(own, 0.0);
    product *= own;
  }
  return shortfall < 0 ? shortfall : std::pow(product, 1 / static_cast<double>(surfaces_.size()));
}

double Desirability::of_one(std::size_t response, const Setting& setting) const { return score(response, setting, 1); }

double Desirability::of_all(const Setting& setting) const { return overall(setting, 1); }

Setting Desirability::best() const {
  const Setting least_error = climb(space_, starts_, [&](const Setting& at) { return of_all(at); });
  const auto is_on_target = [&](const Setting& at) {
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const Reach reach = reach_at(surfaces_[i], at);
      const bool is_robust = goals_[i].aim == SurfaceAim::target && reach.sd() > 0;
      if (is_robust && std::abs(reach.mean - *goals_[i].target) > 0.01 * reach.sd()) return false;
    }
    return true;
  };
  Setting centred = least_error;
  for (const double weight : {30, 1000, 30'000}) {
    if (is_on_target(centred)) break;
    SearchSpace numbers = space_;
    std::erase_if(numbers.free, [&](int i) { return !space_.surface->axes()[i].numeric() || space_.at_corners; });
    centred = climb(numbers, {centred}, [&](const Setting& at) { return overall(at, weight); });
  }
  return is_on_target(centred) ? centred : least_error;
}

std::optional<double> chance_within(const Surface& surface, const Setting& setting, const SurfaceGoal& goal) {
  const Estimate run = surface.forecast(setting, 1);
  if (!run.se || (!goal.low && !goal.high)) return {};
  const Scale& scale = surface.analysis().frame().model.scale;
  const double value = surface.original(*run.value);
  const auto chance_below = [&](double limit) {
    const double distance = std::abs(to_scale(scale, limit) - *run.value) / *run.se;
    const double beyond = std::isfinite(distance) ? t_upper(distance, *run.df) : 0;
    return limit < value ? beyond : 1 - beyond;
  };
  return (goal.high ? chance_below(*goal.high) : 1) - (goal.low ? chance_below(*goal.low) : 0);
}

std::optional<double> capability_at(const Surface& surface, const Setting& setting, const SurfaceGoal& goal) {
  const std::optional<double> mean = surface.estimate(setting).value;
  const std::optional<double> variance = surface.variance_of_runs(setting, 1);
  if (!mean || !(variance > 0.0)) return {};
  std::optional<double> least;
  for (const auto& [limit, side] : {std::pair(goal.low, 1), std::pair(goal.high, -1)}) {
    if (!limit) continue;
    const double distance = std::abs(to_scale(surface.analysis().frame().model.scale, *limit) - *mean);
    const double own = std::copysign(distance, side * (surface.original(*mean) - *limit)) / (3 * std::sqrt(*variance));
    if (std::isfinite(own)) least = std::min(least.value_or(own), own);
  }
  return least;
}

}  // namespace runsheet
