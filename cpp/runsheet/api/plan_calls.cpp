#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/plan/surface/augment.hpp"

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

CurvatureRuns answer_curvature_runs(Session& session, const CurvatureRunsRequest& request) {
  return curvature_runs(session.table(), request);
}

}  // namespace

std::vector<Call> plan_calls() {
  return {
      define_call<answer_families>("families"),
      define_call<answer_plan>("plan"),
      define_call<answer_search>("search_plan"),
      define_call<answer_curvature_runs>("curvature_runs"),
  };
}

}  // namespace runsheet
