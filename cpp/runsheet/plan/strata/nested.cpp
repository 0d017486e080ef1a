#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan nested_sampling(const Options& options, Random& random) {
  const std::vector<PlanFactor> stages = options.factors("stages");
  const auto codes = all_combinations(level_counts(stages));
  Plan plan{.name = text("Nested sampling in ", stages.size(), " stages"), .model = {.treatments = "1"}};
  std::vector<std::string> names;
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    plan.runs.columns.push_back(labelled(stages[stage], codes[stage]));
    names.push_back(formula_name(stages[stage].name));
  }
  plan.model.blocks = nesting_of(names);
  if (options.has("treatments")) {
    const PlanFactor treatment = options.entries("treatments");
    if (stages[0].size() % treatment.size() != 0) {
      throw Error(text("The ", stages[0].size(), " levels of ", in_quotes(stages[0].name),
                       " cannot be shared equally among ", treatment.size(), " treatments. Use a multiple of ",
                       treatment.size(), "."));
    }
    std::vector<int> given = codes[0];
    for (int& level : given) level %= treatment.size();
    plan.runs.columns.push_back(labelled(treatment, given));
    plan.factors = {treatment};
    plan.model.treatments = crossed_formula(plan.factors);
  }
  plan = randomize(plan, random);
  plan.runs = select_rows(plan.runs, random.permutation(row_count(plan.runs)));
  plan.notes.emplace_back(
      "The measurements come in random order, so that a drift is not taken for a difference between samples.");
  return plan;
}

}  // namespace

Family nested_family() {
  return {{"nested",
           "Nested sampling",
           "Find the sources of variation",
           "Samples are taken within batches, and tests within samples, to learn how much each stage varies.",
           {{"stages", OptionKind::factors, "Stages",
             "From the largest unit down, each with its number in the one before.", "batch=6; sample=2; test=2", 2, 8},
            {"treatments",
             OptionKind::entries,
             "Treatments",
             "Shared among the units of the first stage.",
             "",
             2,
             1000,
             {},
             true}}},
          nested_sampling};
}

}  // namespace runsheet
