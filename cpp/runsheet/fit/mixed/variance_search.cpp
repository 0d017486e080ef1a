#include "runsheet/fit/mixed/variance_search.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"

namespace runsheet {
namespace {

constexpr int most_iterations = 300;

double largest_variance(const MixedEquations& equations, bool of_errors_only) {
  double largest = 0;
  for (const MixedEquations::Part& part : equations.parts()) {
    if (of_errors_only && part.given->grouping) continue;
    for (int i = part.first_parameter; i < part.first_parameter + part.count(); ++i) {
      if (equations.parameters()[i].kind != ParameterKind::correlation) largest = std::max(largest, equations.at()[i]);
    }
  }
  return largest;
}

/// The residual beside a random term that has a structure, which can take over all its variance.
bool is_nugget(const MixedEquations& equations, const MixedEquations::Part& part) {
  return &part == &equations.residual() && equations.parts().size() > 1 && !(&part - 1)->given->grouping;
}

/// Each is as small as it can be while the scores keep half their digits.
double least_variance(const MixedEquations& equations, int parameter) {
  const MixedEquations::Part& part = equations.part_of(parameter);
  const double errors = largest_variance(equations, true);
  if (&part != &equations.residual())
    return 1e-8 * errors * std::min(1.0, 1.0 * part.rows.rows() / equations.residual().rows.rows());
  return std::max(1e-10 * largest_variance(equations, false), (is_nugget(equations, part) ? 1e-5 : 1e-12) * errors);
}

/// How far one step may go.
struct StepBounds {
  std::vector<double> down;
  std::vector<double> up;
  std::vector<double> sizes;  ///< What a large change would be.
};

StepBounds bounds_of_step(const MixedEquations& equations) {
  const double errors = largest_variance(equations, true);
  StepBounds bounds;
  for (int i = 0; const CovarianceParameter& parameter : equations.parameters()) {
    const double at = equations.at()[i];
    double least = -HUGE_VAL;
    double most = HUGE_VAL;
    if (parameter.kind == ParameterKind::variance) {
      // A variance far from 0 falls by stages, so that one long step cannot strand it on the bound.
      const MixedEquations::Part& part = equations.part_of(i);
      const bool may_vanish = at < 0.01 * errors && (&part != &equations.residual() || is_nugget(equations, part));
      least = std::max(least_variance(equations, i), may_vanish ? 0 : at / 20);
      most = errors + 100 * at;
    } else if (parameter.kind == ParameterKind::correlation) {
      least = std::max(parameter.least, at - 0.3);
      most = std::min({parameter.most, at + 0.3, at + 0.8 * (1 - at)});
    }
    if (is_idle(equations, i)) least = most = at;
    bounds.down.push_back(least - at);
    bounds.up.push_back(most - at);
    bounds.sizes.push_back(parameter.kind == ParameterKind::correlation ? 1 : errors + std::abs(at));
    ++i;
  }
  return bounds;
}

/// Newton's step, with each parameter that would pass a bound held there in turn, the furthest first.
std::vector<double> bounded_step(const Matrix& information, const std::vector<double>& downhill,
                                 const StepBounds& bounds) {
  std::vector<int> free = indices(0, information.rows);
  std::erase_if(free, [&](int i) { return bounds.down[i] == bounds.up[i]; });
  std::vector<double> step(information.rows);
  while (!free.empty()) {
    for (const int i : free) step[i] = 0;
    Matrix right(static_cast<int>(free.size()), 1);
    for (int a = 0; a < right.rows; ++a) right(a, 0) = downhill[free[a]] - dot(information.column(free[a]), step);
    const Matrix solved = cholesky(pick(information, free, free)).solve(right);
    int worst = -1;
    double least_share = 1;
    for (int a = 0; a < right.rows; ++a) {
      const int i = free[a];
      step[i] = std::clamp(solved(a, 0), bounds.down[i], bounds.up[i]);
      const double share = solved(a, 0) == 0 ? 0 : std::min(step[i] / solved(a, 0), 0.999);
      if (step[i] == solved(a, 0) || share >= least_share) continue;
      least_share = share;
      worst = i;
    }
    if (worst < 0) break;
    std::erase(free, worst);
  }
  return step;
}

class VarianceSearch {
 public:
  explicit VarianceSearch(MixedEquations& equations) : equations_(equations) {
    const std::vector<double> start = equations.at();
    if (!std::isfinite(equations.move_to(start))) refuse();
  }

  [[noreturn]] static void refuse() {
    throw Error(
        say("The REML variances did not settle. Leave out a random term, take simpler errors, or use the "
            "analysis by strata."));
  }

