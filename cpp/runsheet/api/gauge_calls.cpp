// Gauge studies.
#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/infer/gauge/gauge_study.hpp"

namespace runsheet {

/// Each call reads those of the fields that bear on it.
struct GaugeRequest {
  Model model;
  std::vector<std::string> stated;  ///< The columns of the parts and the operators, where the user has named them.
  std::optional<double> tolerance;
};

namespace {

Model answer_gauge_model(Session& session, const GaugeRequest& request) {
  return gauge_model(stated_gauge(session.table(), request.stated));
}

std::optional<GaugeColumns> answer_gauge_columns(Session& session, const GaugeRequest& request) {
  return gauge_of(session.table(), request.model, request.stated);
}

GaugeStudy answer_gauge(Session& session, const GaugeRequest& request) {
  const std::optional<GaugeColumns> columns = answer_gauge_columns(session, request);
  if (!columns) {
    throw Error(
        say("A gauge study has measurements of random parts by random operators, and no other treatments, blocks or "
            "covariates. Take the others out of the model."));
  }
  return study_gauge(*session.analysis_of_data(request.model, {}), *columns, request.tolerance);
}

}  // namespace

std::vector<Call> gauge_calls() {
  return {define_call<answer_gauge_model>("gauge_model"), define_call<answer_gauge_columns>("gauge_columns"),
          define_call<answer_gauge>("gauge")};
}

}  // namespace runsheet
