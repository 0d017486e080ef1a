// Tells a sheet's headings from its runs.
#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/read/names.hpp"
#include "runsheet/read/sheet_lines.hpp"

namespace runsheet {
namespace {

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

}  // namespace

std::pair<std::string, std::string> corner_names(const std::string& corner) {
  std::size_t at = corner.find('\\');
  if (at == std::string::npos && corner.find_first_of("([") == std::string::npos) at = corner.find('/');
  if (at == std::string::npos) return {corner, ""};
  return {std::string(trim(corner.substr(0, at))), std::string(trim(corner.substr(at + 1)))};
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

}  // namespace runsheet
