#include "runsheet/recognize/naming/lone_labels.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {

Messages lone_block_labels(const Table& table, const Model& model) {
  constexpr std::size_t most_slips = 2;
  const std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  Messages found;
  for (const std::string& name : formula_columns(parse_formula(model.blocks))) {
    const Column& column = column_named(table, name);
    std::vector<int> rows;
    for (int row = 0; row < column.cells.size(); ++row) {
      if (!column.cells[row].empty()) rows.push_back(row);
    }
    if (rows.empty() || has(applied, name)) continue;
    const Factor blocks = as_factor(column, rows);
    const std::vector<int> sizes = class_sizes(blocks.runs);
    const int full = std::ranges::max(sizes);
    std::vector<int> lone;
    std::vector<std::string> short_ones;
    for (int level = 0; level < blocks.runs.classes; ++level) {
      if (sizes[level] == 1) lone.push_back(level);
      if (sizes[level] > 1 && sizes[level] < full) short_ones.push_back(in_quotes(blocks.levels[level]));
    }
    if (lone.size() > most_slips || short_ones.empty() || short_ones.size() > most_slips) continue;
    for (const int level : lone) {
      const int row = rows[std::ranges::find(blocks.runs.of, level) - blocks.runs.of.begin()];
      if (has(model.excluded, row)) continue;
      found.push_back(
          say("Row {row} is alone in {column} \"{label}\", so it is compared with no other run. Should it be {others}? "
              "If so, correct it.",
              row + 1, name, column.cells[row], or_list(short_ones)));
    }
  }
  return found;
}

}  // namespace runsheet
