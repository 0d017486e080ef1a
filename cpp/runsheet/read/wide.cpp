#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// What the first rows of a column look like.
struct ColumnLook {
  bool values = false;   ///< Mostly numbers.
  bool unique = false;   ///< No cell repeats.
  bool design = false;   ///< Few levels, each repeated about equally, or coded settings.
  bool ordered = false;  ///< Round numbers that rise all the way down.
  bool counts = false;   ///< 1, 2, 3, ...
  double low = 0;
  double high = 0;
  double size = 0;  ///< The mean absolute value.
};

ColumnLook look_at(const HeadedGrid& sheet, const std::vector<int>& rows, int at) {
  Labels labels;
  std::vector<int> tally;
  std::vector<double> values;
  int filled = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(rows.size(), 2000); ++i) {
    const std::string& cell = sheet.body[rows[i]][at];
    if (cell.empty() || (is_missing_mark(cell, true) && !is_dash(cell))) continue;
    if (const std::optional<double> value = rough_value(cell)) values.push_back(*value);
    filled += !is_dash(cell);
    const int label = labels.add(cell);
    if (label == tally.size()) tally.push_back(0);
    ++tally[label];
  }
  ColumnLook look{.values = 2 * values.size() > filled,
                  .unique = tally.size() == std::min<std::size_t>(rows.size(), 2000)};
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
  return look;
}

/// A sheet seen as labels on the left, values to their right, and margins.
struct WideShape {
  std::vector<int> rows;  ///< Those that are not margins.
  std::vector<int> margin_rows;
  std::vector<int> margin_columns;
  std::vector<ColumnLook> looks;
  int first = 0;  ///< The values are in the columns from `first` to before `end`.
  int end = 0;
  bool series = false;  ///< Their headings are numbers, or one word with an index.
  std::string stem;
  bool headed = false;
};

TableMargin row_margin(const GridRow& row) {
  const auto label = std::ranges::find_if(row, [](const std::string& cell) { return !cell.empty(); });
  return label == row.end() ? TableMargin::none : margin_of(*label);
}

TableMargin column_margin(const HeadedGrid& sheet, int at) {
  return margin_of(sheet.headings[at].empty() && !sheet.spanning.empty() ? sheet.spanning[at] : sheet.headings[at]);
}

WideShape shape_of(const HeadedGrid& sheet) {
  WideShape shape{.end = sheet.width(), .headed = !join(sheet.headings, "").empty()};
  int last = static_cast<int>(sheet.body.size());
  while (last > 2 && row_margin(sheet.body[last - 1]) != TableMargin::none) shape.margin_rows.push_back(--last);
  for (int row = 0; row < last; ++row) shape.rows.push_back(row);
  while (shape.end > 2 && column_margin(sheet, shape.end - 1) != TableMargin::none)
    shape.margin_columns.push_back(--shape.end);
  for (int at = 0; at < shape.end; ++at) shape.looks.push_back(look_at(sheet, shape.rows, at));

  const auto stem_at = [&](int at) -> std::optional<std::string> {
    if (rough_value(sheet.headings[at])) return "";
    const IndexedName parts = split_index(sheet.headings[at]);
    return parts.index.empty() ? std::nullopt : std::optional(parts.stem);
  };
  const std::optional<std::string> stem = stem_at(shape.end - 1);
  shape.first = shape.end;
  while (stem && shape.first > 0 && stem_at(shape.first - 1) == stem && shape.looks[shape.first - 1].values)
    --shape.first;
  shape.series = shape.end - shape.first >= 2;
  if (shape.series) {
    // Not prose: names of columns.
    shape.stem = *stem == "R" ? "Rep" : *stem;
    return shape;
  }
  const auto is_label = [&](int at) {
    const ColumnLook& look = shape.looks[at];
    const Sense sense = sense_of(sheet.headings[at]);
    const bool named =
        sense > Sense::response && sense != Sense::unknown && split_index(sheet.headings[at]).index.empty();
    const bool stands_apart =
        shape.end > 2 && (look.low > 2 * shape.looks[1].high || 2 * look.high < shape.looks[1].low);
    const bool is_corner = shape.headed && (sheet.headings[0].empty() || !sheet.spanning.empty());
    return !look.values || (at == 0 && (named || is_corner || look.counts || (look.ordered && stands_apart)));
  };
  shape.first = shape.end;
  while (shape.first > 0 && !is_label(shape.first - 1)) --shape.first;
  return shape;
}

