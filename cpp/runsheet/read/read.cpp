#include "runsheet/read/read.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/read/summaries.hpp"
#include "runsheet/read/wide.hpp"

namespace runsheet {
namespace {

void drop_margin_rows(HeadedGrid& sheet, const std::vector<SheetMargin>& margins, Dialogue& dialogue) {
  if (margins.empty() || !leaves_out_margins(sheet, margins, {}, dialogue)) return;
  std::vector<bool> is_margin(sheet.body.size());
  for (const SheetMargin& margin : margins) is_margin[margin.at] = true;
  std::size_t row = 0;
  std::erase_if(sheet.body, [&](const GridRow&) { return is_margin[row++]; });
  row = 0;
  std::erase_if(sheet.lines, [&](int) { return is_margin[row++]; });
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

/// Numbers are labels when each recurs as often as the others, but for the gaps. Measurements and scores do not, and
/// a column's name is little guide: "Leaf area" and "Field emergence" are traits.
bool are_numbered_labels(const Column& column, Sense sense) {
  if (sense == Sense::block || sense == Sense::replicate || sense == Sense::run_order) return true;
  std::map<std::string_view, std::size_t> counts;
  for (const std::string& cell : column.cells) ++counts[cell];
  const std::size_t gaps = counts.extract("").mapped();
  const auto [least, most] = std::ranges::minmax(counts | std::views::values);
  return 2 * counts.size() <= column.cells.size() && most - least <= gaps && 2 * least >= most;
}

/// A gap in a column of labels, on a row that has results.
void point_out_unlabelled(const DraftTable& draft, const std::vector<bool>& holds_numbers, Dialogue& dialogue) {
  const std::vector<Column>& columns = draft.table.columns;
  const auto last_numbers = std::find(holds_numbers.rbegin(), holds_numbers.rend(), true);
  if (last_numbers == holds_numbers.rend()) return;
  const Column& results = columns[holds_numbers.rend() - last_numbers - 1];
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const Column& column = columns[at];
    CellProblem problem{.column = column.name};
    for (int row = 0; row < column.cells.size(); ++row) {
      if (column.cells[row].empty() && !results.cells[row].empty()) problem.rows.push_back(row);
    }
    const Sense sense = sense_of(column.name);
    if (problem.rows.empty() || 2 * problem.rows.size() > column.cells.size() || sense <= Sense::response) continue;
    if (holds_numbers[at] && !are_numbered_labels(column, sense)) continue;
    problem.message = sentences(
        {say("The cell is empty, but the row has a result."),
         problem.rows.size() > 1
             ? say("{count, plural, one {# more cell below it is} other {# more cells below it are}} empty too.",
                   problem.rows.size() - 1)
             : Message(),
         say("Until the label is filled in, the row is left out of any analysis that needs it.")});
    draft.point_out(std::move(problem), dialogue);
  }
}

void tidy_draft(DraftTable& draft, CellOrigin origin, Dialogue& dialogue) {
  const std::vector<bool> holds_numbers = tidy_numbers(draft, origin, dialogue);
  for (std::size_t at = 0; at < holds_numbers.size(); ++at) {
    tidy_levels(draft, draft.table.columns[at], holds_numbers[at], dialogue);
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

void report_spaces(int cells, Dialogue& dialogue) {
  if (cells > 0)
    dialogue.report(say("Stray spaces are removed from {count, plural, one {# cell} other {# cells}}.", cells));
}

}  // namespace

void DraftTable::point_out(CellProblem problem, Dialogue& dialogue) const {
  const auto own = own_lines.find(problem.column);
  if (!lines.empty()) problem.line = (own == own_lines.end() ? lines : own->second)[problem.rows[0]];
  dialogue.remarks.problems.push_back(std::move(problem));
}

TidyTable read_grid(Grid grid, CellOrigin origin, const Answers& answers) {
  Dialogue dialogue{answers};
  int spaced = 0;
  for (GridRow& row : grid) {
    for (std::string& cell : row) {
      spaced += clean_spaces(cell) && !cell.empty();
      // Our own sheets guard a label such as -N or =A from being run as a spreadsheet formula.
      if (cell.size() > 1 && cell[0] == '\'' && has(std::string_view("=+-@"), cell[1])) cell.erase(0, 1);
    }
  }
  report_spaces(spaced, dialogue);
  std::optional<DraftTable> draft = read_field_map(grid, dialogue);
  if (!draft) draft = draft_of(find_sheet(std::move(grid), dialogue), origin, dialogue);
  name_columns(draft->table, dialogue);
  tidy_draft(*draft, origin, dialogue);
  mend_missed_settings(*draft, dialogue);
  expand_coded_labels(*draft, dialogue);
  add_standard_order(*draft, dialogue);
  name_columns(draft->table, dialogue);
  find_summaries(draft->table, dialogue);
  return {std::move(draft->table), std::move(dialogue.remarks)};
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
  return {std::move(draft.table), std::move(dialogue.remarks)};
}

}  // namespace runsheet
