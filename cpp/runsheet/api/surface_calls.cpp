#include <algorithm>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/precision/prediction_variance.hpp"
#include "runsheet/infer/surface/adequacy.hpp"
#include "runsheet/infer/surface/ascent.hpp"
#include "runsheet/infer/surface/canonical.hpp"
#include "runsheet/infer/surface/checks.hpp"
#include "runsheet/infer/surface/equation.hpp"
#include "runsheet/infer/surface/optimum.hpp"
#include "runsheet/infer/surface/scheffe.hpp"
#include "runsheet/infer/surface/term_search.hpp"
#include "runsheet/infer/surface/views.hpp"

namespace runsheet {

/// One request serves every call about a surface; each reads the fields that it needs.
struct SurfaceRequest {
  Model model;
  std::optional<Method> method;
  NamedSetting at;
  std::string constraints;
  std::string forbidden;
  double confidence = 0.95;
  std::string across;
  std::string up;
  std::string rest;  ///< The third ingredient of a triangle.
  bool descend = false;
  double step = 1;  ///< Of the steepest path, in coded units.
  std::vector<int> rows;
  std::vector<Model> models;  ///< One for each goal.
  std::vector<SurfaceGoal> goals;
  std::string candidates;                    ///< The formula from which the terms were chosen.
  std::vector<std::string> goal_candidates;  ///< The same for each goal, where the responses differ in it.
  NamedSetting held;                         ///< Factors that the search for an optimum leaves alone.
  NamedSetting today;
};

struct SurfaceSummary {
  std::vector<RegionAxis> axes;
  bool estimable = false;
  bool curvature_pooled = false;         ///< Centre runs measure a curvature that no one factor can be credited with.
  std::vector<SurfaceTerm> terms;        ///< With factors that have levels held.
  std::vector<SurfaceTerm> whole_terms;  ///< Over their levels too. Empty with no such factor, or with too many levels.
  LackOfFit lack_of_fit;
  std::optional<Canonical> canonical;
  std::vector<double> distances;  ///< Of the ridge's points, in coded units.
  std::vector<SurfacePrediction> ridge;
  std::vector<SurfacePrediction> steepest;
  std::vector<std::string> still;    ///< Factors that the steepest path does not move.
  std::vector<std::string> markers;  ///< Axes that only mark the centre runs.
};

struct SurfaceProfile {
  SurfacePrediction prediction;
  std::vector<SurfaceTrace> traces;
};

namespace {

SurfaceFit requested_fit(Session& session, const SurfaceRequest& request) {
  return *session.surface(request.model, request.method, request.candidates);
}

SurfaceOptions requested_rules(const SurfaceRequest& request, bool over_levels = false) {
  return {request.constraints, request.forbidden, over_levels};
}

std::vector<SurfaceTerm> equation_over_levels(const Surface& held) {
  const auto has_levels = [&](int i) { return held.is_settable(i) && !held.axes()[i].numeric(); };
  if (std::ranges::none_of(indices(0, static_cast<int>(held.axes().size())), has_levels) ||
      !is_small_over_levels(held.fit()))
    return {};
  return surface_equation(Surface(held.fit(), {}, {.over_levels = true}));
}

bool answer_has_surface(Session& session, const SurfaceRequest& request) {
  return surface_model(session.analysis_of_data(request.model, request.method)->frame()).has_value();
}

SurfaceSummary answer_surface(Session& session, const SurfaceRequest& request) {
  constexpr int steps = 6;
  const SurfaceFit fit = requested_fit(session, request);
  const Surface surface(fit, request.at, requested_rules(request));
  SurfaceSummary summary{surface.axes(),
                         surface.estimable(),
                         surface.curvature().has_value(),
                         surface_equation(surface),
                         equation_over_levels(surface),
                         lack_of_fit(fit.plane),
                         canonical_analysis(surface, request.confidence)};
  for (int i = 0; i < summary.axes.size(); ++i) {
    if (!surface.is_settable(i)) summary.markers.push_back(summary.axes[i].name);
  }
  const int sign = request.descend ? -1 : 1;
  for (int step = 0; step <= steps && summary.canonical; ++step) {
    summary.distances.push_back(surface.radius() * step / steps);
    summary.ridge.push_back(surface.predict(ridge_point(surface, summary.distances.back(), sign), request.confidence));
  }
  if (surface.numeric().empty()) return summary;
  SteepestPath path = steepest_path(fit, request.at, request.step, sign, requested_rules(request), request.confidence);
  summary.steepest = std::move(path.points);
  summary.still = std::move(path.still);
  return summary;
}

SurfaceProfile answer_profile(Session& session, const SurfaceRequest& request) {
  const SurfaceFit fit = requested_fit(session, request);
  Surface surface(fit, request.at, requested_rules(request, is_small_over_levels(fit)));
  // Nested levels have no average over each other.
  if (!surface.estimate(surface.held()).value) surface = Surface(fit, request.at, requested_rules(request));
  return {surface.predict(surface.held(), request.confidence), surface_traces(surface, request.confidence)};
}

SurfaceGrid answer_surface_grid(Session& session, const SurfaceRequest& request) {
  const Surface surface(requested_fit(session, request), request.at, requested_rules(request));
  return surface_grid(surface, request.across, request.up, request.rest);
}

std::vector<TermName> answer_reduction(Session& session, const SurfaceRequest& request) {
  return reduce_surface(requested_fit(session, request).analysis, 0.1);
}

SurfaceOptimum answer_optimum(Session& session, const SurfaceRequest& request) {
  if (request.models.size() != request.goals.size()) throw Error(say("Give one model for each goal."));
  std::vector<SurfaceFit> fits;
  for (std::size_t i = 0; i < request.models.size(); ++i) {
    const std::string& candidates =
        i < request.goal_candidates.size() ? request.goal_candidates[i] : request.candidates;
    fits.push_back(*session.surface(request.models[i], request.method, candidates));
  }
  return most_desirable(fits, request.goals,
                        {request.confidence, request.held, request.today, request.constraints, request.forbidden});
}

std::vector<SurfaceCheck> answer_checks(Session& session, const SurfaceRequest& request) {
  return check_runs(requested_fit(session, request), request.rows, request.confidence);
}

std::vector<BlendCoefficient> answer_blend_coefficients(Session& session, const SurfaceRequest& request) {
  return scheffe_coefficients(*session.analysis_of_data(request.model, request.method), request.confidence);
}

bool answer_needs_term_search(Session& session, const SurfaceRequest& request) {
  return needs_term_search(requested_fit(session, request).plane);
}

TermSearch answer_term_search(Session& session, const SurfaceRequest& request) {
  return search_terms(requested_fit(session, request).plane);
}

std::vector<double> answer_fractions(Session& session, const SurfaceRequest& request) {
  return variance_fractions(session.analysis(request.model, Method::fixed)->strata(), request.constraints,
                            request.forbidden);
}

}  // namespace

std::vector<Call> surface_calls() {
  return {define_call<answer_has_surface>("has_surface"),
          define_call<answer_surface>("surface"),
          define_call<answer_profile>("surface_profile"),
          define_call<answer_surface_grid>("surface_grid"),
          define_call<answer_reduction>("surface_reduction"),
          define_call<answer_optimum>("surface_optimum"),
          define_call<answer_checks>("surface_checks"),
          define_call<answer_blend_coefficients>("blend_coefficients"),
          define_call<answer_needs_term_search>("needs_term_search"),
          define_call<answer_term_search>("term_search"),
          define_call<answer_fractions>("variance_fractions")};
}

}  // namespace runsheet
