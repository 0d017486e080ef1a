#include "runsheet/core/error.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan nested_sampling(const Options& options, Random& random) {
  const std::vector<PlanFactor> stages = options.factors("stages");
  const auto codes = all_combinations(level_counts(stages));
  Plan plan{.name = say("Nested sampling in {stages} stages", stages.size()), .model = {.treatments = "1"}};
  std::vector<std::string> names;
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    plan.runs.columns.push_back(labelled(stages[stage], codes[stage]));
    names.push_back(formula_name(stages[stage].name));
  }
  plan.model.blocks = nesting_of(names);
  if (options.has("treatments")) {
    const PlanFactor treatment = options.entries("treatments");
    if (stages[0].size() % treatment.size() != 0) {
      throw Error(
          say("The {levels} levels of \"{stage}\" cannot be shared equally among {treatments} treatments. Use a "
              "multiple of {treatments}.",
              stages[0].size(), stages[0].name, treatment.size()));
    }
    std::vector<int> given = codes[0];
    for (int& level : given) level %= treatment.size();
    plan.runs.columns.push_back(labelled(treatment, given));
    plan.factors = {treatment};
    plan.model.treatments = crossed_formula(plan.factors);
  }
  plan = randomize(plan, random);
  plan.runs = select_rows(plan.runs, random.permutation(row_count(plan.runs)));
  plan.notes.push_back(
      say("The measurements come in random order, so that a drift is not taken for a difference between samples."));
  return plan;
}

}  // namespace

Family nested_family() {
  return {
      {"nested",
       say("Nested sampling"),
       FamilyGroup::variation,
       say("Samples are taken within batches, and tests within samples, to learn how much each stage varies."),
       {{"stages", OptionKind::factors, say("Stages"),
         say("From the largest unit down, each with its number in the one before."), "batch=6; sample=2; test=2", 2, 8},
        {"treatments",
         OptionKind::entries,
         say("Treatments"),
         say("Shared among the units of the first stage."),
         "",
         2,
         1000,
         {},
         true}}},
      nested_sampling};
}

}  // namespace runsheet
