#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct NamedClass {
  int index = 0;                    ///< In the grouping's partition.
  std::vector<std::string> levels;  ///< Of each of its columns.
};

/// A grouping's classes, in the order of their levels.
std::vector<NamedClass> classes_in_order(const Analysis& analysis, const Grouping& grouping);

}  // namespace runsheet
