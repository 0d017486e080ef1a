#pragma once

#include "runsheet/teach/working/columns.hpp"

namespace runsheet::working {

/// The columns pass by pass and their checks; then the table of signs for two levels, or else the collapsed table.
void work_passes(Steps& steps, const Worksheet& sheet, const Columns& columns);

/// A total of the last column, which knows the runs that make it.
Math last_entry(const Worksheet& sheet, const Columns& columns, int line);

}  // namespace runsheet::working
