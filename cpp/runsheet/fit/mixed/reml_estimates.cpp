// Estimates of fixed effects, and predictions of random ones.
#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/fit/mixed/reml_state.hpp"
#include "runsheet/fit/strata.hpp"

namespace runsheet {

namespace {

/// In balanced data the estimates are those of least squares, which keep their digits beside one huge value. The mixed
/// equations lose them to rounding, so where the two differ by no more than that, the former are taken.
std::vector<double> refined(std::vector<double> offsets, const Strata& strata,
                            std::span<const LinearFunction> functions, double variance) {
  constexpr double rounding = 1e-10;
  if (!strata.is_orthogonal() || !strata.frame().model.random.empty()) return offsets;
  const std::vector<double> exact = strata.estimate(functions).offsets;
  for (std::size_t j = 0; j < offsets.size(); ++j) {
    if (std::abs(offsets[j] - exact[j]) <= rounding * std::sqrt(variance)) offsets[j] = exact[j];
  }
  return offsets;
}

}  // namespace

Matrix RemlFit::State::right_sides(const CodedFunctions& coded) const {
  const int mean = equations->effects();
  std::vector<int> places(matrix.columns(), -1);
  for (int place = mean + 1; const int column : kept) places[column] = place++;
  Matrix right(equations->size(), coded.size());
  for (int j = 0; j < coded.size(); ++j) {
    right(mean, j) = coded.totals[j];
    for (const Weighted& entry : coded.weights[j]) {
      if (places[entry.index] >= 0) right(places[entry.index], j) = entry.weight;
    }
  }
  return right;
}

// An estimate is w'y, where w = [Z X] solved. Its variance is the sum over terms of variance * |Z'w|^2, and Z'w is
// minus the scores.
void RemlFit::State::add_sources(Estimates& estimates, Matrix own, const Matrix& on_random) const {
  estimates.origin = whole_frame.origin;
  estimates.source_covariance = covariance.cells;
  estimates.unit = equations->residual_variance();
  for (int term = 0; term < equations->terms(); ++term) {
    Matrix part = gram(rows_between(on_random, equations->first_effect(term), equations->first_effect(term + 1)));
    add_to(own, part, -equations->ratios()[term]);
    estimates.sources.push_back({term, equations->ratios()[term] * estimates.unit, std::move(part.cells)});
  }
  estimates.sources.push_back({equations->terms(), estimates.unit, std::move(own.cells)});
}

Estimates RemlFit::estimate(std::span<const LinearFunction> functions) const {
  const MixedEquations& equations = *state_->equations;
  const CodedFunctions coded = state_->matrix.code(functions);
  const int count = coded.size();
  const Matrix right = state_->right_sides(coded);
  Matrix on_unseen(state_->unseen.columns, count);
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < on_unseen.rows; ++i) {
      on_unseen(i, j) = coded.totals[j] * state_->unseen(0, i) + coded.times(j, state_->unseen.column(i).subspan(1));
    }
  }
  const double variance = equations.residual_variance();
  Estimates result{.offsets = refined(cross_product(right, equations.solution()).cells, *strata_, functions, variance),
                   .totals = coded.totals};
  if (state_->unseen.columns > 0 || coded.unobserved.rows > 0) {
    Matrix unseen = gram(on_unseen);
    add_to(unseen, gram(coded.unobserved));
    result.unseen = std::move(unseen.cells);
  }

  const Matrix solved = equations.solve(right);
  const Matrix on_random = equations.random_scores(solved);
  state_->add_sources(result, cross_product(right, solved), on_random);
  if (!state_->adjustment.cells.empty()) {
    result.inflation = quadratic_form(state_->adjustment, on_random).cells;
    for (double& cell : result.inflation) cell *= variance;
  }
  return result;
}

/// The diagonals of the matrices in `estimate`, which need no whole solutions.
std::vector<Estimate> RemlFit::estimate_each(std::span<const LinearFunction> functions) const {
  if (state_->adjustment.cells.empty() || state_->unseen.columns > 0) return Fit::estimate_each(functions);
  constexpr std::size_t batch_size = 256;
  const MixedEquations& equations = *state_->equations;
  const double variance = equations.residual_variance();
  // A quadratic form needs only one triangle, and a product passes over the other's zeros.
  Matrix triangle = state_->adjustment;
  for (int j = 0; j < triangle.columns; ++j) {
    for (int i = 0; i < j; ++i) triangle(j, i) += std::exchange(triangle(i, j), 0);
  }
  const std::vector<int> all_effects = indices(0, equations.effects());
  std::vector<Estimate> result;
  for (std::size_t first = 0; first < functions.size(); first += batch_size) {
    const auto batch = functions.subspan(first, std::min(batch_size, functions.size() - first));
    const CodedFunctions coded = state_->matrix.code(batch);
    if (coded.unobserved.rows > 0) return Fit::estimate_each(functions);
    const Matrix right = state_->right_sides(coded);
    const std::vector<double> offsets =
        refined(cross_product(right, equations.solution()).cells, *strata_, batch, variance);
    const Matrix on_random = product(state_->scoring, right);
    const Matrix adjusted = product(triangle, on_random);
    const std::vector<double> own = equations.inverse_forms(right);
    for (int j = 0; j < coded.size(); ++j) {
      Estimates one{.offsets = {offsets[j]},
                    .totals = {coded.totals[j]},
                    .inflation = {variance * dot(on_random.column(j), adjusted.column(j))}};
      state_->add_sources(one, Matrix(std::vector{own[j]}), pick(on_random, all_effects, {j}));
      result.push_back(one.at(0));
    }
  }
  return result;
}

RandomEffects RemlFit::predictions(int term) const {
  const MixedEquations& equations = *state_->equations;
  const std::vector<double> unscaled = equations.prediction_variances();
  const double variance = equations.is_zero(term) ? 0 : equations.residual_variance();
  RandomEffects result;
  Matrix ones(equations.size(), 1);
  double trace = 0;
  for (int i = equations.first_effect(term); i < equations.first_effect(term + 1); ++i) {
    result.effects.push_back(equations.is_zero(term) ? 0 : equations.solution().cells[i]);
    result.errors.push_back(std::sqrt(variance * unscaled[i]));
    ones.cells[i] = 1;
    trace += unscaled[i];
  }
  const auto count = static_cast<double>(result.effects.size());
  result.difference_variance =
      2 * variance * (trace - dot(ones.cells, equations.solve(ones).cells) / count) / (count - 1);
  return result;
}

}  // namespace runsheet
