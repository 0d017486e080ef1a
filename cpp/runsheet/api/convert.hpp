#pragma once

#include <array>
#include <boost/pfr/core.hpp>
#include <boost/pfr/core_name.hpp>
#include <cmath>
#include <limits>
#include <magic_enum/magic_enum.hpp>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "runsheet/api/value.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/per_run.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/term_name.hpp"

/// Converts between Value and any plain struct whose fields are booleans, numbers, strings, enums, optionals,
/// vectors, maps from strings, PerRun, Message, TermName (in a result) or more such structs. A field that a request
/// leaves out keeps its default.
namespace runsheet {

template <typename T, template <typename...> typename Template>
inline constexpr bool is_a = false;
template <template <typename...> typename Template, typename... Arguments>
inline constexpr bool is_a<Template<Arguments...>, Template> = true;

template <typename T>
inline constexpr auto field_names = boost::pfr::names_as_array<T>();

/// With the fields that web/language/text.ts declares.
Value term_value(const TermName& term);
/// A Message is a `Text` of web/language/text.ts.
Value message_value(const Message& message);
Message message_from(const Value& value, std::string_view field);

[[noreturn]] void refuse_number(std::string_view field, double given, bool is_whole);
[[noreturn]] void refuse_choice(std::string_view field, std::string_view given,
                                std::span<const std::string_view> choices);

/// A field of a struct with its type erased. One loop then converts every struct, where code made for each would be a
/// large part of what a runtime must compile before a first result.
struct FieldOut {
  const void* field;
  Value (*convert)(const void* field);
};

struct FieldIn {
  void* field;
  void (*convert)(const Value& value, void* field, std::string_view name);
};

Value object_of(std::span<const std::string_view> names, std::span<const FieldOut> fields);
void take_fields(const Value& object, std::span<const std::string_view> names, std::span<const FieldIn> fields);

template <typename T>
Value to_value(const T& from);
template <typename T>
void from_value(const Value& value, T& to, std::string_view name);

template <typename T>
Value erased_to_value(const void* field) {
  return to_value(*static_cast<const T*>(field));
}

template <typename T>
void erased_from_value(const Value& value, void* field, std::string_view name) {
  from_value(value, *static_cast<T*>(field), name);
}

template <typename T, std::size_t... Index>
Value struct_to_value(const T& from, std::index_sequence<Index...> /*fields*/) {
  const std::array<FieldOut, sizeof...(Index)> fields{
      FieldOut{&boost::pfr::get<Index>(from), erased_to_value<boost::pfr::tuple_element_t<Index, T>>}...};
  return object_of(field_names<T>, fields);
}

template <typename T, std::size_t... Index>
void struct_from_value(const Value& object, T& to, std::index_sequence<Index...> /*fields*/) {
  const std::array<FieldIn, sizeof...(Index)> fields{
      FieldIn{&boost::pfr::get<Index>(to), erased_from_value<boost::pfr::tuple_element_t<Index, T>>}...};
  take_fields(object, field_names<T>, fields);
}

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
  } else if constexpr (std::is_same_v<T, Message>) {
    return message_value(from);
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
    return struct_to_value(from, std::make_index_sequence<boost::pfr::tuple_size_v<T>>());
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
      refuse_number(name, given, std::is_integral_v<T>);
    }
    to = static_cast<T>(given);
  } else if constexpr (std::is_enum_v<T>) {
    const std::optional<T> choice = magic_enum::enum_cast<T>(value.expect(string, name).string);
    constexpr auto choices = magic_enum::enum_names<T>();
    if (!choice) refuse_choice(name, value.string, choices);
    to = *choice;
  } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) {
    to = value.expect(string, name).string;
  } else if constexpr (std::is_same_v<T, Message>) {
    to = message_from(value, name);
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
    struct_from_value(value.expect(object, name), to, std::make_index_sequence<boost::pfr::tuple_size_v<T>>());
  }
}

}  // namespace runsheet
