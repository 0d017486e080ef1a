#pragma once

#include <string>
#include <vector>

#include "runsheet/table/table.hpp"

namespace runsheet {

/// Its labels from low to high, if they are two or more different steps of one scale: poor, fair, good. Otherwise
/// empty.
std::vector<std::string> grades_in(const Column& column);

}  // namespace runsheet