bool labels_differ(const HeadedGrid& sheet, const WideShape& shape) {
  std::set<GridRow> labels;
  for (const int row : shape.rows) {
    if (!labels.emplace(sheet.body[row].begin(), sheet.body[row].begin() + shape.first).second) return false;
  }
  return true;
}

struct LayoutGuess {
  std::string layout;
  Doubt doubt = Doubt::repair;
};

LayoutGuess likely_layout(const HeadedGrid& sheet, const WideShape& shape) {
  const auto values = std::span(shape.looks).subspan(shape.first);
  const auto [smallest, largest] = std::ranges::minmax(values, {}, &ColumnLook::size);
  const bool alike = largest.size <= 4 * smallest.size;
  const auto designed = static_cast<std::size_t>(std::ranges::count_if(values, &ColumnLook::design));
  const Sense sense = sense_of(shape.stem);
  // Not prose: words that are recognised in the data.
  const bool repeats = sense == Sense::response || sense == Sense::sample || sense == Sense::run_order ||
                       has_word(shape.stem, " x r m meas test ");
  LayoutGuess runs{"runs", Doubt::assumption};
  const bool first_is_index =
      shape.first == 1 && (sense_of(sheet.headings[0]) == Sense::run_order ||
                           sense_of(sheet.headings[0]) == Sense::sample || sense_of(sheet.headings[0]) == Sense::plot);

  if (shape.series) {
    // X1, X2, X3 or V1, V2, V3 may be the settings and the response, under a program's own names.
    const bool has_settings = 2 * designed >= values.size() && (shape.rows.size() > 4 || !alike);
    // Not prose: words that are recognised in the data.
    const bool is_telling =
        shape.stem.empty() || (sense != Sense::unknown && !has_word(shape.stem, " factor var column col "));
    if (!is_telling && (has_settings || !alike)) return runs;
    if (has_word(shape.stem, " factor fator faktor facteur ")) return runs;
    if (shape.first == 0) return {"groups", Doubt::question};
    if (repeats && !first_is_index) {
      const bool from_one = split_index(sheet.headings[shape.first]).index.size() == 1;
      if (!alike || !from_one || !labels_differ(sheet, shape)) return runs;
      return {"replicates", values.size() > 2 ? Doubt::repair : Doubt::question};
    }
    if (repeats) return runs;
    const std::string spanned = sheet.spanning.empty() ? "" : sheet.spanning[shape.first];
    const Sense named = shape.stem.empty() ? sense_of(spanned) : sense;
    if (named == Sense::run_order || named == Sense::sample) return {"replicates"};
    const bool is_nameless = shape.stem.empty() && spanned.empty() && corner_names(sheet.headings[0]).second.empty();
    return {"two-way", is_nameless || named == Sense::replicate ? Doubt::question : Doubt::repair};
  }

  bool named = false;
  for (int at = shape.first; at < shape.end; ++at) {
    const Sense own = sense_of(sheet.headings[at]);
    if (own == Sense::covariate && shape.first == 1) continue;
    named = named || own <= Sense::response ||
            (own != Sense::unknown && (own != Sense::treatment || !shape.looks[at].unique));
  }
  const bool has_margins = !shape.margin_columns.empty() && !shape.margin_rows.empty();
  const bool spans = !sheet.spanning.empty() && shape.first > 0;
  const bool has_settings = designed > 0 && (2 * designed >= values.size() || !alike);
  if (!has_margins && (named || (has_settings && !spans))) return runs;
  if (!shape.headed) {
    if (shape.first > 0) return labels_differ(sheet, shape) ? LayoutGuess{"replicates", Doubt::question} : runs;
    return {alike ? "row-treatments" : "runs", Doubt::question};
  }
  if (shape.first == 0 || first_is_index) return alike ? LayoutGuess{"groups", Doubt::question} : runs;
  if (spans || has_margins) return {"two-way"};
  if (!labels_differ(sheet, shape)) return runs;
  if (shape.first > 1) return {"runs", alike ? Doubt::question : Doubt::assumption};
  return {"two-way", alike ? Doubt::repair : Doubt::question};
}

