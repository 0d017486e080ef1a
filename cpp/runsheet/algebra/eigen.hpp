#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include "runsheet/algebra/matrix.hpp"

/// Eigen's view of a Matrix. Eigen is slow to compile, so only this room's sources include this file.
namespace runsheet {

using DenseView = Eigen::Ref<Eigen::MatrixXd>;
using ConstDenseView = Eigen::Ref<const Eigen::MatrixXd>;

inline Eigen::Map<Eigen::MatrixXd> view(Matrix& matrix) { return {matrix.cells.data(), matrix.rows, matrix.columns}; }

inline Eigen::Map<const Eigen::MatrixXd> view(const Matrix& matrix) {
  return {matrix.cells.data(), matrix.rows, matrix.columns};
}

/// These replace `right` by lower^-1 right, and by lower'^-1 right.
void substitute_forward(const ConstDenseView& lower, DenseView right);
void substitute_backward(const ConstDenseView& lower, DenseView right);

}  // namespace runsheet
