#pragma once

#include <string>
#include <vector>

#include "runsheet/read/guess.hpp"
#include "runsheet/table/summary.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

struct SummaryReading {
  std::vector<GroupSummary> summaries;
  std::vector<std::string> means;
  std::vector<std::string> statistics;  ///< The spreads, counts and the like, which are neither factors nor responses.
  std::vector<std::string> treatments;
  bool is_factorial = false;  ///< The rows are all the combinations of several treatments.
};

/// Finds each mean that has a spread and a number of runs beside it, and settles the key "summary". Where the rows are
/// plots or subjects, the spreads are only those of samples within them, and there are no summaries.
SummaryReading find_summaries(const Table& table, Dialogue& dialogue);

}  // namespace runsheet
