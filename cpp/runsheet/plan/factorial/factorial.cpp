#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan full_factorial(const Options& options, Random& random) {
  const std::vector<PlanFactor> factors = options.factors("levels");
  Plan plan{.name = sizes_text(level_counts(factors)) + " factorial",
            .model = {.treatments = crossed_formula(factors)},
            .factors = factors};
  std::vector<int> sizes = level_counts(factors);
  sizes.insert(sizes.begin(), options.count("reps"));
  const auto codes = all_combinations(sizes);
  if (sizes[0] > 1) {
    plan.runs.columns.push_back(numbered("rep", codes[0]));
    plan.model.blocks = "rep";
  }
  for (std::size_t i = 0; i < factors.size(); ++i) plan.runs.columns.push_back(labelled(factors[i], codes[i + 1]));
  return randomize(plan, random);
}

}  // namespace

Family factorial_family() {
  return {{"factorial",
           "Full factorial",
           "Study several factors",
           "Every combination of the factors' levels, to find their effects and interactions.",
           {{"levels", OptionKind::factors, "Factors", "Their numbers of levels, or names and levels.", "2,2,2", 1, 13},
            {"reps", OptionKind::count, "Replicates", "Each is a block with every combination once.", "1"}}},
          full_factorial};
}

}  // namespace runsheet
