#pragma once

#include <vector>

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {

struct Spectrum {
  std::vector<double> values;  ///< Largest first.
  Matrix vectors;              ///< A unit column for each, with its largest entry positive.
};

Spectrum symmetric_spectrum(const Matrix& matrix);

}  // namespace runsheet
