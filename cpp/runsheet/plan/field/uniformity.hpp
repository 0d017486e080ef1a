#pragma once

#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// What one way of blocking would have left as error, had the ground carried an experiment.
struct Blocking {
  Message name;
  bool from_column = false;  ///< It is one of the table's columns, and `name` is that column's.
  int block_size = 0;        ///< The most treatments that it could hold once each.
  int df = 0;
  double ms = 0;
  double efficiency = 0;  ///< The mean square with no blocks, over this one.
};

/// Compares blockings of a grid of untreated plots (Yates, 1937, section 8b): no blocks, every rectangle that tiles the
/// grid, rows and columns together, Latin squares side by side, and each other column that groups the plots. The
/// smallest mean square comes first. Refuses a table whose plots are not located in one field.
std::vector<Blocking> compare_blockings(const Table& table, const std::string& response);

}  // namespace runsheet
