#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace runsheet {

/// Tidy cells: numbers have a decimal point, and a missing value is empty.
struct Column {
  std::string name;
  std::vector<std::string> cells;
};

/// One row a run. The columns are equally long and their names differ.
struct Table {
  std::vector<Column> columns;
};

int row_count(const Table& table);
std::vector<std::string> column_names(const Table& table);

/// Null when no column has the name.
const Column* find_column(const Table& table, std::string_view name);

/// Refuses an unknown name, and suggests the nearest.
const Column& column_named(const Table& table, std::string_view name);

/// The given rows (from 0), in the given order.
Table select_rows(const Table& table, const std::vector<int>& rows);

}  // namespace runsheet
