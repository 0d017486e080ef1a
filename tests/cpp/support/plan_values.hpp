#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/plan.hpp"

namespace runsheet {

inline std::vector<double> numbers_in(const std::vector<std::string>& words) {
  std::vector<double> values;
  for (const std::string& word : words) values.push_back(std::stod(word));
  return values;
}

inline std::vector<double> values_of(const Plan& plan, const std::string& name) {
  return numbers_in(column_named(plan.runs, name).cells);
}

}  // namespace runsheet
