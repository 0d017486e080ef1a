#pragma once

#include "runsheet/core/message.hpp"
#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {

/// Names the terms that are aliased, that have lost df, or that are confounded with blocks.
Messages aliasing_notes(const TreatmentStructure& structure, const Decomposition& route, const TermShares& shares);

/// Why the terms of a stratum have no tests.
Message no_error_note(const Frame& frame, int stratum);
Message borrowed_error_note(const Frame& frame, int stratum, int lower);
Message exact_fit_note(const Frame& frame, int stratum);

/// For a term of the block formula that has no df.
Message empty_stratum_note(const Frame& frame, int stratum);

}  // namespace runsheet
