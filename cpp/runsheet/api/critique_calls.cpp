#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/critique/checks/scales.hpp"
#include "runsheet/critique/diagnostics/assumptions.hpp"
#include "runsheet/critique/diagnostics/halves.hpp"
#include "runsheet/critique/diagnostics/noise.hpp"
#include "runsheet/critique/diagnostics/ranges.hpp"
#include "runsheet/critique/diagnostics/residual_tests.hpp"
#include "runsheet/critique/review.hpp"
#include "runsheet/infer/variance/cases.hpp"

namespace runsheet {

struct ReviewRequest {
  Model model;
  std::optional<Method> method;
  ReviewOptions options;
};

struct HalvesRequest {
  Model model;
  std::optional<Method> method;
  std::string word;
  double confidence = 0.95;
};

struct RangesRequest {
  Model model;
  std::optional<Method> method;
  bool in_full = true;
};

struct ResidualTestsRequest {
  Model model;
  std::optional<Method> method;
  std::string candidates;
};

struct SubsetsRequest {
  Model model;
  std::optional<Method> method;
  std::string column;
};

namespace {

Review answer_review(Session& session, const ReviewRequest& request) {
  return review_data(*session.analysis_of_data(request.model, request.method), request.options);
}

ScaleComparison answer_scales(Session& session, const ReviewRequest& request) {
  return compare_scales(*session.analysis_of_data(request.model, request.method));
}

Assumptions answer_assumptions(Session& session, const ReviewRequest& request) {
  return test_assumptions(*session.analysis_of_data(request.model, request.method));
}

NoisePlots answer_noise_plots(Session& session, const ReviewRequest& request) {
  return noise_plots(*session.analysis_of_data(request.model, request.method));
}

ResidualClusters answer_residual_clusters(Session& session, const ReviewRequest& request) {
  return residual_clusters(*session.analysis_of_data(request.model, request.method));
}

Halves answer_halves(Session& session, const HalvesRequest& request) {
  return compare_halves(session.analysis_of_data(request.model, request.method)->frame(), request.word,
                        request.confidence);
}

ResidualTests answer_residual_tests(Session& session, const ResidualTestsRequest& request) {
  return test_residuals(*session.analysis_of_data(request.model, request.method), request.candidates);
}

std::vector<ResidualSubset> answer_residual_subsets(Session& session, const SubsetsRequest& request) {
  return residual_subsets(*session.analysis_of_data(request.model, request.method), request.column);
}

Ranges answer_ranges(Session& session, const RangesRequest& request) {
  return group_ranges(*session.analysis_of_data(request.model, request.method), request.in_full);
}

}  // namespace

std::vector<Call> critique_calls() {
  return {define_call<answer_review>("review"),
          define_call<answer_scales>("scales"),
          define_call<answer_assumptions>("assumptions"),
          define_call<answer_halves>("halves"),
          define_call<answer_noise_plots>("noise_plots"),
          define_call<answer_residual_clusters>("residual_clusters"),
          define_call<answer_residual_tests>("residual_tests"),
          define_call<answer_residual_subsets>("residual_subsets"),
          define_call<answer_ranges>("ranges")};
}

}  // namespace runsheet
