#include "runsheet/plan/factorial/stage_planner.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/surface/augment.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {

StagePlanner::StagePlanner(const Table& table, Frame frame, TwoLevelDesign design, int seed)
    : design_(std::move(design)), so_far_(table, std::move(frame), design_.names, seed) {
  for (int factor = 0; factor < design_.factors(); ++factor) {
    PlanFactor& own = factors_.emplace_back(PlanFactor{design_.names[factor]});
    const std::vector<int>& signs = design_.signs[factor];
    for (const int sign : {-1, 1})
      own.levels.push_back(so_far_.cell(own.name, design_.corner_runs[std::ranges::find(signs, sign) - signs.begin()]));
  }
}

bool StagePlanner::is_hard(int factor) const { return has(so_far_.hard(), design_.names[factor]); }

std::vector<int> StagePlanner::blocks_with_folded(const std::vector<int>& corners) const {
  const Partition& groups = so_far_.smallest_groups();
  std::vector<int> blocks;
  for (const int run : design_.corner_runs) blocks.push_back(is_split_plot() ? 0 : groups.of[run]);
  for (const int corner : corners) blocks.push_back(groups.classes + (so_far_.groups().empty() ? 0 : blocks[corner]));
  return blocks;
}

Plan StagePlanner::fold_over(const std::vector<int>& reversed, bool with_interactions,
                             const std::vector<int>& runs) const {
  const auto column_of = [&](const std::string& name) {
    Column column{name, {}};
    for (int run = 0; run < so_far_.frame().runs(); ++run) column.cells.push_back(so_far_.cell(name, run));
    return column;
  };
  Table all;
  for (int factor = 0; factor < design_.factors(); ++factor) {
    Column& column = all.columns.emplace_back(column_of(design_.names[factor]));
    for (std::size_t i = 0; has(reversed, factor) && i < design_.corner_runs.size(); ++i) {
      column.cells[design_.corner_runs[i]] = factors_[factor].levels[design_.signs[factor][i] < 0];
    }
  }
  for (const std::string& name : centre_markers()) all.columns.push_back(column_of(name));
  Table table = so_far_.groups_like(runs);
  for (Column& column : select_rows(all, runs).columns) table.columns.push_back(std::move(column));
  const std::string treatments = up_to_order(main_effects_formula(factors_), with_interactions ? 2 : 1);
  return so_far_.finish(stage_of(std::move(table), treatments), true);
}

Plan StagePlanner::one_block(const std::vector<std::vector<int>>& signs, const std::string& treatments) const {
  const std::size_t count = signs[0].size();
  Table table = so_far_.new_groups(std::vector<int>(count));
  for (Column& column : table.columns) {
    if (count == 1) column.cells = {so_far_.cell(column.name, runs() - 1)};
  }
  for (int factor = 0; factor < design_.factors(); ++factor) {
    Column& column = table.columns.emplace_back(Column{design_.names[factor]});
    for (const int sign : signs[factor]) column.cells.push_back(factors_[factor].levels[sign > 0]);
  }
  mark_as_corners(table);
  return so_far_.finish(stage_of(std::move(table), treatments), count > 1);
}

Plan StagePlanner::optimal(const std::string& treatments, int runs) const {
  Plan found = added_runs(so_far_, "optimal", factors_, {{"model", treatments}, {"runs", text(runs)}});
  // The search writes numbers in its own way, and 2.50 must stay one level.
  for (const PlanFactor& factor : factors_) {
    Column& column = *std::ranges::find(found.runs.columns, factor.name, &Column::name);
    const std::optional<double> high = parse_number(factor.levels[1]);
    const std::optional<double> low = parse_number(factor.levels[0]);
    for (std::string& cell : column.cells) {
      if (low && high)
        cell = factor.levels[std::abs(*parse_number(cell) - *high) < std::abs(*parse_number(cell) - *low)];
    }
  }
  mark_as_corners(found.runs);
  Plan plan = stage_of(found.runs, treatments);
  plan.model.blocks = found.model.blocks;
  plan.seed = found.seed;
  return plan;
}

int StagePlanner::fewest_optimal_runs(const std::string& treatments) const {
  return fewest_added_runs(so_far_, factors_, treatments);
}

std::vector<std::string> StagePlanner::centre_markers() const {
  std::vector<std::string> names;
  for (const int index : design_.curvature) {
    const Variable& variable = so_far_.frame().variables[index];
    if (variable.power == 1) names.push_back(variable.column);
  }
  return names;
}

void StagePlanner::mark_as_corners(Table& runs) const {
  for (const std::string& name : centre_markers())
    runs.columns.push_back({name, std::vector(row_count(runs), so_far_.cell(name, design_.corner_runs[0]))});
}

Plan StagePlanner::stage_of(Table runs, const std::string& treatments) const {
  const Frame& frame = so_far_.frame();
  Plan plan{.runs = std::move(runs), .model = {.treatments = treatments}, .factors = factors_, .kind = "next-stage"};
  for (const int variable : design_.curvature) {
    plan.model.treatments = sum_of({plan.model.treatments, term_formula(frame.variables[variable].name.atoms())});
  }
  for (const std::string& name : frame.model.numeric) {
    if (has(design_.names, name) || has(centre_markers(), name)) plan.model.numeric.push_back(name);
  }
  for (const std::string& name : frame.model.noise) {
    if (has(design_.names, name)) plan.model.noise.push_back(name);
  }
  return plan;
}

}  // namespace runsheet
