#pragma once

#include <limits>
#include <vector>

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {

/// The Cholesky factor of a matrix of sums of squares and products, over those of its columns that are independent.
struct Cholesky {
  std::vector<int> pivots;     ///< The independent columns, in the order taken.
  std::vector<int> rank_ends;  ///< The rank reached at the end of each group.
  Matrix lower;                ///< The factor's rows for the pivots.
  std::vector<int> aliased;    ///< The other columns.
  Matrix aliased_rows;         ///< The factor's rows for those.

  int rank() const { return static_cast<int>(pivots.size()); }
  int size() const { return static_cast<int>(pivots.size() + aliased.size()); }

  /// Whitens: the squares of a column of the result add up to right' G^- right.
  Matrix forward(const Matrix& right) const;
  /// From whitened values to coefficients, which are 0 for the aliased columns.
  Matrix backward(Matrix whitened) const;
  Matrix solve(const Matrix& right) const { return backward(forward(right)); }

  /// A generalised inverse.
  Matrix inverse() const;
  /// One column for each aliased column, with a 1 in its place.
  Matrix null_space() const;
  /// F, with a row for every column in its own place, such that F F' is the matrix.
  Matrix factor() const;
};

/// The one place where rank is decided. A column is aliased when the earlier ones leave less than 1e-9 of its `scale`,
/// which is its sum of squares before anything was taken out; so no change of units changes a rank. Groups of
/// consecutive columns are taken in order, and within a group the column with the largest share left goes first.
/// No `group_ends` make one group, no `scale` takes the diagonal, and `most` is a known bound on the rank.
Cholesky cholesky(Matrix products, std::vector<double> scale = {}, std::vector<int> group_ends = {},
                  int most = std::numeric_limits<int>::max());

}  // namespace runsheet
