#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/groups/description.hpp"
#include "runsheet/infer/groups/group_tests.hpp"

namespace runsheet {

struct DescriptionRequest {
  Model model;
  std::optional<Method> method;
  std::string term;  ///< Empty for all the runs together.
  std::string within;
  double unit_factor = 1;
  bool with_units = false;
};

struct GroupTestsRequest {
  Model model;
  std::optional<Method> method;
  GroupTestOptions options;
};

namespace {

GroupDescriptions answer_descriptions(Session& session, const DescriptionRequest& request) {
  const std::shared_ptr<const Analysis> analysis = session.analysis_of_data(request.model, request.method);
  return describe_groups(choose_means(*analysis, request.term, request.within), request.unit_factor,
                         request.with_units);
}

std::optional<GroupTests> answer_group_tests(Session& session, const GroupTestsRequest& request) {
  return test_groups(*session.analysis_of_data(request.model, request.method)->fit, request.options);
}

}  // namespace

std::vector<Call> group_calls() {
  return {define_call<answer_descriptions>("groups"), define_call<answer_group_tests>("group_tests")};
}

}  // namespace runsheet
