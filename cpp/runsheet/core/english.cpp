#include "runsheet/core/english.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

std::string with_decimals(double value, int decimals) {
  std::string result(std::snprintf(nullptr, 0, "%.*f", decimals, value), ' ');
  std::snprintf(result.data(), result.size() + 1, "%.*f", decimals, value);
  std::ranges::replace(result, ',', '.');
  return result;
}

std::string with_digits(double value, int digits) {
  const bool is_whole = std::abs(value) >= std::pow(10, digits - 1) && std::abs(value) < 1e15;
  return is_whole ? with_decimals(value, 0) : number_text(value, digits);
}

std::string with_commas(double count) {
  std::string digits = with_digits(count, 6);
  if (digits.find_first_not_of("0123456789") != std::string::npos) return digits;
  for (auto at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) digits.insert(at, 1, ',');
  return digits;
}

std::string rounded_text(const Message& number) {
  if (number.key == "decimals") return with_decimals(number.number, number.digits);
  if (number.key == "percent") return number_text(std::round(1000 * number.number) / 10) + "%";
  return with_digits(number.number, number.key == "most" ? number.digits : 2);
}

std::string list_text(const Message& list) {
  const std::string joint = list.key == "sentences" ? " " : ", ";
  const std::string last = list.key == "and" || list.key == "or" ? " " + list.key + " " : joint;
  std::string result;
  for (std::size_t at = 0; at < list.parts.size(); ++at) {
    if (at > 0) result += at + 1 == list.parts.size() ? last : joint;
    result += in_english(list.parts[at]);
  }
  return result;
}

/// Takes the text up to the first of these marks, and the mark.
std::string_view take_until(std::string_view& rest, std::string_view marks, char& mark) {
  const std::size_t end = std::min(rest.find_first_of(marks), rest.size());
  const std::string_view taken = rest.substr(0, end);
  mark = end < rest.size() ? rest[end] : '\0';
  rest.remove_prefix(std::min(end + 1, rest.size()));
  return taken;
}

std::string branch_text(const Message& message, std::string_view& rest, const Message* count);

/// From just inside an argument's brace to just past its end.
std::string argument_text(const Message& message, std::string_view& rest) {
  char mark = 0;
  const auto named = std::ranges::find(message.names, take_until(rest, ",}", mark));
  const Message value = named == message.names.end() ? Message() : message.parts[named - message.names.begin()];
  if (mark != ',') return in_english(value);
  const bool is_plural = trim(take_until(rest, ",}", mark)) == "plural";
  if (mark != ',') return with_commas(value.number);
  const std::string wanted = is_plural ? "=" + in_english(value) : value.key;
  std::optional<std::string> chosen;
  for (auto choice = trim(take_until(rest, "{}", mark)); mark == '{'; choice = trim(take_until(rest, "{}", mark))) {
    std::string words = branch_text(message, rest, is_plural ? &value : nullptr);
    const bool suits = choice == wanted || choice == "other" || (is_plural && choice == "one" && value.number == 1);
    if (suits && !chosen) chosen = std::move(words);
  }
  return chosen.value_or("");
}

std::string branch_text(const Message& message, std::string_view& rest, const Message* count) {
  std::string result;
  for (char mark = '{'; mark == '{' || mark == '#';) {
    result += take_until(rest, count ? "{}#" : "{}", mark);
    if (mark == '#' && count) result += with_commas(count->number);
    if (mark == '{') result += argument_text(message, rest);
  }
  return result;
}

}  // namespace

std::string in_english(const Message& message) {
  if (message.kind == Message::Kind::verbatim) return message.key;
  if (message.kind == Message::Kind::number) return with_digits(message.number, 6);
  if (message.kind == Message::Kind::rounded) return rounded_text(message);
  if (message.kind == Message::Kind::list) return list_text(message);
  std::string_view rest = message.key;
  return branch_text(message, rest, nullptr);
}

}  // namespace runsheet
