#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/infer/means/block_adjustments.hpp"
#include "runsheet/infer/means/contrasts.hpp"
#include "runsheet/infer/means/mean_trends.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/means/quality.hpp"
#include "runsheet/infer/means/recovery.hpp"
#include "runsheet/infer/means/simple_effects.hpp"
#include "runsheet/infer/means/trait_correlations.hpp"
#include "runsheet/model/formula.hpp"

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
  Alternative alternative = Alternative::two_sided;
  std::string percent_of;  ///< A level.
  std::string factor;      ///< Of a trend: one of the term's.
  std::optional<int> degree;
  bool all_pairs = false;       ///< Even of many means.
  bool against_checks = false;  ///< Even of few.
  std::vector<std::string> checks;
};

struct TraitFit {
  Model model;
  std::optional<Method> method;
};

struct TraitsRequest {
  std::vector<TraitFit> traits;
  std::vector<std::string> factors;  ///< Whose combinations have the means.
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
  const std::shared_ptr<const Analysis> analysis = session.analysis_of_data(request.model, request.method);
  MeanSet set = choose_means(*analysis, request.term, request.within);
  const bool needs_pairs = request.all_pairs || request.procedure != Procedure::tukey || !request.percent_of.empty();
  if (!has_many_means(set) || (needs_pairs && set.size() <= limits::means.most))
    set = with_estimates(*analysis, std::move(set));
  convert_units(set, request.unit_factor);
  MeansTable table =
      means_table(set, {request.procedure, request.within, request.control, request.confidence, request.alternative});
  if (table.are_many || request.against_checks) compare_with_checks(set, request.checks, table);
  if (request.percent_of.empty() || table.are_many) return table;
  for (auto mean = table.means.begin();
       const auto& share : shares_of_control(set, request.percent_of, request.confidence))
    (mean++)->share = share;
  return table;
}

std::vector<SimpleEffect> answer_simple_effects(Session& session, const MeansRequest& request) {
  return simple_effects(estimate_means(*session.analysis_of_data(request.model, request.method), request.term));
}

MeanTrends answer_trends(Session& session, const MeansRequest& request) {
  const std::shared_ptr<const Analysis> analysis = session.analysis_of_data(request.model, request.method);
  const MeanSet chosen = choose_means(*analysis, request.term, request.within);
  const Frame& frame = chosen.fit->frame();
  Component others = chosen.variables;
  std::erase_if(others, [&](int variable) { return frame.variables[variable].column == request.factor; });
  MeanSet set = estimate_means(*analysis, formula_name(request.factor), component_name(frame, others));
  convert_units(set, request.unit_factor);
  return mean_trends(set, request.degree, request.confidence);
}

std::vector<TraitCorrelation> answer_trait_correlations(Session& session, const TraitsRequest& request) {
  limits::require(limits::correlated_traits, static_cast<double>(request.traits.size()),
                  say("Give some of them the role Not used."));
  const Partition combinations = treatment_combinations(session.table(), request.factors);
  std::vector<TraitValues> traits;
  for (const TraitFit& trait : request.traits)
    traits.push_back(trait_values(*session.analysis_of_data(trait.model, trait.method), combinations));
  return correlate_traits(traits);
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
          define_call<answer_simple_effects>("simple_effects"),
          define_call<answer_trends>("mean_trends"),
          define_call<answer_trait_correlations>("trait_correlations"),
          define_call<answer_equality>("equality_of_means"),
          define_call<answer_contrasts>("contrasts"),
          define_call<answer_recovery>("recovery"),
          define_call<answer_block_adjustments>("block_adjustments"),
          define_call<answer_quality>("quality")};
}

}  // namespace runsheet
