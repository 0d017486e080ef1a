// Cells that stand for several: merged labels and headings, ditto marks, and lists of values.
#include <algorithm>

#include "runsheet/read/names.hpp"
#include "runsheet/read/series.hpp"
#include "runsheet/read/sheet_lines.hpp"

namespace runsheet {
namespace {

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
    const Guess guess{
        text("fill:", name),
        say("Column {column} has a label only on the first row of each group.", sheet.heading_in_words(at)),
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
  int labels = sheet.width();
  for (const GridRow& row : sheet.body) {
    for (int at = 1; at < sheet.width(); ++at) {
      if (rough_value(row[at]) || listed_values(row[at]).size() < 2) continue;
      ++lists;
      labels = std::min(labels, at);
    }
  }
  // A column of single numbers before the first list may still be results.
  const auto holds_results = [&](int at) {
    const Sense sense = sense_of(sheet.headings[at]);
    const bool is_in_series = !heading_pattern(sheet.headings[at]).empty();
    return is_value(sheet.body[0][at]) && (is_in_series || sense == Sense::unknown || sense == Sense::response);
  };
  while (lists > 0 && labels > 1 && holds_results(labels - 1)) --labels;
  if (2 * lists <= sheet.body.size() * (sheet.width() - labels)) return;
  // A lone column of lists beside several others is more likely a code, such as a plot's row and column.
  if (labels > 1 && labels + 1 == sheet.width() && sense_of(sheet.headings.back()) != Sense::response) return;
  HeadedGrid spread{.headings = sheet.headings, .spanning = sheet.spanning, .has_lists = true};
  for (std::size_t row = 0; row < sheet.body.size(); ++row) {
    const std::size_t first = spread.body.size();
    for (int at = labels; at < sheet.width(); ++at) {
      std::vector<std::string> values = listed_values(sheet.body[row][at]);
      if (values.empty()) values = {sheet.body[row][at]};
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (first + i == spread.body.size()) {
          std::copy_n(sheet.body[row].begin(), labels, spread.body.emplace_back(sheet.width()).begin());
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

void write_out_shared_cells(HeadedGrid& sheet, Dialogue& dialogue) {
  fill_across(sheet, dialogue);
  fill_down(sheet, dialogue);
  spread_listed_values(sheet, dialogue);
}

}  // namespace runsheet
