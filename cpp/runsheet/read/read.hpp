#pragma once

#include <string>
#include <vector>

#include "runsheet/read/guess.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// Cells as they lay in a file or on the clipboard, row by row. Rows may differ in length.
using Grid = std::vector<std::vector<std::string>>;

/// What the cells' origin says about a number such as 1.234.
enum class CellOrigin {
  text,        ///< Nothing.
  semicolons,  ///< It may well be a thousand and more.
  numbers,     ///< A workbook or the page's grid: its point is a decimal point.
};

struct TidyTable {
  Table table;
  Remarks remarks;
  std::string blocks;  ///< A column that the layout shows to be blocks, though the tidy table might not.
};

/// Finds the table among titles and notes, works out its layout, and gives one row a run. Nothing is changed or left
/// out without a remark. Refuses only a grid with no data, or one past the limits.
TidyTable read_grid(Grid grid, CellOrigin origin = CellOrigin::text, const Answers& answers = {});

/// Tidies numbers, missing marks and levels where they stand: rows, columns and names stay as they are.
TidyTable tidy_cells(Table table, const Answers& answers = {});

}  // namespace runsheet
