#include "runsheet/model/places.hpp"

#include <algorithm>
#include <chrono>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// A place, and the rest of its label, which all the levels must share.
using Placed = std::optional<std::pair<double, std::string>>;

Placed as_date(const std::string& label) {
  const std::vector<std::string> parts = split(label, '-');
  if (label.size() != 10 || parts.size() != 3 || parts[0].size() != 4) return {};
  const auto part = [&](int at) {
    return static_cast<int>(std::clamp(parse_number(parts[at]).value_or(0), 0.0, 9999.0));
  };
  const std::chrono::year_month_day date = std::chrono::year(part(0)) / part(1) / part(2);
  if (!date.ok()) return {};
  return {{std::chrono::sys_days(date).time_since_epoch().count(), ""}};
}

Placed as_numbered(const std::string& label) {
  const std::size_t first = label.find_first_of("0123456789");
  if (first == std::string::npos) return {};
  const std::size_t end = label.find_last_of("0123456789") + 1;
  const std::optional<double> number = parse_number(std::string_view(label).substr(first, end - first));
  if (!number) return {};
  std::string rest = lower_case(label.substr(0, first) + label.substr(end));
  // 1 week, 2 weeks.
  if (rest.ends_with('s')) rest.pop_back();
  return {{*number, rest}};
}

Placed as_letter(const std::string& label) {
  const std::string letter = lower_case(label);
  return letter.size() == 1 && letter[0] >= 'a' && letter[0] <= 'z' ? Placed({letter[0] - 'a', ""}) : std::nullopt;
}

}  // namespace

std::optional<std::vector<double>> places_of_levels(const Factor& factor) {
  if (!factor.values.empty()) return factor.values;
  for (const auto read : {as_date, as_numbered, as_letter}) {
    const Placed first = read(factor.levels[0]);
    std::vector<double> places;
    for (const std::string& level : factor.levels) {
      const Placed own = read(level);
      if (!first || !own || own->second != first->second) break;
      places.push_back(own->first);
    }
    if (std::set(places.begin(), places.end()).size() == factor.levels.size()) return places;
  }
  return {};
}

}  // namespace runsheet
