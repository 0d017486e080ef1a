#pragma once

#include <span>
#include <vector>

#include "runsheet/algebra/sparse_cholesky.hpp"
#include "runsheet/fit/estimates.hpp"

namespace runsheet {

/// A matrix with few entries in each row.
class SparseRows {
 public:
  explicit SparseRows(int columns = 0) : columns_(columns) {}

  int rows() const { return static_cast<int>(starts_.size()) - 1; }
  int columns() const { return columns_; }
  std::span<const Weighted> row(int index) const {
    return std::span(entries_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
  }

  /// A column's entries, each with its row. No more rows may be added.
  std::span<const Weighted> column(int index) const;

  /// To the row that is being made.
  void add(int column, double value) { entries_.push_back({column, value}); }
  /// Refuses a matrix that has grown too large.
  void end_row();

  /// X coefficients
  std::vector<double> times(std::span<const double> coefficients) const;
  Matrix times(const Matrix& coefficients) const;
  /// X' values
  Matrix totals(std::span<const double> values) const;
  Matrix totals(const Matrix& values) const;
  /// The lower triangle of X'W X, with every diagonal entry. No weights are weights of 1, and whatever the weights, the
  /// entries come in one order.
  std::vector<SparseEntry> products(std::span<const double> weights = {}) const;
  /// For each row x, x' times the inverse of a matrix times x.
  std::vector<double> inverse_forms(const SparseCholesky& factored) const;

 private:
  int columns_;
  std::vector<std::size_t> starts_{0};
  std::vector<Weighted> entries_;
  mutable std::vector<std::vector<Weighted>> by_column_;
};

}  // namespace runsheet
