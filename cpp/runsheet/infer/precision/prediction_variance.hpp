#pragma once

#include <string>
#include <vector>

#include "runsheet/fit/strata.hpp"

namespace runsheet {

/// The variance of prediction over that of one run, at evenly spaced fractions of the coded cube from 0 to 1.
/// Empty when the runs cannot estimate the whole surface.
std::vector<double> variance_fractions(const Strata& fit, const std::string& constraints, const std::string& forbidden);

}  // namespace runsheet
