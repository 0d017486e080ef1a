#pragma once

#include <optional>
#include <vector>

#include "runsheet/table/factor.hpp"

namespace runsheet {

/// Where a factor's levels lie along a line, as their labels tell it: numbers, days for dates such as 2024-05-31, the
/// one number in labels that are otherwise alike (day 7, day 14), or the alphabet for single letters. Empty otherwise.
std::optional<std::vector<double>> places_of_levels(const Factor& factor);

}  // namespace runsheet
