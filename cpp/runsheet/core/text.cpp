#include "runsheet/core/text.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <numeric>

namespace runsheet {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter != b[j])});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string number_text(double value, int digits) {
  std::array<char, 40> buffer{};
  std::snprintf(buffer.data(), buffer.size(), "%.*g", std::min(digits, 17), value + 0.0);
  std::string result = buffer.data();
  std::ranges::replace(result, ',', '.');
  return result;
}

std::string in_quotes(std::string_view name) { return text('"', name, '"'); }

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < parts.size(); ++i) result.append(i ? separator : "").append(parts[i]);
  return result;
}

std::vector<std::string> split(std::string_view whole, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= whole.size();) {
    const std::size_t end = std::min(whole.find(separator, start), whole.size());
    parts.emplace_back(whole.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string_view trim(std::string_view part) {
  constexpr std::string_view space = " \t\r\n";
  const std::size_t first = part.find_first_not_of(space);
  return first == std::string_view::npos ? "" : part.substr(first, part.find_last_not_of(space) - first + 1);
}

std::string lower_case(std::string_view word) {
  std::string result(word);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return result;
}

std::string nearest(std::string_view word, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest = 100;
  const std::string folded = lower_case(word.substr(0, longest));
  std::string best;
  std::size_t least = folded.size() / 3 + 1;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(folded, lower_case(candidate.substr(0, longest)));
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace runsheet
