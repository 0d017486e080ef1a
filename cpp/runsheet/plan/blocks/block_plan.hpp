#pragma once

#include <string>

#include "runsheet/plan/blocks/properties.hpp"
#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// The plan of an allocation, named for what counting shows it to be, with its efficiency, concurrences and standard
/// errors as facts. It is not yet randomized. Refuses an allocation that does not fill the layout or connect.
Plan block_plan(const PlanFactor& treatment, const BlockLayout& layout, const Allocation& allocation);

/// Where incomplete blocks are not balanced, adds a note that says why and what sizes are.
void note_imbalance(const BlockSize& size, const Blocks& blocks, Plan& plan);

}  // namespace runsheet
