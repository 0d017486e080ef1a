#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace runsheet {

/// Removes invisible characters and the spaces at either end, and makes every other run of spaces one plain space.
/// True when that changed the cell.
bool clean_spaces(std::string& cell);

/// A number as a person wrote it, under each of the two conventions. A reading that does not fit is empty:
/// "1,25" has only `if_comma`, and "1,250" has both.
struct WrittenNumber {
  std::string if_point;  ///< As a tidy number, when the decimal mark is a point.
  std::string if_comma;
  std::string unit;  ///< What followed the number, or the currency sign before it.

  bool is_ambiguous() const { return !if_point.empty() && !if_comma.empty() && if_point != if_comma; }
  const std::string& either() const { return if_point.empty() ? if_comma : if_point; }
};

/// Takes any minus sign or dash, thousands separators, an exponent, and per cent or a common unit.
std::optional<WrittenNumber> scan_number(std::string_view cell);

/// The value under whichever convention fits, for judging sizes.
std::optional<double> rough_value(std::string_view cell);

/// NA, *, a dash and the like. Among numbers, words such as "lost" count too; "none" and "nil" never do.
bool is_missing_mark(std::string_view cell, bool among_numbers);

/// A hyphen, a minus sign or a dash, alone.
bool is_dash(std::string_view cell);

/// A number, or a mark that stands for one.
bool is_value(std::string_view cell);

/// The number that a slip of the finger most likely spoilt, as in 9O.6, or "".
std::string mended_number(std::string_view cell);

/// Folds the ASCII, accented Latin, Greek and Cyrillic capitals.
std::string fold_case(std::string_view word);

}  // namespace runsheet
