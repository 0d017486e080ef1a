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

Matrix SparseRows::times(const Matrix& coefficients) const {
  Matrix values(rows(), coefficients.columns);
  for (int j = 0; j < values.columns; ++j) std::ranges::copy(times(coefficients.column(j)), &values(0, j));
  return values;
}

Matrix SparseRows::totals(const Matrix& values) const {
  Matrix result(columns_, values.columns);
  for (int j = 0; j < values.columns; ++j) std::ranges::copy(totals(values.column(j)).cells, &result(0, j));
  return result;
}

std::span<const Weighted> SparseRows::column(int index) const {
  if (by_column_.empty()) {
    by_column_.resize(columns_);
    for (int own = 0; own < rows(); ++own) {
      for (const Weighted& entry : row(own)) by_column_[entry.index].push_back({own, entry.weight});
    }
  }
  return by_column_[index];
}

std::vector<SparseEntry> SparseRows::products(std::span<const double> weights) const {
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
    for (const Weighted& own : this->column(column)) {
      const double weight = weights.empty() ? own.weight : own.weight * weights[own.index];
      for (const Weighted& entry : row(own.index)) {
        if (entry.index >= column) entry_at(entry.index) += weight * entry.weight;
      }
    }
  }
  return result;
}

std::vector<double> SparseRows::inverse_forms(const SparseCholesky& factored) const {
  std::vector<SparseEntry> entries;
  entries.reserve(entries_.size());
  for (int index = 0; index < rows(); ++index) {
    for (const Weighted& entry : row(index)) entries.push_back({entry.index, index, entry.weight});
  }
  return factored.inverse_forms(entries, rows());
}

}  // namespace runsheet
