#include "runsheet/fit/matrix/sparse_rows.hpp"

#include <algorithm>

#include "runsheet/core/limits.hpp"

namespace runsheet {

void SparseRows::end_row() {
  starts_.push_back(entries_.size());
  limits::require(limits::matrix_cells, static_cast<double>(entries_.size()), say("Fit a model with fewer terms."));
}

std::vector<double> SparseRows::times(std::span<const double> coefficients) const {
  std::vector<double> values(rows());
  for (int index = 0; index < rows(); ++index) {
    for (const Weighted& entry : row(index)) values[index] += entry.weight * coefficients[entry.index];
  }
  return values;
}

Matrix SparseRows::totals(std::span<const double> values) const {
  Matrix totals(columns_, 1);
  for (int index = 0; index < rows(); ++index) {
    for (const Weighted& entry : row(index)) totals.cells[entry.index] += entry.weight * values[index];
  }
  return totals;
}

std::vector<SparseEntry> SparseRows::products(std::span<const double> weights) const {
  if (by_column_.empty()) {
    by_column_.resize(columns_);
    for (int index = 0; index < rows(); ++index) {
      for (const Weighted& entry : row(index)) by_column_[entry.index].push_back({index, entry.weight});
    }
  }
  std::vector<SparseEntry> result;
  std::vector<std::size_t> place(columns_);
  std::vector<int> seen_in(columns_, -1);
  for (int column = 0; column < columns_; ++column) {
    const auto entry_at = [&](int other) -> double& {
      if (seen_in[other] != column) {
        seen_in[other] = column;
        place[other] = result.size();
        result.push_back({other, column, 0});
      }
      return result[place[other]].value;
    };
    entry_at(column);
    for (const Weighted& own : by_column_[column]) {
      const double weight = weights.empty() ? own.weight : own.weight * weights[own.index];
      for (const Weighted& entry : row(own.index)) {
        if (entry.index >= column) entry_at(entry.index) += weight * entry.weight;
      }
    }
  }
  return result;
}

std::vector<double> SparseRows::inverse_forms(const SparseCholesky& factored,
                                              std::span<const double> column_scale) const {
  constexpr int batch_size = 128;
  std::vector<double> forms;
  for (int first = 0; first < rows(); first += batch_size) {
    Matrix batch(columns_, std::min(batch_size, rows() - first));
    for (int j = 0; j < batch.columns; ++j) {
      for (const Weighted& entry : row(first + j)) batch(entry.index, j) = entry.weight * column_scale[entry.index];
    }
    for (const double form : factored.inverse_forms(batch)) forms.push_back(form);
  }
  return forms;
}

}  // namespace runsheet
