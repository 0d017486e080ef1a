#pragma once

#include <optional>
#include <string>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

/// The runs of some plans do not show how they were meant to be analysed. Their sheets say so in a column, which has
/// the same text in every row, so that it outlasts sorting and lost runs: "weighing&treatments=A+B+C".
namespace runsheet {

struct PlannedModel {
  std::string kind;  ///< The family's.
  Model model;       ///< Only its formulas and its lists of numeric, random, mixture and noise columns are carried.
};

Column plan_column(const PlannedModel& planned, int rows);

/// Null where the table has none.
const Column* find_plan_column(const Table& table);

/// Empty unless all the cells that are filled agree, and can be read.
std::optional<PlannedModel> read_plan_column(const Column& column);

}  // namespace runsheet
