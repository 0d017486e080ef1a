#pragma once

#include <string>
#include <vector>

#include "runsheet/table/partition.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// A column taken as labels. Levels sort by number, alone or after one stem (V1, V2), else low before high where the
/// words say so, else in order of appearance. Cells that are the same number, such as 1 and 1.0, are one level.
/// But codes such as 10 and 010 are two, and a factor that has both is not numeric.
struct Factor {
  std::string name;
  std::vector<std::string> levels;
  std::vector<double> values;  ///< Of the levels, when all are numbers; otherwise empty.
  Partition runs;              ///< Its classes are the levels, in order.
};

/// Of the given rows only (from 0). An empty cell is a level called "".
Factor as_factor(const Column& column, const std::vector<int>& rows);
Factor as_factor(const Column& column);

/// The listed levels first, as listed, and then the others as they were. Numbers keep their own order.
Factor in_order(Factor factor, const std::vector<std::string>& order);

}  // namespace runsheet
