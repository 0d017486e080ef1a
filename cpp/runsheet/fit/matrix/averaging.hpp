#pragma once

#include <cmath>
#include <vector>

#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"

namespace runsheet {

/// Values for the variables of one family, with a weight.
struct Combination {
  std::vector<double> at;
  double weight = 1;
};

/// Variables that cannot be set apart from each other: a numeric column and its powers, or factors that are nested.
/// Most families have one member.
struct VariableFamily {
  std::vector<int> members;
  /// What a mean averages over: levels equally, within each combination of their parents in which they occur.
  std::vector<Combination> grid;
};

/// The sum of some weights. Those that should add to 0 or 1 must do so exactly: they multiply the response's origin.
double exact_total(const auto& weighted) {
  double total = 0;
  double size = 0;
  for (const auto& each : weighted) {
    total += each.weight;
    size += std::abs(each.weight);
  }
  return std::abs(total - std::round(total)) < 1e-12 * size ? std::round(total) : total;
}

std::vector<VariableFamily> variable_families(const TreatmentStructure& structure);

/// The weights that a function puts on a family. `impossible` is set when it asks for levels that never go together.
std::vector<Combination> weights_on(const Frame& frame, const VariableFamily& family, const LinearFunction& function,
                                    bool& impossible);

}  // namespace runsheet
