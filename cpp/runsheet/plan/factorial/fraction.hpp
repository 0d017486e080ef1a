#pragma once

#include <vector>

#include "runsheet/plan/factorial/key.hpp"
#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// Names the plan after its key, and gives it the key's facts and a treatment formula that the key can support.
void describe_fraction(Plan& plan, const DesignKey& key, const KeyWishes& wishes);

/// The familiar picker of two-level fractions.
struct ResolutionTable {
  std::vector<int> runs;
  std::vector<int> factors;
  std::vector<std::vector<int>> resolutions;  ///< By runs and factors: 0 for a complete factorial, -1 for no plan.
};

ResolutionTable resolution_table(int most_factors, int most_runs);

}  // namespace runsheet
