#pragma once

#include <array>
#include <string>
#include <string_view>

#include "runsheet/core/text.hpp"

/// The numerals in the names of designs, as in a 2⁷⁻³ fraction of resolution IV.
namespace runsheet {

inline constexpr std::array<std::string_view, 10> superscripts{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

/// A number that is not negative, in raised digits.
inline std::string raised(int number) {
  std::string digits;
  for (const char digit : text(number)) digits += superscripts[digit - '0'];
  return digits;
}

/// From 40 on, in ordinary digits.
inline std::string roman_numeral(int number) {
  constexpr std::array units{"", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"};
  return number < 40 ? std::string(number / 10, 'X') + units[number % 10] : text(number);
}

}  // namespace runsheet
