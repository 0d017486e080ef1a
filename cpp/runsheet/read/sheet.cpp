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

/// Lines such as "Block II" that head the rows under them become a column.
void take_captions(HeadedGrid& sheet, Dialogue& dialogue) {
  if (sheet.width() < 2) return;
  const auto is_caption = [&](std::size_t row) {
    if (filled_cells(sheet.body[row]) != 1) return false;
    const IndexedName parts = split_index(row_text(sheet.body[row]));
    return !parts.index.empty() && is_grouping(sense_of(parts.stem));
  };
  if (sheet.body.empty() || !is_caption(0)) return;
  const std::string name = split_index(row_text(sheet.body[0])).stem;
  std::vector<bool> captions;
  std::string current;
  for (std::size_t row = 0; row < sheet.body.size(); ++row) {
    captions.push_back(is_caption(row));
    if (captions.back()) current = split_index(row_text(sheet.body[row])).index;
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
  const auto stem_of = [&](const GridRow& row) {
    const IndexedName parts = filled_cells(row) == 1 ? split_index(row_text(row)) : IndexedName{};
    return parts.index.empty() || !is_grouping(sense_of(parts.stem)) ? std::string() : parts.stem;
  };
  for (std::size_t row = 0; row + 3 < body.size() && filled_cells(body[row]) == 1; ++row) {
    const std::string stem = stem_of(body[row]);
    const auto is_another = [&](const GridRow& other) { return stem_of(other) == stem; };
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

/// Merged cells arrive as a label and then gaps, and hand-written tables have ditto marks.
void fill_down(HeadedGrid& sheet, Dialogue& dialogue) {
  Grid& body = sheet.body;
  const auto is_ditto = [](std::string_view cell) {
    if (cell.empty() || (cell[0] > '\'' && cell[0] <= '~')) return false;
    return cell == "\"" || cell == "〃" || cell == "''" || cell == "”";
  };
  std::vector<int> gaps(sheet.width());
  for (const GridRow& row : body) {
    for (int at = 0; at < sheet.width(); ++at) gaps[at] += row[at].empty() || is_ditto(row[at]);
  }
  for (int at = 0; at + 1 < sheet.width(); ++at) {
    const Sense sense = sense_of(sheet.headings[at]);
    const bool fuller_follows = *std::min_element(gaps.begin() + at + 1, gaps.end()) < gaps[at];
    if (3 * gaps[at] < body.size() || body[0][at].empty() || !fuller_follows || sense <= Sense::response) continue;
    std::vector<int> lengths;
    for (const GridRow& row : body) {
      if (!row[at].empty() && !is_ditto(row[at])) lengths.push_back(0);
      if (!lengths.empty()) ++lengths.back();
    }
    if (lengths.empty()) continue;
    // One short column of values beside longer ones has all its gaps at the end.
    const auto alone = static_cast<std::size_t>(std::ranges::count(lengths, 1));
    const bool regular = std::ranges::count(lengths, lengths[0]) + 1 >= lengths.size() && lengths[0] > 1;
    const bool labels = sense != Sense::unknown || !rough_value(body[0][at]) || at == 0;
    if (lengths.size() < 2 || !(regular || (labels && 3 * alone <= lengths.size()))) continue;
    const std::string name = sheet.headings[at].empty() ? text(at + 1) : sheet.headings[at];
    const Guess guess{text("fill:", name),
                      say("Column \"{column}\" has a label only on the first row of each group.", name),
                      {{"yes", say("Fill the labels down")}, {"no", say("Leave the gaps")}},
                      "yes"};
    if (dialogue.settle(labels ? Doubt::repair : Doubt::question, guess) == "no") continue;
    sheet.last_filled = at;
    for (std::size_t row = 1; row < body.size(); ++row) {
      if (body[row][at].empty() || is_ditto(body[row][at])) body[row][at] = body[row - 1][at];
    }
  }
}

/// Headings that are merged over several columns each leave the same gap after them.
void fill_across(HeadedGrid& sheet, Dialogue& dialogue) {
  std::vector<int> spans;
  for (const std::string& heading : sheet.headings) {
    if (!heading.empty()) spans.push_back(0);
    if (!spans.empty()) ++spans.back();
  }
  if (spans.size() < 2 || spans.back() < 2 || spans[spans.size() - 2] != spans.back()) return;
  for (int at = 1; at < sheet.width(); ++at) {
    if (sheet.headings[at].empty()) sheet.headings[at] = sheet.headings[at - 1];
  }
  dialogue.report(say("Each heading spans {count, plural, one {# column} other {# columns}}.", spans.back()));
}

/// The numbers in a cell such as "130, 155" or "34; 40"; none when it holds anything else.
std::vector<std::string> listed_values(std::string cell) {
  if (cell.find_first_of("; ") == std::string::npos) return {};
  std::ranges::replace(cell, ';', ' ');
  std::vector<std::string> values = split(cell, ' ');
  std::erase(values, "");
  for (std::string& value : values) {
    if (value.ends_with(',')) value.pop_back();
    if (!is_value(value)) return {};
  }
  return values;
}

/// A two-way table with several values in a cell gets a row for each.
void spread_listed_values(HeadedGrid& sheet, Dialogue& dialogue) {
  if (sheet.body.size() > rows_sampled || sheet.width() < 2) return;
  std::size_t lists = 0;
  for (const GridRow& row : sheet.body) {
    for (int at = 1; at < sheet.width(); ++at) lists += !rough_value(row[at]) && listed_values(row[at]).size() > 1;
  }
  if (2 * lists <= sheet.body.size() * (sheet.width() - 1)) return;
  HeadedGrid spread{.headings = sheet.headings, .spanning = sheet.spanning, .has_lists = true};
  for (std::size_t row = 0; row < sheet.body.size(); ++row) {
    const std::size_t first = spread.body.size();
    for (int at = 1; at < sheet.width(); ++at) {
      std::vector<std::string> values = listed_values(sheet.body[row][at]);
      if (values.empty()) values = {sheet.body[row][at]};
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (first + i == spread.body.size()) {
          spread.body.emplace_back(sheet.width())[0] = sheet.body[row][0];
          spread.lines.push_back(sheet.lines[row]);
        }
        spread.body[first + i][at] = values[i];
      }
    }
  }
  sheet = std::move(spread);
  dialogue.report(say("Cells that hold several numbers are read as a run for each."));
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
  fill_across(sheet, dialogue);
  fill_down(sheet, dialogue);
  spread_listed_values(sheet, dialogue);
  return sheet;
}

}  // namespace runsheet
