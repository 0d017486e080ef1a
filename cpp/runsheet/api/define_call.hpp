// Not prose: this file writes TypeScript.
#pragma once

#include "runsheet/api/call.hpp"
#include "runsheet/api/convert.hpp"

namespace runsheet {

/// The name of a struct or an enum, without its namespace. Names that cross the boundary must be unique.
template <typename T>
std::string bare_type_name() {
  const std::string_view signature = __PRETTY_FUNCTION__;
  const std::size_t end = signature.find_first_of(";]", signature.find("T = "));
  const std::size_t start = signature.find_last_of(": ", end) + 1;
  return std::string(signature.substr(start, end - start));
}

/// How TypeScript writes the type. Declares the structs and enums in it.
template <typename T>
std::string typescript_type(Declarations& declarations) {
  if constexpr (std::is_same_v<T, bool>) {
    return "boolean";
  } else if constexpr (std::is_arithmetic_v<T>) {
    return "number";
  } else if constexpr (std::is_same_v<T, TermName>) {
    return "TermName";
  } else if constexpr (std::is_same_v<T, Message>) {
    return "Text";
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    return "string";
  } else if constexpr (std::is_same_v<T, PerRun>) {
    return "Float64Array";
  } else if constexpr (is_a<T, std::optional>) {
    return typescript_type<typename T::value_type>(declarations) + " | null";
  } else if constexpr (is_a<T, std::vector>) {
    return "Array<" + typescript_type<typename T::value_type>(declarations) + ">";
  } else if constexpr (is_a<T, std::map>) {
    return "Record<string, " + typescript_type<typename T::mapped_type>(declarations) + ">";
  } else {
    std::string name = bare_type_name<T>();
    if (!declarations.try_emplace(name).second) return name;
    std::string body;
    if constexpr (std::is_enum_v<T>) {
      for (const std::string_view choice : magic_enum::enum_names<T>()) body += "| " + in_quotes(choice);
    } else {
      using Describe = std::string (*)(Declarations&);
      constexpr auto fields = []<std::size_t... Index>(std::index_sequence<Index...>) {
        return std::array<Describe, sizeof...(Index)>{typescript_type<boost::pfr::tuple_element_t<Index, T>>...};
      }(std::make_index_sequence<boost::pfr::tuple_size_v<T>>());
      for (std::size_t i = 0; i != fields.size(); ++i) {
        body += text("  ", field_names<T>[i], ": ", fields[i](declarations), ";\n");
      }
      body = text("{\n", body, "}");
    }
    declarations[name] = body;
    return name;
  }
}

template <typename Result, typename Request>
Request request_type(Result (*)(Session&, const Request&));

/// A call that is answered by `Result function(Session&, const Request&)`. Reflection needs both structs to be
/// declared outside any anonymous namespace.
template <auto function>
Call define_call(std::string_view name) {
  using Request = decltype(request_type(function));
  using Result = std::invoke_result_t<decltype(function), Session&, const Request&>;
  return {name,
          [](Session& session, const Value& value) {
            Request request{};
            from_value(value, request, "request");
            return to_value(function(session, request));
          },
          [](Declarations& declarations) {
            const std::string request = typescript_type<Request>(declarations);
            return text("{ request: ", request, "; result: ", typescript_type<Result>(declarations), " }");
          }};
}

}  // namespace runsheet