Guess layout_guess(const HeadedGrid& sheet, const WideShape& shape, const LayoutGuess& likely) {
  const std::size_t columns = shape.end - shape.first;
  Guess guess{.key = "layout", .chosen = likely.layout};
  if (!shape.headed && shape.first == 0) {
    guess.message =
        say("The numbers have no labels. Are the {rows, number} rows or the {columns, number} columns the treatments, "
            "and is the other direction blocks or replicates?",
            shape.rows.size(), columns);
    guess.choices = {{"row-treatments", say("Rows are treatments, columns are blocks")},
                     {"replicates", say("Rows are treatments, columns are replicates")},
                     {"column-treatments", say("Columns are treatments, rows are blocks")},
                     {"groups", say("Columns are treatments, rows are replicates")}};
  } else {
    const Message seen = shape.headed ? say("Columns \"{first}\" to \"{last}\" hold numbers side by side.",
                                            sheet.headings[shape.first], sheet.headings[shape.end - 1])
                                      : say("The last {count, number} columns hold numbers side by side.", columns);
    guess.message = sentences({seen, likely.doubt == Doubt::question ? say("What are they?") : Message()});
    if (shape.first > 0) {
      guess.choices = {{"two-way", say("A two-way table of blocks or levels")},
                       {"replicates", say("Replicates, in no particular order")}};
    } else {
      guess.choices = {{"column-treatments", say("A column for each treatment, and each row is a block or a pair")}};
    }
    if (shape.first < 2) guess.choices.push_back({"groups", say("A column for each treatment, with unrelated rows")});
  }
  guess.choices.push_back({"runs", say("Separate variables, with one row for each run")});
  return guess;
}

constexpr std::size_t most_totals_kept = 100;

/// For each run, its row and column in the wide table.
using Places = std::vector<std::pair<int, int>>;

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

