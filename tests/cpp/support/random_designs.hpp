#pragma once

#include <string>
#include <vector>

#include "runsheet/core/text.hpp"
#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

struct RandomDesign {
  Table table;
  Model model;
  bool is_crossed = true;  ///< No term is aliased or nested by design, so the oracle's adjusted tables apply.
};

/// Every combination, `times` over. The columns are A, B, C, ..., then `rep`.
Table full_cross(const std::vector<int>& levels, int times);

void add_column(Table& table, const std::string& name, const auto& of_run) {
  Column column{name};
  for (int run = 0; run < row_count(table); ++run) column.cells.push_back(text(of_run(run)));
  table.columns.push_back(column);
}

int level_in(const Table& table, int column, int run);

/// One of eight kinds of orthogonal design, whole or with lost runs, a covariate or weights. 48 seeds cover all.
RandomDesign random_design(int seed);

/// RUNSHEET_TRIALS asks for a longer search.
int design_count();

}  // namespace runsheet
