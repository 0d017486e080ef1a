// Checks a wide table's stated totals and means against its cells.
#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "runsheet/core/text.hpp"
#include "runsheet/read/wide.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_totals_kept = 100;
constexpr std::size_t most_faults_told = 6;

/// The rows that are in both totals, where one is of a row and one of a column; otherwise those in any.
std::vector<int> suspects(const std::vector<StatedTotal>& totals, bool cross) {
  std::map<int, int> counts;
  for (const StatedTotal& total : totals) {
    for (const int row : total.rows) ++counts[row];
  }
  std::vector<int> rows;
  for (const auto& [row, count] : counts) {
    if (!cross || count == 2) rows.push_back(row);
  }
  return rows;
}

/// `where` is a row or a column of the wide table.
Message margin_fault(TableMargin kind, const Message& where, double found, double claimed, const std::string& stated) {
  const Message shown = to_digits(found, 10);
  const Message gap = to_digits(std::abs(found - claimed), 6);
  if (kind == TableMargin::mean) {
    return say(
        "The cells of {where} average {found}, which is {gap} {less, select, true {less} other {more}} than the stated "
        "{stated}.",
        where, shown, gap, found < claimed, stated);
  }
  return say(
      "The cells of {where} sum to {found}, which is {gap} {less, select, true {less} other {more}} than the stated "
      "{stated}.",
      where, shown, gap, found < claimed, stated);
}

class MarginChecker {
 public:
  MarginChecker(const HeadedGrid& sheet, const WideShape& shape, const SheetPlaces& places, CellOrigin origin)
      : sheet_(sheet), shape_(shape), places_(places), numbers_{{{Column{}}}} {
    // One column, so that the whole table has one convention for decimals.
    std::vector<std::string>& cells = numbers_.table.columns[0].cells;
    std::vector<bool> is_checked(sheet.width());
    for (const int at : shape.values) is_checked[at] = true;
    for (const SheetMargin& margin : shape.margin_columns) is_checked[margin.at] = true;
    for (const GridRow& row : sheet.body) {
      for (int at = 0; at < sheet.width(); ++at) cells.push_back(is_checked[at] ? row[at] : "");
    }
    Dialogue aside;
    tidy_numbers(numbers_, origin, aside);
  }

  /// A label may have several lines, and its total on the first or the last of them.
  void check_column(const SheetMargin& margin) {
    const std::span rows(shape_.rows);
    const auto continues = [&](std::size_t at, std::size_t own) {
      return cell(rows[at], margin.at).empty() && !shape_.labels.empty() &&
             sheet_.body[rows[at]][shape_.labels[0]] == sheet_.body[rows[own]][shape_.labels[0]];
    };
    for (std::size_t own = 0; own < rows.size(); ++own) {
      const std::string& stated = cell(rows[own], margin.at);
      if (stated.empty()) continue;
      std::size_t first = own;
      std::size_t end = own + 1;
      while (first > 0 && continues(first - 1, own)) --first;
      while (end < rows.size() && continues(end, own)) ++end;
      std::span lines = rows.subspan(first, end - first);
      for (const auto& other :
           {rows.subspan(own, 1), rows.subspan(own, end - own), rows.subspan(first, own + 1 - first)}) {
        if (agrees(margin.kind, stated, tally(other, shape_.values))) lines = other;
      }
      std::vector<std::string> label;
      for (const int at : shape_.labels) label.push_back(sheet_.body[rows[own]][at]);
      check(margin.kind, stated, lines, shape_.values,
            say("row {label} (line {line})", join(label, " "), sheet_.lines[rows[own]]));
    }
  }

  /// Only a row under all the others, and not the last of several like it, is sure to be of the whole table.
  void check_row(const SheetMargin& margin) {
    const auto is_inner_twin = [&](const SheetMargin& other) {
      return other.at < shape_.rows.back() && other.kind == margin.kind;
    };
    if (margin.at < shape_.rows.back() || std::ranges::any_of(shape_.margin_rows, is_inner_twin)) return;
    if (std::ranges::count(shape_.margin_rows, margin.kind, &SheetMargin::kind) > 1) return;
    for (const int& at : shape_.values) {
      check(margin.kind, cell(margin.at, at), shape_.rows, {&at, 1}, say("column {heading}", sheet_.headings[at]));
    }
  }

