// Sorts a sheet's columns into labels, values, margins and remarks.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/events.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/read/wide.hpp"
#include "runsheet/table/labels.hpp"

namespace runsheet {
namespace {

constexpr std::size_t rows_looked_at = 2000;
constexpr std::size_t rows_worked_out = 200;
constexpr double margin_level = 1e-4;

bool has_equal_steps(const std::vector<double>& values) {
  if (values.size() < 5 || values[0] == values[1]) return false;
  const double step = values[1] - values[0];
  const auto differs = [&](double a, double b) { return std::abs(b - a - step) > 1e-6 * std::abs(step); };
  return std::ranges::adjacent_find(values, differs) == values.end();
}

/// A run sheet numbers the levels of a factor such as "gas" in a column "gas_order". Those numbers are never results.
bool gives_order(const GridRow& headings, int at) {
  const std::string words = plain_words(headings[at]);
  const auto is_its_factor = [&](const std::string& heading) { return plain_words(heading + "_order") == words; };
  // Not prose: a word that is recognised in the data.
  return words.ends_with(" order") && std::ranges::any_of(headings, is_its_factor);
}

ColumnLook look_at(const HeadedGrid& sheet, const std::vector<int>& rows, int at) {
  Labels labels;
  std::vector<int> tally;
  std::vector<std::optional<double>> value_of;
  std::vector<double> values;
  int filled = 0;
  const std::size_t sampled = std::min(rows.size(), rows_looked_at);
  for (std::size_t i = 0; i < sampled; ++i) {
    const std::string& cell = sheet.body[rows[i]][at];
    if (cell.empty() || (is_missing_mark(cell, true) && !is_dash(cell))) continue;
    const int label = labels.add(cell);
    if (label == tally.size()) {
      tally.push_back(0);
      value_of.push_back(rough_value(cell));
    }
    if (value_of[label]) values.push_back(*value_of[label]);
    filled += value_of[label] || !is_dash(cell);
    ++tally[label];
  }
  ColumnLook look{.filled = filled,
                  .values = 2 * values.size() > filled && !gives_order(sheet.headings, at),
                  .unique = tally.size() == sampled,
                  .constant = tally.size() == 1};
  if (!look.values) return look;
  look.low = std::ranges::min(values);
  look.high = std::ranges::max(values);
  for (const double value : values) look.size += std::abs(value) / static_cast<double>(values.size());
  const auto [least, most] = std::ranges::minmax(tally);
  const bool symmetric = tally.size() <= 5 && look.low == -look.high && look.high < 3 && tally.size() < filled;
  look.design = symmetric || (least >= 2 && most <= least + 1 + least / 4);
  const bool rises = look.unique && std::ranges::is_sorted(values);
  look.counts = rises && look.low == 1 && look.high == static_cast<double>(values.size());
  look.ordered = rises && values.size() > 2 &&
                 std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  look.steady = has_equal_steps(values);
  return look;
}

/// What might be worked out from some columns, for each of the first rows.
class RowArithmetic {
 public:
  RowArithmetic(const HeadedGrid& sheet, const std::vector<int>& rows, const std::vector<int>& columns)
      : sheet_(sheet), rows_(std::span(rows).first(std::min(rows.size(), rows_worked_out))) {
    for (const int row : rows_) {
      const GridRow& cells = sheet.body[row];
      CellTally& tally = tallies_.emplace_back();
      for (const int at : columns) {
        if (const std::optional<double> value = rough_value(cells[at])) tally.add(*value);
      }
      const std::optional<double> first = rough_value(cells[columns.front()]);
      const std::optional<double> last = rough_value(cells[columns.back()]);
      changes_.push_back(first && last ? std::optional(*last - *first) : std::nullopt);
    }
  }

  /// A stated number may stand for its own row, or for the gaps under it too.
  SumAgreement agreement(int at, TableMargin kind) const {
    SumAgreement own;
    SumAgreement shared;
    CellTally below;
    for (std::size_t i = rows_.size(); i-- > 0;) {
      const std::string& stated = sheet_.body[rows_[i]][at];
      below.add(tallies_[i]);
      if (stated.empty()) continue;
      own.add(stated, tallies_[i], kind);
      shared.add(stated, std::exchange(below, {}), kind);
    }
    return shared.agreed > own.agreed ? shared : own;
  }

  TableMargin margin_in(int at) const {
    for (const TableMargin kind : {TableMargin::total, TableMargin::mean}) {
      if (agreement(at, kind).is_shown(margin_level)) return kind;
    }
    return TableMargin::none;
  }

