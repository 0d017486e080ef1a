#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/recognize/naming/structure.hpp"
#include "runsheet/recognize/recognize.hpp"

namespace runsheet {

struct StructureRequest {
  Model model;
};

struct NamingRequest {
  Model model;
  std::vector<std::string> unused;  ///< Columns that may have been factors, though the model leaves them out.
};

namespace {

Recognition recognition(Session& session, const DesignHints& hints) { return recognize(session.table(), hints); }

DesignName design_name(Session& session, const NamingRequest& request) {
  return name_design(session.table(), request.model, request.unused);
}

HasseDiagrams diagrams(Session& session, const StructureRequest& request) {
  return hasse_diagrams(session.table(), request.model);
}

LayoutMap design_map(Session& session, const StructureRequest& request) {
  return layout_map(session.table(), request.model);
}

}  // namespace

std::vector<Call> recognize_calls() {
  return {define_call<recognition>("recognize"), define_call<design_name>("name_design"),
          define_call<diagrams>("hasse_diagrams"), define_call<design_map>("layout_map")};
}

}  // namespace runsheet
