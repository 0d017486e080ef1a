#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/means/block_adjustments.hpp"
#include "runsheet/infer/means/contrasts.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/means/quality.hpp"
#include "runsheet/infer/means/recovery.hpp"

namespace runsheet {

struct MeansRequest {
  Model model;
  std::optional<Method> method;
  std::string term;  ///< Empty for the overall mean.
  std::string within;
  double confidence = 0.95;
  Procedure procedure = Procedure::tukey;
  std::string control;
  double unit_factor = 1;
};

struct ContrastsRequest {
  Model model;
  std::optional<Method> method;
  std::string term;
  std::string within;
  double confidence = 0.95;
  std::string contrasts;
};

struct RecoveryRequest {
  Model model;
  std::string term;
};

namespace {

MeansTable answer_means(Session& session, const MeansRequest& request) {
  MeanSet set = estimate_means(*session.analysis_of_data(request.model, request.method), request.term, request.within);
  convert_units(set, request.unit_factor);
  return means_table(set, {request.procedure, request.within, request.control, request.confidence});
}

std::optional<FTest> answer_equality(Session& session, const MeansRequest& request) {
  return test_of_equality(estimate_means(*session.analysis_of_data(request.model, request.method), request.term));
}

Contrasts answer_contrasts(Session& session, const ContrastsRequest& request) {
  const MeanSet set =
      estimate_means(*session.analysis_of_data(request.model, request.method), request.term, request.within);
  return test_contrasts(set, request.contrasts, request.within, request.confidence);
}

Recovery answer_recovery(Session& session, const RecoveryRequest& request) {
  const auto by_strata = session.analysis_of_data(request.model, Method::fixed);
  return recover_information(*by_strata, *session.analysis_of_data(request.model, Method::mixed), request.term);
}

std::vector<BlockAdjustments> answer_block_adjustments(Session& session, const MeansRequest& request) {
  return adjust_blocks(*session.analysis_of_data(request.model, Method::fixed));
}

std::optional<Quality> answer_quality(Session& session, const MeansRequest& request) {
  return analyze_quality(*session.analysis_of_data(request.model, request.method));
}

}  // namespace

std::vector<Call> means_calls() {
  return {define_call<answer_means>("means"),
          define_call<answer_equality>("equality_of_means"),
          define_call<answer_contrasts>("contrasts"),
          define_call<answer_recovery>("recovery"),
          define_call<answer_block_adjustments>("block_adjustments"),
          define_call<answer_quality>("quality")};
}

}  // namespace runsheet
