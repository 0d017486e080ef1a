#include "runsheet/read/summaries.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// In the order of SpreadKind.
constexpr auto spread_answers = std::to_array<std::string_view>({"sd", "se", "variance"});

constexpr int farthest_partner = 8;

bool holds_counts(const Column& column) {
  return is_numeric(column) && std::ranges::all_of(column.cells, [](const std::string& cell) {
           const double count = parse_number(cell).value_or(1);
           return count >= 1 && count == std::floor(count);
         });
}

struct StatisticColumns {
  const Table& table;
  std::vector<StatisticName> names;

  /// The nearest that passes, the left before the right; -1 for none.
  int nearest_to(int from, int reach, const auto& passes) const {
    for (int step = 1; step <= reach; ++step) {
      for (const int at : {from - step, from + step}) {
        if (at >= 0 && at < names.size() && passes(at)) return at;
      }
    }
    return -1;
  }

  int mean_for(int spread) const {
    const std::string& subject = names[spread].subject;
    const auto is_mean = [&](int at) { return names[at].statistic == Statistic::mean; };
    const auto is_plain = [&](int at) { return names[at].statistic == Statistic::none; };
    int found = nearest_to(spread, farthest_partner, [&](int at) {
      return names[at].subject == subject && (is_mean(at) || (is_plain(at) && !subject.empty()));
    });
    const bool follows_unnamed = spread > 1 && is_plain(spread - 1) && table.columns[spread].name.size() > 1;
    // A repeated heading has been given a number.
    if (found < 0 && (subject.empty() || parse_number(subject))) {
      found = nearest_to(spread, 2, is_mean);
      if (found < 0 && follows_unnamed) found = spread - 1;
    }
    return found >= 0 && is_numeric(table.columns[found]) ? found : -1;
  }

  /// The trait's own, or else the table's. "n" goes before "N", which may be nitrogen.
  int count_for(int spread) const {
    const auto among = [&](const std::string& subject, bool takes_capital) {
      return nearest_to(spread, static_cast<int>(names.size()), [&](int at) {
        return names[at].statistic == Statistic::count && names[at].subject == subject &&
               (takes_capital || table.columns[at].name != "N") && holds_counts(table.columns[at]);
      });
    };
    const int own = among(names[spread].subject, false);
    const int shared = own >= 0 ? own : among("", false);
    return shared >= 0 ? shared : among("", true);
  }
};

/// True when each row is a treatment, and not one of a treatment's plots or times.
bool are_treatments(const std::vector<const Column*>& labels, int rows) {
  Partition cells = whole(rows);
  for (const Column* column : labels) {
    // Not prose: words that are recognised in the data.
    const bool is_occasion =
        has_cue(column->name, Cue::time) && !has_word(column->name, " time tiempo tempo epoca zeit temps ");
    if (labels.size() > 1 && (is_grouping(sense_of(column->name)) || is_occasion)) return false;
    Partition classes = as_factor(*column).runs;
    if (classes.classes < rows) cells = cross(cells, classes);
  }
  return !labels.empty() &&
         (cells.classes == rows || (cells.classes == 1 && as_factor(*labels[0]).runs.classes == rows));
}

void find_treatments(const std::vector<const Column*>& labels, int rows, SummaryReading& found) {
  double combinations = 1;
  for (const Column* column : labels) {
    const int levels = as_factor(*column).runs.classes;
    if (levels == 1 || levels == rows) continue;
    found.treatments.push_back(column->name);
    combinations *= levels;
  }
  found.is_factorial = found.treatments.size() > 1 && combinations == rows;
  // A one-way table names each treatment once, which would otherwise only identify the rows.
  if (found.treatments.empty()) found.treatments.push_back(labels[0]->name);
}

