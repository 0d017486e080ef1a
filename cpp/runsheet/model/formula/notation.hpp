#pragma once

#include <array>
#include <string_view>

/// The marks that formulas and the labels of terms share.
namespace runsheet {

inline constexpr std::string_view times_sign = "×";
inline constexpr int highest_power = 9;

/// By the power. The first has none.
inline constexpr std::array<std::string_view, highest_power + 1> raised_digits{"",  "",  "²", "³", "⁴",
                                                                               "⁵", "⁶", "⁷", "⁸", "⁹"};

inline constexpr std::array<std::string_view, 4> function_names{"log", "log10", "log2", "sqrt"};

/// The power whose raised digit starts the text, or 0.
inline int raised_power(std::string_view rest) {
  for (int power = 2; power <= highest_power; ++power) {
    if (rest.starts_with(raised_digits[power])) return power;
  }
  return 0;
}

}  // namespace runsheet
