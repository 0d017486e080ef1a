#include "runsheet/fit/mixed/fixed_columns.hpp"

#include <algorithm>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {

FixedColumns::FixedColumns(const Frame& frame, const ModelMatrix& matrix)
    : frame_(frame), matrix_(matrix), rows_(matrix.columns() + 1) {
  const Partition& kinds = matrix.kinds();
  for (int kind = 0; kind < kinds.classes; ++kind) {
    rows_.add(0, 1);
    for (const Weighted& entry : matrix.row(kind)) rows_.add(entry.index + 1, entry.weight);
    rows_.end_row();
  }
  const std::vector<SparseEntry> products = rows_.products(class_weights(kinds, frame.weights));
  factored_.emplace(rows_.columns(), products);

  // Mostly all columns are plainly independent, but for any that no run has, and a sparse factor shows that.
  std::vector<int> empty;
  for (const auto& [row, column, value] : products) {
    if (row == column && row > 0) (value > 0 ? kept_ : empty).push_back(row - 1);
  }
  if (factor_kept(products)) {
    unseen_ = Matrix(rows_.columns(), static_cast<int>(empty.size()));
    for (int j = 0; j < unseen_.columns; ++j) unseen_(empty[j] + 1, j) = 1;
    return;
  }
  find_dependencies();
  factor_kept(products);
}

/// True when no column comes near to depending on the others.
bool FixedColumns::factor_kept(const std::vector<SparseEntry>& products) {
  is_kept_.assign(rows_.columns(), false);
  is_kept_[0] = true;
  for (const int column : kept_) is_kept_[column + 1] = true;
  std::vector<double> values;
  std::vector<double> diagonal;
  for (const auto& [row, column, value] : products) {
    values.push_back(is_kept_[row] && is_kept_[column] ? value : row == column);
    if (row == column) diagonal.push_back(values.back());
  }
  return factored_->factor(values) &&
         std::ranges::equal(factored_->pivots(), diagonal, [](double left, double all) { return left > 1e-6 * all; });
}

void FixedColumns::find_dependencies() {
  limits::require(limits::parameters, matrix_.columns(),
                  say("Take the factor with the most levels, or the sites, as random."));
  Matrix products = matrix_.products();
  const Matrix means = matrix_.totals(std::vector(frame_.runs(), 1.0));
  const double size = frame_.total_weight();
  std::vector<double> scale;
  for (int j = 0; j < products.columns; ++j) scale.push_back(products(j, j));
  add_to(products, product(means, transposed(means)), -1 / size);
  const Cholesky factored = cholesky(std::move(products), scale, matrix_.term_ends(), frame_.runs() - 1);
  kept_ = factored.pivots;
  std::ranges::sort(kept_);
  const Matrix null_space = factored.null_space();
  unseen_ = Matrix(matrix_.columns() + 1, null_space.columns);
  for (int j = 0; j < null_space.columns; ++j) {
    unseen_(0, j) = -dot(means.cells, null_space.column(j)) / size;
    std::ranges::copy(null_space.column(j), unseen_.cells.begin() + static_cast<std::ptrdiff_t>(j) * unseen_.rows + 1);
  }
}

std::vector<double> FixedColumns::residuals(std::vector<double> values) const {
  const Partition& kinds = matrix_.kinds();
  // The second pass removes the error that forming the products brought in.
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<double> of_kind(kinds.classes);
    for (int run = 0; run < frame_.runs(); ++run) of_kind[kinds.of[run]] += frame_.weight(run) * values[run];
    Matrix totals = rows_.totals(of_kind);
    for (int column = 0; column < totals.rows; ++column) totals(column, 0) *= is_kept_[column];
    of_kind = rows_.times(factored_->solve(totals).cells);
    for (int run = 0; run < frame_.runs(); ++run) values[run] -= of_kind[kinds.of[run]];
  }
  return values;
}

}  // namespace runsheet