  /// Gives its length in standard errors, which is 0 where no step lowers the deviance.
  double step() {
    const std::vector<double> from = equations_.at();
    const double deviance = equations_.deviance();
    MixedEquations::Scores scores = equations_.scores();
    std::vector<double> downhill;
    for (std::size_t i = 0; i < from.size(); ++i) downhill.push_back((scores.squares[i] - scores.traces[i]) / 2);
    if (last_length_ < 1) correct_by_secant(scores.information, downhill);
    last_downhill_ = downhill;
    const StepBounds bounds = bounds_of_step(equations_);

    // The step is halved twice, and then damping bends it toward the gradient, until the deviance does not rise.
    for (int attempt = 0; attempt < 20; ++attempt) {
      const double damping = attempt < 3 ? 0 : 0.1 * std::pow(4, attempt - 3);
      Matrix damped = scores.information;
      for (int i = 0; i < damped.rows; ++i) {
        damped(i, i) =
            std::max(damped(i, i), 0.0) * (1 + 1e-8 + damping) + (1e-12 + damping) / std::pow(bounds.sizes[i], 2);
      }
      if (attempt == 0 || attempt >= 3) last_step_ = bounded_step(damped, downhill, bounds);
      std::vector<double> trial = from;
      bool meets_stage = false;
      for (std::size_t i = 0; i < trial.size(); ++i) {
        if (attempt == 1 || attempt == 2) last_step_[i] /= 2;
        trial[i] += last_step_[i];
        meets_stage |= last_step_[i] == bounds.down[i] && -last_step_[i] > 0.9 * std::abs(from[i]);
      }
      const double length = length_of_step(scores.information, from);
      // What so short a step gains is lost in the rounding of the deviance.
      const double allowed = length < 1e-5 ? 1e-6 : 1e-13 * (std::abs(deviance) + equations_.size());
      if (equations_.move_to(trial) > deviance + allowed) continue;
      last_length_ = meets_stage ? std::max(length, 1.0) : length;
      return attempt >= 3 && last_length_ < 1e-5 ? 0 : last_length_;
    }
    equations_.move_to(from);
    return 0;
  }

 private:
  /// A change of all the variances by one factor counts for nothing, since the scale makes up for it.
  double length_of_step(const Matrix& information, std::vector<double> sizes) const {
    for (std::size_t i = 0; i < sizes.size(); ++i)
      sizes[i] *= equations_.parameters()[i].kind != ParameterKind::correlation;
    Matrix step(last_step_);
    const Matrix with_scale = product(information, Matrix(sizes));
    if (!equations_.is_scale_known())
      add_to(step, Matrix(sizes), -dot(with_scale.cells, last_step_) / dot(with_scale.cells, sizes));
    return std::sqrt(std::abs(quadratic_form(information, step).cells[0]));
  }

  /// Near the maximum the average information is not quite the curvature, and the last step shows how (BFGS).
  void correct_by_secant(Matrix& information, const std::vector<double>& downhill) const {
    Matrix seen(last_downhill_);
    add_to(seen, Matrix(downhill), -1);
    const Matrix expected = product(information, Matrix(last_step_));
    const double curvature = dot(seen.cells, last_step_);
    const double foreseen = dot(expected.cells, last_step_);
    if (!(curvature > 0.05 * foreseen && curvature < 20 * foreseen) || last_length_ < 1e-5) return;
    add_to(information, gram(transposed(seen)), 1 / curvature);
    add_to(information, gram(transposed(expected)), -1 / foreseen);
  }

  MixedEquations& equations_;
  std::vector<double> last_step_;
  std::vector<double> last_downhill_;
  double last_length_ = HUGE_VAL;
};

}  // namespace

void maximise(MixedEquations& equations) {
  // In a large problem a step is dear, and leaves only a small part of its own length to go.
  const double enough = equations.residual_df() > 500 ? 1e-3 : 1e-7;
  VarianceSearch search(equations);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    if (search.step() < std::max(enough, iteration > 30 ? 1e-4 : 0)) return;
  }
  VarianceSearch::refuse();
}

double step_toward_maximum(MixedEquations& equations) { return VarianceSearch(equations).step(); }

bool is_zero(const MixedEquations& equations, int parameter) {
  return equations.parameters()[parameter].kind == ParameterKind::variance &&
         equations.at()[parameter] <= 4 * least_variance(equations, parameter);
}

bool is_at_bound(const MixedEquations& equations, int parameter) {
  const CovarianceParameter& own = equations.parameters()[parameter];
  const double at = equations.at()[parameter];
  return own.kind == ParameterKind::correlation ? at < own.least + 1e-9 || at > own.most - 1e-9
                                                : is_zero(equations, parameter);
}

bool is_idle(const MixedEquations& equations, int parameter) {
  const CovarianceParameter& own = equations.parameters()[parameter];
  if (own.kind != ParameterKind::correlation)
    return equations.is_scale_known() && parameter + 1 == equations.at().size();
  const MixedEquations::Part& part = equations.part_of(parameter);
  const std::vector<int> all = indices(part.first_parameter, parameter);
  return std::ranges::all_of(own.variances.empty() ? all : own.variances,
                             [&](int variance) { return is_zero(equations, variance); });
}

}  // namespace runsheet
