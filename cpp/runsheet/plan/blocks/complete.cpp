#include "runsheet/plan/blocks/layout.hpp"
#include "runsheet/plan/blocks/listed.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan completely_randomized(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const std::vector<int> listed = listed_replications(options);
  const std::vector<int> applied =
      listed.empty() ? all_combinations({treatment.size(), options.count("reps")})[0] : consecutive(listed).of;
  return randomize({.name = "Completely randomized design",
                    .runs = {{labelled(treatment, applied)}},
                    .model = {.treatments = crossed_formula({treatment})},
                    .factors = {treatment}},
                   random);
}

Plan randomized_blocks(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const auto codes = all_combinations({options.count("reps"), treatment.size()});
  return randomize({.name = "Randomized complete blocks",
                    .runs = {{numbered("block", codes[0]), labelled(treatment, codes[1])}},
                    .model = {.treatments = crossed_formula({treatment}), .blocks = "block"},
                    .factors = {treatment}},
                   random);
}

PlanOption complete_treatments() {
  return {"treatments", OptionKind::entries, "Treatments", "How many, or their names.", "4", 2};
}

}  // namespace

Family completely_randomized_family() {
  return {{"randomized",
           "Completely randomized",
           "Compare treatments",
           "The runs are all alike, so any of them may get any treatment.",
           {complete_treatments(),
            {"reps", OptionKind::count, "Replicates", "Runs of each treatment.", "5"},
            replications_option()}},
          completely_randomized};
}

Family randomized_blocks_family() {
  return {{"randomized-blocks",
           "Randomized blocks",
           "Compare treatments",
           "The runs come in groups, such as days or batches, and each group has room for every treatment.",
           {complete_treatments(), {"reps", OptionKind::count, "Blocks", "Each holds every treatment once.", "4", 2}}},
          randomized_blocks};
}

}  // namespace runsheet
