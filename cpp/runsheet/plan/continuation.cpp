#include "runsheet/plan/continuation.hpp"

#include <algorithm>
#include <map>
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

/// A column that counts stages but is not in the model, as after a single added run.
bool is_stage_count(const Column& column) {
  return std::ranges::is_sorted(column.cells) && column.cells[0] == "1" && as_factor(column).runs.classes < 9;
}

}  // namespace

Continuation::Continuation(const Table& table, Frame frame, const std::vector<std::string>& factors, int seed)
    : table_(table), frame_(std::move(frame)), seed_(seed), smallest_(whole(frame_.runs())) {
  const auto runs_of = [&](const std::string& name) { return as_factor(column_named(table, name), frame_.rows).runs; };
  groups_ = formula_columns(parse_formula(frame_.model.blocks));
  while (find_column(table, stage_) && !has(groups_, stage_) &&
         (has(factors, stage_) || !is_stage_count(column_named(table, stage_))))
    stage_ += "_";
  if (std::erase(groups_, stage_) > 0) smallest_ = runs_of(stage_);
  std::vector<Partition> held;
  for (const std::string& factor : factors) {
    const Partition levels = runs_of(factor);
    const auto holds_it = [&](const Grouping& block) { return is_nested(block.runs, levels); };
    if (std::ranges::none_of(frame_.blocks, holds_it)) continue;
    hard_.push_back(factor);
    held.push_back(levels);
  }
  for (const std::string& name : groups_) {
    const Partition finer = cross(smallest_, runs_of(name));
    // A column of the formula may number single runs.
    if (finer.classes < frame_.runs()) smallest_ = finer;
    above_plots_ += std::ranges::none_of(held, [&](const Partition& levels) { return is_nested(finer, levels); });
  }
}

const std::string& Continuation::cell(const std::string& column, int run) const {
  return column_named(table_, column).cells[frame_.rows[run]];
}

Table Continuation::new_groups(const std::vector<int>& whole_plots) const {
  Table runs;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const int first = next_label(column_named(table_, groups_[g])) - 1;
    std::vector<int> labels;
    for (const int plot : whole_plots) labels.push_back(first + (g < above_plots_ ? 0 : plot));
    runs.columns.push_back(numbered(groups_[g], labels));
  }
  return runs;
}

Table Continuation::groups_like(const std::vector<int>& runs) const {
  Table table;
  for (const std::string& name : groups_) {
    Partition groups = as_factor(column_named(table_, name), frame_.rows).runs;
    if (const Column* stage = find_column(table_, stage_)) groups = cross(groups, as_factor(*stage, frame_.rows).runs);
    std::map<int, int> label_of;
    for (const int run : runs) label_of[groups.of[run]] = 0;
    int next = next_label(column_named(table_, name)) - 1;
    for (auto& [group, label] : label_of) label = next++;
    std::vector<int> labels;
    for (const int run : runs) labels.push_back(label_of[groups.of[run]]);
    table.columns.push_back(numbered(name, labels));
  }
  return table;
}

Plan Continuation::finish(Plan plan, bool own_block) const {
  const int count = row_count(plan.runs);
  const Column* earlier = find_column(table_, stage_);
  const int stage = earlier ? next_label(*earlier) : 2;
  plan.runs.columns.insert(plan.runs.columns.begin(), {stage_, std::vector(count, text(stage))});
  plan.seed = seed_;
  plan.model.blocks = frame_.model.blocks;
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
