#include <algorithm>
#include <utility>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/read/sheet_lines.hpp"

namespace runsheet {
namespace {

/// Takes off the titles, comments and notes: lines at either end that are much emptier than the table's, and wordy.
void trim_prose(HeadedGrid& sheet, Dialogue& dialogue) {
  const Grid& body = sheet.body;
  std::vector<int> counts;
  for (std::size_t row = 0; row < body.size(); row += 1 + body.size() / rows_sampled)
    counts.push_back(filled_cells(body[row]));
  std::ranges::sort(counts);
  const int usual = counts[counts.size() * 2 / 3];
  const auto is_prose = [&](std::size_t row, bool above) {
    const GridRow& cells = body[row];
    const std::string& first = *std::ranges::find_if(cells, [](const std::string& cell) { return !cell.empty(); });
    const int filled = filled_cells(cells);
    if (first.starts_with('#') && first.size() > 1 && !is_value(first) && (filled < usual || first[1] == ' '))
      return true;
    if (is_value(first) || usual < 2) return false;
    if (filled == 1)
      return above || first.find_first_of(" :*") != std::string::npos || body[row - 1][0].empty() ||
             sheet.lines[row] > sheet.lines[row - 1] + 1;
    return filled < usual && (first.ends_with(':') || (number_cells(cells) == 0 && first.size() > 30));
  };
  std::size_t top = 0;
  while (top + 2 < body.size() && is_prose(top, true)) ++top;
  // Lines of details, such as "Site, Rothamsted", that an empty line parts from a wider table.
  for (std::size_t row = top; row + 2 < body.size() && row < 30 && 3 * filled_cells(body[row]) <= 2 * usual; ++row) {
    if (sheet.lines[row + 1] > sheet.lines[row] + 1 && filled_cells(body[row + 1]) >= usual - 1 &&
        number_cells(body[row + 1]) == 0) {
      top = row + 1;
    }
  }
  // A lone word over the later columns spans them.
  if (top > 0 && filled_cells(body[top - 1]) == 1 && body[top - 1][0].empty() && row_text(body[top - 1]).size() < 40)
    --top;
  std::size_t end = body.size();
  while (end > top + 2 && is_prose(end - 1, false)) --end;
  if (top == 0 && end == body.size()) return;

  std::vector<std::string> lines;
  for (std::size_t row = 0; row < body.size(); ++row) {
    if (row < top || row >= end) lines.push_back(text(sheet.lines[row]));
  }
  const Guess guess{"titles",
                    say("{count, plural, one {Line {lines} is} other {Lines {lines} are}} outside the table.",
                        lines.size(), and_list(lines, 6)),
                    {{"skip", say("Skip titles and notes")}, {"keep", say("Read them as part of the table")}},
                    "skip"};
  if (dialogue.settle(Doubt::repair, guess) == "skip")
    take_rows(sheet, [&](std::size_t row) { return row < top || row >= end; });
}

void drop_empty_columns(HeadedGrid& sheet) {
  const std::size_t width = sheet.body[0].size();
  std::vector<bool> used(width);
  for (std::size_t at = 0; at < width; ++at) {
    used[at] = std::ranges::any_of(sheet.body, [&](const GridRow& row) { return !row[at].empty(); });
  }
  for (std::size_t at = 0; at < sheet.headings.size(); ++at) used[at] = used[at] || !sheet.headings[at].empty();
  if (!has(used, false)) return;
  const auto close_up = [&](GridRow& row) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < row.size(); ++at) {
      if (used[at]) std::swap(row[kept++], row[at]);
    }
    row.resize(kept);
  };
  std::ranges::for_each(sheet.body, close_up);
  close_up(sheet.headings);
  close_up(sheet.spanning);
}

/// The parts of a line such as "Block II"; empty for any other line.
IndexedName caption_of(const GridRow& row) {
  const IndexedName parts = filled_cells(row) == 1 ? split_index(row_text(row)) : IndexedName{};
  return !parts.index.empty() && is_grouping(sense_of(parts.stem)) ? parts : IndexedName{};
}

