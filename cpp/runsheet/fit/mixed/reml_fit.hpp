#pragma once

#include <memory>

#include "runsheet/fit/fit.hpp"

namespace runsheet {

/// The mixed model of a response with normal errors. Refuses data that do not allow it.
std::shared_ptr<const Fit> fit_by_reml(std::shared_ptr<const Strata> strata);

}  // namespace runsheet
