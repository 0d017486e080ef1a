#include "runsheet/api/call.hpp"
#include "runsheet/core/error.hpp"

namespace runsheet {

// Each group of calls has a file of its own, and a line in both lists here.
std::vector<Call> table_calls();
std::vector<Call> formula_calls();
std::vector<Call> classroom_calls();
std::vector<Call> factorial_calls();
std::vector<Call> analysis_calls();
std::vector<Call> means_calls();
std::vector<Call> group_calls();
std::vector<Call> working_calls();
std::vector<Call> inference_calls();
std::vector<Call> error_calls();
std::vector<Call> curve_calls();
std::vector<Call> gauge_calls();
std::vector<Call> read_calls();
std::vector<Call> recognize_calls();
std::vector<Call> surface_calls();
std::vector<Call> robust_calls();
std::vector<Call> plan_calls();
std::vector<Call> critique_calls();
std::vector<Call> block_calls();

const std::vector<Call>& all_calls() {
  static const std::vector<Call> calls = [] {
    std::vector<Call> all;
    for (const auto group : {
             table_calls,  formula_calls, classroom_calls, factorial_calls, analysis_calls,
             means_calls,  group_calls,   working_calls,   inference_calls, error_calls,
             curve_calls,  gauge_calls,   read_calls,      recognize_calls, surface_calls,
             robust_calls, plan_calls,    critique_calls,  block_calls,
         }) {
      for (const Call& each : group()) all.push_back(each);
    }
    return all;
  }();
  return calls;
}

Value call(Session& session, std::string_view name, const Value& request) {
  for (const Call& each : all_calls()) {
    if (each.name == name) return each.answer(session, request);
  }
  throw Error(say("The engine has no call \"{name}\".", name));
}

}  // namespace runsheet
