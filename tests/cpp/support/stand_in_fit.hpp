#pragma once

#include "runsheet/fit/choice.hpp"

namespace runsheet {

/// A fit that has none of the features: no strata, sums of squares or variances. It passes over the blocks, takes each
/// run's variance as known to be 1, and tests by chi-square. Its limits are not Student's: they run from one standard
/// error below the estimate to three above, whatever the confidence.
std::shared_ptr<const Fit> fit_stand_in(Frame frame);

}  // namespace runsheet
