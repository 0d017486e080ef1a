#pragma once

#include <optional>
#include <vector>

#include "runsheet/fit/matrix/model_matrix.hpp"
#include "runsheet/fit/matrix/sparse_rows.hpp"

namespace runsheet {

/// The mean and the treatment columns by themselves: which are independent, and least squares on those.
class FixedColumns {
 public:
  /// It keeps references to both.
  FixedColumns(const Frame& frame, const ModelMatrix& matrix);

  /// The independent treatment columns, in order.
  const std::vector<int>& kept() const { return kept_; }
  /// Directions among the mean and the treatment columns that the runs do not see.
  const Matrix& unseen() const { return unseen_; }

  std::vector<double> residuals(std::vector<double> values) const;

 private:
  bool factor_kept(const std::vector<SparseEntry>& products);
  void find_dependencies();

  const Frame& frame_;
  const ModelMatrix& matrix_;
  SparseRows rows_;  ///< One for each kind of run, with the mean first.
  std::optional<SparseCholesky> factored_;
  std::vector<int> kept_;
  std::vector<bool> is_kept_;  ///< With the mean first.
  Matrix unseen_;
};

}  // namespace runsheet
