#pragma once

#include <string>
#include <vector>

#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {

/// Names the terms that are aliased, that have lost df, or that are confounded with blocks.
std::vector<std::string> aliasing_notes(const TreatmentStructure& structure, const Decomposition& route,
                                        const TermShares& shares);

/// The combinations of these factors' levels that have no run, up to `most` of them, as "A = a1, B = b2".
/// `fixed` holds a level, or -1, for each variable of the frame; no `fixed` leaves all free.
std::vector<std::string> empty_cells(const Frame& frame, const Component& variables, std::size_t most,
                                     const std::vector<int>& fixed = {});

}  // namespace runsheet
