#include "runsheet/algebra/eigenvalues.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "runsheet/algebra/eigen.hpp"

namespace runsheet {

Spectrum symmetric_spectrum(const Matrix& matrix) {
  const int size = matrix.rows;
  Spectrum spectrum{{}, Matrix(size, size)};
  if (size == 0) return spectrum;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver{Eigen::MatrixXd(view(matrix))};
  view(spectrum.vectors) = solver.eigenvectors().rowwise().reverse();
  for (int j = 0; j < size; ++j) {
    spectrum.values.push_back(solver.eigenvalues()[size - 1 - j]);
    const double largest = std::ranges::max(spectrum.vectors.column(j), {}, [](double x) { return std::abs(x); });
    view(spectrum.vectors).col(j) *= std::copysign(1.0, largest);
  }
  return spectrum;
}

}  // namespace runsheet
