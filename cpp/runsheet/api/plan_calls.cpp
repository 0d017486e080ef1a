#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/analysis.hpp"
#include "runsheet/infer/precision/economy.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/plan/surface/advisor.hpp"
#include "runsheet/plan/surface/augment.hpp"
#include "runsheet/plan/surface/guesses.hpp"

namespace runsheet {

struct FamiliesRequest {};

struct EconomyRequest {
  Model model;
  std::vector<std::string> factors;
};

struct GuessesRequest {
  std::vector<PlanFactor> factors;
  std::vector<double> guesses;
  std::string generators;
};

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

Economy answer_economy(Session& session, const EconomyRequest& request) {
  return plan_economy(session.analysis(request.model, Method::fixed)->strata(), request.factors);
}

GuessedResponses answer_guesses(Session& session, const GuessesRequest& request) {
  return guess_responses(session.table(), request.factors, request.guesses, request.generators);
}

std::vector<std::string> answer_factor_names(Session& /*session*/, const AdviceRequest& request) {
  std::vector<std::string> names;
  for (const PlanFactor& factor : named_factors(request)) names.push_back(factor.name);
  return names;
}

Advice answer_advice(Session& /*session*/, const AdviceRequest& request) { return advise(request); }

}  // namespace

std::vector<Call> plan_calls() {
  return {
      define_call<answer_families>("families"),         define_call<answer_plan>("plan"),
      define_call<answer_search>("search_plan"),        define_call<answer_curvature_runs>("curvature_runs"),
      define_call<answer_economy>("economy"),           define_call<answer_guesses>("guessed_responses"),
      define_call<answer_factor_names>("factor_names"), define_call<answer_advice>("advice"),
  };
}

}  // namespace runsheet
