#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "runsheet/api/value.hpp"

namespace runsheet {

class Session;

/// TypeScript declarations by the name of the type.
using Declarations = std::map<std::string, std::string>;

/// One thing that the outside can ask of the engine.
struct Call {
  std::string_view name;
  Value (*answer)(Session& session, const Value& request);

  /// Adds the types that the call uses, and gives its own signature.
  std::string (*declare)(Declarations& declarations);
};

const std::vector<Call>& all_calls();

/// Throws Error to refuse.
Value call(Session& session, std::string_view name, const Value& request);

/// The source of a TypeScript module with the types of every request and result, and the limits on input.
std::string typescript_declarations();

}  // namespace runsheet
