#pragma once

#include <vector>

#include "runsheet/core/random.hpp"

namespace runsheet {

/// A symbol, from 0 to side - 1, for each cell of a square, row after row.
using Square = std::vector<int>;

/// Ways of grouping the cells so that any two groups of different ways share one cell: the rows, the columns, and then
/// mutually orthogonal Latin squares. Gives `wanted` of them if it can.
///
/// A prime power has side + 1. Other sides have as many as the least of their prime powers (MacNeish), and at least
/// 3; those of 10, 14, ... 30 have 4, by Bose, Shrikhande and Parker's method of differences.
std::vector<Square> orthogonal_groupings(int side, int wanted);

/// Drawn from all Latin squares of the side, by Jacobson and Matthews's (1996) Markov chain.
Square random_latin_square(int side, Random& random);

}  // namespace runsheet
