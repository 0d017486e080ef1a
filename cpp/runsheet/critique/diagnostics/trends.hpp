#pragma once

#include <vector>

#include "runsheet/critique/diagnostics/residuals.hpp"

namespace runsheet {

/// Powers 1 to `degree` of the values, coded from -1 to 1.
std::vector<Variate> trend_variates(const Variate& at, int degree);

}  // namespace runsheet
