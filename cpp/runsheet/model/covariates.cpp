#include "runsheet/model/covariates.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// Rounding moves a value by at most half a step. The rest allows for the error of the fitted line.
constexpr double most_steps = 0.75;

/// With values as coarse as scores, rounding could explain any difference. Two covariates must also agree this well,
/// over so many spare runs: unrelated normal ones do so with 3 df about once in 2,000 (t = 17).
constexpr double most_unexplained = 0.01;
constexpr int least_spare_runs = 3;
constexpr double least_steps_in_range = 20;

double largest_size(const std::vector<double>& values) {
  const auto [low, high] = std::ranges::minmax(values);
  return std::max(-low, high);
}

}  // namespace

std::vector<std::string> implied_covariates(const Model& model) {
  const std::vector<Atom> atoms = mentioned_atoms(model.treatments);
  std::vector<std::string> implied;
  for (const Atom& atom : atoms) {
    const std::string& name = atom.column;
    const bool has_role = has(atoms, Atom{name}) || has(model.numeric, name) || has(model.covariates, name);
    if (!has_role && !has(implied, name)) implied.push_back(name);
  }
  return implied;
}

std::vector<std::string> RepeatFinder::repeated_by(Measured covariate) {
  const std::vector<double>& values = covariate.values;
  std::vector<double> left = values;
  std::vector<double> slopes(kept_.size());
  for (const Direction& direction : directions_) {
    const double along = dot(direction.unit, left);
    for (std::size_t run = 0; run < left.size(); ++run) left[run] -= along * direction.unit[run];
    for (std::size_t i = 0; i < direction.weights.size(); ++i) slopes[i] += along * direction.weights[i];
  }
  const double total = sum_of_squares(values);
  const double unexplained = sum_of_squares(left) / total;

  std::vector<std::string> repeated;
  double steps = covariate.step;
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    steps += std::abs(slopes[i]) * kept_[i].step;
    const double share = slopes[i] * slopes[i] * sum_of_squares(kept_[i].values) / total;
    if (share > std::max(1e-12, 4 * unexplained)) repeated.push_back(kept_[i].name);
  }
  const auto [low, high] = std::ranges::minmax(values);
  const auto spare_runs = std::ssize(values) - 1 - std::ssize(kept_);
  const bool is_exact = unexplained < 1e-18;
  const bool is_rounding = unexplained <= most_unexplained && spare_runs >= least_spare_runs &&
                           high - low >= least_steps_in_range * covariate.step &&
                           largest_size(left) <= most_steps * steps;
  if (is_exact || (is_rounding && !repeated.empty())) return repeated;

  const double length = std::sqrt(unexplained * total);
  for (double& value : left) value /= length;
  for (double& slope : slopes) slope /= -length;
  slopes.push_back(1 / length);
  directions_.push_back({std::move(left), std::move(slopes)});
  kept_.push_back(std::move(covariate));
  return {};
}

}  // namespace runsheet
