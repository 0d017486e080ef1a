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
  return randomize({.name = say("Completely randomized design"),
                    .runs = {{labelled(treatment, applied)}},
                    .model = {.treatments = crossed_formula({treatment})},
                    .factors = {treatment}},
                   random);
}

Plan randomized_blocks(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const auto codes = all_combinations({options.count("reps"), treatment.size()});
  return randomize({.name = say("Randomized complete blocks"),
                    .runs = {{numbered("block", codes[0]), labelled(treatment, codes[1])}},
                    .model = {.treatments = crossed_formula({treatment}), .blocks = "block"},
                    .factors = {treatment}},
                   random);
}

PlanOption complete_treatments() {
  return {"treatments", OptionKind::entries, say("Treatments"), say("How many, or their names."), "4", 2};
}

}  // namespace

Family completely_randomized_family() {
  return {{"randomized",
           say("Completely randomized"),
           FamilyGroup::treatments,
           say("The runs are all alike, so any of them may get any treatment."),
           {complete_treatments(),
            {"reps", OptionKind::count, say("Replicates"), say("Runs of each treatment."), "5"},
            replications_option()}},
          completely_randomized};
}

Family randomized_blocks_family() {
  return {{"randomized-blocks",
           say("Randomized blocks"),
           FamilyGroup::treatments,
           say("The runs come in groups, such as days or batches, and each group has room for every treatment."),
           {complete_treatments(),
            {"reps", OptionKind::count, say("Blocks"), say("Each holds every treatment once."), "4", 2}}},
          randomized_blocks};
}

}  // namespace runsheet
