#include "runsheet/plan/factorial/stage_planner.hpp"

#include <algorithm>
#include <utility>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// One more than the largest number in a column, or than its count of labels.
int next_label(const Column& column) {
  double largest = as_factor(column).runs.classes;
  if (is_numeric(column)) largest = 0;
  for (const std::string& cell : column.cells)
    largest = std::max(largest, std::min(parse_number(cell).value_or(0), 1e9));
  return static_cast<int>(largest) + 1;
}

}  // namespace

StagePlanner::StagePlanner(const Table& table, Frame frame, TwoLevelDesign design, int seed)
    : table_(table), frame_(std::move(frame)), design_(std::move(design)), seed_(seed) {
  groups_ = formula_columns(parse_formula(frame_.model.blocks));
  while (find_column(table, stage_) && !has(groups_, stage_) && !is_stage_count(column_named(table, stage_)))
    stage_ += "_";
  std::erase(groups_, stage_);
  for (int factor = 0; factor < design_.factors(); ++factor) {
    PlanFactor& own = factors_.emplace_back(PlanFactor{design_.names[factor]});
    const std::vector<int>& signs = design_.signs[factor];
    for (const int sign : {-1, 1})
      own.levels.push_back(cell(own.name, design_.corner_runs[std::ranges::find(signs, sign) - signs.begin()]));
  }
}

bool StagePlanner::is_split_plot() const {
  return std::ranges::any_of(frame_.blocks, [&](const Grouping& block) {
    return std::ranges::any_of(factors_, [&](const PlanFactor& factor) {
      return is_nested(block.runs, as_factor(column_named(table_, factor.name), frame_.rows).runs);
    });
  });
}

Plan StagePlanner::fold_over(const std::vector<int>& reversed, bool with_interactions) const {
  Table runs;
  for (const std::string& name : groups_) {
    Partition groups = as_factor(column_named(table_, name), frame_.rows).runs;
    if (const Column* stage = find_column(table_, stage_)) groups = cross(groups, as_factor(*stage, frame_.rows).runs);
    const int first = next_label(column_named(table_, name)) - 1;
    for (int& group : groups.of) group += first;
    runs.columns.push_back(numbered(name, groups.of));
  }
  for (int factor = 0; factor < design_.factors(); ++factor) {
    Column& column = runs.columns.emplace_back(Column{design_.names[factor]});
    for (int run = 0; run < frame_.runs(); ++run) column.cells.push_back(cell(column.name, run));
    for (std::size_t i = 0; has(reversed, factor) && i < design_.corner_runs.size(); ++i) {
      column.cells[design_.corner_runs[i]] = factors_[factor].levels[design_.signs[factor][i] < 0];
    }
  }
  for (const std::string& name : centre_markers()) {
    Column& column = runs.columns.emplace_back(Column{name});
    for (int run = 0; run < frame_.runs(); ++run) column.cells.push_back(cell(name, run));
  }
  const std::string sum = main_effects_formula(factors_);
  return finish(std::move(runs), up_to_order(sum, with_interactions ? 2 : 1), true);
}

Plan StagePlanner::one_block(const std::vector<std::vector<int>>& signs, const std::string& treatments) const {
  const std::size_t count = signs[0].size();
  Table runs;
  for (const std::string& name : groups_) {
    runs.columns.push_back({name, std::vector(count, count > 1 ? text(next_label(column_named(table_, name)))
                                                               : cell(name, frame_.runs() - 1))});
  }
  for (int factor = 0; factor < design_.factors(); ++factor) {
    Column& column = runs.columns.emplace_back(Column{design_.names[factor]});
    for (const int sign : signs[factor]) column.cells.push_back(factors_[factor].levels[sign > 0]);
  }
  for (const std::string& name : centre_markers())
    runs.columns.push_back({name, std::vector(count, cell(name, design_.corner_runs[0]))});
  return finish(std::move(runs), treatments, count > 1);
}

const std::string& StagePlanner::cell(const std::string& column, int run) const {
  return column_named(table_, column).cells[frame_.rows[run]];
}

bool StagePlanner::is_stage_count(const Column& column) const {
  return !has(design_.names, column.name) && std::ranges::is_sorted(column.cells) && column.cells[0] == "1" &&
         as_factor(column).runs.classes < 9;
}

std::vector<std::string> StagePlanner::centre_markers() const {
  std::vector<std::string> names;
  for (const int variable : design_.curvature) {
    if (frame_.variables[variable].power == 1) names.push_back(frame_.variables[variable].column);
  }
  return names;
}

Plan StagePlanner::finish(Table runs, const std::string& treatments, bool own_block) const {
  const int count = row_count(runs);
  const Column* earlier = find_column(table_, stage_);
  const int stage = earlier ? next_label(*earlier) : 2;
  runs.columns.insert(runs.columns.begin(), {stage_, std::vector(count, text(stage))});
  Plan plan{.runs = runs,
            .model = {.treatments = treatments, .blocks = frame_.model.blocks},
            .factors = factors_,
            .kind = "next-stage",
            .seed = seed_};
  for (const int variable : design_.curvature) {
    plan.model.treatments = sum_of({plan.model.treatments, term_formula(frame_.variables[variable].name.atoms())});
  }
  for (const std::string& name : frame_.model.numeric) {
    if (has(design_.names, name) || has(centre_markers(), name)) plan.model.numeric.push_back(name);
  }
  if (own_block && !has(formula_columns(parse_formula(plan.model.blocks)), stage_)) {
    plan.model.blocks = groups_.empty() ? stage_ : nesting_of({stage_, plan.model.blocks});
  }
  if (!groups_.empty()) {
    std::vector<int> order = indices(0, count);
    for (std::size_t g = groups_.size(); g > 0; --g) {
      const Partition groups = as_factor(plan.runs.columns[g]).runs;
      std::ranges::stable_sort(order, {}, [&](int run) { return groups.of[run]; });
    }
    plan.runs = select_rows(plan.runs, order);
  }
  Random random(static_cast<std::uint64_t>(stage) << 32 | static_cast<std::uint32_t>(seed_));
  plan = randomize(std::move(plan), random);
  if (const Column* numbers = find_column(table_, "run");
      numbers && is_numeric(*numbers) && !find_column(plan.runs, "run")) {
    const int first = next_label(*numbers) - 1;
    plan.runs.columns.insert(plan.runs.columns.begin(), numbered("run", indices(first, first + count)));
  }
  return plan;
}

}  // namespace runsheet
