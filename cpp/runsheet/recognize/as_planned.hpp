#pragma once

#include <functional>

#include "runsheet/recognize/plan_column.hpp"
#include "runsheet/recognize/recognize.hpp"

/// Run sheets that come back with their plan's model in a column.
namespace runsheet {

/// The column that a sheet of these runs needs. Empty where the runs alone are recognised as the plan meant them.
std::optional<Column> needed_plan_column(const Table& runs, const PlannedModel& planned);

/// The model in the column, with the response that `from_runs` finds. Where that model no longer suits the table or the
/// user's answers, it is what `from_runs` makes of the table, with the reason.
Recognition as_planned(const Table& table, const Column& column, DesignHints hints,
                       const std::function<Recognition(const DesignHints&)>& from_runs);

}  // namespace runsheet
