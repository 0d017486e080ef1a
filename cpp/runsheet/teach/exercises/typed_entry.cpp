#include "runsheet/teach/exercises/typed_entry.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::pair<std::string_view, std::string_view> plain_signs[] = {
    {" ", ""},   {"\t", ""}, {"\u00a0", ""}, {"\u2009", ""}, {"\u202f", ""}, {"'", ""},     {"’", ""},
    {"−", "-"},  {"–", "-"}, {"≤", "<"},     {"≥", ">"},     {"<=", "<"},    {">=", ">"},   {"＜", "<"},
    {"＞", ">"}, {"≈", "="}, {"·", "."},     {"×", "x"},     {"*", "x"},     {"x10^", "e"},
};

std::string in_plain_signs(const std::string& typed) {
  std::string plain = lower_case(typed);
  for (const auto& [from, to] : plain_signs) {
    for (std::size_t at = plain.find(from); at != std::string::npos; at = plain.find(from, at + to.size()))
      plain.replace(at, from.size(), to);
  }
  return plain;
}

/// The number, if `mark` is its decimal mark and `group` stands only between thousands.
std::optional<TypedNumber> read_with_marks(std::string form, char mark, char group) {
  const std::size_t whole = std::min({form.find(mark), form.find('e'), form.size()});
  for (std::size_t at = form.find(group); at != std::string::npos; at = form.find(group, at + 1)) {
    const bool leads = form.find_first_of("123456789") < std::min(at, form.find('0'));
    if (at > whole || (whole - at) % 4 != 0 || !leads) return {};
  }
  std::erase(form, group);
  std::ranges::replace(form, mark, '.');
  const std::optional<double> value = parse_number(form);
  if (!value || std::abs(*value) > 1e99) return {};
  const std::size_t end = std::min(form.find('e'), form.size());
  const std::size_t decimals = end - std::min(form.find('.'), end - 1) - 1;
  const double exponent = end == form.size() ? 0 : parse_number(form.substr(end + 1)).value_or(0);
  return TypedNumber{*value, std::pow(10, exponent - static_cast<double>(decimals))};
}

std::vector<TypedNumber> readings_of(std::string form) {
  const double unit = form.ends_with('%') ? 0.01 : 1;
  if (unit < 1) form.pop_back();
  std::vector<TypedNumber> readings;
  const auto add = [&](char mark, char group) {
    if (const std::optional<TypedNumber> number = read_with_marks(form, mark, group))
      readings.push_back({number->value * unit, number->step * unit});
  };
  // A point groups thousands only beside a decimal comma.
  if (has(form, ',')) add(',', '.');
  add('.', ',');
  return readings;
}

/// The figure's own name, such as "p" or "ss", which may be left out.
bool is_figure_name(std::string_view part) {
  return std::ranges::all_of(part, [](char letter) { return letter >= 'a' && letter <= 'z'; });
}

std::optional<double> bound_in(const std::string& part) {
  const std::vector<TypedNumber> readings = readings_of(part);
  return readings.empty() ? std::nullopt : std::optional(readings[0].value);
}

TypedEntry between(const std::string& low, const std::string& high) {
  const TypedEntry entry{.above = bound_in(low), .below = bound_in(high)};
  return entry.above && entry.below ? entry : TypedEntry{};
}

/// The parts of an inequality, from the least to the greatest.
TypedEntry read_rising(const std::vector<std::string>& parts) {
  if (parts.size() == 3 && is_figure_name(parts[1])) return between(parts[0], parts[2]);
  if (parts.size() != 2) return {};
  if (is_figure_name(parts[0])) return {.below = bound_in(parts[1])};
  return is_figure_name(parts[1]) ? TypedEntry{.above = bound_in(parts[0])} : between(parts[0], parts[1]);
}

}  // namespace

TypedEntry read_entry(const std::string& typed) {
  std::string plain = in_plain_signs(typed);
  const std::size_t equals = plain.find('=');
  if (equals != std::string::npos && is_figure_name(plain.substr(0, equals))) plain.erase(0, equals + 1);
  if (has(plain, '<')) return read_rising(split(plain, '<'));
  if (has(plain, '>')) {
    std::vector<std::string> parts = split(plain, '>');
    std::ranges::reverse(parts);
    return read_rising(parts);
  }
  if (std::vector<TypedNumber> readings = readings_of(plain); !readings.empty()) return {std::move(readings)};
  const std::vector<std::string> ends = split(plain, '-');
  TypedEntry range = ends.size() == 2 ? between(ends[0], ends[1]) : TypedEntry{};
  if (range.above > range.below) std::swap(range.above, range.below);
  return range;
}

}  // namespace runsheet
