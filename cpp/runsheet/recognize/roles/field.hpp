#pragma once

#include "runsheet/recognize/survey.hpp"

namespace runsheet {

/// True when the table has rows and columns, and nearly every combination of these columns fills a rectangle of them.
bool lie_compactly(const TableSurvey& survey, ColumnSet columns);

}  // namespace runsheet
