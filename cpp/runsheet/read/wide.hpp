#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "runsheet/read/draft.hpp"
#include "runsheet/read/margins.hpp"
#include "runsheet/read/series.hpp"

/// Sheets with several results on a row: their shape, then their layout, and then a row for each result.
namespace runsheet {

/// What the first rows of a column look like.
struct ColumnLook {
  int filled = 0;
  bool values = false;  ///< Mostly numbers.
  bool unique = false;  ///< No cell repeats.
  bool constant = false;
  bool design = false;   ///< Few levels, each repeated about equally, or coded settings.
  bool ordered = false;  ///< Round numbers that rise all the way down.
  bool counts = false;   ///< 1, 2, 3, ...
  bool steady = false;   ///< It goes up or down in equal steps.
  double low = 0;
  double high = 0;
  double size = 0;  ///< The mean absolute value.
};

/// What each column and row would be, if the sheet were stacked.
struct WideShape {
  std::vector<int> rows;  ///< Those that are not margins.
  std::vector<SheetMargin> margin_rows;
  std::vector<ColumnLook> looks;      ///< Of every column.
  std::vector<int> values;            ///< The columns to stack.
  std::vector<HeadingSeries> series;  ///< That of the values, if any, and then other traits taken at the same times.
  std::vector<int> labels;            ///< The columns that describe a row.
  std::vector<int> rivals;            ///< Those of them that may instead be the results.
  std::vector<SheetMargin> margin_columns;
  std::vector<int> derived;  ///< Worked out from the values in some other way, as a gain is.
  std::vector<int> remarks;
  bool headed = false;
};

/// `by_sums` allows margins that have no such name.
WideShape shape_of(const HeadedGrid& sheet, std::vector<SheetMargin> margin_rows, bool by_sums,
                   const Dialogue& dialogue);

/// True when some column gives every row a label of its own.
bool has_own_labels(const HeadedGrid& sheet, const WideShape& shape);

/// The answer to the key "layout".
std::string settle_layout(const HeadedGrid& sheet, const WideShape& shape, Dialogue& dialogue);

/// For each run, its row and column in the sheet.
using SheetPlaces = std::vector<std::pair<int, int>>;

/// Compares each stated total or mean with the cells. A slip in one cell shows in its row and its column alike.
void check_margins(const HeadedGrid& sheet, const WideShape& shape, const SheetPlaces& places, CellOrigin origin,
                   Dialogue& dialogue);

/// Stacks a two-way table, repeated measures, replicate columns or a column for each group, and checks any margins.
/// Empty when the sheet already has one row a run.
std::optional<DraftTable> stack_wide_sheet(const HeadedGrid& sheet, const std::vector<SheetMargin>& margin_rows,
                                           CellOrigin origin, Dialogue& dialogue);

}  // namespace runsheet
