// Estimates of fixed effects, and predictions of random ones.
#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/fit/mixed/mixed_model.hpp"

namespace runsheet {

Matrix MixedModel::right_sides(const CodedFunctions& coded) const {
  const int mean = equations_->effects();
  std::vector<int> places(matrix_.columns(), -1);
  for (int place = mean + 1; const int column : kept_) places[column] = place++;
  Matrix right(equations_->size(), coded.size());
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
void MixedModel::add_sources(Estimates& estimates, Matrix own, const Matrix& on_random) const {
  estimates.origin = whole_frame_.origin;
  estimates.source_covariance = covariance_.cells;
  estimates.unit = equations_->residual_variance();
  for (int term = 0; term < equations_->terms(); ++term) {
    Matrix part = gram(rows_between(on_random, equations_->first_effect(term), equations_->first_effect(term + 1)));
    add_to(own, part, -equations_->ratios()[term]);
    estimates.sources.push_back({term, equations_->ratios()[term] * estimates.unit, std::move(part.cells)});
  }
  estimates.sources.push_back({equations_->terms(), estimates.unit, std::move(own.cells)});
}

Estimates MixedModel::estimate(std::span<const LinearFunction> functions) const {
  const CodedFunctions coded = matrix_.code(functions);
  const int count = coded.size();
  const Matrix right = right_sides(coded);
  Matrix on_unseen(unseen_.columns, count);
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < on_unseen.rows; ++i) {
      on_unseen(i, j) = coded.totals[j] * unseen_(0, i) + coded.times(j, unseen_.column(i).subspan(1));
    }
  }
  const double variance = equations_->residual_variance();
  Estimates result{.offsets = cross_product(right, equations_->solution()).cells, .totals = coded.totals};
  if (unseen_.columns > 0 || coded.unobserved.rows > 0) {
    Matrix products = gram(on_unseen);
    add_to(products, gram(coded.unobserved));
    result.unseen = std::move(products.cells);
  }

  const Matrix solved = equations_->solve(right);
  const Matrix on_random = equations_->random_scores(solved);
  add_sources(result, cross_product(right, solved), on_random);
  if (!adjustment_.cells.empty()) {
    result.inflation = quadratic_form(adjustment_, on_random).cells;
    for (double& cell : result.inflation) cell *= variance;
  }
  return result;
}

std::vector<Estimates> MixedModel::estimate_apart(std::span<const LinearFunction> functions) const {
  if (adjustment_.cells.empty() || unseen_.columns > 0) return {};
  constexpr std::size_t batch_size = 256;
  const double variance = equations_->residual_variance();
  // A quadratic form needs only one triangle, and a product passes over the other's zeros.
  Matrix triangle = adjustment_;
  for (int j = 0; j < triangle.columns; ++j) {
    for (int i = 0; i < j; ++i) triangle(j, i) += std::exchange(triangle(i, j), 0);
  }
  const std::vector<int> all_effects = indices(0, equations_->effects());
  std::vector<Estimates> result;
  for (std::size_t first = 0; first < functions.size(); first += batch_size) {
    const auto batch = functions.subspan(first, std::min(batch_size, functions.size() - first));
    const CodedFunctions coded = matrix_.code(batch);
    if (coded.unobserved.rows > 0) return {};
    const Matrix right = right_sides(coded);
    const std::vector<double> offsets = cross_product(right, equations_->solution()).cells;
    const Matrix on_random = product(scoring_, right);
    const Matrix adjusted = product(triangle, on_random);
    const std::vector<double> own = equations_->inverse_forms(right);
    for (int j = 0; j < coded.size(); ++j) {
      Estimates one{.offsets = {offsets[j]},
                    .totals = {coded.totals[j]},
                    .inflation = {variance * dot(on_random.column(j), adjusted.column(j))}};
      add_sources(one, Matrix(std::vector{own[j]}), pick(on_random, all_effects, {j}));
      result.push_back(std::move(one));
    }
  }
  return result;
}

RandomEffects MixedModel::predictions(int term) const {
  const std::vector<double> unscaled = equations_->prediction_variances();
  const double variance = equations_->is_zero(term) ? 0 : equations_->residual_variance();
  RandomEffects result;
  Matrix ones(equations_->size(), 1);
  double trace = 0;
  for (int i = equations_->first_effect(term); i < equations_->first_effect(term + 1); ++i) {
    result.effects.push_back(equations_->is_zero(term) ? 0 : equations_->solution().cells[i]);
    result.errors.push_back(std::sqrt(variance * unscaled[i]));
    ones.cells[i] = 1;
    trace += unscaled[i];
  }
  const auto count = static_cast<double>(result.effects.size());
  result.difference_variance =
      2 * variance * (trace - dot(ones.cells, equations_->solve(ones).cells) / count) / (count - 1);
  return result;
}

}  // namespace runsheet
