// Marks and codes that stand for a missing number.
#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/events.hpp"
#include "runsheet/read/margins.hpp"
#include "runsheet/read/vocabulary.hpp"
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

struct MissingCodes {
  std::vector<std::string> codes;
  bool may_be_real = false;  ///< The other values trail so far above their middle that one further out is no surprise.
};

/// Those that no other value comes near, or that alone are negative.
MissingCodes codes_in(const Column& column) {
  std::vector<std::string> codes;
  for (const std::string& cell : column.cells) {
    if (looks_like_code(cell) && !has(codes, cell) && parse_number(cell)) codes.push_back(cell);
  }
  if (codes.empty()) return {};
  CellTally others;
  bool are_whole = true;
  std::vector<double> positive;
  for (const std::string& cell : column.cells) {
    const std::optional<double> value = parse_number(cell);
    if (!value || looks_like_code(cell)) continue;
    others.add(*value);
    if (*value > 0) positive.push_back(*value);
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
  std::ranges::sort(positive);
  const auto is_in_tail = [&](const std::string& code) {
    const double step = *parse_number(code) / others.high;
    // Percentages and scores end at 100, however they trail.
    return others.low >= 0 && others.high > 100 && step > 1 && step < others.high / positive[positive.size() / 2];
  };
  const bool may_be_real = std::ranges::all_of(codes, is_in_tail);
  return {std::move(codes), may_be_real};
}

Guess missing_guess(std::string key, Message seen) {
  return {std::move(key),
          std::move(seen),
          {{"yes", say("Take them as missing")}, {"no", say("Keep them as typed")}},
          "yes"};
}

void empty_marked(Column& column, const std::vector<std::string>& marks) {
  for (std::string& cell : column.cells) {
    if (has(marks, cell)) cell.clear();
  }
}

/// A tally that never says 0 may say it with a dash. Nothing in the column tells that from a lost plot.
bool may_have_dash_for_zero(const Column& column) {
  constexpr double close_to_zero = 3;
  bool has_dash = false;
  bool has_small = false;
  for (const std::string& cell : column.cells) {
    has_dash |= is_dash(cell);
    const std::optional<double> value = parse_number(cell);
    if (value && (*value < 1 || *value != std::floor(*value))) return false;
    has_small |= value && *value <= close_to_zero;
  }
  const CountName name = count_name_of(column.name);
  if (!has_dash || name > CountName::other) return false;
  return has_small || name == CountName::event || name == CountName::things || mentions(column.name, Nuance::count);
}

void settle_marks(Column& column, const std::vector<std::string>& marks, Message seen, Dialogue& dialogue) {
  Guess guess = missing_guess(text("missing:", column.name), std::move(seen));
  const bool may_be_zero = may_have_dash_for_zero(column);
  if (may_be_zero) guess.choices.push_back({"zero", say("Take a dash as a count of 0")});

  const std::string answer = dialogue.settle(may_be_zero ? Doubt::question : Doubt::repair, guess);
  if (answer == "zero") std::ranges::replace_if(column.cells, is_dash, "0");
  if (answer != "no") empty_marked(column, marks);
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
    settle_marks(column, marks,
                 say("Column \"{column}\" has {count, plural, one {# cell} other {# cells}} marked {marks}.",
                     column.name, count, and_list(quoted)),
                 dialogue);
  }
  const auto [codes, may_be_real] = codes_in(column);
  if (codes.empty()) return;
  Guess guess = missing_guess(
      text("missing-code:", column.name),
      say("Column \"{column}\" has values of {codes}, unlike all its others. Do they stand for missing results?",
          column.name, and_list(codes)));
  if (may_be_real) guess.chosen = "no";
  if (dialogue.settle(Doubt::question, guess) == "yes") empty_marked(column, codes);
}

}  // namespace runsheet