/// Compares each stated total or mean with the cells. A slip in one cell shows in its row and its column alike.
void check_margins(const HeadedGrid& sheet, const WideShape& shape, const Places& places, CellOrigin origin,
                   Dialogue& dialogue) {
  if (shape.margin_rows.empty() && shape.margin_columns.empty()) return;
  const int width = sheet.width() - shape.first;
  DraftTable all{{{Column{}}}};
  for (const GridRow& row : sheet.body)
    all.table.columns[0].cells.insert(all.table.columns[0].cells.end(), row.begin() + shape.first, row.end());
  Dialogue aside;
  tidy_numbers(all, origin, aside);
  const auto cell = [&](int row, int at) -> const std::string& {
    return all.table.columns[0].cells[row * width + at - shape.first];
  };
  const auto last_place = [](const std::string& number) {
    const std::size_t point = number.find('.');
    return point == std::string::npos ? 1 : std::pow(10, -static_cast<double>(number.size() - point - 1));
  };

  int checked = 0;
  Messages faults;
  std::vector<StatedTotal> totals;
  const auto check = [&](TableMargin kind, const std::string& stated, const std::vector<std::string>& cells,
                         const Message& where, const auto& holds) {
    const std::optional<double> claimed = parse_number(stated);
    double sum = 0;
    int count = 0;
    for (const std::string& each : cells) {
      if (const std::optional<double> value = parse_number(each)) sum += *value, ++count;
    }
    if (!claimed || count == 0 || kind == TableMargin::other) return;
    ++checked;
    const double found = kind == TableMargin::mean ? sum / count : sum;
    const double tolerance = (kind == TableMargin::mean ? 1 : 0.5) * last_place(stated) + 1e-9 * std::abs(found);
    if (std::abs(found - *claimed) <= tolerance) return;
    const double times = kind == TableMargin::mean ? count : 1;
    if (totals.size() < most_totals_kept) {
      totals.push_back({{}, times * *claimed, times * tolerance});
      for (int run = 0; run < places.size(); ++run) {
        if (holds(places[run])) totals.back().rows.push_back(run);
      }
    }
    faults.push_back(margin_fault(kind, where, found, *claimed, stated));
  };
  for (const int margin : shape.margin_columns) {
    for (const int row : shape.rows) {
      std::vector<std::string> cells;
      for (int at = shape.first; at < shape.end; ++at) cells.push_back(cell(row, at));
      const std::string label = join({sheet.body[row].begin(), sheet.body[row].begin() + shape.first}, " ");
      check(column_margin(sheet, margin), cell(row, margin), cells,
            say("row {label} (line {line})", label, sheet.lines[row]),
            [&](const auto& place) { return place.first == row; });
    }
  }
  const std::size_t faulty_rows = faults.size();
  for (const int margin : shape.margin_rows) {
    for (int at = shape.first; at < shape.end; ++at) {
      std::vector<std::string> cells;
      for (const int row : shape.rows) cells.push_back(cell(row, at));
      check(row_margin(sheet.body[margin]), cell(margin, at), cells, say("column {heading}", sheet.headings[at]),
            [&](const auto& place) { return place.second == at; });
    }
  }
  dialogue.report(sentences(
      {say("The totals and means in the margins are not data, and are left out."),
       checked > 0 && faults.empty()
           ? say("{count, plural, one {The one that can be checked agrees} other {All # agree}} with the cells.",
                 checked)
           : Message()}));
  if (faults.empty()) return;
  const bool cross = faults.size() == 2 && faulty_rows == 1;
  if (faults.size() > 6) faults.resize(6), faults.push_back(say("There are more."));
  const Message message =
      sentences({say("The margins disagree with the table."), sentences(faults),
                 cross ? say("Check the cell where they cross.") : say("Check those cells against the source.")});
  dialogue.remarks.problems.push_back({message, "", suspects(totals, cross), "", totals});
}

/// The factors that the headings hold, with a cell for each column of values.
std::vector<Column> heading_factors(const HeadedGrid& sheet, const WideShape& shape, const std::string& fallback) {
  Column lower{corner_names(sheet.headings[0]).second, {}};
  // Not prose: names of columns.
  Column upper{"Group", {}};
  for (int at = shape.first; at < shape.end; ++at) {
    const std::string& heading = sheet.headings[at];
    lower.cells.push_back(heading.empty()      ? text(at - shape.first + 1)
                          : shape.stem.empty() ? heading
                                               : split_index(heading).index);
    if (sheet.spanning.empty()) continue;
    upper.cells.push_back(sheet.spanning[at].empty() && !upper.cells.empty() ? upper.cells.back() : sheet.spanning[at]);
  }
  std::set<std::string> spans(upper.cells.begin(), upper.cells.end());
  spans.erase("");
  if (lower.name.empty()) lower.name = shape.stem;
  if (lower.name.empty() && spans.size() == 1) lower.name = *spans.begin();
  if (lower.name.empty() || shape.first == 0) lower.name = shape.stem.size() > 1 ? shape.stem : fallback;
  if (spans.size() < 2) return {lower};
  return {upper, lower};
}