  int checked = 0;
  Messages faults;
  std::vector<StatedTotal> totals;

 private:
  using Indices = std::span<const int>;

  const std::string& cell(int row, int at) const { return numbers_.table.columns[0].cells[row * sheet_.width() + at]; }

  CellTally tally(Indices rows, Indices columns) const {
    CellTally all;
    for (const int row : rows) {
      for (const int at : columns) {
        if (const std::optional<double> value = parse_number(cell(row, at))) all.add(*value);
      }
    }
    return all;
  }

  /// For the sum of the cells.
  static StatedTotal claim_of(TableMargin kind, const std::string& stated, const CellTally& cells) {
    const double times = kind == TableMargin::mean ? cells.count : 1;
    const double tolerance = (kind == TableMargin::mean ? 1 : 0.5) * last_place(stated);
    return {{}, times * parse_number(stated).value_or(0), times * tolerance + 1e-9 * std::abs(cells.sum)};
  }

  static bool agrees(TableMargin kind, const std::string& stated, const CellTally& cells) {
    const StatedTotal claim = claim_of(kind, stated, cells);
    return cells.count > 0 && std::abs(cells.sum - claim.sum) <= claim.tolerance;
  }

  void check(TableMargin kind, const std::string& stated, Indices rows, Indices columns, const Message& where) {
    const std::optional<double> claimed = parse_number(stated);
    const CellTally cells = tally(rows, columns);
    if (!claimed || cells.count == 0 || kind == TableMargin::other) return;
    ++checked;
    if (agrees(kind, stated, cells)) return;
    if (totals.size() < most_totals_kept) {
      StatedTotal& total = totals.emplace_back(claim_of(kind, stated, cells));
      for (int run = 0; run < places_.size(); ++run) {
        const auto [row, at] = places_[run];
        if (std::ranges::binary_search(rows, row) && std::ranges::binary_search(columns, at)) total.rows.push_back(run);
      }
    }
    faults.push_back(
        margin_fault(kind, where, cells.sum / (kind == TableMargin::mean ? cells.count : 1), *claimed, stated));
  }

  const HeadedGrid& sheet_;
  const WideShape& shape_;
  const SheetPlaces& places_;
  DraftTable numbers_;
};

}  // namespace

void check_margins(const HeadedGrid& sheet, const WideShape& shape, const SheetPlaces& places, CellOrigin origin,
                   Dialogue& dialogue) {
  if (shape.margin_rows.empty() && shape.margin_columns.empty()) return;
  MarginChecker checker(sheet, shape, places, origin);
  for (const SheetMargin& margin : shape.margin_columns) checker.check_column(margin);
  const std::size_t faulty_rows = checker.faults.size();
  if (shape.series.size() < 2) {
    for (const SheetMargin& margin : shape.margin_rows) checker.check_row(margin);
  }
  Messages& faults = checker.faults;
  dialogue.report(sentences(
      {say("The totals and means in the margins are not data, and are left out."),
       checker.checked > 0 && faults.empty()
           ? say("{count, plural, one {The one that can be checked agrees} other {All # agree}} with the cells.",
                 checker.checked)
           : Message()}));
  if (faults.empty()) return;
  const bool cross = faults.size() == 2 && faulty_rows == 1;
  if (faults.size() > most_faults_told) {
    faults.resize(most_faults_told);
    faults.push_back(say("There are more."));
  }
  const Message message =
      sentences({say("The margins disagree with the table."), sentences(faults),
                 cross ? say("Check the cell where they cross.") : say("Check those cells against the source.")});
  dialogue.remarks.problems.push_back({message, "", suspects(checker.totals, cross), "", checker.totals});
}

}  // namespace runsheet
