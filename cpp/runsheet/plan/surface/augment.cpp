#include "runsheet/plan/surface/augment.hpp"

#include <algorithm>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/factorial/layout.hpp"
#include "runsheet/plan/surface/exchange.hpp"
#include "runsheet/plan/surface/sheet.hpp"

namespace runsheet {
namespace {

/// The runs so far, as the option `made` takes them.
std::string made_text(const Continuation& so_far, const std::vector<PlanFactor>& factors) {
  std::vector<std::string> lines;
  for (int run = 0; run < so_far.frame().runs(); ++run) {
    std::vector<std::string> cells;
    for (const PlanFactor& factor : factors) cells.push_back(so_far.cell(factor.name, run));
    lines.push_back(join(cells, "\t"));
  }
  return join(lines, "\n");
}

/// For a quadratic in the hard factors.
int fewest_whole_plots(const Continuation& so_far, std::vector<PlanFactor> factors) {
  std::erase_if(factors, [&](const PlanFactor& factor) { return !has(so_far.hard(), factor.name); });
  return factors.empty() ? 0 : fewest_added_runs(so_far, factors, "quadratic");
}

/// As large as those so far, unless more are `wanted`; and of at least two runs each.
int new_whole_plots(const Continuation& so_far, int runs, int wanted) {
  const int size = std::max(2, so_far.frame().runs() / so_far.smallest_groups().classes);
  return std::max(1, std::min(runs / 2, std::max((runs + size - 1) / size, wanted)));
}

}  // namespace

int fewest_added_runs(const Continuation& so_far, const std::vector<PlanFactor>& factors, const std::string& model) {
  if (factors.empty()) throw Error(say("No factor is chosen for the new runs. Choose at least one to vary."));
  const std::vector<RegionAxis> axes = plan_axes(factors);
  const ModelColumns columns(axes, parse_formula(surface_formula(axes, model)));
  const std::vector<Setting> made = made_runs({{made_runs_option()}, {{"made", made_text(so_far, factors)}}}, axes);
  const Partition blocks = so_far.hard().empty() ? so_far.smallest_groups() : whole(so_far.frame().runs());
  Matrix matrix(so_far.frame().runs(), columns.size() + blocks.classes);
  for (int run = 0; run < matrix.rows; ++run) {
    for (int j = 0; j < columns.size(); ++j) matrix(run, j) = columns.at(j, made[run]);
    matrix(run, columns.size() + blocks.of[run]) = 1;
  }
  // The blocks' columns hold the mean twice, which makes up for the new block's own.
  return matrix.columns - cholesky(gram(matrix)).rank();
}

Plan added_runs(const Continuation& so_far, const std::string& kind, const std::vector<PlanFactor>& factors,
                std::map<std::string, std::string> options) {
  std::vector<PlanFactor> hard_first = factors;
  std::ranges::stable_partition(hard_first, [&](const PlanFactor& factor) { return has(so_far.hard(), factor.name); });
  options["made"] = made_text(so_far, hard_first);
  if (kind == "optimal") {
    options["made-in"] = join(numbered("", so_far.smallest_groups().of).cells, ",");
    options["hard"] = text(so_far.hard().size());
    const int wanted = options["model"] == "quadratic" ? fewest_whole_plots(so_far, factors) + 1 : 2;
    if (!so_far.hard().empty()) options["blocks"] = text(new_whole_plots(so_far, std::stoi(options["runs"]), wanted));
  }
  const Plan both = make_plan({kind, options, {{kind == "optimal" ? "levels" : "factors", hard_first}}, so_far.seed()});
  const Table added = select_rows(both.runs, indices(so_far.frame().runs(), row_count(both.runs)));
  const std::vector<int> plots =
      so_far.hard().empty() ? std::vector<int>(row_count(added)) : as_factor(column_named(added, "whole_plot")).runs.of;
  Plan plan{
      .name = both.name, .runs = so_far.new_groups(plots), .model = both.model, .facts = both.facts, .kind = kind};
  for (const PlanFactor& factor : factors) {
    plan.runs.columns.push_back(column_named(added, factor.name));
    plan.factors.push_back(*std::ranges::find(both.factors, factor.name, &PlanFactor::name));
  }
  for (const std::string& name : so_far.frame().model.noise) {
    if (find_column(plan.runs, name)) plan.model.noise.push_back(name);
  }
  return so_far.finish(std::move(plan), true);
}

CurvatureRuns curvature_runs(const Table& table, const CurvatureRunsRequest& request) {
  const Continuation so_far(table, make_frame(table, request.model), factor_names(request.factors), request.seed);
  const int axial = 2 * static_cast<int>(request.factors.size());
  std::map<std::string, std::string> options{{"constraints", request.constraints}};
  const int fewest = request.axial ? axial + 1
                                   : std::max(fewest_added_runs(so_far, request.factors, "quadratic"),
                                              2 * fewest_whole_plots(so_far, request.factors));
  if (request.axial && !so_far.hard().empty()) {
    throw Error(say("Axial runs would reset {factors} from run to run. Optimal runs keep to whole plots.",
                    and_list(so_far.hard())));
  }
  if (request.axial && fewest_added_runs(so_far, request.factors, "interactions") > 1) {
    throw Error(say(
        "Axial runs cannot separate the interactions that the runs already made mix up. Add optimal runs instead."));
  }
  if (request.budget > 0 && request.budget < fewest) {
    throw Error(request.axial
                    ? say("Axial and centre runs take at least {count}. Allow that many runs.", fewest)
                    : say("A quadratic in these factors takes at least {count} more runs. Allow that many, or "
                          "take the factors that do not matter out of the model.",
                          fewest));
  }
  const int usual = request.axial ? axial + 3 : std::max(axial + 2, fewest + 3);
  const int runs = request.budget > 0 ? std::min(usual, request.budget) : usual;
  if (request.axial) {
    options.insert({{"axial", "blocked"}, {"centre", text(runs - axial)}});
  } else {
    options.insert({{"model", "quadratic"}, {"runs", text(runs)}, {"forbid", request.forbidden}});
  }
  return {added_runs(so_far, request.axial ? "composite" : "optimal", request.factors, options), so_far.stage_column(),
          find_column(table, so_far.stage_column()) != nullptr};
}

}  // namespace runsheet
