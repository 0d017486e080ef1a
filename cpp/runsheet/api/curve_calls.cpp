// Curves of response on dose.
#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/curves/curves.hpp"

namespace runsheet {

struct CurveRequest {
  Model model;
  std::optional<Method> method;
  CurveOptions options;
};

namespace {

CurveStudy answer_curves(Session& session, const CurveRequest& request) {
  return study_curves(*session.analysis_of_data(request.model, request.method), request.options);
}

}  // namespace

std::vector<Call> curve_calls() { return {define_call<answer_curves>("curves")}; }

}  // namespace runsheet
