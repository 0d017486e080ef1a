// Estimates of the fixed effects.
#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/fit/mixed/mixed_model.hpp"

namespace runsheet {
namespace {

Matrix as_columns(const std::vector<std::vector<Weighted>>& functions, int rows) {
  Matrix matrix(rows, static_cast<int>(functions.size()));
  for (int j = 0; j < matrix.columns; ++j) {
    for (const Weighted& entry : functions[j]) matrix(entry.index, j) += entry.weight;
  }
  return matrix;
}

/// The entries of each function less the first, which for the means of one factor are very few.
std::vector<SparseEntry> less_the_first(const std::vector<std::vector<Weighted>>& functions, int rows) {
  std::vector<SparseEntry> entries;
  std::vector<double> sums(rows);
  for (int j = 0; j < functions.size(); ++j) {
    for (const Weighted& entry : functions[j]) sums[entry.index] += entry.weight;
    for (const Weighted& entry : functions[0]) sums[entry.index] -= entry.weight;
    for (const std::vector<Weighted>* function : {&functions[j], functions.data()}) {
      for (const Weighted& entry : *function) {
        if (sums[entry.index] != 0) entries.push_back({entry.index, j, std::exchange(sums[entry.index], 0)});
      }
    }
  }
  return entries;
}

}  // namespace

std::vector<std::vector<Weighted>> MixedModel::right_sides(const CodedFunctions& coded) const {
  const int mean = equations_->mean_column();
  std::vector<int> places(matrix_.columns(), -1);
  for (int place = mean + 1; const int column : fixed_.kept()) places[column] = place++;
  std::vector<std::vector<Weighted>> right(coded.size());
  for (int j = 0; j < coded.size(); ++j) {
    right[j].push_back({mean, coded.totals[j]});
    for (const Weighted& entry : coded.weights[j]) {
      if (places[entry.index] >= 0) right[j].push_back({places[entry.index], entry.weight});
    }
  }
  return right;
}

// A correlation is a source with no variance: it adds nothing to the covariance, but its doubt counts.
Estimates MixedModel::estimate_from(const Matrix& right, std::vector<double> totals) const {
  const double scale = equations_->scale();
  Estimates result{.offsets = cross_product(right, equations_->solution()).cells,
                   .totals = std::move(totals),
                   .origin = whole_frame_.origin,
                   .source_covariance = doubt_->covariance().cells,
                   .unit = scale};
  const Matrix solved = equations_->factored().solve(right);
  for (int i = 0; Matrix& derivative : doubt_->derivatives(solved, cross_product(right, solved))) {
    const bool is_correlation = equations_->parameters()[i].kind == ParameterKind::correlation;
    result.sources.push_back({i, is_correlation ? 0 : equations_->at()[i] * scale, std::move(derivative.cells)});
    ++i;
  }
  if (doubt_->is_kenward_roger()) result.inflation = doubt_->inflation(solved).cells;
  for (double& cell : result.inflation) cell *= scale;
  return result;
}

Estimates MixedModel::estimate(std::span<const LinearFunction> functions) const {
  const CodedFunctions coded = matrix_.code(functions);
  Estimates result = estimate_from(as_columns(right_sides(coded), equations_->size()), coded.totals);
  const Matrix& unseen = fixed_.unseen();
  if (unseen.columns == 0 && coded.unobserved.rows == 0) return result;
  Matrix on_unseen(unseen.columns, coded.size());
  for (int j = 0; j < coded.size(); ++j) {
    for (int i = 0; i < on_unseen.rows; ++i)
      on_unseen(i, j) = coded.totals[j] * unseen(0, i) + coded.times(j, unseen.column(i).subspan(1));
  }
  Matrix products = gram(on_unseen);
  add_to(products, gram(coded.unobserved));
  result.unseen = std::move(products.cells);
  return result;
}

std::vector<Estimate> MixedModel::estimate_apart(std::span<const LinearFunction> functions,
                                                 const LinearFunction* less) const {
  constexpr int sample_size = 16;
  if (doubt_->is_kenward_roger() || fixed_.unseen().columns > 0 || functions.size() <= most_exactly_traced_df)
    return {};
  const CodedFunctions coded = matrix_.code(functions);
  const CodedFunctions taken = less ? matrix_.code(std::span(less, 1)) : CodedFunctions{{{}}, {}, {0}};
  if (coded.unobserved.rows > 0 || taken.unobserved.rows > 0) return {};
  const int size = equations_->size();
  const std::vector<std::vector<Weighted>> right = right_sides(coded);
  Matrix common = as_columns({right[0]}, size);
  const Matrix reference = as_columns(right_sides(taken), size);
  add_to(common, reference, -1);

  const Matrix with_common = equations_->factored().solve(common);
  const std::vector<SparseEntry> own = less_the_first(right, size);
  std::vector<double> variances = equations_->factored().inverse_forms(own, coded.size());
  std::vector<double> values(coded.size(), dot(common.cells, equations_->solution().cells));
  for (const auto& [row, function, weight] : own) {
    variances[function] += 2 * weight * with_common.cells[row];
    values[function] += weight * equations_->solution().cells[row];
  }

  // The df change slowly with the variance. They are worked out for a spread of the functions, and each of the others
  // takes those of the one that is nearest to it.
  std::vector<int> order = indices(0, coded.size());
  std::ranges::stable_sort(order, {}, [&](int function) { return variances[function]; });
  std::vector<int> sample;
  std::vector<std::vector<Weighted>> sampled;
  for (int i = 0; i < sample_size; ++i) {
    sample.push_back(order[i * (coded.size() - 1) / (sample_size - 1)]);
    sampled.push_back(right[sample.back()]);
  }
  Matrix sample_right = as_columns(sampled, size);
  add_to(sample_right, product(reference, transposed(Matrix(std::vector(sample_size, 1.0)))), -1);
  const Estimates of_sample = estimate_from(sample_right, std::vector(sample_size, 0.0));
  std::vector<std::optional<double>> df;
  for (int i = 0; i < sample_size; ++i) df.push_back(of_sample.at(i).df);

  const double shared = dot(common.cells, with_common.cells);
  std::vector<Estimate> result;
  for (int j = 0; j < coded.size(); ++j) {
    Estimate& found =
        result.emplace_back(Estimate{values[j] + (coded.totals[j] - taken.totals[0]) * whole_frame_.origin});
    const auto distance = [&](int other) { return std::abs(variances[other] - variances[j]); };
    const std::optional<double> nearest = df[std::ranges::min_element(sample, {}, distance) - sample.begin()];
    if (nearest && variances[j] + shared > 1e-9 * shared)
      found = {found.value, std::sqrt((variances[j] + shared) * equations_->scale()), nearest};
  }
  return result;
}

}  // namespace runsheet
