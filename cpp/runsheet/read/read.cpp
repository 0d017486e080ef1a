#include "runsheet/read/read.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/read/sheet_lines.hpp"
#include "runsheet/read/summaries.hpp"
#include "runsheet/read/wide.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

void drop_margin_rows(HeadedGrid& sheet, const std::vector<SheetMargin>& margins, Dialogue& dialogue) {
  if (margins.empty() || !leaves_out_margins(sheet, margins, {}, dialogue)) return;
  take_rows(sheet, [&](std::size_t row) {
    return std::ranges::binary_search(margins, static_cast<int>(row), {}, &SheetMargin::at);
  });
}

DraftTable one_row_a_run(HeadedGrid sheet, const Dialogue& dialogue) {
  DraftTable draft{.lines = std::move(sheet.lines)};
  std::string span;
  for (int at = 0; at < sheet.width(); ++at) {
    std::string name = sheet.headings[at];
    if (!sheet.spanning.empty() && !sheet.spanning[at].empty()) span = sheet.spanning[at];
    if (!span.empty() && (name.empty() || std::ranges::count(sheet.headings, name) > 1))
      name = trim(text(span, " ", name));
    // Design-Expert writes "A:Temperature".
    if (name.size() > 2 && name[1] == ':' && name[0] >= 'A' && name[0] <= 'Z' && !dialogue.is_named(name))
      name = trim(name.substr(2));
    Column& column = draft.table.columns.emplace_back(Column{name, {}});
    column.cells.reserve(sheet.body.size());
    for (GridRow& row : sheet.body) column.cells.push_back(std::move(row[at]));
  }
  return draft;
}

/// Makes up the names that are missing, without suggesting a role that the data may not bear out.
void name_columns(Table& table, Dialogue& dialogue) {
  const std::vector<std::string> given = column_names(table);
  const bool has_none = join(given, "").empty();
  const std::set<std::string> reserved(given.begin(), given.end());
  std::set<std::string> taken;
  Messages changes;
  for (std::size_t at = 0; at < given.size(); ++at) {
    const bool is_last_of_unnamed = has_none && at + 1 == given.size();
    // Not prose: names of columns.
    const std::string base = !given[at].empty() ? given[at] : is_last_of_unnamed ? "Response" : text("C", at + 1);
    std::string name = base;
    for (int copy = 2; taken.contains(name) || (name != given[at] && reserved.contains(name)); ++copy) {
      name = text(base, " ", copy);
    }
    if (name != given[at]) changes.push_back(say("Column {number} is called \"{name}\".", at + 1, name));
    taken.insert(table.columns[at].name = name);
  }
  if (has_none || changes.empty()) return;
  constexpr std::size_t most_told = 4;
  if (const std::size_t count = changes.size(); count > most_told) {
    changes.resize(most_told - 1);
    changes.push_back(
        say("{count, plural, one {# more column has} other {# more columns have}} new names.", count - changes.size()));
  }
  dialogue.report(sentences({say("Some headings are missing or repeated."), sentences(changes)}));
}

void tidy_draft(DraftTable& draft, CellOrigin origin, Dialogue& dialogue) {
  const std::vector<bool> holds_numbers = tidy_numbers(draft, origin, dialogue);
  for (std::size_t at = 0; at < holds_numbers.size(); ++at) {
    (holds_numbers[at] ? settle_equal_numbers : tidy_worded_levels)(draft, draft.table.columns[at], dialogue);
  }
  point_out_unlabelled(draft, holds_numbers, dialogue);
}

DraftTable draft_of(HeadedGrid sheet, CellOrigin origin, Dialogue& dialogue) {
  limits::require(limits::rows, static_cast<double>(sheet.body.size()), say("Analyse the means of the plots instead."));
  if (sheet.body.empty() || arrange_summaries(sheet, dialogue)) return one_row_a_run(std::move(sheet), dialogue);
  const std::vector<SheetMargin> margins = find_margin_rows(sheet);
  std::optional<DraftTable> draft = stack_wide_sheet(sheet, margins, origin, dialogue);
  if (!draft) {
    drop_margin_rows(sheet, margins, dialogue);
    draft = one_row_a_run(std::move(sheet), dialogue);
  }
  // A margin that disagrees points at the rows as they now are.
  if (dialogue.remarks.problems.empty()) spread_traits(*draft, dialogue);
  return std::move(*draft);
}

