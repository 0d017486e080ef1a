// Studies of a gauge's repeatability and reproducibility.
#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

Plan gauge_study(const Options& options, Random& random) {
  const bool nested = options.flag("nested");
  const PlanFactor operators = options.entries("operators", "operator");
  const int parts = options.count("parts");
  const int trials = options.count("trials");
  const std::vector<int> trial_of = all_combinations({trials, operators.size(), parts})[0];
  const int all_parts = nested ? parts * operators.size() : parts;
  const PlanFactor part{"part", numbered("", indices(0, all_parts)).cells};
  const std::vector<int> dealt = random.permutation(all_parts);
  std::vector<int> operator_of;
  std::vector<int> part_of;
  for (int trial = 0; trial < trials; ++trial) {
    for (const int who : random.permutation(operators.size())) {
      for (const int which : random.permutation(parts)) {
        operator_of.push_back(who);
        part_of.push_back(dealt[nested ? who * parts + which : which]);
      }
    }
  }
  Plan plan{.name = nested ? say("Nested gauge study: {operators} operators, {parts} parts each, {trials} trials",
                                 operators.size(), parts, trials)
                           : say("Crossed gauge study: {parts} parts, {operators} operators, {trials} trials", parts,
                                 operators.size(), trials),
            .factors = {operators, part}};
  plan.runs.columns = {labelled(part, part_of), labelled(operators, operator_of), numbered("trial", trial_of)};
  const std::string who = formula_name(operators.name);
  plan.model.treatments = nested ? nesting_of({who, part.name}) : crossing_of({part.name, who});
  plan.model.random = {part.name, operators.name};
  plan.notes.push_back(
      say("Choose parts that span the usual output of the process, and hide their numbers from the operators."));
  if (nested) {
    plan.notes.push_back(
        say("Each part is a batch from which every trial takes a new piece. Differences between its pieces count "
            "against the gauge, so make them as alike as you can."));
  }
  return plan;
}

}  // namespace

Family gauge_family() {
  return {
      {"gauge",
       say("Gauge study"),
       FamilyGroup::variation,
       say("Several operators measure parts several times, to learn how much of the variation is the gauge's."),
       {{"parts", OptionKind::count, say("Parts"), say("In a nested study, for each operator."), "10", 2, 1000},
        {"operators", OptionKind::entries, say("Operators"), say("How many, or their names."), "3", 2, 100},
        {"trials", OptionKind::count, say("Trials"), say("How often each operator measures each part."), "3", 2, 100},
        {"nested", OptionKind::flag, say("Each operator has different parts"),
         say("As when the measurement destroys what it measures."), "false"}}},
      gauge_study};
}

}  // namespace runsheet
