#pragma once

#include <boost/pfr/core.hpp>
#include <boost/pfr/core_name.hpp>
#include <cmath>
#include <limits>
#include <magic_enum/magic_enum.hpp>
#include <map>
#include <optional>

#include "runsheet/api/value.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/per_run.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/term_name.hpp"

/// Converts between Value and any plain struct whose fields are booleans, numbers, strings, enums, optionals,
/// vectors, maps from strings, PerRun, TermName (in a result) or more such structs. A field that a request leaves out
/// keeps its default.
namespace runsheet {

template <typename T, template <typename...> typename Template>
inline constexpr bool is_a = false;
template <template <typename...> typename Template, typename... Arguments>
inline constexpr bool is_a<Template<Arguments...>, Template> = true;

template <typename T>
inline constexpr auto field_names = boost::pfr::names_as_array<T>();

/// The fields that a TermName has in JavaScript.
Value term_value(const TermName& term);
inline constexpr const char* term_type = R"({
  id: string;
  /** Its columns, or the words that stand for them. */
  factors: Array<string>;
  /** Of each factor; empty when all are 1. */
  powers: Array<number>;
  negative: boolean;
})";

template <typename T>
Value to_value(const T& from) {
  using enum Value::Kind;
  Value value;
  if constexpr (std::is_arithmetic_v<T>) {
    value.number = static_cast<double>(from);
    value.kind = std::is_same_v<T, bool> ? boolean : number;
  } else if constexpr (std::is_enum_v<T>) {
    return to_value(magic_enum::enum_name(from));
  } else if constexpr (std::is_same_v<T, TermName>) {
    return term_value(from);
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    value.kind = string;
    value.string = from;
  } else if constexpr (std::is_same_v<T, PerRun>) {
    value.kind = numbers;
    value.numbers = from.values;
  } else if constexpr (is_a<T, std::optional>) {
    if (from) return to_value(*from);
  } else if constexpr (is_a<T, std::vector>) {
    value.kind = list;
    value.reserve(from.size());
    for (const auto& item : from) value.add(to_value<typename T::value_type>(item));
  } else if constexpr (is_a<T, std::map>) {
    value.kind = object;
    for (const auto& [key, item] : from) value.add(key, to_value(item));
  } else {
    value.kind = object;
    value.reserve(boost::pfr::tuple_size_v<T>);
    boost::pfr::for_each_field(
        from, [&](const auto& field, std::size_t index) { value.add(field_names<T>[index], to_value(field)); });
  }
  return value;
}

template <typename T>
void from_value(const Value& value, T& to, std::string_view name) {
  using enum Value::Kind;
  if constexpr (std::is_same_v<T, bool>) {
    to = value.expect(boolean, name).number != 0;
  } else if constexpr (std::is_arithmetic_v<T>) {
    const double given = value.expect(number, name).number;
    const bool in_range = given >= std::numeric_limits<T>::lowest() && given <= std::numeric_limits<T>::max();
    if (!in_range || (std::is_integral_v<T> && given != std::floor(given))) {
      throw Error(text(in_quotes(name), " cannot be ", given, ". Give a ", std::is_integral_v<T> ? "whole " : "",
                       "number of ordinary size."));
    }
    to = static_cast<T>(given);
  } else if constexpr (std::is_enum_v<T>) {
    const std::optional<T> choice = magic_enum::enum_cast<T>(value.expect(string, name).string);
    constexpr auto choices = magic_enum::enum_names<T>();
    if (!choice) {
      throw Error(text(in_quotes(name), " cannot be ", in_quotes(value.string), ". Choose from ",
                       list_in_words({choices.begin(), choices.end()}, choices.size()), "."));
    }
    to = *choice;
  } else if constexpr (std::is_same_v<T, std::string>) {
    to = value.expect(string, name).string;
  } else if constexpr (std::is_same_v<T, PerRun>) {
    to.values = value.expect(numbers, name).numbers;
  } else if constexpr (is_a<T, std::optional>) {
    if (value.kind != null) from_value(value, to.emplace(), name);
  } else if constexpr (is_a<T, std::vector>) {
    to.clear();
    for (const Value& item : value.expect(list, name).items) from_value(item, to.emplace_back(), name);
  } else if constexpr (is_a<T, std::map>) {
    value.expect(object, name);
    for (std::size_t i = 0; i < value.keys.size(); ++i) from_value(value.items[i], to[value.keys[i]], value.keys[i]);
  } else {
    value.expect(object, name);
    boost::pfr::for_each_field(to, [&](auto& field, std::size_t index) {
      const Value* given = value.find(field_names<T>[index]);
      if (given && given->kind != null) from_value(*given, field, field_names<T>[index]);
    });
  }
}

}  // namespace runsheet
