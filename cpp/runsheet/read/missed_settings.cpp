// A run that was made at 177 where the plan said 180.
#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

#include "runsheet/core/text.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/read/spellings.hpp"

#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_settings = 8;

/// As a share of the way to the next level.
constexpr double widest_miss = 0.25;

struct Setting {
  std::string label;
  int count = 0;
  int missed = 0;
};

using Settings = std::map<double, Setting>;

/// Empty for a column that has words, codes such as 1.1 and 1.10, or more values than a factor would.
Settings settings_of(const Column& column) {
  Settings settings;
  for (const auto& [label, count] : spellings_of(column, most_settings)) {
    const std::optional<double> value = parse_number(label);
    if (!value || !settings.try_emplace(*value, Setting{label, count}).second) return {};
  }
  return settings;
}

/// The planned level for each lone value that is close to one, provided that this evens out the replication.
std::map<double, std::string> missed_among(const Settings& all) {
  Settings planned = all;
  std::erase_if(planned, [](const auto& each) { return each.second.count < 2; });
  if (planned.size() < 2) return {};
  const double middle = (planned.begin()->first + planned.rbegin()->first) / 2;
  double gap = HUGE_VAL;
  for (auto at = std::next(planned.begin()); at != planned.end(); ++at)
    gap = std::min(gap, at->first - std::prev(at)->first);
  const auto is_near = [&](double a, double b, double share) { return std::abs(a - b) <= share * gap; };
  std::map<double, std::string> meant;
  int runs = 0;
  for (const auto& each : all) {
    const double value = each.first;
    runs += each.second.count;
    if (each.second.count > 1) continue;
    // Axial runs come in pairs.
    const auto mirrors = [&](const auto& other) {
      return other.second.count == 1 && is_near(other.first, 2 * middle - value, 1e-3);
    };
    if (std::ranges::any_of(all, mirrors)) continue;
    const auto level =
        std::ranges::min_element(planned, {}, [&](const auto& other) { return std::abs(other.first - value); });
    if (!is_near(level->first, value, widest_miss)) continue;
    ++level->second.missed;
    meant[value] = level->second.label;
  }
  // The centre of a two-level design has a replication of its own.
  std::erase_if(planned, [&](const auto& each) { return planned.size() == 3 && is_near(each.first, middle, 1e-3); });
  const auto size_of = [](const auto& each) { return each.second.count + each.second.missed; };
  const auto [least, most] = std::ranges::minmax(planned | std::views::transform(size_of));
  // One run may have been lost as well.
  if (6 * meant.size() > runs || most - least > (least > 3 ? 1 : 0)) return {};
  return meant;
}

}  // namespace

void mend_missed_settings(DraftTable& draft, Dialogue& dialogue) {
  std::vector<Column>& columns = draft.table.columns;
  for (Column& column : columns) {
    const Sense sense = sense_of(column.name);
    if (sense <= Sense::response || is_grouping(sense) || names_statistic(column.name)) continue;
    if (&column == &columns.back() && sense != Sense::treatment) continue;
    const Settings settings = settings_of(column);
    const std::map<double, std::string> meant = missed_among(settings);
    if (meant.empty()) continue;
    Messages misses;
    for (const auto& [value, level] : meant)
      misses.push_back(say("{made} for {planned}", settings.at(value).label, level));
    const bool is_measured = is_asked_as_values(column.name, dialogue);
    const Guess guess{text("setting:", column.name),
                      say("In column \"{column}\", {count, plural, one {one run seems} other {# runs seem}} to have "
                          "missed the setting: {misses}.",
                          column.name, meant.size(), and_list(misses)),
                      {{"planned", say("Take the level that was planned")}, {"actual", say("Keep the value as typed")}},
                      is_measured ? "actual" : "planned"};
    if (dialogue.settle(is_measured ? Doubt::assumption : Doubt::question, guess) == "actual") continue;
    for (std::string& cell : column.cells) {
      const auto found = cell.empty() ? meant.end() : meant.find(*parse_number(cell));
      if (found != meant.end()) cell = found->second;
    }
  }
}

}  // namespace runsheet
