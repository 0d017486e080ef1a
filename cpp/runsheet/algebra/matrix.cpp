#include "runsheet/algebra/matrix.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "runsheet/algebra/eigen.hpp"
#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

/// From a column on, an inverse is that of the factor's last rows and columns alone. Taking so many columns at a time
/// saves two thirds of the work.
constexpr int band = 48;

/// Empty unless the matrix is large and nearly all zeros, as incidences are, and will be used often enough.
std::optional<Eigen::SparseMatrix<double>> sparse_form(const Matrix& matrix, int uses) {
  if (matrix.cells.size() < 4096 || uses < 16) return {};
  if (16 * std::ranges::count(matrix.cells, 0.0) < 15 * std::ssize(matrix.cells)) return {};
  return Eigen::SparseMatrix<double>(view(matrix).sparseView());
}

void mirror_lower(Matrix& square) { view(square).triangularView<Eigen::StrictlyUpper>() = view(square).transpose(); }

}  // namespace

Matrix::Matrix(int row_count, int column_count) : rows(row_count), columns(column_count) {
  limits::require(limits::matrix_cells, static_cast<double>(rows) * columns,
                  say("Use a model with fewer terms, and check that no column of identifiers is taken as a factor."));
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
  view(result).diagonal().setOnes();
  return result;
}

Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.columns, matrix.rows);
  view(result) = view(matrix).transpose();
  return result;
}

Matrix pick(const Matrix& matrix, const std::vector<int>& rows, const std::vector<int>& columns) {
  Matrix result(static_cast<int>(rows.size()), static_cast<int>(columns.size()));
  view(result) = view(matrix)(rows, columns);
  return result;
}

Matrix pick_rows(const Matrix& matrix, const std::vector<int>& rows) {
  return pick(matrix, rows, indices(0, matrix.columns));
}

Matrix rows_between(const Matrix& matrix, int first, int end) {
  Matrix rows(end - first, matrix.columns);
  if (!rows.cells.empty()) view(rows) = view(matrix).middleRows(first, rows.rows);
  return rows;
}

void add_to(Matrix& to, const Matrix& other, double factor) { view(to) += factor * view(other); }

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows, b.columns);
  if (result.cells.empty() || a.columns == 0) return result;
  if (const auto right = sparse_form(b, a.rows)) {
    view(result).noalias() += view(a) * *right;
  } else if (const auto left = sparse_form(a, b.columns)) {
    view(result).noalias() += *left * view(b);
  } else {
    view(result).noalias() += view(a) * view(b);
  }
  return result;
}

Matrix cross_product(const Matrix& a, const Matrix& b) {
  Matrix result(a.columns, b.columns);
  if (result.cells.empty() || a.rows == 0) return result;
  if (const auto left = sparse_form(a, b.columns)) {
    view(result).noalias() += left->transpose() * view(b);
  } else if (&a == &b) {
    view(result).selfadjointView<Eigen::Lower>().rankUpdate(view(a).transpose());
    mirror_lower(result);
  } else {
    view(result).noalias() += view(a).transpose() * view(b);
  }
  return result;
}

Matrix gram(const Matrix& a) { return cross_product(a, a); }

Matrix symmetric_product(const Matrix& a, const Matrix& b) {
  Matrix result(a.columns, a.columns);
  if (a.cells.empty()) return result;
  view(result).triangularView<Eigen::Lower>() += view(a).transpose() * view(b);
  mirror_lower(result);
  return result;
}

Matrix quadratic_form(const Matrix& symmetric, const Matrix& a) { return symmetric_product(a, product(symmetric, a)); }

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

void substitute_forward(const ConstDenseView& lower, DenseView right) {
  if (right.size() == 0) return;
  if (right.cols() == 1) return lower.triangularView<Eigen::Lower>().solveInPlace(right.col(0));
  lower.triangularView<Eigen::Lower>().solveInPlace(right);
}

void substitute_backward(const ConstDenseView& lower, DenseView right) {
  if (right.size() == 0) return;
  if (right.cols() == 1) return lower.transpose().triangularView<Eigen::Upper>().solveInPlace(right.col(0));
  lower.transpose().triangularView<Eigen::Upper>().solveInPlace(right);
}

Matrix solve_lower(const Matrix& lower, Matrix right) {
  substitute_forward(view(lower), view(right));
  return right;
}

Matrix solve_lower_transposed(const Matrix& lower, Matrix right) {
  substitute_backward(view(lower), view(right));
  return right;
}

Matrix inverse_from_factor(const Matrix& lower) {
  Matrix inverse = identity(lower.rows);
  for (int first = 0; first < lower.rows; first += band) {
    const int left = lower.rows - first;
    const auto columns = view(inverse).block(first, first, left, std::min(band, left));
    substitute_forward(view(lower).bottomRightCorner(left, left), columns);
    substitute_backward(view(lower).bottomRightCorner(left, left), columns);
  }
  mirror_lower(inverse);
  return inverse;
}

double trace_of_inverse(const Matrix& lower) {
  double trace = 0;
  for (int first = 0; first < lower.rows; first += band) {
    Matrix columns(lower.rows - first, std::min(band, lower.rows - first));
    view(columns).diagonal().setOnes();
    substitute_forward(view(lower).bottomRightCorner(columns.rows, columns.rows), view(columns));
    trace += view(columns).squaredNorm();
  }
  return trace;
}

}  // namespace runsheet