DraftTable stack(const HeadedGrid& sheet, const WideShape& shape, const std::string& layout, Places& places) {
  const bool rows_are_blocks = layout == "column-treatments";
  const bool has_gaps_to_keep = layout != "groups" && layout != "replicates";
  std::vector<Column> by_row;
  for (int at = 0; at < shape.first && layout != "groups"; ++at) {
    const std::string& heading =
        sheet.headings[at].empty() && !sheet.spanning.empty() ? sheet.spanning[at] : sheet.headings[at];
    Column& labels = by_row.emplace_back(Column{corner_names(heading).first, {}});
    for (const int row : shape.rows) labels.cells.push_back(sheet.body[row][at]);
    const IndexedName parts = split_index(labels.cells[0]);
    if (labels.name.empty() && !parts.index.empty() && sense_of(parts.stem) != Sense::unknown) labels.name = parts.stem;
    // Not prose: names of columns.
    if (labels.name.empty()) labels.name = "Treatment";
    for (std::string& label : labels.cells) {
      if (label.ends_with(':')) label.pop_back();
    }
  }
  if (shape.first == 0 && layout != "groups") {
    Column& labels = by_row.emplace_back(Column{rows_are_blocks ? "Block" : "Treatment", {}});
    for (const int row : shape.rows) labels.cells.push_back(text(row + 1));
  }
  const bool has_blocks =
      std::ranges::any_of(by_row, [](const Column& column) { return is_grouping(sense_of(column.name)); });
  const bool numbered = !shape.headed || (shape.series && has_word(sheet.headings[shape.first], " 1 i "));
  std::vector<Column> by_column = heading_factors(sheet, shape,
                                                  by_row.empty() || has_blocks ? "Treatment"
                                                  : numbered                   ? "Block"
                                                                               : "Factor");
  if (layout == "replicates") by_column.pop_back();

  limits::require(limits::rows, static_cast<double>(shape.rows.size()) * (shape.end - shape.first),
                  say("Analyse the means of the plots instead."));
  DraftTable draft;
  std::vector<Column>& made = draft.table.columns;
  for (const auto* factors : {&by_row, &by_column}) {
    for (const Column& factor : *factors) made.push_back({factor.name, {}});
  }
  // Not prose: names of columns.
  made.push_back({layout == "replicates" && sense_of(shape.stem) == Sense::response ? shape.stem : "Response", {}});
  const auto add = [&](std::size_t row, int at) {
    const std::string& value = sheet.body[shape.rows[row]][at];
    if (value.empty() && !(has_gaps_to_keep && shape.looks[0].unique)) return;
    auto next = made.begin();
    for (const Column& factor : by_row) (next++)->cells.push_back(factor.cells[row]);
    for (const Column& factor : by_column) (next++)->cells.push_back(factor.cells[at - shape.first]);
    next->cells.push_back(value);
    draft.lines.push_back(sheet.lines[shape.rows[row]]);
    places.emplace_back(shape.rows[row], at);
  };
  const std::size_t width = shape.end - shape.first;
  const std::size_t height = shape.rows.size();
  for (std::size_t i = 0; i < width * height; ++i) {
    const bool down = layout == "groups";
    add(down ? i % height : i / width, shape.first + static_cast<int>(down ? i / height : i % width));
  }
  return draft;
}

}  // namespace

std::optional<DraftTable> stack_wide_sheet(const HeadedGrid& sheet, CellOrigin origin, Dialogue& dialogue) {
  if (sheet.body.size() < 2 || sheet.width() < 2) return {};
  const WideShape shape = shape_of(sheet);
  if (shape.end - shape.first < 2) return {};
  const LayoutGuess likely = likely_layout(sheet, shape);
  const std::string layout = dialogue.settle(likely.doubt, layout_guess(sheet, shape, likely));
  if (layout == "runs") return {};
  Places places;
  DraftTable draft = stack(sheet, shape, layout, places);
  check_margins(sheet, shape, places, origin, dialogue);
  return draft;
}

}  // namespace runsheet
