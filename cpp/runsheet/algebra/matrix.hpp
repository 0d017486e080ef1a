#pragma once

#include <span>
#include <vector>

/// Dense matrices, whose arithmetic is Eigen's. Products notice when a large operand is nearly all zeros, and then
/// visit only the rest.
namespace runsheet {

/// Stored column after column.
struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<double> cells;

  Matrix() = default;
  /// Of zeros. Refuses one that is past the limit of size.
  Matrix(int row_count, int column_count);
  /// One column.
  explicit Matrix(std::vector<double> column);

  double& operator()(int row, int column) { return cells[row + static_cast<std::size_t>(column) * rows]; }
  double operator()(int row, int column) const { return cells[row + static_cast<std::size_t>(column) * rows]; }
  std::span<const double> column(int index) const {
    return std::span(cells).subspan(static_cast<std::size_t>(index) * rows, rows);
  }
};

/// first, first + 1, ..., up to but without `end`.
std::vector<int> indices(int first, int end);

Matrix identity(int size);
Matrix transposed(const Matrix& matrix);
Matrix pick(const Matrix& matrix, const std::vector<int>& rows, const std::vector<int>& columns);
Matrix pick_rows(const Matrix& matrix, const std::vector<int>& rows);
Matrix rows_between(const Matrix& matrix, int first, int end);

/// to += factor * other
void add_to(Matrix& to, const Matrix& other, double factor = 1);

/// a b
Matrix product(const Matrix& a, const Matrix& b);
/// a' b
Matrix cross_product(const Matrix& a, const Matrix& b);
/// a' a
Matrix gram(const Matrix& a);

/// a' b, where that is known to be symmetric.
Matrix symmetric_product(const Matrix& a, const Matrix& b);
/// a' symmetric a
Matrix quadratic_form(const Matrix& symmetric, const Matrix& a);

/// With compensation, so that the error does not grow with the length.
double dot(std::span<const double> a, std::span<const double> b);
inline double sum_of_squares(std::span<const double> values) { return dot(values, values); }

/// lower^-1 right, and lower'^-1 right, for a lower triangular matrix.
Matrix solve_lower(const Matrix& lower, Matrix right);
Matrix solve_lower_transposed(const Matrix& lower, Matrix right);

/// (lower lower')^-1
Matrix inverse_from_factor(const Matrix& lower);
/// The trace of that, for half the work.
double trace_of_inverse(const Matrix& lower);

}  // namespace runsheet
