#include "runsheet/api/call.hpp"

#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/limits.hpp"

namespace runsheet {

// Each group of calls has a file of its own, and a line in both lists here.
std::vector<Call> table_calls();
std::vector<Call> formula_calls();
std::vector<Call> classroom_calls();
std::vector<Call> factorial_calls();
std::vector<Call> analysis_calls();
std::vector<Call> means_calls();
std::vector<Call> group_calls();
std::vector<Call> working_calls();
std::vector<Call> inference_calls();
std::vector<Call> error_calls();
std::vector<Call> curve_calls();
std::vector<Call> gauge_calls();
std::vector<Call> read_calls();
std::vector<Call> recognize_calls();
std::vector<Call> surface_calls();
std::vector<Call> robust_calls();
std::vector<Call> plan_calls();
std::vector<Call> critique_calls();
std::vector<Call> block_calls();

const std::vector<Call>& all_calls() {
  static const std::vector<Call> calls = [] {
    std::vector<Call> all;
    for (const auto group : {
             table_calls,  formula_calls, classroom_calls, factorial_calls, analysis_calls,
             means_calls,  group_calls,   working_calls,   inference_calls, error_calls,
             curve_calls,  gauge_calls,   read_calls,      recognize_calls, surface_calls,
             robust_calls, plan_calls,    critique_calls,  block_calls,
         }) {
      for (const Call& each : group()) all.push_back(each);
    }
    return all;
  }();
  return calls;
}

Value call(Session& session, std::string_view name, const Value& request) {
  for (const Call& each : all_calls()) {
    if (each.name == name) return each.answer(session, request);
  }
  throw Error(say("The engine has no call \"{name}\".", name));
}

// Not prose: this writes TypeScript.
std::string typescript_declarations() {
  Declarations declarations;
  typescript_type<Table>(declarations);
  typescript_type<Model>(declarations);
  std::string source =
      "// Generated from the C++ structs by the build.\n"
      "import type { TermName, Text } from \"../../language/text.ts\";\n"
      "export type { TermName };\nexport interface Calls {\n";
  for (const Call& each : all_calls()) source += text("  ", each.name, ": ", each.declare(declarations), ";\n");
  source += "}\n";
  for (const auto& [name, body] : declarations) source += text("export type ", name, " = ", body, ";\n");
  source += "export const LIMITS = {\n";
  for (const auto& [name, limit] : {std::pair("file_bytes", limits::file_bytes),
                                    {"unpacked_bytes", limits::unpacked_bytes},
                                    {"rows", limits::rows},
                                    {"columns", limits::columns},
                                    {"table_cells", limits::table_cells}}) {
    source += text("  ", name, ": { most: ", number_text(limit.most, 17),
                   ", what: { kind: \"message\", key: ", in_quotes(limit.what().key), ", values: {} } },\n");
  }
  source += "} as const;\n";
  return source;
}

}  // namespace runsheet
