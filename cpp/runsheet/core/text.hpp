#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace runsheet {

/// A number with at most this many significant digits, and a point whatever the locale.
std::string number_text(double value, int digits = 6);

namespace detail {
inline void append(std::string& to, std::string_view part) { to += part; }

inline void append(std::string& to, char part) { to += part; }
inline void append(std::string& to, double part) { to += number_text(part); }
inline void append(std::string& to, std::integral auto part) { to += std::to_string(part); }
}  // namespace detail

/// Strings and numbers run together, for ids and symbols: text("F", 26). Words for the user are a Message.
std::string text(const auto&... parts) {
  std::string result;
  (detail::append(result, parts), ...);
  return result;
}

std::string in_quotes(std::string_view name);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

std::vector<std::string> split(std::string_view whole, char separator);
std::string_view trim(std::string_view part);

/// Folds the ASCII letters only.
std::string lower_case(std::string_view word);

/// The candidate that a misspelt word most likely means, or "" when none is near.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

template <typename List, typename Item>
bool has(const List& list, const Item& item) {
  for (const auto& each : list) {
    if (each == item) return true;
  }
  return false;
}

}  // namespace runsheet
