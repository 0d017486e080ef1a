#pragma once

#include <vector>

#include "runsheet/read/guess.hpp"
#include "runsheet/table/summary.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

struct SummaryReading {
  std::vector<GroupSummary> summaries;
  Answers implied;  ///< What follows for the design, as answers to the keys "role:NAME" and "interactions".
};

/// Finds each mean that has a spread and a number of runs beside it, and settles the key "summary". Where the rows are
/// plots or subjects, the spreads are only those of samples within them, and there are no summaries.
SummaryReading find_summaries(const Table& table, Dialogue& dialogue);

}  // namespace runsheet
