// Tables of means as they are printed: with the statistics down the side, or as 31.4 ± 3.8.
#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_statistics = 12;
constexpr std::size_t most_summary_rows = 5000;

bool turn_statistics(HeadedGrid& sheet, Dialogue& dialogue) {
  if (sheet.body.size() > most_statistics || sheet.width() < 3 || sheet.headings[1].empty()) return false;
  bool has_mean = false;
  bool has_spread = false;
  for (const GridRow& row : sheet.body) {
    const StatisticName name = statistic_of(row[0]);
    if (name.statistic == Statistic::none) return false;
    has_mean |= name.statistic == Statistic::mean || row[0].find("±") != std::string::npos;
    has_spread |= name.is_spread();
  }
  if (!has_mean || !has_spread) return false;
  const bool is_wanted = std::any_of(sheet.headings.begin() + 1, sheet.headings.end(),
                                     [&](const std::string& heading) { return dialogue.is_named(heading); });
  const Guess guess{"turn",
                    say("The rows are statistics, such as {statistic}, and the columns are groups.", sheet.body[0][0]),
                    {{"yes", say("Make a row for each group")}, {"no", say("Keep the rows as they are")}},
                    is_wanted ? "no" : "yes"};
  if (dialogue.settle(Doubt::repair, guess) == "no") return true;
  // Not prose: names of columns.
  HeadedGrid turned{.headings = {sense_of(sheet.headings[0]) == Sense::treatment ? sheet.headings[0] : "Treatment"}};
  for (const GridRow& row : sheet.body) turned.headings.push_back(row[0]);
  for (int at = 1; at < sheet.width(); ++at) {
    GridRow& group = turned.body.emplace_back(GridRow{sheet.headings[at]});
    for (const GridRow& row : sheet.body) group.push_back(row[at]);
    turned.lines.push_back(sheet.lines[0]);
  }
  sheet = std::move(turned);
  return true;
}

using TextPair = std::pair<std::string, std::string>;

/// Parts a text at its ±, or else at its last bracket. The second part is empty when it has neither.
TextPair parted_at_sign(std::string_view whole, bool at_bracket) {
  for (const std::string_view sign : {"±", "+/-", "+-", "("}) {
    const std::size_t at = whole.rfind(sign);
    if (at == std::string_view::npos || (sign == "(" && !at_bracket)) continue;
    const std::string_view after = whole.substr(at + sign.size());
    return {std::string(trim(whole.substr(0, at))), std::string(trim(after.substr(0, after.find(')'))))};
  }
  return {std::string(whole), ""};
}

/// Without the letters of a multiple comparison after them.
TextPair mean_and_spread(const std::string& cell, bool at_bracket) {
  TextPair parts = parted_at_sign(cell, at_bracket);
  for (std::string* part : {&parts.first, &parts.second}) {
    if (!rough_value(*part)) part->erase(part->find_last_not_of("abcdefghABCDEFGH* ") + 1);
  }
  return rough_value(parts.first) && is_value(parts.second) ? parts : TextPair{cell, ""};
}

/// "Weight (mean ± SE)" gives "Weight" and "Weight SE". A heading that the user names stays whole.
TextPair summary_headings(const std::string& heading, const Dialogue& dialogue) {
  const Statistic statistic = statistic_of(heading).statistic;
  // Not prose: names of columns.
  const std::string spread = statistic == Statistic::se ? "SE" : statistic == Statistic::sd ? "SD" : "±";
  if (!statistic_of(heading).is_spread()) return {heading, text(heading, " ", spread)};
  std::string mean = parted_at_sign(heading, true).first;
  if (std::ranges::count(mean, '(') > std::ranges::count(mean, ')')) mean = trim(mean.substr(0, mean.rfind('(')));
  const bool is_bare = statistic_of(mean).subject.empty();
  return {dialogue.is_named(heading) ? heading : mean, is_bare ? spread : text(mean, " ", spread)};
}

bool part_means_from_spreads(HeadedGrid& sheet, Dialogue& dialogue) {
  if (sheet.body.size() > most_summary_rows) return false;
  std::vector<bool> are_pairs;
  std::vector<bool> at_bracket;
  for (int at = 0; at < sheet.width(); ++at) {
    at_bracket.push_back(statistic_of(sheet.headings[at]).is_spread());
    const auto is_pair = [&](const GridRow& row) {
      return row[at].size() > 3 && !mean_and_spread(row[at], at_bracket[at]).second.empty();
    };
    const auto first = std::ranges::find_if(sheet.body, [&](const GridRow& row) { return !row[at].empty(); });
    are_pairs.push_back(first != sheet.body.end() && is_pair(*first) &&
                        2 * std::ranges::count_if(sheet.body, is_pair) > sheet.body.size());
  }
  if (!has(are_pairs, true)) return false;
  const Guess guess{"spreads",
                    say("Some cells hold a mean and its spread."),
                    {{"part", say("Give each a column")}, {"keep", say("Keep them as text")}},
                    "part"};
  if (dialogue.settle(Doubt::repair, guess) == "keep") return false;
  const auto widen = [&](GridRow& row, const auto& parts_of) {
    GridRow wider;
    for (std::size_t at = 0; at < row.size(); ++at) {
      const TextPair parts = are_pairs[at] ? parts_of(row[at], at) : TextPair{row[at], ""};
      wider.push_back(parts.first);
      if (are_pairs[at]) wider.push_back(parts.second);
    }
    row = std::move(wider);
  };
  widen(sheet.headings, [&](const std::string& heading, std::size_t) { return summary_headings(heading, dialogue); });
  widen(sheet.spanning, [](const std::string& heading, std::size_t) { return TextPair{heading, ""}; });
  for (GridRow& row : sheet.body)
    widen(row, [&](const std::string& cell, std::size_t at) { return mean_and_spread(cell, at_bracket[at]); });
  return true;
}

}  // namespace

bool arrange_summaries(HeadedGrid& sheet, Dialogue& dialogue) {
  const bool is_turned = turn_statistics(sheet, dialogue);
  return part_means_from_spreads(sheet, dialogue) || is_turned;
}

}  // namespace runsheet
