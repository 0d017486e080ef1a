#pragma once

#include <memory>

#include "runsheet/fit/fit.hpp"

namespace runsheet {

/// The analysis of variance: each term is tested and estimated by least squares in its own strata.
std::shared_ptr<const Fit> fit_by_strata(std::shared_ptr<const Strata> strata);

}  // namespace runsheet
