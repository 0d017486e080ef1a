#include "runsheet/fit/generalized/scoring.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"

namespace runsheet {
namespace {

constexpr int most_scoring_steps = 200;
constexpr int most_halvings = 40;
constexpr int most_polishing_steps = 25;

/// The next three are shares of all the information. A row on its way to a bound is taken as there at `negligible`,
/// which is well above the `damping` that lets aliased columns be factored. The others go on to `settled`.
constexpr double negligible = 1e-10;
constexpr double damping = 1e-13;
constexpr double settled = 1e-19;

/// Of a predictor in one step, on its way to a bound. It is about 1 for logs and logits, and less for other links.
constexpr double least_drift = 5e-3;

std::vector<double> blended(std::vector<double> from, const std::vector<double>& step, double share) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] += share * step[i];
  return from;
}

}  // namespace

Scoring::Scoring(ScoringProblem problem)
    : problem_(std::move(problem)), factored_(std::make_unique<SparseCholesky>(rows().columns(), rows().products())) {}

double Scoring::evaluate(const std::vector<double>& predictors, std::vector<RowTerms>& terms) const {
  double deviance = 0;
  terms.resize(predictors.size());
  for (int row = 0; row < rows().rows(); ++row) {
    terms[row] = problem_.terms(row, predictors[row]);
    if (!std::isfinite(terms[row].deviance + terms[row].score + terms[row].weight)) return HUGE_VAL;
    deviance += terms[row].deviance;
  }
  return deviance;
}

/// Newton's, with Lagrange's multipliers for the restriction. Empty where the equations cannot be solved.
std::vector<double> Scoring::step_from(const LikeliestFit& at, const Restriction& restriction) const {
  std::vector<double> weights;
  std::vector<double> pulls = rows().times(at.coefficients);
  for (int row = 0; const RowTerms& own : at.terms) {
    weights.push_back(own.weight);
    pulls[row] = own.score + own.weight * (at.predictors[row] - pulls[row]);
    ++row;
  }
  Matrix totals = rows().totals(pulls);
  std::vector<bool> is_dropped(rows().columns());
  for (const int column : restriction.dropped) {
    is_dropped[column] = true;
    totals.cells[column] = 0;
  }
  const std::vector<SparseEntry> products = rows().products(weights);
  const auto factors_with = [&](double added) {
    std::vector<double> values;
    for (const auto& [row, column, value] : products) {
      const double kept = is_dropped[row] || is_dropped[column] ? 0 : value;
      values.push_back(row != column ? kept : kept > 0 ? kept * (1 + added) : 1);
    }
    return factored_->factor(values);
  };
  if (!factors_with(damping) && !factors_with(100 * damping) && !factors_with(1e4 * damping)) return {};
  Matrix step = factored_->solve(totals);
  if (restriction.targets.empty()) return step.cells;

  const Matrix& functions = restriction.functions;
  const Matrix solved = factored_->solve(functions);
  Matrix excess = cross_product(functions, Matrix(blended(at.coefficients, step.cells, 1)));
  add_to(excess, Matrix(restriction.targets), -1);
  Matrix variances = cross_product(functions, solved);
  // They are known to be independent, however large a part they share.
  std::vector<double> scale;
  for (int j = 0; j < variances.columns; ++j) scale.push_back(1e-6 * variances(j, j));
  add_to(step, product(solved, cholesky(std::move(variances), scale).solve(excess)), -1);
  return step.cells;
}

std::optional<LikeliestFit> Scoring::maximise(const Restriction& restriction) const {
  LikeliestFit at{std::vector(rows().columns(), 0.0), problem_.start};
  at.deviance = evaluate(at.predictors, at.terms);
  // Until a whole step has been taken, the predictors are not the model's, and their deviance is no guide.
  bool is_in_model = false;
  std::vector<bool> is_bound(rows().rows());
  std::vector<RowTerms> terms;
  for (int iteration = 0, polishing = 0; iteration < most_scoring_steps; ++iteration) {
    const std::vector<double> step = step_from(at, restriction);
    if (step.empty()) return {};
    const std::vector<double> move = blended(rows().times(blended(at.coefficients, step, 1)), at.predictors, -1);
    double information = 1;
    double gain = 0;
    for (int row = 0; row < rows().rows(); ++row) {
      information += at.terms[row].weight * (problem_.has_units ? std::pow(at.predictors[row], 2) : 1);
      if (!is_bound[row]) gain += at.terms[row].weight * move[row] * move[row];
    }
    if (is_in_model && (polishing > 0 || gain < negligible * information)) {
      for (int row = 0; row < rows().rows() && polishing == 0; ++row) {
        is_bound[row] = problem_.open_ways[row] * move[row] > least_drift &&
                        at.terms[row].deviance < 100 * negligible * information;
        if (is_bound[row]) at.bound.push_back(row);
      }
      if (polishing == 0 && !at.bound.empty()) at.drift = step;
      if (++polishing > most_polishing_steps || gain < settled * information) return at;
    }

    double share = 1;
    const double highest = is_in_model ? at.deviance + 1e-13 * (information + at.deviance) : 1e100;
    double deviance = evaluate(blended(at.predictors, move, share), terms);
    for (int halving = 0; !(deviance <= highest); ++halving) {
      if (halving == most_halvings) return polishing > 0 ? std::optional(at) : std::nullopt;
      deviance = evaluate(blended(at.predictors, move, share /= 2), terms);
    }
    at.coefficients = blended(std::move(at.coefficients), step, share);
    at.predictors = blended(std::move(at.predictors), move, share);
    at.deviance = deviance;
    at.terms.swap(terms);
    is_in_model |= share == 1;
  }
  return {};
}

}  // namespace runsheet
