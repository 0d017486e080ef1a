#pragma once

#include "runsheet/core/message.hpp"
#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// A sentence for each block of a single run among blocks of several, where another is a run short. Its label is most
/// likely a slip, and the run then counts for nothing.
Messages lone_block_labels(const Table& table, const Model& model);

}  // namespace runsheet
