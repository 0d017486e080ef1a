#include "runsheet/read/wide.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

/// The one heading that spans all the values, or "".
std::string sole_span(const HeadedGrid& sheet, const WideShape& shape) {
  if (sheet.spanning.empty()) return "";
  std::set<std::string> spans;
  for (const int at : shape.values) spans.insert(sheet.spanning[at]);
  spans.erase("");
  return spans.size() == 1 ? *spans.begin() : "";
}

/// The factors that the rows hold, with a cell for each row.
std::vector<Column> row_factors(const HeadedGrid& sheet, const WideShape& shape, const std::string& layout,
                                const Dialogue& dialogue) {
  if (layout == "groups") return {};
  std::vector<Column> factors;
  for (const int at : shape.labels) {
    const std::string& heading = sheet.heading_over(at);
    const bool is_corner = at == 0 && !dialogue.is_named(heading);
    Column& labels = factors.emplace_back(Column{is_corner ? corner_names(heading).first : heading, {}});
    for (const int row : shape.rows) labels.cells.push_back(sheet.body[row][at]);
    const IndexedName parts = split_index(labels.cells[0]);
    if (labels.name.empty() && !parts.index.empty() && sense_of(parts.stem) != Sense::unknown) labels.name = parts.stem;
    // Not prose: names of columns.
    const bool is_unit = layout == "repeated" && shape.labels.size() > 1 && shape.looks[at].unique;
    if (labels.name.empty()) labels.name = is_unit ? "Unit" : "Treatment";
    for (std::string& label : labels.cells) {
      if (label.ends_with(':')) label.pop_back();
    }
  }
  if (layout == "repeated" ? has_own_labels(sheet, shape) : !factors.empty()) return factors;
  // Not prose: names of columns.
  const std::string base = layout == "repeated" ? "Unit" : layout == "column-treatments" ? "Block" : "Treatment";
  Column numbers{base, {}};
  for (int copy = 2; std::ranges::count(factors, numbers.name, &Column::name) > 0; ++copy)
    numbers.name = text(base, " ", copy);
  for (std::size_t row = 0; row < shape.rows.size(); ++row) numbers.cells.push_back(text(row + 1));
  factors.insert(factors.begin(), std::move(numbers));
  return factors;
}

std::string stacked_name(const HeadedGrid& sheet, const WideShape& shape, const std::string& layout,
                         const std::vector<Column>& by_row) {
  const HeadingSeries* series = shape.series.empty() ? nullptr : shape.series.data();
  const bool is_timed =
      series && (series->timing == Timing::sure || (layout == "repeated" && series->timing == Timing::letter));
  std::string stem = series && !(is_timed && series->timing == Timing::letter) ? series->factor : "";
  std::string span = sole_span(sheet, shape);
  std::string corner = has(shape.labels, 0) ? corner_names(sheet.headings[0]).second : "";
  if (!corner.empty()) return corner;
  if (stem.size() > 1 || (!stem.empty() && !shape.labels.empty())) return stem;
  if (!span.empty() && !shape.labels.empty() && sense_of(span) != Sense::response) return span;
  const auto is_block = [](const Column& column) { return is_grouping(sense_of(column.name)); };
  // Not prose: names of columns.
  if (is_timed || (series && layout == "repeated")) return "Time";
  if (layout == "repeated") return "Condition";
  if (by_row.empty() || std::ranges::any_of(by_row, is_block)) return "Treatment";
  return !shape.headed || (series && (series->levels[0] == "1" || series->levels[0] == "I")) ? "Block" : "Factor";
}

/// The factors that the headings hold, with a cell for each column of values.
std::vector<Column> heading_factors(const HeadedGrid& sheet, const WideShape& shape, std::string name) {
  Column lower{std::move(name), {}};
  // Not prose: names of columns.
  Column upper{"Group", {}};
  for (const int at : shape.values) {
    const std::string& heading = sheet.headings[at];
    lower.cells.push_back(heading.empty() ? text(lower.cells.size() + 1) : heading);
    if (sheet.spanning.empty()) continue;
    upper.cells.push_back(sheet.spanning[at].empty() && !upper.cells.empty() ? upper.cells.back() : sheet.spanning[at]);
  }
  if (!shape.series.empty()) lower.cells = shape.series[0].levels;
  std::set<std::string> spans(upper.cells.begin(), upper.cells.end());
  spans.erase("");
  if (spans.size() < 2) return {lower};
  return {upper, lower};
}

/// The columns to stack for each response, under its name.
std::vector<std::pair<std::string, std::vector<int>>> response_bands(const HeadedGrid& sheet, const WideShape& shape) {
  const std::string span = sole_span(sheet, shape);
  // Not prose: names of columns.
  const std::string usual = sense_of(span) == Sense::response ? span : "Response";
  if (shape.series.empty()) return {{usual, shape.values}};
  std::vector<std::pair<std::string, std::vector<int>>> bands;
  for (const HeadingSeries& series : shape.series)
    bands.emplace_back(series.measure.empty() ? usual : series.measure, series.columns);
  return bands;
}

