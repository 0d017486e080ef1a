#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/plan/plan.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/recognize/recognize.hpp"
#include "support/tables.hpp"

/// Tables to recognise, with a response y.
namespace runsheet {

inline Table with_results(Table table) {
  Random random(7);
  Column results{"y", {}};
  for (int row = 0; row < row_count(table); ++row) results.cells.push_back(number_text(50 + 5 * random.normal(), 5));
  table.columns.push_back(results);
  return table;
}

/// Every combination of numbered levels, the last changing fastest.
inline Table crossed(const std::vector<std::string>& names, const std::vector<int>& sizes) {
  Table table;
  const auto codes = all_combinations(sizes);
  for (std::size_t at = 0; at < names.size(); ++at) table.columns.push_back(numbered(names[at], codes[at]));
  return with_results(table);
}

/// Adds a column before the results, from each row's number.
inline Table with_column(Table table, const std::string& name, const std::function<int(int)>& code_of) {
  std::vector<int> codes;
  for (int row = 0; row < row_count(table); ++row) codes.push_back(code_of(row));
  table.columns.insert(table.columns.end() - 1, numbered(name, codes));
  return table;
}

/// From a heading line and rows, with spaces between the lines.
inline Table listed(std::string lines) {
  std::ranges::replace(lines, ' ', '\n');
  return with_results(csv_table(lines + "\n"));
}

inline std::string formulas(const Table& table, const Answers& answers = {}) {
  const Model model = recognize(table, {.answers = answers}).model;
  return text(model.treatments, " in ", model.blocks);
}

/// The df of every row of the ANOVA, from the top.
inline std::vector<int> df_of(const Table& table) {
  std::vector<int> df;
  for (const AnovaRow& row : Strata(make_frame(table, recognize(table).model)).anova(SumsOfSquares::sequential).rows)
    df.push_back(row.df);
  return df;
}

inline DesignName name_of(const Table& table) { return name_design(table, recognize(table).model); }

inline std::vector<std::string> asked(const Table& table) {
  std::vector<std::string> keys;
  for (const Guess& guess : recognize(table).questions) keys.push_back(guess.key);
  return keys;
}

}  // namespace runsheet
