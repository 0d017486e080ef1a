#include "runsheet/algebra/eigenvalues.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet {

Spectrum symmetric_spectrum(Matrix matrix) {
  const int size = matrix.rows;
  Matrix vectors = identity(size);
  const double negligible = 1e-17 * std::sqrt(sum_of_squares(matrix.cells));
  for (int sweep = 0; sweep < 30; ++sweep) {
    for (int p = 0; p < size; ++p) {
      for (int q = p + 1; q < size; ++q) {
        if (std::abs(matrix(p, q)) <= negligible) continue;
        const double cotangent = (matrix(q, q) - matrix(p, p)) / (2 * matrix(p, q));
        const double tangent = std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::hypot(cotangent, 1.0));
        const double cosine = 1 / std::hypot(tangent, 1.0);
        const auto rotate = [&](double& first, double& second) {
          const double old = first;
          first = cosine * (old - tangent * second);
          second = cosine * (tangent * old + second);
        };
        for (int i = 0; i < size; ++i) rotate(matrix(i, p), matrix(i, q));
        for (int i = 0; i < size; ++i) rotate(matrix(p, i), matrix(q, i));
        for (int i = 0; i < size; ++i) rotate(vectors(i, p), vectors(i, q));
      }
    }
  }
  std::vector<int> order = indices(0, size);
  std::ranges::stable_sort(order, {}, [&](int i) { return -matrix(i, i); });
  Spectrum spectrum{{}, pick(vectors, indices(0, size), order)};
  for (int j = 0; j < size; ++j) {
    spectrum.values.push_back(matrix(order[j], order[j]));
    const double largest = std::ranges::max(spectrum.vectors.column(j), {}, [](double x) { return std::abs(x); });
    for (int i = 0; i < size; ++i) spectrum.vectors(i, j) *= std::copysign(1.0, largest);
  }
  return spectrum;
}

}  // namespace runsheet
