#pragma once

#include <array>
#include <concepts>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace runsheet {

/// Something to tell the user, as data: a template with its values, a list, a number, or the user's own text. It
/// becomes words only when it is shown. Code may ask whether it is empty, and never what it says.
struct Message {
  enum class Kind { verbatim, number, rounded, list, templated };

  Kind kind = Kind::verbatim;
  std::string key;  ///< The English template, the user's text, a list's joint, or a rounded number's precision.
  double number = 0;
  int digits = 0;
  std::vector<Message> parts;      ///< A template's values, or a list's items.
  std::vector<std::string> names;  ///< Of a template's values.

  // Out of line, so that a thousand messages share one copy of each.
  Message();
  Message(const Message& other);
  Message(Message&& other) noexcept;
  Message& operator=(const Message& other);
  Message& operator=(Message&& other) noexcept;
  ~Message();

  bool empty() const { return kind == Kind::verbatim && key.empty(); }
  bool operator==(const Message& other) const;
};

using Messages = std::vector<Message>;

/// Text that is the same in every language: the user's own, or symbols such as "A × B".
Message verbatim(std::string_view given);
Messages verbatim(const std::vector<std::string>& given);

/// With at most so many significant digits, but every digit before the point.
Message to_digits(double value, int digits = 3);
Message to_decimals(double value, int decimals);
/// 0.125 as 12.5%.
Message as_percent(double share);
/// "P = 0.012" or "P < 0.0001".
Message as_p_value(double p);

/// "a, b and c"; past `most` items, "a, b and 7 more". Lists leave out what is empty.
Message and_list(Messages items, std::size_t most = 8);
Message and_list(const std::vector<std::string>& names, std::size_t most = 8);
Message or_list(Messages items, std::size_t most = 8);
Message or_list(const std::vector<std::string>& names, std::size_t most = 8);
/// "a, b, c".
Message comma_list(Messages items);
/// Whole sentences, one after another.
Message sentences(Messages items);

namespace detail {

/// Calls `take` with each argument's name. Braces alternate: one opens an argument, the next a branch of its text.
constexpr void each_argument(std::string_view key, auto take) {
  bool is_text = true;
  for (std::size_t at = 0; at < key.size(); ++at) {
    if (key[at] != '{' && key[at] != '}') continue;
    if (key[at] == '{' && is_text) take(key.substr(at + 1, key.find_first_of(",}", at) - at - 1));
    is_text = !is_text;
  }
}

void the_values_do_not_match_the_template();

template <std::size_t count>
struct Template {
  const char* key;

  consteval Template(const char* given) : key(given) {
    std::array<std::string_view, count + 1> names;
    std::size_t found = 0;
    each_argument(given, [&](std::string_view name) {
      for (std::size_t at = 0; at < found; ++at) {
        if (names[at] == name) return;
      }
      if (found <= count) names[found++] = name;
    });
    if (found != count) the_values_do_not_match_the_template();
  }
};

Message number_value(double value);
Message filled(const char* key, std::span<Message> values);

template <typename T>
Message as_value(const T& value) {
  if constexpr (std::is_same_v<T, Message>) {
    return value;
  } else if constexpr (std::is_same_v<T, bool>) {
    return verbatim(value ? "true" : "false");
  } else if constexpr (std::is_same_v<T, char>) {
    return verbatim(std::string_view(&value, 1));
  } else if constexpr (std::is_arithmetic_v<T>) {
    return number_value(static_cast<double>(value));
  } else if constexpr (requires { value.label(); }) {
    return verbatim(value.label());
  } else {
    return verbatim(std::string_view(value));
  }
}

}  // namespace detail

/// One whole sentence or label, as an ICU template. The values follow in the order in which their names first stand:
///
///     say("{count, plural, one {# run is} other {# runs are}} missing from {column}.", lost, column.name)
///
/// A value is a number, a bool to select by, the user's text, a term, or another message.
template <typename... Values>
Message say(detail::Template<sizeof...(Values)> english, const Values&... values) {
  std::array<Message, sizeof...(Values)> given{detail::as_value(values)...};
  return detail::filled(english.key, given);
}

}  // namespace runsheet
