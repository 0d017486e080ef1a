#include "support/reference.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "support/tables.hpp"

namespace runsheet {

std::vector<double> from_r(const std::string& key) {
  static const Table table = csv_table(project_file("tests/reference/inference.csv"));
  const std::vector<std::string>& keys = table.columns[0].cells;
  std::vector<double> values;
  for (const std::string& word : split(table.columns[1].cells.at(std::ranges::find(keys, key) - keys.begin()), ' ')) {
    values.push_back(std::stod(word));
  }
  return values;
}

testing::AssertionResult agree(const std::vector<double>& got, const std::vector<double>& wanted, double tolerance) {
  if (got.size() != wanted.size())
    return testing::AssertionFailure() << got.size() << " figures, not " << wanted.size();
  for (std::size_t i = 0; i < got.size(); ++i) {
    if (std::abs(got[i] - wanted[i]) <= tolerance * (wanted[i] == 0 ? 1 : std::abs(wanted[i]))) continue;
    return testing::AssertionFailure() << "figure " << i << " is " << got[i] << ", not " << wanted[i];
  }
  return testing::AssertionSuccess();
}

Table losing(Table table, const std::vector<int>& rows) {
  for (const int row : rows) table.columns.back().cells[row - 1].clear();
  return table;
}

}  // namespace runsheet
