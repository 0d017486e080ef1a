#pragma once

#include <string>
#include <vector>

#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {

/// Names the terms that are aliased, that have lost df, or that are confounded with blocks.
std::vector<std::string> aliasing_notes(const TreatmentStructure& structure, const Decomposition& route,
                                        const TermShares& shares);

}  // namespace runsheet
