#include "runsheet/api/call.hpp"
#include "runsheet/api/define_call.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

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
