#include "runsheet/table/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr std::int64_t largest_digits = 400'000'000'000'000'000;
constexpr std::int64_t largest_exact_double = std::int64_t{1} << 53;
constexpr int largest_exact_power = 22;
/// Squares and their sums must neither overflow nor vanish.
constexpr double largest_value = 1e100;

/// digits * 10^exponent, unless there were more digits than an integer holds.
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;
  bool exact = true;
};

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

int take_sign(std::string_view& rest) {
  if (rest.empty() || (rest[0] != '-' && rest[0] != '+')) return 1;
  const int sign = rest[0] == '-' ? -1 : 1;
  rest.remove_prefix(1);
  return sign;
}

std::optional<int> parse_exponent(std::string_view rest) {
  const int sign = take_sign(rest);
  if (rest.empty() || rest.size() > 3 || !std::ranges::all_of(rest, is_digit)) return {};
  int exponent = 0;
  for (const char digit : rest) exponent = 10 * exponent + (digit - '0');
  return sign * exponent;
}

std::optional<Decimal> parse_decimal(std::string_view rest) {
  const int sign = take_sign(rest);
  Decimal decimal;
  bool any_digit = false;
  bool after_point = false;
  for (; !rest.empty() && rest[0] != 'e' && rest[0] != 'E'; rest.remove_prefix(1)) {
    if (rest[0] == '.' && !after_point) {
      after_point = true;
    } else if (!is_digit(rest[0])) {
      return {};
    } else if (decimal.digits < largest_digits) {
      decimal.digits = 10 * decimal.digits + (rest[0] - '0');
      decimal.exponent -= after_point;
      any_digit = true;
    } else {
      decimal.exact = false;
      decimal.exponent += !after_point;
    }
  }
  const std::optional<int> exponent = rest.empty() ? 0 : parse_exponent(rest.substr(1));
  if (!any_digit || !exponent) return {};
  decimal.digits *= sign;
  decimal.exponent += *exponent;
  return decimal;
}

double to_double(std::int64_t digits, int exponent) {
  // Both operands are exact here, so one division or product rounds correctly.
  if (std::abs(digits) <= largest_exact_double && std::abs(exponent) <= largest_exact_power) {
    double power = 1;
    for (int i = std::abs(exponent); i > 0; --i) power *= 10;
    return exponent < 0 ? static_cast<double>(digits) / power : static_cast<double>(digits) * power;
  }
  return std::strtod(text(digits, "e", exponent).c_str(), nullptr);
}

/// Most cells are a few digits, with a point or without, and each is read several times. Any other cell gives -1.
double short_decimal(std::string_view cell) {
  if (cell.empty() || cell.size() > 9 || !is_digit(cell[0])) return -1;
  int digits = 0;
  int divisor = 0;
  for (const char letter : cell) {
    if (is_digit(letter)) {
      digits = 10 * digits + (letter - '0');
      divisor *= 10;
    } else if (letter == '.' && divisor == 0) {
      divisor = 1;
    } else {
      return -1;
    }
  }
  return divisor == 0 ? digits : static_cast<double>(digits) / divisor;
}

/// The digits of a decimal in units of 10^exponent, if an integer holds them.
std::optional<std::int64_t> in_units(Decimal decimal, int exponent) {
  for (; decimal.exponent > exponent && decimal.digits != 0; --decimal.exponent) {
    if (std::abs(decimal.digits) >= largest_digits) return {};
    decimal.digits *= 10;
  }
  return decimal.exact ? std::optional(decimal.digits) : std::nullopt;
}

[[noreturn]] void refuse(const Column& column, std::size_t row, const Message& problem) {
  throw Error(say("Row {row}, column \"{column}\": {problem}", row + 1, column.name, problem));
}

}  // namespace

std::optional<double> parse_number(std::string_view cell) {
  if (const double value = short_decimal(cell); value >= 0) return value;
  const std::optional<Decimal> decimal = parse_decimal(cell);
  if (!decimal) return {};
  const double value = to_double(decimal->digits, decimal->exponent);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool is_numeric(const Column& column) {
  const auto empty = [](const std::string& cell) { return cell.empty(); };
  return !std::ranges::all_of(column.cells, empty) &&
         std::ranges::all_of(column.cells, [](const std::string& cell) { return cell.empty() || parse_number(cell); });
}

Numbers as_numbers(const Column& column) {
  Numbers numbers{.offsets = std::vector(column.cells.size(), std::numeric_limits<double>::quiet_NaN())};
  std::vector<std::pair<std::size_t, Decimal>> decimals;
  decimals.reserve(column.cells.size());
  int exponent = std::numeric_limits<int>::max();
  double smallest = std::numeric_limits<double>::infinity();
  for (std::size_t row = 0; row < column.cells.size(); ++row) {
    if (column.cells[row].empty()) continue;
    const std::optional<Decimal> decimal = parse_decimal(column.cells[row]);
    if (!decimal)
      refuse(column, row, say("\"{typed}\" is not a number. Correct it or clear the cell.", column.cells[row]));
    const double value = numbers.offsets[row] = to_double(decimal->digits, decimal->exponent);
    if (decimal->digits != 0 && (std::abs(value) > largest_value || std::abs(value) < 1 / largest_value)) {
      refuse(column, row,
             say("\"{typed}\" is outside the sizes 1e-100 to 1e100 that can be analysed. Change the column's units.",
                 column.cells[row]));
    }
    decimals.emplace_back(row, *decimal);
    exponent = std::min(exponent, decimal->exponent);
    if (value != 0) smallest = std::min(smallest, std::abs(value));
  }
  if (decimals.empty()) return numbers;
  numbers.step = to_double(1, exponent);

  // A far larger origin would cost the small values their own digits.
  const double first = numbers.offsets[decimals.front().first];
  const auto fits = [&](const auto& entry) { return in_units(entry.second, exponent).has_value(); };
  if (std::abs(first) > 1e3 * smallest || !std::ranges::all_of(decimals, fits)) return numbers;
  numbers.origin = first;
  const std::int64_t origin = *in_units(decimals.front().second, exponent);
  for (const auto& [row, decimal] : decimals) {
    numbers.offsets[row] = to_double(*in_units(decimal, exponent) - origin, exponent);
  }
  return numbers;
}

}  // namespace runsheet
