#include "runsheet/read/margins.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/series.hpp"
#include "runsheet/table/labels.hpp"

namespace runsheet {
namespace {

constexpr int labelling_columns = 4;
constexpr std::size_t most_foot_rows = 10;
constexpr std::size_t most_rows_added_up = 20'000;
constexpr std::size_t most_results_added_up = 6;

/// For each row; `none` for a run.
using RowMargins = std::vector<SheetMargin>;

/// "Total" or "Total 2", but not "Total N", which is a trait.
bool is_plain_total(std::string_view label) {
  const IndexedName parts = split_index(label);
  const bool is_lettered = parts.index.size() == 1 && parts.index[0] > '9' && parts.index != "I";
  // Not prose: words that are recognised in the data.
  return !is_lettered && is_listed(join(split(plain_words(parts.stem), ' '), ""), " subtotal total ");
}

/// A level called Medium or Media recurs with every other label filled in. A summary is the only one of its kind at
/// the foot, or leaves labels out.
void mark_named_rows(const Grid& body, RowMargins& marks) {
  std::map<std::string, TableMargin> margins;
  std::map<std::string, int> uses;
  const auto label_of = [&](const GridRow& row) -> const std::string* {
    for (std::size_t at = 0; at < std::min<std::size_t>(row.size(), 3); ++at) {
      if (row[at].size() < 2 || static_cast<unsigned char>(row[at][0]) <= '9' || margins.size() > 50'000) continue;
      const auto [entry, is_new] = margins.try_emplace(row[at]);
      if (is_new) entry->second = margin_of(row[at]);
      if (entry->second != TableMargin::none) return &row[at];
    }
    return nullptr;
  };
  for (const GridRow& row : body) {
    if (const std::string* label = label_of(row)) ++uses[*label];
  }
  std::size_t foot = body.size();
  bool at_foot = true;
  for (std::size_t row = body.size(); !uses.empty() && row-- > 1;) {
    const GridRow& cells = body[row];
    const std::string* label = label_of(cells);
    if (!label) {
      const auto is_like = [&](const GridRow& other) { return other[0] == cells[0]; };
      at_foot = at_foot && row + most_foot_rows >= body.size() && statistic_of(cells[0]).statistic != Statistic::none &&
                std::ranges::count_if(body, is_like) == 1;
      continue;
    }
    const bool is_total = is_plain_total(*label);
    const bool lacks_labels = std::ranges::count(cells, "") > std::ranges::count(body[0], "") && !cells.back().empty();
    at_foot = at_foot && (uses[*label] == 1 || lacks_labels || is_total);
    if (at_foot || lacks_labels || is_total) marks[row].kind = margins[*label];
    if (at_foot) foot = row;
  }
  // Under a total or a mean, such rows as n and Max are margins too.
  for (; foot < body.size(); ++foot) {
    if (marks[foot].kind == TableMargin::none) marks[foot].kind = TableMargin::other;
  }
}

/// A column of varied numbers.
struct ResultColumn {
  int at = 0;
  std::vector<std::optional<double>> values;
};

/// The last first. Settings are passed over, since a centre run is their mean.
std::vector<ResultColumn> result_columns(const HeadedGrid& sheet) {
  const std::size_t sampled = std::min<std::size_t>(sheet.body.size(), 200);
  std::vector<ResultColumn> results;
  for (int at = sheet.width() - 1; at > 0 && results.size() < most_results_added_up; --at) {
    std::set<double> distinct;
    for (std::size_t row = 0; row < sampled; ++row) {
      if (const std::optional<double> value = rough_value(sheet.body[row][at])) distinct.insert(*value);
    }
    if (distinct.size() < 8 && 10 * distinct.size() < 7 * sampled) continue;
    ResultColumn& column = results.emplace_back(ResultColumn{at, {}});
    for (const GridRow& row : sheet.body) column.values.push_back(rough_value(row[at]));
  }
  return results;
}

/// The rows that have one label in one column, as the summaries of the others.
struct MarginTrial {
  const Grid& body;
  const std::vector<ResultColumn>& results;
  std::vector<int> rows;
  std::vector<int> runs;
  double level = 0;

  /// Each of the rows sums up the runs of its group, or all runs when its group has none.
  TableMargin kind_for(const std::vector<int>& group_of) const {
    for (const TableMargin kind : {TableMargin::total, TableMargin::mean}) {
      double chance = 1;
      std::size_t agreeing = 0;
      for (const ResultColumn& column : results) {
        const SumAgreement agreement = agreement_in(column, group_of, kind);
        if (agreement.agreed > 0 && 2 * agreement.failed <= agreement.agreed) {
          chance *= agreement.chance;
          ++agreeing;
        } else if (kind == TableMargin::mean && &column == results.data()) {
          break;
        }
      }
      if (2 * agreeing >= results.size() && chance < level) return kind;
    }
    return TableMargin::none;
  }

  SumAgreement agreement_in(const ResultColumn& column, const std::vector<int>& group_of, TableMargin kind) const {
    std::vector<CellTally> groups(std::ranges::max(group_of) + 1);
    CellTally all;
    for (const int run : runs) {
      if (column.values[run]) groups[group_of[run]].add(*column.values[run]);
    }
    for (const CellTally& group : groups) all.add(group);
    SumAgreement agreement;
    for (const int row : rows) {
      const CellTally& own = groups[group_of[row]];
      agreement.add(body[row][column.at], own.count > 0 ? own : all, kind);
    }
    return agreement;
  }
};

/// The runs are those above each row, or those that share its label in another column.
TableMargin kind_by_sums(const MarginTrial& trial, int labelled) {
  const Grid& body = trial.body;
  std::vector<int> group_of(body.size());
  for (std::size_t row = 0, passed = 0; row < body.size(); ++row) {
    group_of[row] = static_cast<int>(passed);
    passed += passed < trial.rows.size() && trial.rows[passed] == row;
  }
  TableMargin kind = trial.kind_for(group_of);
  const int columns = trial.rows.size() > 1 ? std::min(labelling_columns, trial.results[0].at) : 0;
  for (int at = 0; at < columns && kind == TableMargin::none; ++at) {
    if (at == labelled) continue;
    Labels labels;
    for (std::size_t row = 0; row < body.size(); ++row) group_of[row] = labels.add(body[row][at]);
    kind = trial.kind_for(group_of);
  }
  return kind;
}

/// Marks the rows that share the label of this cell, if they add up.
void mark_rows_like(const Grid& body, std::size_t last, int at, const std::vector<ResultColumn>& results,
                    RowMargins& marks) {
  const std::string& label = body[last][at];
  MarginTrial trial{body, results};
  std::vector<int> companions;
  Labels labels;
  std::vector<bool> is_summary;
  for (int row = 0; row < body.size(); ++row) {
    const int own = labels.add(body[row][at]);
    if (own == is_summary.size()) is_summary.push_back(margin_of(body[row][at]) != TableMargin::none);
    if (marks[row].kind != TableMargin::none) continue;
    (body[row][at] == label ? trial.rows : is_summary[own] ? companions : trial.runs).push_back(row);
  }
  if (trial.runs.size() + companions.size() < 2 * trial.rows.size()) return;
  const bool is_named = is_summary[labels.find(label)];
  trial.level = is_named ? 0.05 : 1e-4;
  TableMargin kind = kind_by_sums(trial, at);
  if (kind == TableMargin::none && !companions.empty()) {
    // Average or Media may be a level after all.
    trial.runs.insert(trial.runs.end(), companions.begin(), companions.end());
    companions.clear();
    kind = kind_by_sums(trial, at);
  }
  if (kind == TableMargin::none) return;
  for (const int row : trial.rows) marks[row] = {row, kind, is_named};
  for (const int row : companions) marks[row].kind = margin_of(body[row][at]);
}

/// Whatever a summary is called, the table ends with one.
void mark_rows_by_sums(const HeadedGrid& sheet, RowMargins& marks) {
  const Grid& body = sheet.body;
  std::optional<std::vector<ResultColumn>> results;
  for (std::size_t row = std::max<std::size_t>(body.size(), 6) - 4; row < body.size(); ++row) {
    for (int at = 0; at < std::min(labelling_columns, sheet.width() - 1); ++at) {
      const std::string& label = body[row][at];
      if (marks[row].kind != TableMargin::none || is_value(label)) continue;
      if (body.size() > most_rows_added_up && margin_of(label) == TableMargin::none) continue;
      // "Line 9" under "Line 8" is a line like the others.
      const std::string pattern = heading_pattern(label);
      if (!pattern.empty() && pattern == heading_pattern(body[row - 1][at])) continue;
      if (!results) results = result_columns(sheet);
      if (!results->empty() && at < results->front().at) mark_rows_like(body, row, at, *results, marks);
    }
  }
}

/// A last row with no word in it, whose every number is the total or the mean of its column.
void mark_unlabelled_foot(const Grid& body, RowMargins& marks) {
  constexpr double level = 1e-3;
  const auto is_word = [](const std::string& cell) { return !cell.empty() && !is_value(cell); };
  if (body.size() < 4 || body.size() > most_rows_added_up || marks.back().kind != TableMargin::none ||
      std::ranges::any_of(body.back(), is_word))
    return;
  // A last run at the centre of a plan is the mean of every setting, and may wait for its result.
  if (body.back().back().empty()) return;
  SumAgreement totals;
  SumAgreement means;
  for (std::size_t at = body.back().size(); at-- > 0 && (totals.failed == 0 || means.failed == 0);) {
    CellTally column;
    for (std::size_t row = 0; row + 1 < body.size(); ++row) {
      const std::optional<double> value = rough_value(body[row][at]);
      if (value && marks[row].kind == TableMargin::none) column.add(*value);
    }
    totals.add(body.back()[at], column, TableMargin::total);
    means.add(body.back()[at], column, TableMargin::mean);
  }
  if (totals.failed == 0 && totals.chance < level) marks.back().kind = TableMargin::total;
  if (means.failed == 0 && means.chance < level) marks.back().kind = TableMargin::mean;
}

}  // namespace

void CellTally::add(double value) { add({1, value, value, value}); }

void CellTally::add(const CellTally& other) {
  count += other.count;
  sum += other.sum;
  low = std::min(low, other.low);
  high = std::max(high, other.high);
}

double last_place(std::string_view number) {
  const std::size_t mark = number.find_last_of(".,");
  if (mark == std::string_view::npos) return 1;
  const std::size_t end = std::min(number.find_first_not_of("0123456789", mark + 1), number.size());
  return std::pow(10, -static_cast<double>(end - mark - 1));
}

void SumAgreement::add(const std::string& stated, double worked_out, double range) {
  const std::optional<double> value = rough_value(stated);
  if (!value) return;
  const double width = last_place(stated) + 2e-9 * std::abs(worked_out);
  if (std::abs(*value - worked_out) <= width / 2) {
    ++agreed;
    if (range > width) chance *= width / range;
  } else {
    // The slip might have been in any of the numbers.
    chance = std::min(1e100, chance * 10);
    ++failed;
  }
}

void SumAgreement::add(const std::string& stated, const CellTally& cells, TableMargin kind) {
  if (cells.count == 0) return;
  if (kind == TableMargin::mean) return add(stated, cells.sum / cells.count, cells.high - cells.low);
  const double beyond = std::abs(cells.sum) - std::max(std::abs(cells.low), std::abs(cells.high));
  add(stated, cells.sum, beyond * cells.count);
}

std::vector<SheetMargin> find_margin_rows(const HeadedGrid& sheet) {
  RowMargins marks;
  for (int row = 0; row < sheet.body.size(); ++row) marks.push_back({row, TableMargin::none});
  mark_named_rows(sheet.body, marks);
  mark_rows_by_sums(sheet, marks);
  mark_unlabelled_foot(sheet.body, marks);
  std::erase_if(marks, [](const SheetMargin& row) { return row.kind == TableMargin::none; });
  return marks;
}

bool leaves_out_margins(const HeadedGrid& sheet, const std::vector<SheetMargin>& rows, const Messages& headings,
                        Dialogue& dialogue) {
  std::vector<std::string> lines;
  for (const SheetMargin& row : rows) lines.push_back(text(sheet.lines[row.at]));
  Messages seen;
  if (!lines.empty()) {
    seen.push_back(say("There are totals or means on {count, plural, one {line} other {lines}} {lines}.", lines.size(),
                       and_list(lines, 6)));
  }
  for (const Message& heading : headings)
    seen.push_back(say("Column {column} holds the totals or means of its rows.", heading));
  if (seen.empty()) return true;
  const Guess guess{
      "totals", sentences(seen), {{"skip", say("Leave them out")}, {"keep", say("Read them as runs")}}, "skip"};
  return dialogue.settle(Doubt::repair, guess) == "skip";
}

}  // namespace runsheet
