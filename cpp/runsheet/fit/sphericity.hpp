#pragma once

#include <vector>

#include "runsheet/model/frame.hpp"

namespace runsheet {

/// Greenhouse and Geisser's (1959) epsilon, from the runs' residuals within subjects, of which some must not be 0. It
/// is 1 where all pairs of times are alike, and 1 over the times less one where one pattern holds all the variation.
double greenhouse_geisser(const Occasions& occasions, const std::vector<double>& residuals);

/// John's (1972) test that all pairs of times are alike, where the subjects leave these df.
double sphericity_p(double epsilon, int times, int df);

}  // namespace runsheet
