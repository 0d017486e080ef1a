#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runsheet/table/table.hpp"

namespace runsheet {

/// A numeric column, as its first value and differences from it that are taken exactly in decimal, so that constant
/// leading digits cost no accuracy. The origin is 0 for values of very different sizes.
struct Numbers {
  double origin = 0;
  std::vector<double> offsets;  ///< NaN for an empty cell.
  double step = 0;              ///< The place of the last digit recorded: 0.1 for 90.6.

  double operator[](std::size_t row) const { return origin + offsets[row]; }
};

/// A finite decimal such as -1.5e3, and nothing else.
std::optional<double> parse_number(std::string_view cell);

/// True when some cell is a number and the others are numbers or empty.
bool is_numeric(const Column& column);

/// Refuses a cell that is neither a number nor empty, naming its row.
Numbers as_numbers(const Column& column);

}  // namespace runsheet
