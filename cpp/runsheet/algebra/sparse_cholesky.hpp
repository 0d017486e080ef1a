#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {

struct SparseEntry {
  int row;
  int column;
  double value;
};

/// S x, and x' S x, for the symmetric matrix whose lower triangle has these entries.
Matrix symmetric_times(std::span<const SparseEntry> lower, const Matrix& x);
Matrix symmetric_form(std::span<const SparseEntry> lower, const Matrix& x);

/// The factor L of any sparse positive definite matrix. The ordering that keeps it sparse is found once, and serves for
/// every matrix with the same pattern, in every copy.
class SparseCholesky {
 public:
  /// `pattern` has each place of the lower triangle once, and every diagonal entry. Its values are not read.
  SparseCholesky(int size, const std::vector<SparseEntry>& pattern);

  /// Takes a value for each entry of the pattern. False when the matrix is not positive definite, as rounding can leave
  /// it.
  bool factor(const std::vector<double>& values);

  /// Roughly the multiplications in that.
  double work() const;

  /// For each column, what those that are eliminated before it leave of its diagonal.
  std::vector<double> pivots() const;
  double log_determinant() const;

  Matrix solve(const Matrix& right) const;
  /// Whitens: the products of the result's columns are those of `right` through the inverse.
  Matrix forward(const Matrix& right) const;
  /// Undoes `forward`, so that independent values of variance 1 get the matrix as their covariance.
  Matrix from_white(const Matrix& white) const;

  /// The inverse at each entry of the pattern, by Takahashi's recurrence.
  std::vector<double> selected_inverse() const;

  /// For each column c of a sparse matrix, c' times the inverse times c. The entries come column by column. It needs no
  /// solution where all of a column's rows meet in the pattern.
  std::vector<double> inverse_forms(std::span<const SparseEntry> entries, int columns) const;

 private:
  struct Plan;
  /// A lower triangle on the factor's pattern: the sparse columns, and the dense ones after them.
  struct Triangle {
    std::vector<double> head;
    Matrix tail;

    double& at(int spot) { return spot >= 0 ? head[spot] : tail.cells[-1 - spot]; }
  };

  Matrix in_factor_order(const Matrix& right) const;
  Matrix in_given_order(const Matrix& by_place) const;
  void substitute(Matrix& by_place, bool is_backward_too) const;
  Triangle& inverse() const;

  std::shared_ptr<const Plan> plan_;
  Triangle factor_;
  mutable std::shared_ptr<Triangle> inverse_;
};

}  // namespace runsheet
