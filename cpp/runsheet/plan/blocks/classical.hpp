#pragma once

#include <vector>

#include "runsheet/plan/blocks/balanced.hpp"

namespace runsheet {

/// Every construction known here that has the size: a balanced design if there is one, and otherwise lattices, the
/// duals of lattices and of balanced designs, and group-divisible and triangular designs.
std::vector<Allocation> classical_designs(const BlockSize& size);

/// Squares whose rows and columns are two orthogonal groupings each, taken in turn; a square after a square.
Allocation lattice_squares(int side, int squares);

}  // namespace runsheet
