#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/read/read.hpp"

/// The steps of reading: grid -> HeadedGrid -> DraftTable -> tidy table.
namespace runsheet {

using GridRow = std::vector<std::string>;

/// A rectangle of cells with its headings, free of titles, notes and empty rows and columns.
struct HeadedGrid {
  GridRow headings;  ///< As wide as the body; all empty when there is no heading line.
  GridRow spanning;  ///< The line above the headings, or none.
  Grid body;
  std::vector<int> lines;  ///< Where each row of the body was in the file, from 1.
  int last_filled = -1;    ///< The last column whose labels were written once for several rows.
  bool has_lists = false;  ///< Its rows were made from cells that list several values, so a row is no unit.

  int width() const { return static_cast<int>(headings.size()); }
  const std::string& heading_over(int at) const {
    return headings[at].empty() && !spanning.empty() ? spanning[at] : headings[at];
  }
  /// The heading in quotes, or else the column's number.
  Message heading_in_words(int at) const {
    return headings[at].empty() ? verbatim(std::to_string(at + 1)) : say("\"{text}\"", headings[at]);
  }
};

/// One row a run, with the cells still as they were typed.
struct DraftTable {
  Table table;
  std::vector<int> lines;                             ///< Each row's line in the file; empty when there is no file.
  std::map<std::string, std::vector<int>> own_lines;  ///< Of the columns whose cells came from other lines.
  std::map<std::string, std::string> units;           ///< What was taken off the numbers of each column.
  std::string stacked;                                ///< The column that was made of a wide sheet's headings, if any.
  std::string row_units;  ///< The column that names that sheet's rows, where each row is a pair or a block.

  /// Records a problem with some cells of a column.
  void point_out(CellProblem problem, Dialogue& dialogue) const;
};

/// A map or square whose cells each hold a label and a value, such as A=24. Empty when the grid is not one.
std::optional<DraftTable> read_field_map(const Grid& grid, Dialogue& dialogue);

HeadedGrid find_sheet(Grid grid, Dialogue& dialogue);

/// Gives a table of means a row for each group, and a column for each statistic. True when the sheet is one.
bool arrange_summaries(HeadedGrid& sheet, Dialogue& dialogue);

/// Gives each of the traits that are stacked in one column a column of its own.
void spread_traits(DraftTable& draft, Dialogue& dialogue);

/// The names of rows and of columns in a corner cell such as "Batch \ Operator". Either may be empty.
std::pair<std::string, std::string> corner_names(const std::string& corner);

/// Gives every column one convention for decimals, empties the missing marks, and points out text among numbers.
/// Says which columns hold numbers.
std::vector<bool> tidy_numbers(DraftTable& draft, CellOrigin origin, Dialogue& dialogue);

/// Points out text in a column of numbers, unless it may be a level like any other, as Control is among doses.
void point_out_text(const DraftTable& draft, const Column& column, Dialogue& dialogue);

/// Points out the gaps in columns of labels, on rows that have results.
void point_out_unlabelled(const DraftTable& draft, const std::vector<bool>& holds_numbers, Dialogue& dialogue);

/// Empties the cells of a column of numbers that hold a mark such as NA, or a code such as 9999.
void empty_missing_marks(Column& column, Dialogue& dialogue);

/// Gives a run that narrowly missed a factor's setting the level that was meant.
void mend_missed_settings(DraftTable& draft, Dialogue& dialogue);

/// Merges the spellings of a level, and points out those that may be slips.
void tidy_worded_levels(const DraftTable& draft, Column& column, Dialogue& dialogue);

/// Merges the ways in which one number is written, unless they are codes such as 10 and 010, or 1.1 and 1.10.
void settle_equal_numbers(const DraftTable& draft, Column& column, Dialogue& dialogue);

/// True for a column that the user has made a response, a covariate or a slope.
bool is_asked_as_values(const std::string& column, const Dialogue& dialogue);

/// Turns a column of labels such as (1), a, ab or N1P2 into a column for each factor.
void expand_coded_labels(DraftTable& draft, Dialogue& dialogue);

/// Gives a lone column of 2^k values the factors of Yates's standard order.
void add_standard_order(DraftTable& draft, Dialogue& dialogue);

}  // namespace runsheet
