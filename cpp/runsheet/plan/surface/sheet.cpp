#include "runsheet/plan/surface/sheet.hpp"

#include <algorithm>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {

std::vector<RegionAxis> plan_axes(const std::vector<PlanFactor>& factors) {
  std::vector<RegionAxis> axes;
  for (const PlanFactor& factor : factors) {
    if (std::ranges::find(axes, factor.name, &RegionAxis::name) != axes.end()) {
      throw Error(say("Two factors are called \"{factor}\". Rename one.", factor.name));
    }
    RegionAxis& axis = axes.emplace_back(RegionAxis{factor.name});
    if (factor.levels.empty()) continue;
    if (has(factor.levels, "") || !is_numeric({factor.name, factor.levels})) {
      axis.levels = factor.levels;
      continue;
    }
    std::vector<double> values;
    for (const std::string& level : factor.levels) values.push_back(*parse_number(level));
    axis.low = std::ranges::min(values);
    axis.high = std::ranges::max(values);
    axis.centre = (axis.low + axis.high) / 2;
    axis.half = (axis.high - axis.low) / 2;
  }
  return axes;
}

bool are_coded(const std::vector<RegionAxis>& axes) {
  return std::ranges::all_of(axes, [](const RegionAxis& axis) { return axis.centre == 0 && axis.half == 1; });
}

std::string surface_formula(const std::vector<RegionAxis>& axes, const std::string& model) {
  std::vector<std::string> names;
  std::string squares;
  for (const RegionAxis& axis : axes) {
    names.push_back(formula_name(axis.name));
    if (axis.numeric()) squares = sum_of({squares, square_formula(axis.name)});
  }
  if (model == "linear") return sum_of(names);
  if (model != "interactions" && model != "quadratic") return model;
  return sum_of({up_to_order(sum_of(names), 2), model == "quadratic" ? squares : ""});
}

PlanOption made_runs_option() {
  return {.name = "made",
          .kind = OptionKind::text,
          .label = say("Runs already made"),
          .help = say("To add to them, list each one's settings in the factors' order: 150, 2; 180, 2; ..."),
          .rare = true};
}

std::vector<Setting> made_runs(const Options& options, const std::vector<RegionAxis>& axes) {
  const std::string list = options.text("made");
  const bool is_pasted = has(list, '\t');
  std::vector<Setting> runs;
  for (const std::string& line : split(list, has(list, '\n') ? '\n' : ';')) {
    if (trim(line).empty()) continue;
    const std::vector<std::string> cells = split(line, is_pasted ? '\t' : ',');
    Setting& run = runs.emplace_back();
    for (std::size_t i = 0; i < axes.size() && cells.size() == axes.size(); ++i) {
      const auto level = std::ranges::find(axes[i].levels, trim(cells[i]));
      const std::optional<double> number = parse_number(trim(cells[i]));
      if (axes[i].numeric() && number) run.push_back(*number);
      if (level != axes[i].levels.end()) run.push_back(static_cast<double>(level - axes[i].levels.begin()));
    }
    if (run.size() == axes.size()) continue;
    throw Error(
        say("Run {number} of those already made, \"{line}\", cannot be read. Give a number or a level for each of the "
            "{count} factors.",
            runs.size(), trim(line), axes.size()));
  }
  return runs;
}

void lay_out_settings(Plan& plan, const std::vector<RegionAxis>& axes, const std::vector<Setting>& runs,
                      const std::vector<int>& groups, const std::string& group_name, int made, Random& random) {
  const bool is_staged = made > 0 && group_name != "stage";
  if (is_staged) {
    std::vector<int> stages(made);
    stages.resize(runs.size(), 1);
    plan.runs.columns.push_back(numbered("stage", stages));
  }
  if (!groups.empty()) {
    plan.runs.columns.push_back(numbered(group_name, groups));
    plan.model.blocks = nesting_of(column_names(plan.runs));
  }
  for (std::size_t i = 0; i < plan.factors.size(); ++i) {
    Column& column = plan.runs.columns.emplace_back(Column{axes[i].name, {}});
    for (const Setting& run : runs) {
      column.cells.push_back(axes[i].numeric() ? number_text(run[i], 13) : dial_text(axes[i], run[i]));
    }
    if (!axes[i].numeric()) continue;
    plan.model.numeric.push_back(axes[i].name);
    plan.factors[i].levels = as_factor(column).levels;
  }
  if (made == 0) {
    plan = randomize(plan, random);
    return;
  }
  plan.randomization.fixed = {"stage"};
  std::vector<int> order = indices(0, made);
  for (const int run : random.permutation(static_cast<int>(runs.size()) - made)) order.push_back(made + run);
  const std::vector<int> places = random.permutation(groups.back() + 1);
  std::ranges::stable_sort(order.begin() + made, order.end(), {}, [&](int run) { return places[groups[run]]; });
  plan.runs = select_rows(plan.runs, order);
  if (is_staged) {
    std::vector<int> in_order(groups.begin(), groups.begin() + made + 1);
    for (std::size_t i = made + 1; i < order.size(); ++i)
      in_order.push_back(in_order.back() + (groups[order[i]] != groups[order[i - 1]]));
    plan.runs.columns[1] = numbered(group_name, in_order);
  }
  plan.notes.push_back(
      say("{count, plural, one {The first run is the one already made.} other {The first # runs are those already "
          "made.}} The new ones are a block.",
          made));
}

}  // namespace runsheet
