#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/teach/working/working.hpp"

namespace runsheet {

/// With no response in the model, the answer is the working of a plan.
struct WorkingRequest {
  Model model;
  std::optional<Method> method;
  WorkingOptions options;
};

namespace {

Working answer_working(Session& session, const WorkingRequest& request) {
  return show_working(*session.analysis(request.model, request.method), request.options);
}

}  // namespace

std::vector<Call> working_calls() { return {define_call<answer_working>("working")}; }

}  // namespace runsheet
