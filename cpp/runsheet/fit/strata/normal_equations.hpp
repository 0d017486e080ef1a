#pragma once

#include <vector>

#include "runsheet/algebra/cholesky.hpp"

namespace runsheet {

/// What some equations say about one term once other columns are eliminated.
struct TermInformation {
  Matrix factor;            ///< A row for each of the term's columns, a column for each df; F F' is the information.
  std::vector<int> pivots;  ///< The rows of `factor` that make a lower triangle.
  double ss = 0;

  int df() const { return factor.columns; }
};

struct EquationsSize {
  double columns;
  double rank;

  bool goes_by_inverse(double before, double own) const;
  /// Roughly the multiplications in `NormalEquations::after`, for so many columns.
  double work_after(double before, double own) const;
};

/// The treatment sums of squares and products in one stratum.
class NormalEquations {
 public:
  NormalEquations(Matrix products, std::vector<double> scale, std::vector<int> term_ends, int df);

  const Matrix& products() const { return products_; }
  const Cholesky& factored() const { return factored_; }
  const Matrix& inverse() const;

  int sequential_df(int term) const;

  /// The term after all earlier ones. `whitened` is the right-hand side after `factored().forward`.
  TermInformation in_order(int term, const Matrix& whitened) const;

  /// The columns `own` after the columns `before`, both sorted.
  TermInformation after(const std::vector<int>& before, const std::vector<int>& own, const Matrix& totals) const;
  EquationsSize size() const { return {1.0 * products_.rows, 1.0 * factored_.rank()}; }

 private:
  struct Reduced;
  Reduced reduce_by_inverse(const std::vector<int>& before, const Matrix& totals) const;

  Matrix products_;
  std::vector<double> scale_;
  std::vector<int> term_ends_;
  int df_;
  Cholesky factored_;
  mutable Matrix inverse_;
};

/// The harmonic mean of the canonical efficiency factors: the information in a stratum relative to that with no blocks.
double efficiency_factor(const TermInformation& in_stratum, const TermInformation& unblocked);

}  // namespace runsheet
