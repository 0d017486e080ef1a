// Series of trials, repeated measures and fields.
#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/infer/errors/field.hpp"
#include "runsheet/infer/errors/repeated.hpp"
#include "runsheet/infer/series/sites.hpp"
#include "runsheet/infer/series/stability.hpp"
#include "runsheet/model/baseline.hpp"
#include "runsheet/model/errors.hpp"

namespace runsheet {

/// Each call reads those of the fields that bear on it.
struct ErrorsRequest {
  Model model;
  std::optional<Method> method;
  std::string term;  ///< The sites.
  bool may_be_unreplicated = false;
  SubjectSummary summary = SubjectSummary::slope;
};

/// The columns on which the model's errors do depend, or could.
struct ErrorColumns {
  std::string time;
  std::vector<std::string> places;
};

namespace {

std::shared_ptr<const Analysis> as_asked(Session& session, const ErrorsRequest& request) {
  return session.analysis_of_data(request.model, request.method);
}

std::vector<std::string> answer_site_columns(Session& session, const ErrorsRequest& request) {
  return site_columns(*as_asked(session, request), request.may_be_unreplicated);
}

Sites answer_sites(Session& session, const ErrorsRequest& request) {
  return compare_sites(*as_asked(session, request), request.term);
}

Stability answer_stability(Session& session, const ErrorsRequest& request) {
  return study_stability(*as_asked(session, request), request.term);
}

ErrorColumns answer_error_columns(Session& session, const ErrorsRequest& request) {
  const std::shared_ptr<const Analysis> analysis = as_asked(session, request);
  const std::optional<Occasions> occasions = likely_occasions(*analysis);
  return {occasions ? occasions->times.name : request.model.repeated, likely_places(*analysis)};
}

std::vector<CovarianceFit> answer_covariances(Session& session, const ErrorsRequest& request) {
  return compare_covariances(*as_asked(session, request));
}

Profiles answer_profiles(Session& session, const ErrorsRequest& request) {
  return subject_profiles(*as_asked(session, request));
}

Summarised answer_subject_summaries(Session& session, const ErrorsRequest& request) {
  return summarise_subjects(*as_asked(session, request), request.summary);
}

AfterBaseline answer_after_baseline(Session& session, const ErrorsRequest& request) {
  return after_baseline(session.table(), request.model);
}

ErrorPlaces answer_error_places(Session& session, const ErrorsRequest& request) {
  return places_of_runs(as_asked(session, request)->frame());
}

FieldStudy answer_field_study(Session& session, const ErrorsRequest& request) {
  return study_field(*as_asked(session, request));
}

}  // namespace

std::vector<Call> error_calls() {
  return {define_call<answer_site_columns>("site_columns"),
          define_call<answer_sites>("sites"),
          define_call<answer_stability>("stability"),
          define_call<answer_error_columns>("error_columns"),
          define_call<answer_covariances>("covariances"),
          define_call<answer_profiles>("profiles"),
          define_call<answer_subject_summaries>("subject_summaries"),
          define_call<answer_after_baseline>("after_baseline"),
          define_call<answer_error_places>("error_places"),
          define_call<answer_field_study>("field_study")};
}

}  // namespace runsheet
