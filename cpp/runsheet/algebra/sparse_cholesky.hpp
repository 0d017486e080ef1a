#pragma once

#include <memory>
#include <vector>

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {

struct SparseEntry {
  int row;
  int column;
  double value;
};

/// The factor of any sparse positive definite matrix. The ordering that keeps it sparse is found once, and serves for
/// every matrix with the same pattern.
class SparseCholesky {
 public:
  /// `pattern` has each place of the lower triangle once, and every diagonal entry. Its values are not read.
  SparseCholesky(int size, const std::vector<SparseEntry>& pattern);
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;
  ~SparseCholesky();

  /// Takes a value for each entry of the pattern. False when the matrix is not positive definite, as rounding can leave
  /// it.
  bool factor(const std::vector<double>& values);

  double log_determinant() const;
  Matrix solve(const Matrix& right) const;

  /// For each column c, c' times the inverse times c.
  std::vector<double> inverse_forms(const Matrix& columns) const;

  /// The inverse at each entry of the pattern, by Takahashi's recurrence.
  std::vector<double> selected_inverse() const;
  std::vector<double> inverse_diagonal() const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace runsheet
