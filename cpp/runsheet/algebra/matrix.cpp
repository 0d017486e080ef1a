#include "runsheet/algebra/matrix.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "runsheet/algebra/kernel.hpp"
#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

/// A product with fewer columns than this does not repay copying the other matrix.
constexpr int few_columns = 3;

Window<double> window(Matrix& matrix) { return {matrix.cells.data(), matrix.rows, matrix.columns, 1, matrix.rows}; }

Window<const double> window(const Matrix& matrix) {
  return {matrix.cells.data(), matrix.rows, matrix.columns, 1, matrix.rows};
}

// These small loops stay out of line for the reason that kernel.hpp gives.

[[gnu::noinline]] void add_multiple(double* __restrict to, const double* __restrict from, double factor, int count) {
  for (int i = 0; i < count; ++i) to[i] += factor * from[i];
}

[[gnu::noinline]] double plain_dot(const double* a, const double* b, int count) {
  std::array<double, 4> sums{};
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    for (int lane = 0; lane < 4; ++lane) sums[lane] += a[i + lane] * b[i + lane];
  }
  for (; i < count; ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/// The cells that are not 0, column after column.
struct Nonzeros {
  struct Cell {
    int row;
    int column;
    double value;
  };
  std::vector<Cell> cells;

  [[gnu::noinline]] void take(const Matrix& matrix, int column) {
    for (int row = 0; const double value : matrix.column(column)) {
      if (value != 0) cells.push_back({row, column, value});
      ++row;
    }
  }

  /// to += the matrix times `from`.
  [[gnu::noinline]] void times(const double* from, double* to) const {
    for (const Cell& cell : cells) to[cell.row] += cell.value * from[cell.column];
  }

  /// The same for its transpose.
  [[gnu::noinline]] void transposed_times(const double* from, double* to) const {
    for (const Cell& cell : cells) to[cell.column] += cell.value * from[cell.row];
  }
};

/// Empty unless the matrix is large and nearly all zeros, as incidences are, and will be used often enough.
std::optional<Nonzeros> sparse_form(const Matrix& matrix, int uses) {
  if (matrix.cells.size() < 4096 || uses < 16) return {};
  Nonzeros found;
  for (int column = 0; column < matrix.columns; ++column) {
    found.take(matrix, column);
    if (found.cells.size() > matrix.cells.size() / 16) return {};
  }
  return found;
}

constexpr int small_triangle = 16;
constexpr int columns_abreast = 8;

/// For a small triangle, whose own columns are too short to repay a loop along them.
[[gnu::noinline]] void substitute_abreast(Window<const double> lower, Window<double> right) {
  std::array<std::array<double, columns_abreast>, small_triangle> solved;
  for (int i = 0; i < lower.rows; ++i) {
    std::array<double, columns_abreast> row;
    for (int k = 0; k < columns_abreast; ++k) row[k] = right(i, k);
    for (int j = 0; j < i; ++j) {
      const double entry = lower(i, j);
      for (int k = 0; k < columns_abreast; ++k) row[k] -= solved[j][k] * entry;
    }
    const double diagonal = lower(i, i);
    for (int k = 0; k < columns_abreast; ++k) right(i, k) = solved[i][k] = row[k] == 0 ? 0 : row[k] / diagonal;
  }
}

/// Replaces `right` by lower^-1 right.
void substitute_forward(Window<const double> lower, Window<double> right) {
  const int size = lower.rows;
  if (size <= small_triangle || right.columns < few_columns) {
    int column = 0;
    for (; column + columns_abreast <= right.columns && size > 0; column += columns_abreast) {
      substitute_abreast(lower, right.part(0, column, size, columns_abreast));
    }
    for (; column < right.columns; ++column) {
      for (int j = 0; j < size; ++j) {
        double* const value = &right(j, column);
        if (*value != 0) add_multiple(value + 1, &lower(j, j) + 1, -(*value /= lower(j, j)), size - j - 1);
      }
    }
    return;
  }
  const int half = size / 8 * 4;
  const Window<double> top = right.part(0, 0, half, right.columns);
  const Window<double> rest = right.part(half, 0, size - half, right.columns);
  substitute_forward(lower.part(0, 0, half, half), top);
  multiply_add(rest, lower.part(half, 0, size - half, half), top, -1);
  substitute_forward(lower.part(half, half, size - half, size - half), rest);
}

/// Replaces `right` by lower'^-1 right.
void substitute_backward(Window<const double> lower, Window<double> right) {
  const int size = lower.rows;
  if (size <= small_triangle || right.columns < few_columns) {
    for (int column = 0; column < right.columns; ++column) {
      for (int j = size - 1; j >= 0; --j) {
        double* const value = &right(j, column);
        *value = (*value - plain_dot(value + 1, &lower(j, j) + 1, size - j - 1)) / lower(j, j);
      }
    }
    return;
  }
  const int half = size / 8 * 4;
  const Window<double> top = right.part(0, 0, half, right.columns);
  const Window<double> rest = right.part(half, 0, size - half, right.columns);
  substitute_backward(lower.part(half, half, size - half, size - half), rest);
  multiply_add(top, lower.part(half, 0, size - half, half).transposed(), rest, -1);
  substitute_backward(lower.part(0, 0, half, half), top);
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
  // In bands, so that neither matrix is crossed with a long stride.
  constexpr int band = 16;
  for (int first = 0; first < matrix.columns; first += band) {
    const int end = std::min(first + band, matrix.columns);
    for (int i = 0; i < matrix.rows; ++i) {
      for (int j = first; j < end; ++j) result(j, i) = matrix(i, j);
    }
  }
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

Matrix rows_between(const Matrix& matrix, int first, int end) {
  Matrix rows(end - first, matrix.columns);
  auto next = rows.cells.begin();
  for (int j = 0; j < matrix.columns; ++j) next = std::copy_n(matrix.column(j).begin() + first, rows.rows, next);
  return rows;
}

void add_to(Matrix& to, const Matrix& other, double factor) {
  for (std::size_t i = 0; i < to.cells.size(); ++i) to.cells[i] += factor * other.cells[i];
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows, b.columns);
  if (result.cells.empty() || a.columns == 0) return result;
  if (b.columns < few_columns) {
    for (int j = 0; j < b.columns; ++j) {
      for (int k = 0; k < b.rows; ++k) add_multiple(&result(0, j), a.column(k).data(), b(k, j), a.rows);
    }
  } else if (const std::optional<Nonzeros> right = sparse_form(b, a.rows)) {
    for (const auto& [k, j, value] : right->cells) add_multiple(&result(0, j), a.column(k).data(), value, a.rows);
  } else if (const std::optional<Nonzeros> left = sparse_form(a, b.columns)) {
    for (int j = 0; j < b.columns; ++j) left->times(b.column(j).data(), &result(0, j));
  } else {
    multiply_add(window(result), window(a), window(b), 1);
  }
  return result;
}

Matrix cross_product(const Matrix& a, const Matrix& b) {
  Matrix result(a.columns, b.columns);
  if (result.cells.empty() || a.rows == 0) return result;
  if (std::min(a.columns, b.columns) < few_columns) {
    for (int j = 0; j < b.columns; ++j) {
      for (int i = 0; i < a.columns; ++i) result(i, j) = plain_dot(a.column(i).data(), b.column(j).data(), a.rows);
    }
  } else if (const std::optional<Nonzeros> left = sparse_form(a, b.columns)) {
    for (int j = 0; j < b.columns; ++j) left->transposed_times(b.column(j).data(), &result(0, j));
  } else {
    // The product of a matrix with itself is symmetric.
    multiply_add(window(result), window(a).transposed(), window(b), 1, &a == &b);
    for (int j = 0; j < result.columns && &a == &b; ++j) {
      for (int i = 0; i < j; ++i) result(i, j) = result(j, i);
    }
  }
  return result;
}

Matrix gram(const Matrix& a) { return cross_product(a, a); }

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
  substitute_forward(window(lower), window(right));
  return right;
}

Matrix solve_lower_transposed(const Matrix& lower, Matrix right) {
  substitute_backward(window(lower), window(right));
  return right;
}

void update_column(Matrix& square, int first, int end) {
  for (int j = first; j < end; ++j) {
    if (square(end, j) != 0) add_multiple(&square(end, end), &square(end, j), -square(end, j), square.rows - end);
  }
}

void update_trailing(Matrix& square, int first, int end) {
  const int below = square.rows - end;
  if (below == 0) return;
  const Window<double> panel = window(square).part(end, first, below, end - first);
  multiply_add(window(square).part(end, end, below, below), panel, panel.transposed(), -1, true);
}

}  // namespace runsheet
