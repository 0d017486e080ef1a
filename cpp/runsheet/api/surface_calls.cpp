#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/precision/economy.hpp"
#include "runsheet/infer/precision/prediction_variance.hpp"
#include "runsheet/infer/surface/adequacy.hpp"
#include "runsheet/infer/surface/canonical.hpp"
#include "runsheet/infer/surface/optimum.hpp"
#include "runsheet/plan/surface/advisor.hpp"
#include "runsheet/plan/surface/guesses.hpp"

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
  bool descend = false;
  double step = 1;  ///< Of the steepest path, in coded units.
  std::vector<int> rows;
  std::vector<Model> models;  ///< One for each goal.
  std::vector<SurfaceGoal> goals;
};

struct EconomyRequest {
  Model model;
  std::vector<std::string> factors;
};

struct GuessesRequest {
  std::vector<PlanFactor> factors;
  std::vector<double> guesses;
  std::string generators;
};

struct SurfaceSummary {
  std::vector<RegionAxis> axes;
  bool estimable = false;
  bool curvature_pooled = false;  ///< Centre runs measure a curvature that no one factor can be credited with.
  std::vector<SurfaceTerm> terms;
  LackOfFit lack_of_fit;
  std::optional<Canonical> canonical;
  std::vector<double> distances;  ///< Of the ridge's points, in coded units.
  std::vector<SurfacePrediction> ridge;
  std::vector<SurfacePrediction> steepest;
  std::vector<std::string> markers;  ///< Axes that only mark the centre runs.
};

struct SurfaceProfile {
  SurfacePrediction prediction;
  std::vector<SurfaceTrace> traces;
};

namespace {

Surface requested_surface(Session& session, const SurfaceRequest& request, const Model& given) {
  const std::optional<Model> model = surface_model(session.analysis_of_data(given, request.method)->frame());
  if (!model) throw Error(say("The model of \"{response}\" has no numeric factor. Make one a slope.", given.response));
  return {*session.analysis_of_data(*model, request.method), request.at, request.constraints, request.forbidden};
}

bool answer_has_surface(Session& session, const SurfaceRequest& request) {
  return surface_model(session.analysis_of_data(request.model, request.method)->frame()).has_value();
}

SurfaceSummary answer_surface(Session& session, const SurfaceRequest& request) {
  constexpr int steps = 6;
  const Surface surface = requested_surface(session, request, request.model);
  SurfaceSummary summary{surface.axes(),
                         surface.estimable(),
                         surface.analysis().frame().model.pooled != request.model.pooled,
                         surface_equation(surface),
                         lack_of_fit(surface.analysis()),
                         canonical_analysis(surface, request.confidence)};
  const Frame& frame = surface.analysis().frame();
  for (int variable = 0; variable < frame.variables.size(); ++variable) {
    if (marks_centre(frame, variable)) summary.markers.push_back(frame.variables[variable].column);
  }
  const int sign = request.descend ? -1 : 1;
  for (int step = 0; step <= steps && summary.canonical; ++step) {
    summary.distances.push_back(surface.radius() * step / steps);
    summary.ridge.push_back(surface.predict(ridge_point(surface, summary.distances.back(), sign), request.confidence));
  }
  for (int step = 1; step <= steps; ++step) {
    const std::optional<Setting> point = steepest_point(surface, request.step * step, sign);
    if (point) summary.steepest.push_back(surface.predict(*point, request.confidence));
  }
  return summary;
}

SurfaceProfile answer_profile(Session& session, const SurfaceRequest& request) {
  const Surface surface = requested_surface(session, request, request.model);
  return {surface.predict(surface.held(), request.confidence), surface_traces(surface, request.confidence)};
}

SurfaceGrid answer_surface_grid(Session& session, const SurfaceRequest& request) {
  return surface_grid(requested_surface(session, request, request.model), request.across, request.up);
}

std::vector<TermName> answer_reduction(Session& session, const SurfaceRequest& request) {
  return reduce_surface(requested_surface(session, request, request.model).analysis(), 0.1);
}

SurfaceOptimum answer_optimum(Session& session, const SurfaceRequest& request) {
  if (request.models.size() != request.goals.size()) throw Error(say("Give one model for each goal."));
  std::vector<Surface> surfaces;
  for (const Model& model : request.models) surfaces.push_back(requested_surface(session, request, model));
  return most_desirable(surfaces, request.goals, request.confidence);
}

std::vector<SurfaceCheck> answer_checks(Session& session, const SurfaceRequest& request) {
  return check_runs(requested_surface(session, request, request.model), request.rows, request.confidence);
}

std::vector<double> answer_fractions(Session& session, const SurfaceRequest& request) {
  return variance_fractions(session.analysis(request.model, Method::fixed)->strata(), request.constraints,
                            request.forbidden);
}

Economy answer_economy(Session& session, const EconomyRequest& request) {
  return plan_economy(session.analysis(request.model, Method::fixed)->strata(), request.factors);
}

GuessedResponses answer_guesses(Session& session, const GuessesRequest& request) {
  return guess_responses(session.table(), request.factors, request.guesses, request.generators);
}

std::vector<std::string> answer_factor_names(Session& /*session*/, const AdviceRequest& request) {
  std::vector<std::string> names;
  for (const PlanFactor& factor : named_factors(request)) names.push_back(factor.name);
  return names;
}

Advice answer_advice(Session& /*session*/, const AdviceRequest& request) { return advise(request); }

}  // namespace

std::vector<Call> surface_calls() {
  return {define_call<answer_has_surface>("has_surface"),
          define_call<answer_surface>("surface"),
          define_call<answer_profile>("surface_profile"),
          define_call<answer_surface_grid>("surface_grid"),
          define_call<answer_reduction>("surface_reduction"),
          define_call<answer_optimum>("surface_optimum"),
          define_call<answer_checks>("surface_checks"),
          define_call<answer_fractions>("variance_fractions"),
          define_call<answer_economy>("economy"),
          define_call<answer_guesses>("guessed_responses"),
          define_call<answer_factor_names>("factor_names"),
          define_call<answer_advice>("advice")};
}

}  // namespace runsheet
