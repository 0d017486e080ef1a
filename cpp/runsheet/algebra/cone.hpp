#pragma once

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {

/// True when the column `target` is a sum of the generators, each times a number that is not negative. It is found by
/// Lawson and Hanson's least squares.
bool lies_in_cone(const Matrix& generators, const Matrix& target);

}  // namespace runsheet
