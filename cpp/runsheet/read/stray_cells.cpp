// Cells that are unlike the rest of their column, and that only a person can put right.
#include <algorithm>
#include <map>
#include <ranges>
#include <unordered_set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_problems_a_column = 20;

/// The one number in a cell such as "about 1", or "".
std::string number_within(std::string_view cell) {
  std::vector<std::string> words = split(cell, ' ');
  std::erase_if(words, [](const std::string& word) { return !parse_number(word); });
  return words.size() == 1 ? words[0] : "";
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

}  // namespace

void DraftTable::point_out(CellProblem problem, Dialogue& dialogue) const {
  const auto own = own_lines.find(problem.column);
  if (!lines.empty()) problem.line = (own == own_lines.end() ? lines : own->second)[problem.rows[0]];
  dialogue.remarks.problems.push_back(std::move(problem));
}

void point_out_text(const DraftTable& draft, const Column& column, Dialogue& dialogue) {
  std::map<std::string_view, std::vector<int>> words;
  std::unordered_set<std::string_view> distinct;
  int numbers = 0;
  for (int row = 0; row < column.cells.size(); ++row) {
    const std::string& cell = column.cells[row];
    if (cell.empty()) continue;
    if (!parse_number(cell)) {
      words[cell].push_back(row);
    } else if (distinct.size() < 10'000) {
      distinct.insert(cell);
      ++numbers;
    }
  }
  const Sense sense = sense_of(column.name);
  const bool named_as_labels = sense == Sense::treatment || sense == Sense::note || is_grouping(sense);
  const double per_level =
      static_cast<double>(numbers) / static_cast<double>(std::max<std::size_t>(1, distinct.size()));
  std::size_t listed = 0;
  for (const auto& [word, rows] : words) {
    std::string meant = mended_number(word);
    const bool as_common = 2.0 * static_cast<double>(rows.size()) > per_level;
    const bool is_level = sense != Sense::response && as_common && (named_as_labels || per_level >= 2);
    if (is_level && meant.empty()) continue;
    const bool may_be_labels = sense > Sense::response && (named_as_labels || per_level >= 1.5);
    if (may_be_labels && meant.empty() && distinct.contains(number_within(word))) meant = number_within(word);
    if (++listed > most_problems_a_column) {
      draft.point_out({say("More cells of this column are unlike its numbers, such as this one."), column.name, rows},
                      dialogue);
      return;
    }
    const Message message = sentences(
        {may_be_labels ? say("\"{typed}\" stands among numbers. As a label, it is taken as a level of its own.", word)
         : scan_number(word) ? say("\"{typed}\" has a unit that the other numbers lack.", word)
                             : say("\"{typed}\" is not a number.", word),
         rows.size() > 1 ? say("It stands in {count, plural, one {# cell} other {# cells}}.", rows.size()) : Message(),
         meant.empty() ? Message() : say("Did you mean {number}?", meant), say("Correct it or clear the cell.")});
    draft.point_out({message, column.name, rows, meant}, dialogue);
  }
}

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

}  // namespace runsheet
