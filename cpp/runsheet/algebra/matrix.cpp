#include "runsheet/algebra/matrix.hpp"

#include <Eigen/Core>
#include <cmath>
#include <numeric>

#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

Eigen::Map<Eigen::MatrixXd> mapped(Matrix& matrix) { return {matrix.cells.data(), matrix.rows, matrix.columns}; }

Eigen::Map<const Eigen::MatrixXd> mapped(const Matrix& matrix) {
  return {matrix.cells.data(), matrix.rows, matrix.columns};
}

}  // namespace

Matrix::Matrix(int row_count, int column_count) : rows(row_count), columns(column_count) {
  limits::require(limits::matrix_cells, static_cast<double>(rows) * columns,
                  "Use a model with fewer terms, and check that no column of identifiers is taken as a factor.");
  cells.resize(static_cast<std::size_t>(rows) * columns);
}

Matrix::Matrix(std::vector<double> column)
    : rows(static_cast<int>(column.size())), columns(1), cells(std::move(column)) {}

std::vector<int> indices(int first, int end) {
  std::vector<int> result(end - first);
  std::iota(result.begin(), result.end(), first);
  return result;
}

Matrix identity(int size) {
  Matrix result(size, size);
  for (int i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.columns, matrix.rows);
  mapped(result) = mapped(matrix).transpose();
  return result;
}

Matrix pick(const Matrix& matrix, const std::vector<int>& rows, const std::vector<int>& columns) {
  Matrix result(static_cast<int>(rows.size()), static_cast<int>(columns.size()));
  for (int j = 0; j < result.columns; ++j) {
    for (int i = 0; i < result.rows; ++i) result(i, j) = matrix(rows[i], columns[j]);
  }
  return result;
}

Matrix pick_rows(const Matrix& matrix, const std::vector<int>& rows) {
  return pick(matrix, rows, indices(0, matrix.columns));
}

void add_to(Matrix& to, const Matrix& other, double factor) { mapped(to) += factor * mapped(other); }

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows, b.columns);
  if (!result.cells.empty() && a.columns > 0) mapped(result).noalias() += mapped(a) * mapped(b);
  return result;
}

Matrix cross_product(const Matrix& a, const Matrix& b) {
  Matrix result(a.columns, b.columns);
  if (!result.cells.empty() && a.rows > 0) mapped(result).noalias() += mapped(a).transpose() * mapped(b);
  return result;
}

Matrix gram(const Matrix& a) {
  Matrix result(a.columns, a.columns);
  if (a.cells.empty()) return result;
  mapped(result).selfadjointView<Eigen::Lower>().rankUpdate(mapped(a).transpose());
  for (int j = 0; j < a.columns; ++j) {
    for (int i = 0; i < j; ++i) result(i, j) = result(j, i);
  }
  return result;
}

double dot(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  double lost = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double term = a[i] * b[i];
    const double next = sum + term;
    const double taken = next - sum;
    lost += (sum - (next - taken)) + (term - taken);
    sum = next;
  }
  return sum + lost;
}

Matrix solve_lower(const Matrix& lower, Matrix right) {
  if (!right.cells.empty()) mapped(lower).triangularView<Eigen::Lower>().solveInPlace(mapped(right));
  return right;
}

Matrix solve_lower_transposed(const Matrix& lower, Matrix right) {
  if (!right.cells.empty()) mapped(lower).transpose().triangularView<Eigen::Upper>().solveInPlace(mapped(right));
  return right;
}

void update_column(Matrix& square, int first, int end) {
  auto all = mapped(square);
  const int below = square.rows - end;
  for (int j = first; j < end; ++j) {
    if (all(end, j) != 0) all.col(end).tail(below) -= all(end, j) * all.col(j).tail(below);
  }
}

void update_trailing(Matrix& square, int first, int end) {
  auto all = mapped(square);
  const int below = square.rows - end;
  if (below == 0 || first == end) return;
  auto trailing = all.block(end, end, below, below);
  trailing.selfadjointView<Eigen::Lower>().rankUpdate(all.block(end, first, below, end - first), -1);
}

}  // namespace runsheet