/// Lines such as "Block II" that head the rows under them become a column.
void take_captions(HeadedGrid& sheet, Dialogue& dialogue) {
  if (sheet.width() < 2 || sheet.body.empty()) return;
  const std::string name = caption_of(sheet.body[0]).stem;
  if (name.empty()) return;
  std::vector<bool> captions;
  std::string current;
  for (std::size_t row = 0; row < sheet.body.size(); ++row) {
    const std::string index = caption_of(sheet.body[row]).index;
    captions.push_back(!index.empty());
    if (captions.back()) current = index;
    sheet.body[row].insert(sheet.body[row].begin(), current);
  }
  sheet.headings.insert(sheet.headings.begin(), name);
  if (!sheet.spanning.empty()) sheet.spanning.insert(sheet.spanning.begin(), "");
  const std::vector<std::string> lines = take_rows(sheet, [&](std::size_t row) { return captions[row]; });
  dialogue.report(
      say("{count, plural, one {Line {lines} is} other {Lines {lines} are}} read as the \"{name}\" of the rows below.",
          lines.size(), and_list(lines, 6), name));
}

/// A caption over the first of several like tables belongs under their headings, as the later ones are.
void lower_first_caption(HeadedGrid& sheet) {
  Grid& body = sheet.body;
  for (std::size_t row = 0; row + 3 < body.size() && filled_cells(body[row]) == 1; ++row) {
    const std::string stem = caption_of(body[row]).stem;
    const auto is_another = [&](const GridRow& other) { return caption_of(other).stem == stem; };
    if (stem.empty() || std::none_of(body.begin() + row + 1, body.end(), is_another)) continue;
    if (number_cells(body[row + 1]) > 0) {
      // Not prose: names of columns.
      body.insert(body.begin() + row, GridRow(body[row].size(), "Column"));
      sheet.lines.insert(sheet.lines.begin() + row, sheet.lines[row]);
    } else {
      std::swap(body[row], body[row + 1]);
      std::swap(sheet.lines[row], sheet.lines[row + 1]);
    }
    return;
  }
}

}  // namespace

HeadedGrid find_sheet(Grid grid, Dialogue& dialogue) {
  HeadedGrid sheet;
  sheet.body.reserve(grid.size());
  std::size_t width = 0;
  for (std::size_t row = 0; row < grid.size(); ++row) {
    while (!grid[row].empty() && grid[row].back().empty()) grid[row].pop_back();
    if (grid[row].empty()) continue;
    width = std::max(width, grid[row].size());
    sheet.body.push_back(std::move(grid[row]));
    sheet.lines.push_back(static_cast<int>(row) + 1);
  }
  if (sheet.body.empty()) throw Error(say("There are no data here. Paste a table, or open a file that holds one."));
  limits::require(limits::columns, static_cast<double>(width), say("Delete the columns that are not used."));
  limits::require(limits::table_cells, static_cast<double>(width) * static_cast<double>(sheet.body.size()),
                  say("Delete the columns that are not used."));
  for (GridRow& row : sheet.body) row.resize(width);
  drop_empty_columns(sheet);
  lower_first_caption(sheet);
  trim_prose(sheet, dialogue);
  drop_empty_columns(sheet);
  if (sheet.body.size() == 1 && number_cells(sheet.body[0]) > 1) {
    for (const std::string& cell : GridRow(std::exchange(sheet.body, {})[0])) sheet.body.push_back({cell});
    sheet.lines.resize(sheet.body.size(), sheet.lines[0]);
    dialogue.report(say("The one row of values is read as a column."));
  }
  take_headings(sheet, dialogue);
  take_captions(sheet, dialogue);
  if (sheet.body.empty()) return sheet;
  drop_empty_columns(sheet);
  write_out_shared_cells(sheet, dialogue);
  return sheet;
}

}  // namespace runsheet
