#include "runsheet/plan/squares/carry_over.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/places.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

bool names_a_period(const std::string& column) {
  const Meaning meaning = meaning_of(column);
  const bool is_other = has(std::array{Nuance::season, Nuance::place, Nuance::descriptor}, meaning.nuance);
  return (is_occasion(meaning) && !is_other) || (meaning.sense == Sense::run_order && meaning.nuance == Nuance::none);
}

/// By their numbers, dates or letters. Mere words go as the rows have them, where all subjects with every period agree.
Factor in_order_of_time(const Factor& periods, const Partition& subjects) {
  std::vector<int> order;
  if (const std::optional<std::vector<double>> places = places_of_levels(periods)) {
    order = indices(0, periods.runs.classes);
    std::ranges::sort(order, {}, [&](int level) { return (*places)[level]; });
  } else {
    std::vector<std::vector<int>> seen(subjects.classes);
    for (std::size_t run = 0; run < subjects.of.size(); ++run) seen[subjects.of[run]].push_back(periods.runs.of[run]);
    std::erase_if(seen, [&](const std::vector<int>& own) { return own.size() != periods.levels.size(); });
    if (seen.empty() || std::ranges::count(seen, seen[0]) < std::ssize(seen)) {
      throw Error(say("The table does not show in which order the levels of {period} came. Number them 1, 2, 3.",
                      periods.name));
    }
    order = seen[0];
  }
  std::vector<std::string> levels;
  for (const int level : order) levels.push_back(periods.levels[level]);
  return in_order(periods, levels);
}

}  // namespace

Column carry_over(const Table& table, const CrossoverColumns& columns) {
  const std::vector<std::string>& given = column_named(table, columns.treatment).cells;
  std::vector<int> rows;
  for (int row = 0; row < given.size(); ++row) {
    if (!given[row].empty()) rows.push_back(row);
  }
  if (rows.empty()) return {"carry_over", given};
  const Factor subjects = as_factor(column_named(table, columns.subject), rows);
  const Factor periods = in_order_of_time(as_factor(column_named(table, columns.period), rows), subjects.runs);
  const auto place = [&](int run, int period) {
    return comma_list(verbatim(std::vector{text(columns.subject, " ", subjects.levels[subjects.runs.of[run]]),
                                           text(columns.period, " ", periods.levels[period])}));
  };
  std::map<std::pair<int, int>, int> row_at;
  for (int run = 0; run < rows.size(); ++run) {
    if (row_at.try_emplace({subjects.runs.of[run], periods.runs.of[run]}, rows[run]).second) continue;
    throw Error(say("Row {row} is a second run for {place}. Give each subject a label of its own.", rows[run] + 1,
                    place(run, periods.runs.of[run])));
  }
  Column column{"carry_over", std::vector<std::string>(given.size())};
  for (int run = 0; run < rows.size(); ++run) {
    const int period = periods.runs.of[run];
    const auto before = row_at.find({subjects.runs.of[run], period - 1});
    if (period > 0 && before == row_at.end()) {
      throw Error(
          say("No row gives the treatment of {place}, so what carries over is unknown. Add that row, with an empty "
              "response.",
              place(run, period - 1)));
    }
    // Not prose: these are cells. A treatment may itself be called "none".
    column.cells[rows[run]] = period > 0 ? given[before->second] : has(given, "none") ? "(first period)" : "none";
  }
  return column;
}

std::optional<CrossoverColumns> crossover_columns(const Model& model) {
  std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  const std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  if (grouped.size() < 2 || applied.size() != 1 || std::ranges::count_if(grouped, names_a_period) != 1) return {};
  const std::string period = *std::ranges::find_if(grouped, names_a_period);
  std::erase(grouped, period);
  return CrossoverColumns{grouped.back(), period, applied[0]};
}

}  // namespace runsheet
