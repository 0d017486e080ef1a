#include "support/dense_reml.hpp"

#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace runsheet::oracle {
namespace {

double inner(const Values& a, const Values& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Values times(const Dense& matrix, const Values& values) {
  Values result;
  for (const Values& row : matrix) result.push_back(inner(row, values));
  return result;
}

Dense turned(const Dense& matrix) {
  Dense result(matrix[0].size());
  for (const Values& row : matrix) {
    for (std::size_t j = 0; j < row.size(); ++j) result[j].push_back(row[j]);
  }
  return result;
}

Dense times(const Dense& a, const Dense& b) {
  const Dense columns = turned(b);
  Dense result;
  for (const Values& row : a) result.push_back(times(columns, row));
  return result;
}

/// By sweeping, which adds the logarithm of the determinant to `logs`.
Dense inverse_of(Dense matrix, double& logs) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = std::exchange(matrix[k][k], 1);
    logs += std::log(pivot);
    for (double& cell : matrix[k]) cell /= pivot;
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      if (i == k) continue;
      const double factor = std::exchange(matrix[i][k], 0);
      for (std::size_t j = 0; j < matrix.size(); ++j) matrix[i][j] -= factor * matrix[k][j];
    }
  }
  return matrix;
}

Dense covariance_at(const DenseModel& model, const Values& parameters) {
  Dense matrix(model.y.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < matrix.size(); ++j) matrix[i].push_back(model.covariance(parameters, i, j));
  }
  return matrix;
}

struct Generalized {
  double logs = 0;
  Dense of_coefficients;
  Dense multipliers;  ///< A row for each run, and a column for each coefficient.
  Dense projector;

  Generalized(const DenseModel& model, const Values& parameters)
      : projector(inverse_of(covariance_at(model, parameters), logs)) {
    const Dense weighted = times(projector, model.columns);
    of_coefficients = inverse_of(times(turned(model.columns), weighted), logs);
    multipliers = times(weighted, of_coefficients);
    for (std::size_t i = 0; i < projector.size(); ++i) {
      for (std::size_t j = 0; j < projector.size(); ++j) projector[i][j] -= inner(multipliers[i], weighted[j]);
    }
  }
};

}  // namespace

double restricted_deviance(const DenseModel& model, const Values& parameters) {
  const Generalized fit(model, parameters);
  const auto df = static_cast<double>(model.y.size() - model.columns[0].size());
  return fit.logs + inner(model.y, times(fit.projector, model.y)) + df * std::log(2 * std::numbers::pi);
}

DenseEstimate dense_estimate(const DenseModel& model, const Values& parameters, const Values& weights) {
  const Generalized fit(model, parameters);
  const Values multipliers = times(fit.multipliers, weights);
  const Values projected = times(fit.projector, model.y);
  Dense working;
  Dense spread;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    constexpr double step = 1e-6;
    Values moved = parameters;
    moved[k] += step;
    Dense slope = covariance_at(model, moved);
    moved[k] -= 2 * step;
    const Dense below = covariance_at(model, moved);
    for (std::size_t i = 0; i < slope.size(); ++i) {
      for (std::size_t j = 0; j < slope.size(); ++j) slope[i][j] = (slope[i][j] - below[i][j]) / (2 * step);
    }
    working.push_back(times(slope, projected));
    spread.push_back(times(slope, multipliers));
  }
  double unused = 0;
  // Twice this is the covariance of the parameters.
  const Dense doubt = inverse_of(times(times(working, fit.projector), turned(working)), unused);
  const Dense between = times(times(spread, fit.projector), turned(spread));
  const Values slopes = times(spread, multipliers);
  const double variance = inner(weights, times(fit.of_coefficients, weights));
  double added = 0;
  for (std::size_t k = 0; k < doubt.size(); ++k) added += 4 * inner(doubt[k], between[k]);
  return {inner(multipliers, model.y), std::sqrt(variance), std::sqrt(variance + added),
          variance * variance / inner(slopes, times(doubt, slopes))};
}

Values dense_surprises(const DenseModel& model, const Values& parameters) {
  const Generalized fit(model, parameters);
  Values surprises = times(fit.projector, model.y);
  for (std::size_t i = 0; i < surprises.size(); ++i) surprises[i] /= fit.projector[i][i];
  return surprises;
}

}  // namespace runsheet::oracle
