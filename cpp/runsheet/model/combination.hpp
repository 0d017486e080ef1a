#pragma once

#include <string_view>
#include <vector>

#include "runsheet/table/factor.hpp"

namespace runsheet {

/// The combinations of the factors' levels that occur in these runs, in the order of those levels. The name and the
/// labels are the factors' own, with `joint` between them.
Factor combination_of(const std::vector<Factor>& factors, int runs, std::string_view joint);

}  // namespace runsheet
