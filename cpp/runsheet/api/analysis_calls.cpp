#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/claims/claims.hpp"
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

struct ConclusionsRequest {
  Model model;
  std::optional<Method> method;
  SumsOfSquares ss = SumsOfSquares::adjusted;
  double confidence = 0.95;
  Procedure procedure = Procedure::tukey;
  std::map<std::string, std::string> controls;  ///< By factor.
  double unit_factor = 1;
  std::string candidates;
  Alternative alternative = Alternative::two_sided;
};

struct Conclusions {
  Overview overview;
  Claims claims;
};

struct ReversalsRequest {
  Model model;
  Model rival;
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

Conclusions answer_conclusions(Session& session, const ConclusionsRequest& request) {
  const std::shared_ptr<const Analysis> analysis = session.analysis_of_data(request.model, request.method);
  Conclusions found{overview(*analysis, request.ss, request.confidence)};
  check_unit_factor(request.unit_factor);
  const ViewOptions views{request.procedure, request.confidence, request.controls, request.unit_factor,
                          request.alternative};
  found.claims = make_claims(*analysis, found.overview, {views, request.candidates});
  return found;
}

std::vector<Reversal> answer_reversals(Session& session, const ReversalsRequest& request) {
  check_confidence(request.confidence);
  const std::shared_ptr<const Analysis> own = session.analysis_of_data(request.model, request.method);
  return reversals(own->fit->anova(request.ss), own->of(request.rival, request.method).fit->anova(request.ss),
                   request.confidence);
}

Effects answer_effects(Session& session, const FitRequest& request) {
  return two_level_effects(*session.analysis(request.model, request.method), request.confidence);
}

Cases answer_cases(Session& session, const FitRequest& request) {
  return case_statistics(*session.analysis_of_data(request.model, request.method));
}

}  // namespace

std::vector<Call> analysis_calls() {
  return {define_call<answer_anova>("anova"), define_call<answer_conclusions>("conclusions"),
          define_call<answer_reversals>("reversals"), define_call<answer_effects>("effects"),
          define_call<answer_cases>("cases")};
}

}  // namespace runsheet
