#pragma once

#include "runsheet/model/frame.hpp"

namespace runsheet {

/// Null unless the response is the mean of one of the model's summaries.
const GroupSummary* summary_of(const Model& model);

/// Adds the variation within the rows to a frame that has its weights and its blocks. Means weighted by n, with the
/// sum of (n - 1) SD² in the error, give exactly the tests that the runs themselves would.
void read_spreads(const Table& table, Frame& frame);

}  // namespace runsheet
