#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/means/missing_values.hpp"
#include "runsheet/infer/means/other_tests.hpp"
#include "runsheet/infer/means/randomization_test.hpp"
#include "runsheet/infer/precision/power.hpp"
#include "runsheet/infer/variance/expected_squares.hpp"
#include "runsheet/infer/variance/fit_summary.hpp"
#include "runsheet/infer/variance/inflation.hpp"
#include "runsheet/infer/variance/variance_components.hpp"

namespace runsheet {

/// These calls fix their own method. Each reads those of the fields that bear on it.
struct InferenceRequest {
  Model model;
  std::string term;
  SumsOfSquares ss = SumsOfSquares::adjusted;
  double confidence = 0.95;
  MixedConvention mixed_model = MixedConvention::unrestricted;
};

struct RandomizationRequest {
  Model model;
  Randomization allowed;
  int seed = 1;
  int draws = 0;
  std::string term;
};

struct PowerRequest {
  Model model;
  PowerOptions options;
};

namespace {

std::shared_ptr<const Analysis> with_fixed_terms(Session& session, const Model& model) {
  return session.analysis_of_data(model, Method::fixed);
}

VarianceComponents answer_variances(Session& session, const InferenceRequest& request) {
  return variance_components(*session.analysis_of_data(request.model, Method::mixed), request.confidence);
}

RandomPredictions answer_predictions(Session& session, const InferenceRequest& request) {
  return predict_random_term(*session.analysis_of_data(request.model, Method::mixed), request.term);
}

ExpectedSquares answer_expected_squares(Session& session, const InferenceRequest& request) {
  return expected_squares(session.analysis(request.model, Method::fixed)->strata(), request.confidence,
                          request.mixed_model);
}

MissingValues answer_missing_values(Session& session, const InferenceRequest& request) {
  return estimate_missing_values(*with_fixed_terms(session, request.model), request.ss);
}

std::vector<StratumSpread> answer_spreads(Session& session, const InferenceRequest& request) {
  return stratum_spreads(with_fixed_terms(session, request.model)->strata());
}

FitSummary answer_fit_summary(Session& session, const InferenceRequest& request) {
  return fit_summary(with_fixed_terms(session, request.model)->strata());
}

std::vector<VarianceInflation> answer_inflation(Session& session, const InferenceRequest& request) {
  return variance_inflation(session.analysis(request.model, Method::fixed)->fit->structure());
}

std::vector<GroupingGain> answer_gains(Session& session, const InferenceRequest& request) {
  return grouping_gains(*with_fixed_terms(session, request.model));
}

std::vector<OtherTest> answer_other_tests(Session& session, const InferenceRequest& request) {
  const auto analysis = with_fixed_terms(session, request.model);
  const Frame& frame = analysis->frame();
  return {welch_test(frame), kruskal_wallis_test(frame), friedman_test(frame)};
}

RandomizationTest answer_randomization(Session& session, const RandomizationRequest& request) {
  return randomization_test(*with_fixed_terms(session, request.model), request.allowed, request.seed, request.draws,
                            request.term);
}

PowerStudy answer_power(Session& session, const PowerRequest& request) {
  return study_power(session.analysis(request.model, Method::fixed)->strata(), request.options);
}

}  // namespace

std::vector<Call> inference_calls() {
  return {define_call<answer_variances>("variances"),
          define_call<answer_predictions>("random_predictions"),
          define_call<answer_expected_squares>("expected_squares"),
          define_call<answer_missing_values>("missing_values"),
          define_call<answer_spreads>("spreads"),
          define_call<answer_fit_summary>("fit_summary"),
          define_call<answer_inflation>("variance_inflation"),
          define_call<answer_gains>("gains"),
          define_call<answer_other_tests>("other_tests"),
          define_call<answer_randomization>("randomization_test"),
          define_call<answer_power>("power")};
}

}  // namespace runsheet
