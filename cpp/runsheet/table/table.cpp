#include "runsheet/table/table.hpp"

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {

int row_count(const Table& table) {
  return table.columns.empty() ? 0 : static_cast<int>(table.columns.front().cells.size());
}

std::vector<std::string> column_names(const Table& table) {
  std::vector<std::string> names;
  for (const Column& column : table.columns) names.push_back(column.name);
  return names;
}

const Column* find_column(const Table& table, std::string_view name) {
  for (const Column& column : table.columns) {
    if (column.name == name) return &column;
  }
  return nullptr;
}

const Column& column_named(const Table& table, std::string_view name) {
  if (const Column* column = find_column(table, name)) return *column;
  const std::vector<std::string> names = column_names(table);
  const std::string meant = nearest(name, names);
  throw Error(sentences(
      {say("No column is called \"{name}\".", name),
       meant.empty() ? say("Choose from {names}.", and_list(names, 12)) : say("Did you mean \"{name}\"?", meant)}));
}

Table select_rows(const Table& table, const std::vector<int>& rows) {
  Table result;
  for (const Column& column : table.columns) {
    Column& copy = result.columns.emplace_back(Column{column.name, {}});
    copy.cells.reserve(rows.size());
    for (const int row : rows) copy.cells.push_back(column.cells[row]);
  }
  return result;
}

}  // namespace runsheet
