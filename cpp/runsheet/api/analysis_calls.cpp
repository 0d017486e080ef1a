#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/variance/cases.hpp"

namespace runsheet {

/// With no response in the model, the answer is the skeleton.
struct AnovaRequest {
  Model model;
  std::optional<Method> method;
  SumsOfSquares ss = SumsOfSquares::adjusted;
  double confidence = 0.95;
};

struct FitRequest {
  Model model;
  std::optional<Method> method;
  double confidence = 0.95;
};

namespace {

Overview answer_anova(Session& session, const AnovaRequest& request) {
  return overview(*session.analysis(request.model, request.method), request.ss, request.confidence);
}

Effects answer_effects(Session& session, const FitRequest& request) {
  return two_level_effects(*session.analysis(request.model, request.method), request.confidence);
}

Cases answer_cases(Session& session, const FitRequest& request) {
  return case_statistics(*session.analysis_of_data(request.model, request.method));
}

}  // namespace

std::vector<Call> analysis_calls() {
  return {define_call<answer_anova>("anova"), define_call<answer_effects>("effects"),
          define_call<answer_cases>("cases")};
}

}  // namespace runsheet
