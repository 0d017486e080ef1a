#include "runsheet/fit/curve/descent.hpp"

#include <cmath>

#include "runsheet/algebra/cholesky.hpp"

namespace runsheet {
namespace {

constexpr int most_descent_steps = 300;
constexpr double most_damping = 1e10;

/// Shares of the deviance that a full step may still promise: to stop, and to have converged when no step gains.
constexpr double settled_gain = 1e-14;
constexpr double stalled_gain = 1e-8;

std::vector<double> damped_step(Matrix information, const Matrix& score, double damping, std::vector<double> values) {
  for (int i = 0; i < information.rows; ++i) information(i, i) *= 1 + damping;
  const Matrix step = cholesky(std::move(information)).solve(score);
  for (int i = 0; i < step.rows; ++i) values[i] += step(i, 0);
  return values;
}

}  // namespace

Descent descend(const std::function<Linearised(const std::vector<double>&)>& model, std::vector<double> start,
                double negligible) {
  Descent found{.at = model(start)};
  found.values = std::move(start);
  if (!std::isfinite(found.at.deviance)) return found;
  double damping = 1e-3;
  for (int step = 0; step < most_descent_steps && damping < most_damping; ++step) {
    const Matrix information = gram(found.at.slopes);
    const Matrix score = cross_product(found.at.slopes, Matrix(found.at.residuals));
    const double gain = sum_of_squares(cholesky(information).forward(score).cells);
    found.has_converged = gain <= stalled_gain * (found.at.deviance + negligible);
    if (gain <= settled_gain * (found.at.deviance + negligible)) break;
    while (damping < most_damping) {
      std::vector<double> values = damped_step(information, score, damping, found.values);
      Linearised next = model(values);
      if (next.deviance < found.at.deviance) {
        // A step that gains far less than it promised has overshot, and the next would swing back as far.
        damping *= found.at.deviance - next.deviance > gain / 4 || damping > 0.5 ? 0.2 : 2;
        found.values = std::move(values);
        found.at = std::move(next);
        break;
      }
      damping *= 6;
    }
  }
  return found;
}

}  // namespace runsheet