  /// The change from the first column to the last, or the range.
  bool has_difference_in(int at) const {
    SumAgreement change;
    SumAgreement range;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::string& stated = sheet_.body[rows_[i]][at];
      const double width = tallies_[i].high - tallies_[i].low;
      if (changes_[i]) change.add(stated, *changes_[i], width);
      if (tallies_[i].count > 0) range.add(stated, width, width);
    }
    return change.is_shown(margin_level) || range.is_shown(margin_level);
  }

 private:
  const HeadedGrid& sheet_;
  std::span<const int> rows_;
  std::vector<CellTally> tallies_;
  std::vector<std::optional<double>> changes_;
};

/// Words that are too few, too alike or too various to be a factor's levels.
bool holds_remarks(const HeadedGrid& sheet, const WideShape& shape, int at) {
  const ColumnLook& look = shape.looks[at];
  const bool is_sparse = 4 * look.filled < 3 * std::min(shape.rows.size(), rows_looked_at);
  const Sense sense = sense_of(sheet.headings[at]);
  const ColumnLook& first = shape.looks[0];
  const bool is_prose = look.unique && sense == Sense::unknown && first.unique && (!first.values || first.counts);
  return !look.values &&
         (sense == Sense::note || is_prose || look.constant || (is_sparse && sense != Sense::treatment));
}

void sort_other_columns(const HeadedGrid& sheet, bool by_sums, const Dialogue& dialogue, WideShape& shape) {
  std::vector<bool> is_stacked(sheet.width());
  for (const int at : shape.values) is_stacked[at] = true;
  for (const HeadingSeries& series : shape.series) {
    for (const int at : series.columns) is_stacked[at] = true;
  }
  std::optional<RowArithmetic> arithmetic;
  for (int at = 0; at < sheet.width(); ++at) {
    if (is_stacked[at]) continue;
    const std::string& heading = sheet.heading_over(at);
    const ColumnLook& look = shape.looks[at];
    const bool follows = at > shape.values[0];
    const TableMargin named = margin_of(heading);
    if (!look.values || !(follows || (at > 0 && named != TableMargin::none))) {
      const bool is_unused = follows && holds_remarks(sheet, shape, at) && !dialogue.is_named(heading);
      (is_unused ? shape.remarks : shape.labels).push_back(at);
      continue;
    }
    // Beside counts of the dead at several times, n is what each is out of.
    if (heading == "n" && event_of(sheet.heading_over(shape.values[0])).is_result) {
      shape.labels.push_back(at);
      continue;
    }
    if (!arithmetic) arithmetic.emplace(sheet, shape.rows, shape.values);
    const bool is_checked = named == TableMargin::total || named == TableMargin::mean;
    const SumAgreement agreement = is_checked ? arithmetic->agreement(at, named) : SumAgreement{};
    // "Total feed" or "Mean" is a trait of its own when it never agrees.
    const bool is_own = agreement.agreed == 0 && agreement.failed > 2 && shape.margin_rows.empty();
    const TableMargin found = by_sums && !is_checked ? arithmetic->margin_in(at) : TableMargin::none;
    if (shape.series.size() < 2 && (is_checked ? !is_own : found != TableMargin::none)) {
      shape.margin_columns.push_back({at, is_checked ? named : found, is_checked});
    } else if ((names_statistic(heading) && !is_own) || has_cue(heading, Cue::change) ||
               arithmetic->has_difference_in(at)) {
      shape.derived.push_back(at);
    } else {
      shape.labels.push_back(at);
      const Sense sense = sense_of(heading);
      const bool describes = look.design || look.counts || (sense == Sense::treatment && !look.unique) ||
                             sense == Sense::covariate || has_cue(heading, Cue::occasion);
      if (is_own || (!describes && (sense == Sense::response || !is_grouping(sense)))) shape.rivals.push_back(at);
    }
  }
}

/// The series to stack, with those of other traits at the same times. Times may stand anywhere; others adjoin.
std::vector<HeadingSeries> series_in(const HeadedGrid& sheet, const WideShape& shape) {
  std::vector<bool> eligible;
  for (const ColumnLook& look : shape.looks) eligible.push_back(look.values || look.filled == 0);
  std::vector<HeadingSeries> found = find_series(sheet.headings, eligible);
  std::erase_if(found, [&](const HeadingSeries& series) {
    return std::ranges::count_if(series.columns, [&](int at) { return shape.looks[at].values; }) < 2;
  });
  if (found.empty()) return {};
  const auto merit = [](const HeadingSeries& series) { return series.timing == Timing::sure ? series.size() : 0; };
  const HeadingSeries main =
      *std::max_element(found.rbegin(), found.rend(),
                        [&](const HeadingSeries& a, const HeadingSeries& b) { return merit(a) < merit(b); });
  std::erase_if(found, [&](const HeadingSeries& series) {
    const bool is_alongside = main.timing != Timing::none && series.timing == main.timing &&
                              series.factor == main.factor && series.levels == main.levels;
    return !is_alongside && series.columns != main.columns;
  });
  std::ranges::sort(found, {}, [](const HeadingSeries& series) { return series.columns[0]; });
  HeadingSeries& first = found[0];
  if (first.timing == Timing::none && first.factor.empty() && first.measure.empty()) {
    const std::string over = sheet.spanning.empty() ? "" : sheet.spanning[first.columns[0]];
    const std::string corner = corner_names(sheet.headings[0]).second;
    if (has_cue(over, Cue::time) || has_cue(corner, Cue::time)) first.timing = Timing::sure;
  }
  const bool adjoin = first.columns.back() - first.columns[0] + 1 == first.size();
  return first.timing == Timing::sure || adjoin || found.size() > 1 ? found : std::vector<HeadingSeries>{};
}

/// False where the series is only part of the values, as beside Control, or is the settings, as x1 and x2 before y.
bool stands_alone(const HeadedGrid& sheet, const WideShape& shape) {
  const HeadingSeries& series = shape.series[0];
  if (series.timing == Timing::sure) return true;
  const auto is_control = [&](int at) { return shape.looks[at].values && is_control_word(sheet.headings[at]); };
  if (std::ranges::any_of(shape.labels, is_control)) return false;
  const Sense sense = sense_of(series.factor);
  return shape.rivals.empty() || is_grouping(sense) || sense == Sense::run_order;
}

/// Without a series, the values are the columns of numbers at the right, before any margins and remarks.
std::vector<int> last_number_columns(const HeadedGrid& sheet, const WideShape& shape, bool by_sums) {
  int end = sheet.width();
  while (end > 2 && (names_statistic(sheet.heading_over(end - 1)) || holds_remarks(sheet, shape, end - 1))) --end;
  const auto is_label = [&](int at) {
    const ColumnLook& look = shape.looks[at];
    const Sense sense = sense_of(sheet.headings[at]);
    if (!look.values || (sense == Sense::covariate && !has_cue(sheet.headings[at], Cue::occasion))) return true;
    if (at > 0) return false;
    const bool named =
        sense > Sense::response && sense != Sense::unknown && split_index(sheet.headings[at]).index.empty();
    const bool stands_apart = end > 2 && (look.low > 2 * shape.looks[1].high || 2 * look.high < shape.looks[1].low);
    const bool is_corner = shape.headed && (sheet.headings[0].empty() || !sheet.spanning.empty());
    return named || is_corner || look.counts || (look.ordered && stands_apart);
  };
  int first = end;
  while (first > 0 && !is_label(first - 1)) --first;
  std::vector<int> columns(end - first);
  std::iota(columns.begin(), columns.end(), first);
  for (std::size_t margins = 2; by_sums && margins > 0; --margins) {
    if (columns.size() < margins + 2) continue;
    std::vector<int> cells(columns.begin(), columns.end() - margins);
    if (RowArithmetic(sheet, shape.rows, cells).margin_in(columns[cells.size()]) != TableMargin::none) return cells;
  }
  return columns;
}

}  // namespace

WideShape shape_of(const HeadedGrid& sheet, std::vector<SheetMargin> margin_rows, bool by_sums,
                   const Dialogue& dialogue) {
  WideShape bare{.margin_rows = std::move(margin_rows), .headed = !join(sheet.headings, "").empty()};
  auto margin = bare.margin_rows.begin();
  for (int row = 0; row < sheet.body.size(); ++row) {
    if (margin != bare.margin_rows.end() && margin->at == row) {
      ++margin;
    } else {
      bare.rows.push_back(row);
    }
  }
  for (int at = 0; at < sheet.width(); ++at) bare.looks.push_back(look_at(sheet, bare.rows, at));
  if (std::vector<HeadingSeries> series = series_in(sheet, bare); !series.empty()) {
    WideShape shape = bare;
    shape.values = series[0].columns;
    shape.series = std::move(series);
    sort_other_columns(sheet, by_sums, dialogue, shape);
    if (stands_alone(sheet, shape)) return shape;
  }
  bare.values = last_number_columns(sheet, bare, by_sums);
  if (bare.values.size() > 1) sort_other_columns(sheet, by_sums, dialogue, bare);
  return bare;
}

}  // namespace runsheet