/// A factor's unit goes into its heading, or a dose of 1.5 L would be reported as a bare 1.5.
void keep_units_of_levels(DraftTable& draft, Dialogue& dialogue) {
  std::vector<Column>& columns = draft.table.columns;
  for (Column& column : columns) {
    const auto unit = draft.units.find(column.name);
    if (unit == draft.units.end() || &column == &columns.back() || dialogue.is_named(column.name)) continue;
    const Sense sense = sense_of(column.name);
    const bool are_levels = sense == Sense::treatment ||
                            (sense > Sense::response && 2 * as_factor(column).levels.size() <= column.cells.size());
    const bool has_unit =
        column.name.find_first_of("([") != std::string::npos || has(split(column.name, ' '), unit->second);
    const std::string name = text(column.name, " (", unit->second, ")");
    if (!are_levels || has_unit || find_column(draft.table, name)) continue;
    dialogue.report(say("Column \"{column}\" is in {unit}. The unit moves from its levels to its heading.", column.name,
                        unit->second));
    for (CellProblem& problem : dialogue.remarks.problems) {
      if (problem.column == column.name) problem.column = name;
    }
    draft.units.erase(unit);
    column.name = name;
  }
}

void report_units(const DraftTable& draft, Dialogue& dialogue) {
  for (const auto& [column, unit] : draft.units)
    dialogue.report(say("Column \"{column}\" is in {unit}. The unit is taken off its numbers.", column, unit));
}

/// An apostrophe keeps a spreadsheet from running a label such as -N or =A as a formula. Our own sheets write one.
bool is_guarded(std::string_view cell) {
  if (!cell.starts_with('\'')) return false;
  const std::size_t first = cell.find_first_not_of("' ");
  return first != std::string_view::npos && has(std::string_view("=+-@"), cell[first]);
}

void report_spaces(int cells, Dialogue& dialogue) {
  if (cells > 0)
    dialogue.report(say("Stray spaces are removed from {count, plural, one {# cell} other {# cells}}.", cells));
}

}  // namespace

TidyTable read_grid(Grid grid, CellOrigin origin, const Answers& answers) {
  Dialogue dialogue{answers};
  int spaced = 0;
  for (GridRow& row : grid) {
    for (std::string& cell : row) {
      spaced += clean_spaces(cell) && !cell.empty();
      if (is_guarded(cell)) cell.erase(0, 1);
    }
  }
  report_spaces(spaced, dialogue);
  std::optional<DraftTable> draft = read_field_map(grid, dialogue);
  if (!draft) draft = draft_of(find_sheet(std::move(grid), dialogue), origin, dialogue);
  name_columns(draft->table, dialogue);
  tidy_draft(*draft, origin, dialogue);
  mend_missed_settings(*draft, dialogue);
  keep_units_of_levels(*draft, dialogue);
  report_units(*draft, dialogue);
  expand_coded_labels(*draft, dialogue);
  add_standard_order(*draft, dialogue);
  name_columns(draft->table, dialogue);
  find_summaries(draft->table, dialogue);
  const std::string blocks = find_column(draft->table, draft->row_units) ? draft->row_units : "";
  return {std::move(draft->table), std::move(dialogue.remarks), blocks};
}

TidyTable tidy_cells(Table table, const Answers& answers) {
  Dialogue dialogue{answers};
  DraftTable draft{std::move(table), {}};
  int spaced = 0;
  for (Column& column : draft.table.columns) {
    for (std::string& cell : column.cells) spaced += clean_spaces(cell) && !cell.empty();
  }
  report_spaces(spaced, dialogue);
  tidy_draft(draft, CellOrigin::numbers, dialogue);
  report_units(draft, dialogue);
  return {std::move(draft.table), std::move(dialogue.remarks)};
}

}  // namespace runsheet
