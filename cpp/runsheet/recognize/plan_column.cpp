#include "runsheet/recognize/plan_column.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/read/names.hpp"

namespace runsheet {
namespace {

// Not prose: the marks by which a run sheet is known again, in any language.
constexpr std::string_view plan_heading = "plan_model";
/// Neither this nor the = after each word could be taken for the mark between a file's cells.
constexpr char between_parts = '&';
constexpr std::array carried_formulas{std::pair{"treatments", &Model::treatments}, std::pair{"blocks", &Model::blocks}};
constexpr std::array carried_lists{std::pair{"numeric", &Model::numeric}, std::pair{"random", &Model::random},
                                   std::pair{"mixture", &Model::mixture}, std::pair{"noise", &Model::noise}};

/// A name in backticks may hold the mark between parts.
std::vector<std::string> parts_of_cell(std::string_view cell) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (cell[at] == '`') is_quoted = !is_quoted;
    if (is_quoted) {
      at += cell[at] == '\\';
    } else if (cell[at] == between_parts) {
      parts.emplace_back(cell.substr(start, at - start));
      start = at + 1;
    }
  }
  parts.emplace_back(cell.substr(start));
  return parts;
}

/// False for an unknown word. Refuses a formula that cannot be read.
bool read_part(const std::string& part, Model& model) {
  const std::size_t equals = part.find('=');
  if (equals == std::string::npos) return false;
  const std::string word = part.substr(0, equals);
  const std::string formula = part.substr(equals + 1);
  const std::vector<std::string> columns = formula_columns(parse_formula(formula));
  for (const auto& [name, field] : carried_formulas) {
    if (word != name) continue;
    model.*field = formula;
    return true;
  }
  for (const auto& [name, field] : carried_lists) {
    if (word != name) continue;
    model.*field = columns;
    return true;
  }
  return false;
}

}  // namespace

Column plan_column(const PlannedModel& planned, int rows) {
  std::vector<std::string> parts{planned.kind};
  for (const auto& [name, field] : carried_formulas) {
    if (!(planned.model.*field).empty()) parts.push_back(text(name, '=', planned.model.*field));
  }
  for (const auto& [name, field] : carried_lists) {
    if (!(planned.model.*field).empty()) parts.push_back(text(name, '=', sum_of(formula_names(planned.model.*field))));
  }
  return {text(plan_heading), std::vector(rows, join(parts, text(between_parts)))};
}

const Column* find_plan_column(const Table& table) {
  const auto found = std::ranges::find_if(table.columns, [](const Column& column) {
    return column.name.size() == plan_heading.size() && plain_words(column.name) == plain_words(plan_heading);
  });
  return found == table.columns.end() ? nullptr : &*found;
}

std::optional<PlannedModel> read_plan_column(const Column& column) try {
  const auto first = std::ranges::find_if_not(column.cells, &std::string::empty);
  const auto agrees = [&](const std::string& cell) { return cell.empty() || cell == *first; };
  if (first == column.cells.end() || !std::ranges::all_of(column.cells, agrees)) return {};
  const std::vector<std::string> parts = parts_of_cell(*first);
  PlannedModel planned{parts[0], {}};
  const auto is_read = [&](const std::string& part) { return read_part(part, planned.model); };
  if (parts.size() < 2 || !std::all_of(parts.begin() + 1, parts.end(), is_read)) return {};
  return planned;
} catch (const Error&) {
  return {};
}

}  // namespace runsheet
