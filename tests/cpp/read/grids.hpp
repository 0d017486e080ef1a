#pragma once

#include <string>
#include <vector>

#include "runsheet/core/text.hpp"
#include "runsheet/read/read.hpp"

namespace runsheet {

/// From lines whose cells are parted by bars.
inline Grid grid_of(const std::string& lines) {
  Grid grid;
  for (const std::string& line : split(lines, '\n')) grid.push_back(split(line, '|'));
  return grid;
}

inline TidyTable read_lines(const std::string& lines, const Answers& answers = {}) {
  return read_grid(grid_of(lines), CellOrigin::text, answers);
}

/// The names and then each row, with bars between cells and spaces between rows.
inline std::string written(const Table& table) {
  std::string result = join(column_names(table), "|");
  for (int row = 0; row < row_count(table); ++row) {
    for (const Column& column : table.columns)
      result += (&column == table.columns.data() ? " " : "|") + column.cells[row];
  }
  return result;
}

inline std::string read_as(const std::string& lines, const Answers& answers = {}) {
  return written(read_lines(lines, answers).table);
}

/// The names and the first rows, written as above, and then how many rows there are.
inline std::string read_start(const std::string& lines, const Answers& answers = {}) {
  const Table table = read_lines(lines, answers).table;
  return text(written(select_rows(table, {0, 1})), " of ", row_count(table));
}

inline std::vector<std::string> keys_of(const std::vector<Guess>& guesses) {
  std::vector<std::string> keys;
  for (const Guess& guess : guesses) keys.push_back(guess.key);
  return keys;
}

}  // namespace runsheet
