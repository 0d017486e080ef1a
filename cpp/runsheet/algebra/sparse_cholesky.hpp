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

/// Factors of S G S + D for one sparse symmetric G and any diagonal S and D that make it positive definite. The
/// ordering that keeps the factor sparse is found once.
class SparseCholesky {
 public:
  /// `lower` is the lower triangle of G, each place once, with every diagonal entry.
  SparseCholesky(int size, const std::vector<SparseEntry>& lower);
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;
  ~SparseCholesky();

  /// False when rounding leaves the matrix not positive definite.
  bool factor(const std::vector<double>& scale, const std::vector<double>& diagonal);

  double log_determinant() const;
  Matrix solve(const Matrix& right) const;

  /// For each column c, c' times the inverse times c.
  std::vector<double> inverse_forms(const Matrix& columns) const;

  /// The diagonal of the inverse, by Takahashi's recurrence on the factor's own pattern.
  std::vector<double> inverse_diagonal() const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace runsheet
