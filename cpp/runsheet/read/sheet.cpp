#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"

namespace runsheet {
namespace {

constexpr std::size_t rows_sampled = 200;

int filled_cells(const GridRow& row) {
  return static_cast<int>(std::ranges::count_if(row, [](const std::string& cell) { return !cell.empty(); }));
}

int number_cells(const GridRow& row) {
  return static_cast<int>(
      std::ranges::count_if(row, [](const std::string& cell) { return rough_value(cell).has_value(); }));
}

std::string row_text(GridRow row) {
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

/// Minitab's C1, C2-T and Design-Expert's Factor 1, Response 1, which stand above the real names.
bool is_package_line(const GridRow& row) {
  return std::ranges::all_of(row, [](std::string cell) {
    if (cell.ends_with("-T") || cell.ends_with("-D")) cell.resize(cell.size() - 2);
    const IndexedName parts = split_index(cell);
    // Not prose: words that are recognised in the data.
    const bool generic =
        parts.stem == "C" || parts.stem == "Factor" || parts.stem == "Response" || parts.stem == "Component";
    return cell.empty() || cell == "↓" || (generic && !parts.index.empty());
  });
}

/// Headings that are numbers, such as 1 2 3 or 15 70 125, rise steadily and are unlike the values under them.
bool is_series_of_levels(const Grid& body, std::size_t row, std::size_t from) {
  std::vector<double> values;
  int unlike = 0;
  for (std::size_t at = from; at < body[row].size() && margin_of(body[row][at]) == TableMargin::none; ++at) {
    const std::optional<double> value = rough_value(body[row][at]);
    if (!value && values.size() > 2 && !body[row][at].empty()) break;
    if (!value || (!values.empty() && *value <= values.back())) return false;
    values.push_back(*value);
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (std::size_t below = row + 1; below < std::min(body.size(), rows_sampled); ++below) {
      const std::optional<double> other = rough_value(body[below][at]);
      if (other) low = std::min(low, *other), high = std::max(high, *other);
    }
    unlike += *value < low - (high - low) / 2 || *value > high + (high - low) / 2;
  }
  if (values.size() < 2) return false;
  const bool counts = values[0] == 1 && values.back() == static_cast<double>(values.size());
  if (3 * unlike <= 2 * values.size()) return counts && values.size() > 3;
  return counts || (values.size() > 2 && body.size() > row + 3);
}

bool is_heading_line(const Grid& body, std::size_t row) {
  if (row + 1 >= body.size()) return number_cells(body[row]) == 0;
  int words_over_values = 0;
  int values = 0;
  int recurring = 0;
  int values_below = 0;
  for (std::size_t at = 0; at < body[row].size(); ++at) {
    const std::string& cell = body[row][at];
    int numbers = 0;
    int words = 0;
    bool recurs = false;
    for (std::size_t below = row + 1; below < std::min(body.size(), rows_sampled); ++below) {
      const std::string& other = body[below][at];
      if (!other.empty()) ++(is_value(other) || other == "+" ? numbers : words);
      recurs = recurs || (other == cell && body[below] != body[row]);
    }
    values_below += numbers > words;
    if (cell.empty()) continue;
    const bool is_number = is_value(cell) || cell == "+";
    values += is_number;
    recurring += recurs && !is_number;
    words_over_values += !is_number && numbers > words && mended_number(cell).empty() && !is_control_word(cell);
  }
  if (values == 0) return words_over_values > 0 || recurring == 0;
  const std::string& corner = body[row][0];
  const bool names_rows = !rough_value(corner) && split_index(corner).index.empty() && recurring == 0 &&
                          (sense_of(corner) != Sense::unknown || corner.find('\\') != std::string::npos);
  const auto first_number =
      std::ranges::find_if(body[row], [](const std::string& cell) { return rough_value(cell).has_value(); });
  const std::size_t labels = first_number - body[row].begin();
  return words_over_values > 0 || names_rows || (corner.empty() && !body[row + 1][0].empty() && values_below > 1) ||
         is_series_of_levels(body, row, recurring == 0 ? labels : std::min<std::size_t>(labels, 1));
}

/// A second line of headings holds only units, or nothing over the columns that have none.
bool is_units_line(const GridRow& row, const GridRow& above, const GridRow& below) {
  const auto is_unit = [](const std::string& cell) {
    return cell.starts_with('(') || cell.starts_with('[') || scan_number("1 " + cell).has_value();
  };
  if (number_cells(row) > 0) return false;
  for (std::size_t at = 0; at < row.size(); ++at) {
    if (!row[at].empty() && !is_dash(row[at]) && (above[at].empty() || !(row[at][0] == '(' || is_value(below[at]))))
      return false;
  }
  return row[0].empty() || is_dash(row[0]) || 2 * std::ranges::count_if(row, is_unit) >= filled_cells(row);
}

/// A line with words over every column of numbers, and none of the labels that the runs have.
bool is_description_line(const Grid& body, std::size_t row, std::size_t first_run) {
  if (first_run + 1 >= body.size()) return false;
  int described = 0;
  int unlike_labels = 0;
  for (std::size_t at = 0; at < body[row].size(); ++at) {
    const std::string& cell = body[row][at];
    if (cell.empty()) continue;
    std::size_t numbers = 0;
    std::set<std::string_view> words;
    const std::size_t end = std::min(body.size(), rows_sampled);
    for (std::size_t below = first_run; below < end; ++below) {
      if (is_value(body[below][at])) {
        ++numbers;
      } else if (!body[below][at].empty()) {
        words.insert(body[below][at]);
      }
    }
    if (words.contains(cell) || is_control_word(cell)) return false;
    if (numbers <= words.size()) {
      unlike_labels += 2 * words.size() <= end - first_run + 1;
    } else if (is_value(cell) || !mended_number(cell).empty()) {
      return false;
    } else {
      ++described;
    }
  }
  return described > 1 || (described == 1 && unlike_labels > 0);
}

/// Takes the lines of units or descriptions that stand under the headings, from the line `used` on.
void take_subheadings(HeadedGrid& sheet, std::size_t& used, Dialogue& dialogue) {
  constexpr std::size_t most_lines = 3;
  const Grid& body = sheet.body;
  std::size_t first_run = used;
  while (first_run < std::min(body.size(), used + most_lines) && number_cells(body[first_run]) == 0) ++first_run;
  if (first_run == body.size() || number_cells(body[first_run]) == 0) return;
  std::vector<std::string> described;
  std::optional<std::size_t> units;
  std::size_t next = used;
  for (; next < first_run; ++next) {
    if (!units && is_units_line(body[next], sheet.headings, body[first_run]) && is_heading_line(body, next)) {
      units = next;
    } else if (is_description_line(body, next, first_run)) {
      described.push_back(text(sheet.lines[next]));
    } else {
      break;
    }
  }
  if (!described.empty()) {
    const Guess guess{"descriptions",
                      say("{count, plural, one {Line {lines} describes} other {Lines {lines} describe}} the columns.",
                          described.size(), and_list(described)),
                      {{"skip", say("Skip the descriptions")}, {"keep", say("Read them as runs")}},
                      "skip"};
    if (dialogue.settle(Doubt::repair, guess) == "keep") return;
  }
  used = next;
  if (!units) return;
  dialogue.report(say("Line {line} holds units, which join the headings.", sheet.lines[*units]));
  for (int at = 0; at < sheet.width(); ++at) {
    const std::string& unit = body[*units][at];
    if (unit.empty() || is_dash(unit) || dialogue.is_named(sheet.headings[at])) continue;
    sheet.headings[at] += unit[0] == '(' || unit[0] == '[' ? " " + unit : text(" (", unit, ")");
  }
}

void take_headings(HeadedGrid& sheet, Dialogue& dialogue) {
  Grid& body = sheet.body;
  sheet.headings.assign(body[0].size(), "");
  std::size_t used = 0;
  if (body.size() > 2 && is_package_line(body[0]) && number_cells(body[1]) == 0 && is_heading_line(body, 1)) {
    dialogue.report(say("Line {line} only numbers the columns, and is skipped.", sheet.lines[used++]));
  }
  // A spanning line has gaps, and the line under it fills them.
  const auto is_spanning = [&](const GridRow& line, const GridRow& next) {
    if (filled_cells(line) == 1 && line[0].empty() && number_cells(line) == 0 && filled_cells(next) > 2 &&
        !rough_value(next[0])) {
      return true;
    }
    const bool lacks_only_corner = line[0].empty() && filled_cells(line) + 1 == line.size();
    if (!is_heading_line(body, used + 1) || (lacks_only_corner && number_cells(next) > 0)) return false;
    if (number_cells(line) * 2 <= filled_cells(next) && filled_cells(line) < filled_cells(next)) {
      return 3 * filled_cells(line) <= 2 * line.size() || next[0].empty();
    }
    return next[0].empty() && line.size() > 2 && line[2].empty() && !next[2].empty();
  };
  if (used + 2 < body.size() && is_spanning(body[used], body[used + 1])) sheet.spanning = body[used++];
  const bool likely = !sheet.spanning.empty() || is_heading_line(body, used);
  const Guess guess{"headings",
                    likely ? say("Line {line} looks like headings.", sheet.lines[used])
                           : say("Line {line} looks like data, so the columns have no names.", sheet.lines[used]),
                    {{"yes", say("Take it as the headings")}, {"no", say("Take it as data")}},
                    likely ? "yes" : "no"};
  if (dialogue.settle(likely ? Doubt::assumption : Doubt::repair, guess) == "yes") {
    sheet.headings = body[used++];
    // R prints no heading over its row names.
    const bool last_is_full =
        std::all_of(body.begin() + used, body.end(), [](const GridRow& row) { return !row.back().empty(); });
    const bool counts_rows = used + 1 < body.size() && body[used][0] == "1" && body[used + 1][0] == "2";
    const bool starts_series = is_series_of_levels(body, used - 1, 0) || split_index(sheet.headings[0]).index == "1";
    if (sheet.width() > 2 && filled_cells(sheet.headings) == sheet.width() - 1 && sheet.headings.back().empty() &&
        last_is_full && sheet.spanning.empty() && (counts_rows || starts_series || number_cells(sheet.headings) > 1)) {
      const Guess shift{
          "shift",
          say("The line of headings is one cell short."),
          {{"yes", say("The first column has no heading")}, {"no", say("The last column has no heading")}},
          "yes"};
      if (dialogue.settle(Doubt::question, shift) == "yes")
        std::ranges::rotate(sheet.headings, sheet.headings.end() - 1);
    }
    take_subheadings(sheet, used, dialogue);
  }
  const Grid heading_lines(body.begin(), body.begin() + used);
  take_rows(sheet, [&](std::size_t row) { return row < used; });

  const auto repeats = [&](std::size_t row) { return row < body.size() && has(heading_lines, body[row]); };
  const auto is_page_number = [&](std::size_t row) {
    if (sheet.width() < 2 || filled_cells(body[row]) != 1) return false;
    const std::string line = row_text(body[row]);
    // Not prose: words that are recognised in the data.
    return has_word(line, " page pagina seite continued ") || (repeats(row + 1) && !is_grouping(sense_of(line)));
  };
  const std::vector<std::string> lines =
      take_rows(sheet, [&](std::size_t row) { return repeats(row) || is_page_number(row); });
  if (lines.empty()) return;
  dialogue.report(say(
      "{count, plural, one {Line {lines} is} other {Lines {lines} are}} skipped, as repeated headings or page numbers.",
      lines.size(), and_list(lines, 6)));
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
