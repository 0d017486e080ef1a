#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/recognize/as_planned.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/recognize/naming/structure.hpp"
#include "runsheet/recognize/proportions.hpp"
#include "runsheet/recognize/recognize.hpp"

namespace runsheet {

struct StructureRequest {
  Model model;
};

struct NamingRequest {
  Model model;
  std::vector<std::string> unused;  ///< Columns that may have been factors, though the model leaves them out.
  std::vector<std::string> gauge;   ///< The parts and the operators, where the user has named them.
};

struct ProportionsRequest {
  Model model;
  std::vector<std::string> responses;  ///< Each is put in the place of the model's.
};

struct FoundProportion {
  std::string response;
  EvidentDistribution evident;
  Guess guess;
};

namespace {

std::vector<FoundProportion> proportions(Session& session, const ProportionsRequest& request) {
  std::vector<FoundProportion> all;
  Model model = request.model;
  for (const std::string& response : request.responses) {
    model.response = response;
    if (const std::optional<EvidentDistribution> found = evident_distribution(session.table(), model))
      all.push_back({response, *found, proportion_guess(response, *found)});
  }
  return all;
}

Recognition recognition(Session& session, const DesignHints& hints) { return recognize(session.table(), hints); }

std::optional<Column> column_for_plan(Session& session, const PlannedModel& planned) {
  return needed_plan_column(session.table(), planned);
}

DesignName design_name(Session& session, const NamingRequest& request) {
  return name_design(session.table(), request.model, request.unused, request.gauge);
}

HasseDiagrams diagrams(Session& session, const StructureRequest& request) {
  return hasse_diagrams(session.table(), request.model);
}

LayoutMap design_map(Session& session, const StructureRequest& request) {
  return layout_map(session.table(), request.model);
}

}  // namespace

std::vector<Call> recognize_calls() {
  return {define_call<recognition>("recognize"),   define_call<design_name>("name_design"),
          define_call<proportions>("proportions"), define_call<diagrams>("hasse_diagrams"),
          define_call<design_map>("layout_map"),   define_call<column_for_plan>("plan_column")};
}

}  // namespace runsheet
