#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"

/// The lines of a sheet whose table is still being found.
namespace runsheet {

inline constexpr std::size_t rows_sampled = 200;

inline int filled_cells(const GridRow& row) {
  return static_cast<int>(std::ranges::count_if(row, [](const std::string& cell) { return !cell.empty(); }));
}

inline int number_cells(const GridRow& row) {
  return static_cast<int>(
      std::ranges::count_if(row, [](const std::string& cell) { return rough_value(cell).has_value(); }));
}

inline std::string row_text(GridRow row) {
  std::erase(row, "");
  return join(row, " ");
}

/// Removes the rows that the test picks, by their index, and gives their lines in the file.
std::vector<std::string> take_rows(HeadedGrid& sheet, const auto& is_picked) {
  std::vector<bool> picked;
  for (std::size_t row = 0; row < sheet.body.size(); ++row) picked.push_back(is_picked(row));
  std::vector<std::string> lines;
  std::size_t kept = 0;
  for (std::size_t row = 0; row < picked.size(); ++row) {
    if (picked[row]) {
      lines.push_back(text(sheet.lines[row]));
      continue;
    }
    std::swap(sheet.body[kept], sheet.body[row]);
    sheet.lines[kept++] = sheet.lines[row];
  }
  sheet.body.resize(kept);
  sheet.lines.resize(kept);
  return lines;
}

/// Moves the lines of headings, units and descriptions out of the body, with any that repeat them further down.
void take_headings(HeadedGrid& sheet, Dialogue& dialogue);

/// Gives each row its own labels, each column its own heading, and each listed value its own row.
void write_out_shared_cells(HeadedGrid& sheet, Dialogue& dialogue);

}  // namespace runsheet
