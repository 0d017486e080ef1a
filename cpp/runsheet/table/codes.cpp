#include "runsheet/table/codes.hpp"

#include <algorithm>

namespace runsheet {
namespace {

bool is_all_digits(std::string_view part) {
  return !part.empty() && std::ranges::all_of(part, [](char letter) { return letter >= '0' && letter <= '9'; });
}

/// -1 unless it is written as people count: 1, 2, 3, ...
int counting_number(std::string_view part) {
  if (!is_all_digits(part) || part[0] == '0' || part.size() > 9) return -1;
  int number = 0;
  for (const char digit : part) number = 10 * number + (digit - '0');
  return number;
}

}  // namespace

std::string_view without_leading_zeros(std::string_view label) {
  if (label.size() < 2 || label[0] != '0' || !is_all_digits(label)) return label;
  return label.substr(std::min(label.find_first_not_of('0'), label.size() - 1));
}

std::string_view without_trailing_zeros(std::string_view label) {
  if (label.size() < 4 || label.back() != '0' || code_parts(label).member <= 0) return label;
  return label.substr(0, label.find_last_not_of('0') + 1);
}

CodeParts code_parts(std::string_view label) {
  const std::size_t point = label.find('.');
  const int family = counting_number(label.substr(0, point));
  const int member = point == std::string_view::npos ? 0 : counting_number(label.substr(point + 1));
  return family < 0 || member < 0 ? CodeParts{-1, 0} : CodeParts{family, member};
}

}  // namespace runsheet
