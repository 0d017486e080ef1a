// Some cells of a large two-way table, after Daniel (1976), sections 8.7 and 8.8.
#include <algorithm>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/plan/surface/tabu.hpp"

namespace runsheet {
namespace {

constexpr int partial_table_rounds = 4;

/// Those that best estimate the effects of rows and columns. They are the blocks of an efficient incomplete block plan.
std::vector<Setting> best_cells(int rows, int columns, int count, Random& random) {
  // Past half of the table it is the cells to leave out that are chosen, so that none is taken twice.
  const bool leaves_out = 2 * count > rows * columns && rows * columns - count >= rows + columns - 1;
  ExchangeProblem problem{ModelColumns(
      {{"a", std::vector<std::string>(rows)}, {"b", std::vector<std::string>(columns)}}, parse_formula("a+b"))};
  for (const int size : {rows, columns}) {
    const std::vector<int> levels = indices(0, size);
    problem.choices.emplace_back(levels.begin(), levels.end());
  }
  problem.start.assign(leaves_out ? rows * columns - count : count, Setting(2));
  std::vector<Setting> best;
  for (int round = 0; round < partial_table_rounds; ++round) {
    std::vector<Setting> cells = search_exchanges(problem, random);
    if (best.empty() || exchange_merit(problem, cells) > exchange_merit(problem, best) * (1 + 1e-9)) best = cells;
  }
  if (!leaves_out) return best;
  std::vector<Setting> kept;
  for (const double row : problem.choices[0]) {
    for (const double column : problem.choices[1]) {
      if (!has(best, Setting{row, column})) kept.push_back({row, column});
    }
  }
  return kept;
}

Plan partial_table(const Options& options, Random& random) {
  Plan plan{.factors = {options.entries("rows", "A"), options.entries("columns", "B")}};
  const int rows = plan.factors[0].size();
  const int columns = plan.factors[1].size();
  const int advised = (3 * (rows + columns) + 1) / 2;
  const int count = options.has("cells") ? options.count("cells") : advised;
  if (count < rows + columns || count >= rows * columns) {
    throw Error(
        say("Part of a {rows} × {columns} table needs from {fewest} to {most} cells. Give such a number, or run the "
            "full factorial.",
            rows, columns, rows + columns, rows * columns - 1));
  }
  const bool repeats = options.flag("repeats");
  std::vector<std::vector<int>> levels = repeats ? all_combinations({rows, columns}) : std::vector<std::vector<int>>(2);
  for (const Setting& cell : best_cells(rows, columns, count, random)) {
    for (const int factor : {0, 1}) levels[factor].push_back(static_cast<int>(cell[factor]));
  }
  for (const int factor : {0, 1}) plan.runs.columns.push_back(labelled(plan.factors[factor], levels[factor]));
  plan.name = repeats ? say("{rows} × {columns} table with repeats of {count} cells", rows, columns, count)
                      : say("{rows} × {columns} table in {count} cells", rows, columns, count);
  plan.model.treatments = (repeats ? crossing_of : sum_of)(formula_names({plan.factors[0].name, plan.factors[1].name}));
  plan.notes.push_back(repeats ? say("The repeated cells give an error, against which the interaction is tested.")
                               : say("The effects are taken to add. Any interaction will be counted as error."));
  if (count < advised) plan.notes.push_back(say("Daniel advises at least {count} cells.", advised));
  return randomize(plan, random);
}

}  // namespace

Family partial_table_family() {
  return {{"partial-table",
           say("Part of a two-way table"),
           FamilyGroup::several_factors,
           say("Two factors with many levels: run only some of the cells, or repeat only some."),
           {{"rows", OptionKind::entries, say("Rows"), say("The levels of the first factor."), "8", 3, 100},
            {"columns", OptionKind::entries, say("Columns"), say("The levels of the second factor."), "6", 3, 100},
            {"cells", OptionKind::count, say("Cells"), say("Leave it empty for one and a half times all the levels."),
             "", 6, 1000},
            {"repeats", OptionKind::flag, say("Run the whole table, and repeat these cells"), {}, "false"}},
           true},
          partial_table};
}

}  // namespace runsheet
