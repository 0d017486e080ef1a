#pragma once

#include "runsheet/infer/means/means.hpp"

namespace runsheet {

/// For a fit with Feature::distribution. Leaves the table's means as counts, proportions or scores, with standard
/// errors by the delta method, and adds the notes that they need.
void put_in_own_units(const MeanSet& set, MeansTable& table);

/// A sentence on a mean of 0, or of all successes, in a fit that has no likelihood.
Message why_untested_at_bound();

}  // namespace runsheet
