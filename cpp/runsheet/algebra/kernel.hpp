#pragma once

#include <cstddef>

/// The one inner loop of dense products, factorisations and solutions.
///
/// A WebAssembly runtime optimises a function only once it has proved hot, and the larger the function the longer that
/// takes. This loop is optimised within a millisecond or two, where Eigen's was often not before the work was over.
namespace runsheet {

/// A rectangle within a matrix, or its transpose.
template <typename Cell>
struct Window {
  Cell* corner;
  int rows;
  int columns;
  std::ptrdiff_t down;  ///< From a cell to the one below it.
  std::ptrdiff_t across;

  Cell& operator()(int row, int column) const { return corner[row * down + column * across]; }
  Window part(int row, int column, int height, int width) const {
    return {corner + row * down + column * across, height, width, down, across};
  }
  Window transposed() const { return {corner, columns, rows, across, down}; }
  operator Window<const double>() const { return {corner, rows, columns, down, across}; }
};

/// to += sign * a b. Leading and trailing zeros in the rows of `a` and the columns of `b` cost nothing, so triangular
/// matrices need no care. With `lower_only`, cells above the diagonal of `to` are left in no particular state.
void multiply_add(Window<double> to, Window<const double> a, Window<const double> b, double sign,
                  bool lower_only = false);

}  // namespace runsheet
