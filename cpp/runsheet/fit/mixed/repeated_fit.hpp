#pragma once

#include <memory>

#include "runsheet/fit/fit.hpp"

namespace runsheet {

/// True for repeated measures that have no covariance named, no gaps, and an error within subjects.
bool suits_correction(const Strata& strata);

/// The split plot in time, with each test within subjects corrected by Greenhouse and Geisser's (1959) epsilon.
///
/// Estimates have their own errors, from the unstructured covariance, so that a comparison at one time rests on the
/// spread at that time. Where the subjects are too few for that, they have the table's errors on the corrected df.
std::shared_ptr<const Fit> fit_with_correction(std::shared_ptr<const Strata> strata);

}  // namespace runsheet
