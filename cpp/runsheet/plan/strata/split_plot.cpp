#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan split_plot(const Options& options, Random& random) {
  std::vector<PlanFactor> factors = options.factors("whole");
  const int whole_plots = static_cast<int>(all_combinations(level_counts(factors))[0].size());
  for (const PlanFactor& factor : options.factors("sub", static_cast<int>(factors.size()))) factors.push_back(factor);
  std::vector<int> sizes = level_counts(factors);
  sizes.insert(sizes.begin(), options.count("reps"));
  const auto codes = all_combinations(sizes);
  const int sub_plots = static_cast<int>(codes[0].size()) / sizes[0] / whole_plots;
  const auto places = all_combinations({sizes[0], whole_plots, sub_plots});
  Table runs{{numbered("block", places[0]), numbered("whole_plot", places[1])}};
  for (std::size_t i = 0; i < factors.size(); ++i) runs.columns.push_back(labelled(factors[i], codes[i + 1]));
  return randomize({.name = "Split plot in randomized blocks",
                    .runs = runs,
                    .model = {.treatments = crossed_formula(factors), .blocks = "block/whole_plot"},
                    .factors = factors},
                   random);
}

}  // namespace

Family split_plot_family() {
  return {{"split-plot",
           "Split plot",
           "Study several factors",
           "Some factors need large plots or are hard to change, and others are varied within those plots.",
           {{"whole", OptionKind::factors, "Whole-plot factors", "Applied to large plots.", "3", 1, 6},
            {"sub", OptionKind::factors, "Sub-plot factors", "Varied within each whole plot.", "4", 1, 6},
            {"reps", OptionKind::count, "Replicates", "Whole plots of each whole-plot treatment.", "4", 2}}},
          split_plot};
}

}  // namespace runsheet
