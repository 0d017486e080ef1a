// Hotelling's weighing designs for a balance with two pans.
#include "runsheet/core/text.hpp"
#include "runsheet/plan/factorial/arrays.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

Plan weighing(const Options& options, Random& random) {
  Plan plan{.factors = options.factors("objects")};
  const auto objects = static_cast<int>(plan.factors.size());
  const int places = objects + options.flag("bias");
  const int order = places == 2 ? 2 : (places + 3) / 4 * 4;
  ArrayColumns signs = order == 2 ? ArrayColumns{{1, 1}, {1, -1}} : *hadamard_matrix(order);
  // The constant column measures the bias of the balance, unless an object needs it.
  if (objects < order) signs.erase(signs.begin());
  const std::vector<int> rows = all_combinations({options.count("reps"), order})[1];
  for (int object = 0; object < objects; ++object) {
    PlanFactor& factor = plan.factors[object];
    factor.levels = {"-1", "1"};
    std::vector<int> pans;
    for (const int row : rows) pans.push_back(signs[object][row] > 0);
    plan.runs.columns.push_back(labelled(factor, pans));
  }
  plan.model.treatments = main_effects_formula({plan.factors.begin() + (objects == order), plan.factors.end()});
  plan.name = say("Weighing design for {count} objects", objects);
  plan.facts = {{say("Variance of each weight"), say("1/{count} of that of one reading", rows.size()),
                 1 / static_cast<double>(rows.size())}};
  plan.notes.push_back(say(
      "Put the objects marked 1 in the left pan and those marked -1 in the right. Record the left less the right."));
  if (objects == order) {
    plan.notes.push_back(
        say("{object} stays in the left pan, so any bias of the balance falls on it.", plan.factors[0].name));
  }
  return randomize(plan, random);
}

}  // namespace

Family weighing_family() {
  return {
      {"weighing",
       say("Weighing design"),
       FamilyGroup::screening,
       say("Weigh several objects together, and get each as precisely as if all the weighings were its own."),
       {{"objects", OptionKind::factor_list, say("Objects"), say("How many, or their names."), "2", 2, 99},
        {"bias", OptionKind::flag, say("Allow for a bias of the balance"), say("It may take more weighings."), "false"},
        {"reps", OptionKind::count, say("Replicates"), say("Two or more give an error."), "1", 1, 100}},
       true},
      weighing};
}

}  // namespace runsheet
