#pragma once

#include <vector>

#include "runsheet/algebra/matrix.hpp"

/// Plain loops, whose rounding is the same on every platform, so that a seeded search takes the same steps everywhere.
namespace runsheet {

/// to += factor * from
inline void add_scaled(double* to, const double* from, double factor, int size) {
  for (int i = 0; i < size; ++i) to[i] += factor * from[i];
}

inline double plain_dot(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

inline void multiply_into(std::vector<double>& result, const Matrix& matrix, const std::vector<double>& vector) {
  result.assign(matrix.rows, 0);
  for (int j = 0; j < matrix.columns; ++j) {
    if (vector[j] != 0) add_scaled(result.data(), matrix.column(j).data(), vector[j], matrix.rows);
  }
}

}  // namespace runsheet
