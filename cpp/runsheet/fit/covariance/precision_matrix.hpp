#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runsheet/algebra/sparse_cholesky.hpp"
#include "runsheet/fit/covariance/structure.hpp"

namespace runsheet {

/// A structure's precision Q at some values of its parameters.
class PrecisionMatrix {
 public:
  explicit PrecisionMatrix(const CovarianceStructure& structure);

  const CovarianceStructure& structure() const { return *structure_; }

  /// False where they make no covariance matrix.
  bool move_to(std::span<const double> at);

  const std::vector<double>& values() const { return precision_.values; }
  /// The derivative of the values in a direction among the parameters.
  std::vector<double> values_along(std::span<const double> direction) const;
  /// The derivatives by each parameter of a weighted sum of the values.
  std::vector<double> slopes_of(std::span<const double> weights) const;

  double log_determinant() const;
  /// The derivatives of that by each value.
  std::vector<double> determinant_weights() const;
  /// The derivatives of x' Q x by each value.
  std::vector<double> square_weights(std::span<const double> x) const;

  /// The lower triangle of the matrix that has these values on the pattern.
  std::vector<SparseEntry> entries(std::span<const double> values) const;
  std::vector<double> times(std::span<const double> x) const;
  /// A column for each parameter: the derivative of Q, times x.
  Matrix derivatives_times(std::span<const double> x) const;
  /// x' Q^-1 x
  Matrix covariance_form(Matrix x) const;

 private:
  const CovarianceStructure* structure_;
  Precision precision_;
  std::optional<SparseCholesky> factored_;  ///< Unless it is diagonal.
  std::vector<int> counts_;                 ///< Where it is diagonal, the places that each value fills.
};

}  // namespace runsheet
