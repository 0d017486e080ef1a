#pragma once

#include "runsheet/plan/blocks/layout.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {

/// One round of the search for the allocation with the highest average efficiency factor.
///
/// Each unit of effort is the same series of rounds. The first tries the constructions, the next few develop designs
/// by groups and polish them, and the rest anneal. The search ends as soon as it reaches the upper bound. Refuses a
/// layout that has too few plots to connect the treatments.
void search_blocks(const BlockLayout& layout, int effort, PlanSearch& search, Random& random);

/// The best of a search, once it is verified by counting.
const Allocation& found_allocation(const BlockLayout& layout, const PlanSearch& search);

/// The option `effort`, which the page raises to search longer.
PlanOption effort_option();

}  // namespace runsheet
