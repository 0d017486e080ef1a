#pragma once

#include <vector>

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {

struct Spectrum {
  std::vector<double> values;  ///< Largest first.
  Matrix vectors;              ///< A unit column for each, with its largest entry positive.
};

/// Of a small symmetric matrix, by Jacobi's rotations.
Spectrum symmetric_spectrum(Matrix matrix);

}  // namespace runsheet
