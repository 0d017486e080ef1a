#include "runsheet/api/define_call.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {

struct FamiliesRequest {};

namespace {

std::vector<FamilyForm> answer_families(Session& /*session*/, const FamiliesRequest& /*request*/) {
  std::vector<FamilyForm> forms;
  for (const Family& family : all_families()) forms.push_back(family.form);
  return forms;
}

Plan answer_plan(Session& /*session*/, const PlanRequest& request) { return make_plan(request); }

PlanSearch answer_search(Session& /*session*/, const PlanRequest& request) { return search_plan(request); }

}  // namespace

std::vector<Call> plan_calls() {
  return {
      define_call<answer_families>("families"),
      define_call<answer_plan>("plan"),
      define_call<answer_search>("search_plan"),
  };
}

}  // namespace runsheet
