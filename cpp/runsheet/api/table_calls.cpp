#include <algorithm>

#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {

struct UseTableRequest {
  std::vector<std::string> names;
  std::vector<std::string_view> columns;  ///< The cells of each, every one ended by U+001F.
};

struct TableSize {
  int rows = 0;
  int columns = 0;
};

struct ColumnsRequest {};

struct ColumnSummary {
  std::string name;
  bool numeric = false;
  int missing = 0;
  int distinct = 0;
  std::vector<std::string> levels;  ///< In order; at most the first 200.
};

namespace {

std::vector<ColumnSummary> columns(Session& session, const ColumnsRequest& /*request*/) {
  std::vector<ColumnSummary> summaries;
  for (const Column& column : session.table().columns) {
    std::vector<int> filled;
    for (int row = 0; row < column.cells.size(); ++row) {
      if (!column.cells[row].empty()) filled.push_back(row);
    }
    Factor factor = as_factor(column, filled);
    factor.levels.resize(std::min(factor.runs.classes, 200));
    const auto missing = static_cast<int>(column.cells.size() - filled.size());
    summaries.push_back({column.name, !factor.values.empty(), missing, factor.runs.classes, factor.levels});
  }
  return summaries;
}

TableSize use_table(Session& session, const UseTableRequest& request) {
  limits::require(limits::columns, static_cast<double>(request.names.size()),
                  say("Delete the columns that are not used."));
  constexpr char cell_end = '\x1f';
  const auto length_of = [&](std::string_view cells) {
    return static_cast<std::size_t>(std::ranges::count(cells, cell_end));
  };
  const std::size_t rows = request.columns.empty() ? 0 : length_of(request.columns[0]);
  const auto is_uneven = [&](std::string_view cells) { return length_of(cells) != rows; };
  if (request.columns.size() != request.names.size() || std::ranges::any_of(request.columns, is_uneven))
    throw Error(say("The table's columns differ in length."));
  limits::require(limits::rows, static_cast<double>(rows), say("Analyse the means of the plots instead."));

  Table table;
  for (const std::string& name : request.names) {
    if (find_column(table, name)) throw Error(say("Two columns are called \"{name}\". Rename one.", name));
    const std::string_view cells = request.columns[table.columns.size()];
    Column& column = table.columns.emplace_back(Column{name, {}});
    column.cells.reserve(rows);
    for (std::size_t start = 0; column.cells.size() < rows;) {
      const std::size_t end = cells.find(cell_end, start);
      column.cells.emplace_back(cells.substr(start, end - start));
      start = end + 1;
    }
  }
  session.use(std::move(table));
  return {static_cast<int>(rows), static_cast<int>(request.names.size())};
}

}  // namespace

std::vector<Call> table_calls() { return {define_call<use_table>("use_table"), define_call<columns>("columns")}; }

}  // namespace runsheet