Guess summary_guess(const GroupSummary& first, bool is_likely) {
  return {
      "summary",
      sentences({say("Columns \"{count}\", \"{mean}\" and \"{spread}\" sum up the runs of each row.", first.count,
                     first.mean, first.spread),
                 is_likely ? Message()
                           : say("The rows may be plots or times, whose own spread is not the treatments' error.")}),
      {{"sd", say("Take the error from \"{spread}\", as standard deviations", first.spread)},
       {"se", say("Take the error from \"{spread}\", as standard errors of the means", first.spread)},
       {"variance", say("Take the error from \"{spread}\", as variances", first.spread)},
       {"no", say("Analyse each row as one run")}},
      std::string(is_likely ? spread_answers[static_cast<int>(first.kind)] : "no")};
}

}  // namespace

SummaryReading find_summaries(const Table& table, Dialogue& dialogue) {
  StatisticColumns statistics{table, {}};
  for (const Column& column : table.columns) statistics.names.push_back(statistic_of(column.name));
  SummaryReading found;
  std::vector<std::size_t> bare;
  std::string uncounted;
  std::vector<bool> is_taken(table.columns.size());
  std::vector<bool> is_mean(table.columns.size());
  for (int at = 0; at < table.columns.size(); ++at) {
    const Statistic statistic = statistics.names[at].statistic;
    const int mean = statistics.names[at].is_spread() ? statistics.mean_for(at) : -1;
    if (mean < 0) continue;
    is_taken[at] = true;
    if (is_mean[mean]) continue;
    is_taken[mean] = is_mean[mean] = true;
    const int count = statistics.count_for(at);
    if (count < 0) {
      if (statistics.names[mean].statistic == Statistic::mean || statistic == Statistic::spread)
        uncounted = table.columns[at].name;
      continue;
    }
    is_taken[count] = true;
    if (statistic == Statistic::spread) bare.push_back(found.summaries.size());
    const SpreadKind kind = statistic == Statistic::se         ? SpreadKind::se
                            : statistic == Statistic::variance ? SpreadKind::variance
                                                               : SpreadKind::sd;
    found.summaries.push_back({table.columns[mean].name, table.columns[count].name, table.columns[at].name, kind});
  }
  if (found.summaries.empty()) {
    if (!uncounted.empty()) {
      dialogue.report(say(
          "To take the error from \"{spread}\", add a column \"n\" with the number of runs in each row.", uncounted));
    }
    return {};
  }

  std::vector<const Column*> labels;
  for (std::size_t at = 0; at < table.columns.size(); ++at) {
    const Column& column = table.columns[at];
    const bool is_statistic = is_taken[at] || names_statistic(column.name);
    if (is_statistic && (is_mean[at] || column.name != "N"))
      (is_mean[at] ? found.means : found.statistics).push_back(column.name);
    if (!is_statistic && sense_of(column.name) > Sense::response) labels.push_back(&column);
  }
  const int rows = row_count(table);
  const bool is_likely = are_treatments(labels, rows);
  // A bare ± is in doubt, and is taken to be as the first spread is. The answer is then for those alone.
  for (const std::size_t at : bare) found.summaries[at].kind = found.summaries[0].kind;
  const Guess guess = summary_guess(found.summaries[bare.empty() ? 0 : bare[0]], is_likely);
  const std::string answer = dialogue.settle(!bare.empty() || !is_likely ? Doubt::question : Doubt::repair, guess);
  if (answer == "no") return {.means = found.means, .statistics = found.statistics};
  for (std::size_t at = 0; at < found.summaries.size(); ++at) {
    GroupSummary& summary = found.summaries[at];
    if (!has(found.statistics, summary.count)) found.statistics.push_back(summary.count);
    if (answer != guess.chosen && (bare.empty() || has(bare, at)))
      summary.kind = static_cast<SpreadKind>(std::ranges::find(spread_answers, answer) - spread_answers.begin());
  }
  if (is_likely) find_treatments(labels, rows, found);
  return found;
}

}  // namespace runsheet
