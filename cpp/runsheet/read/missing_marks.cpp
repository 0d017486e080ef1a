// Marks and codes that stand for a missing number.
#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/margins.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// 99, -999, 9999.0, 999.9, 8888 and the like.
bool looks_like_code(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  if (cell.size() < 2 || (cell[0] != '9' && cell[0] != '8')) return false;
  const std::string_view whole = cell.substr(0, cell.find('.'));
  const std::string_view fraction = cell.substr(std::min(cell.size(), whole.size() + 1));
  const auto is_all = [](std::string_view digits, char digit) {
    return digits.find_first_not_of(digit) == std::string_view::npos;
  };
  return whole.size() >= (cell[0] == '9' ? 2 : 4) && is_all(whole, cell[0]) &&
         (is_all(fraction, '0') || is_all(fraction, cell[0]));
}

/// Those that no other value comes near, or that alone are negative.
std::vector<std::string> codes_in(const Column& column) {
  std::vector<std::string> codes;
  for (const std::string& cell : column.cells) {
    if (looks_like_code(cell) && !has(codes, cell) && parse_number(cell)) codes.push_back(cell);
  }
  if (codes.empty()) return {};
  CellTally others;
  bool are_whole = true;
  for (const std::string& cell : column.cells) {
    const std::optional<double> value = parse_number(cell);
    if (!value || looks_like_code(cell)) continue;
    others.add(*value);
    are_whole = are_whole && *value == std::floor(*value);
  }
  // Entry 999 is a check.
  const Sense sense = sense_of(column.name);
  const bool are_labels = are_whole && (sense == Sense::treatment || sense == Sense::run_order || is_grouping(sense));
  std::erase_if(codes, [&](const std::string& code) {
    const double value = *parse_number(code);
    if (others.count > 0 && value < 0 && others.low >= 0) return false;
    const double gap = std::max(value - others.high, others.low - value);
    const bool is_far = gap > 3 * (others.high - others.low) && gap > std::abs(value) / 2;
    return are_labels || others.count < 4 || others.low == others.high || !is_far;
  });
  return codes;
}

void empty_unless_refused(Column& column, const std::vector<std::string>& marks, Doubt doubt, std::string_view key,
                          Message message, Dialogue& dialogue) {
  const Guess guess{text(key, column.name),
                    std::move(message),
                    {{"yes", say("Take them as missing")}, {"no", say("Keep them as typed")}},
                    "yes"};
  if (dialogue.settle(doubt, guess) == "no") return;
  for (std::string& cell : column.cells) {
    if (has(marks, cell)) cell.clear();
  }
}

}  // namespace

void empty_missing_marks(Column& column, Dialogue& dialogue) {
  std::vector<std::string> marks;
  Messages quoted;
  int count = 0;
  for (const std::string& cell : column.cells) {
    if (cell.empty() || (cell.back() >= '0' && cell.back() <= '9') || !is_missing_mark(cell, true)) continue;
    ++count;
    if (has(marks, cell)) continue;
    marks.push_back(cell);
    quoted.push_back(say("\"{text}\"", cell));
  }
  if (count > 0) {
    empty_unless_refused(column, marks, Doubt::repair, "missing:",
                         say("Column \"{column}\" has {count, plural, one {# cell} other {# cells}} marked {marks}.",
                             column.name, count, and_list(quoted)),
                         dialogue);
  }
  if (const std::vector<std::string> codes = codes_in(column); !codes.empty()) {
    empty_unless_refused(column, codes, Doubt::question, "missing-code:",
                         say("Column \"{column}\" has values of {codes}, unlike all its others. Do they stand for "
                             "missing results?",
                             column.name, and_list(codes)),
                         dialogue);
  }
}

}  // namespace runsheet