/// Results that stand side by side for one specimen belong together, though a column called Specimen in a long table
/// may only count the repeats. Of two such columns, any one name for the rows but a treatment's makes them pairs.
bool rows_are_blocks(const HeadedGrid& sheet, const WideShape& shape, const std::string& layout,
                     const std::vector<Column>& by_row, const std::vector<Column>& by_column) {
  if (by_row.size() != 1 || by_column.size() != 1 || (layout != "two-way" && layout != "repeated")) return false;
  if (shape.labels.empty()) return true;
  const Sense rows = sense_of(by_row[0].name);
  const bool are_units =
      rows == Sense::sample || rows == Sense::plot || (rows == Sense::unknown && shape.values.size() == 2);
  return are_units && has_own_labels(sheet, shape) && !is_grouping(sense_of(by_column[0].name));
}

DraftTable stack(const HeadedGrid& sheet, const WideShape& shape, const std::string& layout, const Dialogue& dialogue,
                 SheetPlaces& places) {
  const std::vector<Column> by_row = row_factors(sheet, shape, layout, dialogue);
  std::vector<Column> by_column = heading_factors(sheet, shape, stacked_name(sheet, shape, layout, by_row));
  if (layout == "replicates") by_column.pop_back();
  const auto bands = response_bands(sheet, shape);

  const std::size_t width = shape.values.size();
  const std::size_t height = shape.rows.size();
  const double runs = static_cast<double>(height) * static_cast<double>(width);
  limits::require(limits::rows, runs, say("Analyse the means of the plots instead."));
  limits::require(limits::table_cells, runs * static_cast<double>(by_row.size() + bands.size()),
                  say("Delete the columns that are not used."));
  DraftTable draft;
  std::vector<Column>& made = draft.table.columns;
  for (const Column& factor : by_row) made.push_back({factor.name, {}});
  for (const Column& factor : by_column) made.push_back({factor.name, {}});
  if (!by_column.empty()) draft.stacked = by_column.back().name;
  if (rows_are_blocks(sheet, shape, layout, by_row, by_column)) draft.row_units = by_row[0].name;
  for (const auto& band : bands) made.push_back({band.first, {}});
  const bool keeps_gaps =
      layout == "repeated" || (layout != "groups" && layout != "replicates" && shape.looks[0].unique);
  for (std::size_t i = 0; i < width * height; ++i) {
    const std::size_t row = layout == "groups" ? i % height : i / width;
    const std::size_t place = layout == "groups" ? i / height : i % width;
    const GridRow& cells = sheet.body[shape.rows[row]];
    const auto is_gap = [&](const auto& band) { return cells[band.second[place]].empty(); };
    if (!keeps_gaps && std::ranges::all_of(bands, is_gap)) continue;
    auto next = made.begin();
    for (const Column& factor : by_row) (next++)->cells.push_back(factor.cells[row]);
    for (const Column& factor : by_column) (next++)->cells.push_back(factor.cells[place]);
    for (const auto& band : bands) (next++)->cells.push_back(cells[band.second[place]]);
    draft.lines.push_back(sheet.lines[shape.rows[row]]);
    places.emplace_back(shape.rows[row], shape.values[place]);
  }
  return draft;
}

void report_unused(const HeadedGrid& sheet, const WideShape& shape, Dialogue& dialogue) {
  const auto names = [&](const std::vector<int>& columns) {
    Messages quoted;
    for (const int at : columns) quoted.push_back(sheet.heading_in_words(at));
    return and_list(quoted);
  };
  if (!shape.derived.empty()) {
    dialogue.report(
        say("{count, plural, one {Column {columns} sums up each row, and is} other {Columns {columns} sum up each row, "
            "and are}} left out. To analyse such a column, read the sheet with one row for each run.",
            shape.derived.size(), names(shape.derived)));
  }
  if (!shape.remarks.empty()) {
    dialogue.report(
        say("{count, plural, one {Column {columns} holds remarks, and is} other {Columns {columns} hold remarks, and "
            "are}} left out.",
            shape.remarks.size(), names(shape.remarks)));
  }
}

/// Asks about the margins that are known only by their sums, or stand among the rows.
bool confirms_margins(const HeadedGrid& sheet, const WideShape& shape, Dialogue& dialogue) {
  std::vector<SheetMargin> rows = shape.margin_rows;
  std::erase_if(rows, [&](const SheetMargin& row) { return row.is_named && row.at > shape.rows.back(); });
  Messages headings;
  for (const SheetMargin& column : shape.margin_columns) {
    if (!column.is_named) headings.push_back(sheet.heading_in_words(column.at));
  }
  return leaves_out_margins(sheet, rows, headings, dialogue);
}

}  // namespace

std::optional<DraftTable> stack_wide_sheet(const HeadedGrid& sheet, const std::vector<SheetMargin>& margin_rows,
                                           CellOrigin origin, Dialogue& dialogue) {
  if (sheet.body.size() < margin_rows.size() + 2 || sheet.width() < 2) return {};
  WideShape shape = shape_of(sheet, margin_rows, true, dialogue);
  if (shape.values.size() < 2) return {};
  const std::string layout = settle_layout(sheet, shape, dialogue);
  if (layout == "runs") return {};
  if (!confirms_margins(sheet, shape, dialogue)) {
    std::vector<SheetMargin> sure = margin_rows;
    std::erase_if(sure, [&](const SheetMargin& row) { return !row.is_named || row.at < shape.rows.back(); });
    shape = shape_of(sheet, sure, false, dialogue);
    if (shape.values.size() < 2) return {};
  }
  SheetPlaces places;
  DraftTable draft = stack(sheet, shape, layout, dialogue, places);
  report_unused(sheet, shape, dialogue);
  check_margins(sheet, shape, places, origin, dialogue);
  return draft;
}

}  // namespace runsheet
