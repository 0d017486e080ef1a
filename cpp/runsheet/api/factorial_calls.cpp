#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/factorial/aliasing.hpp"
#include "runsheet/infer/factorial/block_effects.hpp"
#include "runsheet/infer/factorial/components.hpp"
#include "runsheet/infer/factorial/corners.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/factorial/successive_fits.hpp"
#include "runsheet/infer/factorial/trend.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/plan/factorial/fraction.hpp"
#include "runsheet/plan/factorial/next_stage.hpp"

namespace runsheet {

struct ResolutionsRequest {
  int factors = 15;
  int runs = 128;
};

struct ScreeningRequest {
  Model model;
  std::string candidates;
  double confidence = 0.95;
};

struct AliasMatrixRequest {
  Model model;
  std::string omitted;
};

/// Enough to tell which of the other calls apply.
struct TwoLevelSummary {
  std::vector<std::string> factors;  ///< Empty unless all treatment factors have two levels.
  bool complete = false;             ///< Every combination of them is run, equally often.
  int centre_runs = 0;
};

struct FactorialRequest {
  Model model;
  std::optional<Method> method;
  std::vector<std::string> factors;
};

struct TrendRequest {
  Model model;
  std::string time;
  int degree = 2;
};

namespace {

ResolutionTable answer_resolutions(Session& /*session*/, const ResolutionsRequest& request) {
  return resolution_table(request.factors, request.runs);
}

Frame candidates_frame(Session& session, const ScreeningRequest& request) {
  return make_frame(session.table(), with_candidates(request.model, request.candidates));
}

TwoLevelSummary answer_two_level(Session& session, const ScreeningRequest& request) {
  const std::optional<TwoLevelDesign> design = two_level_design(candidates_frame(session, request));
  if (!design) return {};
  return {design->names, design->relation.regular && design->relation.generators.empty(),
          static_cast<int>(design->centre_runs.size())};
}

Aliasing answer_aliasing(Session& session, const ScreeningRequest& request) {
  return find_aliasing(candidates_frame(session, request));
}

Screening answer_screening(Session& session, const ScreeningRequest& request) {
  return screen_effects(session.analysis_of_data(request.model, Method::fixed)->table, request.model,
                        request.candidates, request.confidence);
}

Aliasing answer_alias_matrix(Session& session, const AliasMatrixRequest& request) {
  return alias_matrix(session.table(), request.model, request.omitted);
}

std::vector<FitSequence> answer_successive_fits(Session& session, const ScreeningRequest& request) {
  return successive_fits(session.analysis_of_data(request.model, Method::fixed)->table, request.model,
                         request.candidates, request.confidence);
}

NextStages answer_next_stages(Session& session, const NextStageRequest& request) {
  return next_stages(std::make_shared<Table>(session.table()), request);
}

Components answer_components(Session& session, const FactorialRequest& request) {
  return split_into_components(*session.analysis_of_data(request.model, request.method));
}

std::vector<CornerMean> answer_corners(Session& session, const FactorialRequest& request) {
  return corner_means(*session.analysis_of_data(request.model, request.method), request.factors);
}

std::optional<Curvature> answer_curvature(Session& session, const FactorialRequest& request) {
  return find_curvature(*session.analysis_of_data(request.model, request.method));
}

EffectsByBlock answer_block_effects(Session& session, const FactorialRequest& request) {
  return effects_by_block(*session.analysis_of_data(request.model, request.method));
}

TrendAdjustment answer_trend(Session& session, const TrendRequest& request) {
  return adjust_for_trend(*session.analysis_of_data(request.model, Method::fixed), request.time, request.degree);
}

}  // namespace

std::vector<Call> factorial_calls() {
  return {define_call<answer_resolutions>("resolutions"),
          define_call<answer_two_level>("two_level"),
          define_call<answer_aliasing>("aliasing"),
          define_call<answer_screening>("screening"),
          define_call<answer_alias_matrix>("alias_matrix"),
          define_call<answer_successive_fits>("successive_fits"),
          define_call<answer_next_stages>("next_stages"),
          define_call<answer_components>("components"),
          define_call<answer_corners>("corners"),
          define_call<answer_curvature>("curvature"),
          define_call<answer_block_effects>("block_effects"),
          define_call<answer_trend>("trend")};
}

}  // namespace runsheet
