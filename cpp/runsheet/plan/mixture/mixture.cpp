// Plans for ingredients with a constant sum: Scheffé's lattices and centroids, McLean and Anderson's extreme vertices,
// and D-optimal plans.
#include <algorithm>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/layout.hpp"
#include "runsheet/plan/mixture/blends.hpp"
#include "runsheet/plan/mixture/point_exchange.hpp"
#include "runsheet/plan/surface/sheet.hpp"

namespace runsheet {
namespace {

constexpr int most_blend_coefficients = 300;
constexpr std::size_t most_blend_candidates = 4000;

struct MixtureRun {
  Blend blend;
  std::vector<int> process;  ///< Each process factor's level.
};

struct MixtureTask {
  BlendRegion region;
  std::vector<PlanFactor> process;
  int order = 2;  ///< Of Scheffé's polynomial: the most ingredients in a term.

  /// Spans the same as the model's columns, on scales that suit a narrow region.
  std::vector<double> row(const MixtureRun& run) const {
    std::vector<double> values;
    std::vector<double> coded;
    for (int i = 0; i < region.size(); ++i) coded.push_back(region.coded(run.blend, i));
    for (int i = 0; i < region.size(); ++i) {
      values.push_back(coded[i]);
      for (int j = 0; j < i && order > 1; ++j) {
        values.push_back(4 * coded[i] * coded[j]);
        for (int k = 0; k < j && order > 2; ++k) values.push_back(27 * coded[i] * coded[j] * coded[k]);
      }
      for (std::size_t f = 0; f < process.size(); ++f) {
        for (int level = 1; level < process[f].size(); ++level)
          values.push_back(run.process[f] == level ? coded[i] : run.process[f] == 0 ? -coded[i] : 0);
      }
    }
    return values;
  }

  int coefficients() const {
    return static_cast<int>(row({Blend(region.size()), std::vector<int>(process.size())}).size());
  }

  bool is_estimated_by(const std::vector<MixtureRun>& runs) const {
    Matrix rows(coefficients(), 0);
    for (const MixtureRun& run : runs) {
      for (const double value : row(run)) rows.cells.push_back(value);
      ++rows.columns;
    }
    return cholesky(gram(transposed(rows))).rank() == rows.rows;
  }
};

/// Adds those that are not there yet.
void add_blends(std::vector<Blend>& blends, const std::vector<Blend>& more) {
  std::set<Blend> seen(blends.begin(), blends.end());
  for (const Blend& blend : more) {
    if (seen.insert(blend).second) blends.push_back(blend);
  }
}

/// The vertices, and the centres of the faces up to this dimension.
std::vector<Blend> face_blends(const BlendRegion& region, int dimension) {
  std::vector<Blend> blends;
  for (int each = 0; each <= std::min(dimension, region.size() - 1); ++each) add_blends(blends, region.centroids(each));
  return blends;
}

/// The centre of the region, and with `axial` the blend halfway from there to each vertex.
std::vector<Blend> inner_blends(const BlendRegion& region, bool axial) {
  const std::vector<Blend> vertices = region.centroids(0);
  std::vector<Blend> blends{region.mean_of(vertices)};
  if (!axial) return blends;
  for (const Blend& vertex : vertices) blends.push_back(region.mean_of({blends[0], vertex}));
  return blends;
}

std::vector<MixtureRun> at_every_process(const std::vector<Blend>& blends, const std::vector<PlanFactor>& process) {
  std::vector<int> sizes = level_counts(process);
  sizes.push_back(static_cast<int>(blends.size()));
  const std::vector<std::vector<int>> codes = all_combinations(sizes);
  std::vector<MixtureRun> runs;
  for (std::size_t run = 0; run < codes[0].size(); ++run) {
    runs.push_back({blends[codes.back()[run]], {}});
    for (std::size_t f = 0; f < process.size(); ++f) runs.back().process.push_back(codes[f][run]);
  }
  return runs;
}

std::vector<MixtureRun> optimal_blends(const MixtureTask& task, const Options& options, Random& random) {
  const int fewest = task.coefficients();
  const int count = options.has("runs") ? options.count("runs") : fewest + 5;
  if (count < fewest) {
    throw Error(
        say("The model has {count} coefficients, so it needs at least as many runs. Give more runs, or a "
            "simpler model.",
            fewest));
  }
  std::vector<Blend> blends = face_blends(task.region, task.order > 1 ? 2 : 0);
  add_blends(blends, inner_blends(task.region, true));
  double settings = 1;
  for (const PlanFactor& factor : task.process) settings *= factor.size();
  std::vector<MixtureRun> candidates;
  if (settings * static_cast<double>(blends.size()) <= most_blend_candidates)
    candidates = at_every_process(blends, task.process);
  if (candidates.empty()) {
    // Too many to try, so a sample is taken, half of it among the vertices, which come first.
    const auto vertices = static_cast<int>(task.region.centroids(0).size());
    while (candidates.size() < most_blend_candidates) {
      candidates.push_back(
          {blends[random.below(random.below(2) == 0 ? vertices : static_cast<int>(blends.size()))], {}});
      for (const PlanFactor& factor : task.process) candidates.back().process.push_back(random.below(factor.size()));
    }
  }
  std::vector<std::vector<double>> rows;
  for (const MixtureRun& candidate : candidates) rows.push_back(task.row(candidate));
  std::vector<MixtureRun> runs;
  for (const int point : exchange_points(rows, count, random)) runs.push_back(candidates[point]);
  return runs;
}

/// Names the plan, too.
std::vector<MixtureRun> classical_blends(Plan& plan, const MixtureTask& task, const std::string& kind,
                                         const Options& options) {
  const BlendRegion& region = task.region;
  if (kind != "vertices" && !region.is_simplex()) {
    throw Error(
        say("The upper bounds cut corners from the simplex, so a lattice or a centroid plan would break them. Choose "
            "extreme vertices or an optimal plan."));
  }
  std::vector<Blend> blends;
  if (kind == "lattice") {
    const int degree = options.has("degree") ? options.count("degree") : task.order;
    if (degree < task.order)
      throw Error(say("This model needs a lattice of degree {order} or more. Raise the degree.", task.order));
    add_blends(blends, region.lattice(degree));
    plan.name = say("Simplex lattice of degree {degree} in {count} ingredients", degree, region.size());
  } else if (kind == "centroid") {
    blends = face_blends(region, region.size() - 1);
    plan.name = say("Simplex centroid plan in {count} ingredients", region.size());
  } else {
    blends = face_blends(region, options.has("degree") ? options.count("degree") - 1 : task.order - 1);
    plan.name = say("Extreme vertices plan in {count} ingredients", region.size());
  }
  const std::string checks = options.choice("checks");
  if (checks != "none") add_blends(blends, inner_blends(region, checks == "axial"));
  return at_every_process(blends, task.process);
}

/// Runs some again: first those at the vertices, which have the most leverage.
void repeat_blends(std::vector<MixtureRun>& runs, const BlendRegion& region, int repeats) {
  const std::vector<Blend> vertices = region.centroids(0);
  std::vector<int> order = indices(0, static_cast<int>(runs.size()));
  std::ranges::stable_partition(
      order, [&](int run) { return std::ranges::binary_search(vertices, runs[run].blend, std::greater{}); });
  for (int i = 0; i < repeats; ++i) runs.push_back(runs[order[i % order.size()]]);
  limits::require(limits::plan_runs, static_cast<double>(runs.size()), say("Use fewer repeats."));
}

void lay_out_mixture(Plan& plan, const MixtureTask& task, const std::vector<MixtureRun>& runs) {
  for (int i = 0; i < task.region.size(); ++i) {
    Column& column = plan.runs.columns.emplace_back(Column{plan.factors[i].name, {}});
    for (const MixtureRun& run : runs) column.cells.push_back(task.region.amount_text(run.blend[i]));
    plan.factors[i].levels = as_factor(column).levels;
  }
  plan.model.numeric = plan.model.mixture = factor_names(plan.factors);
  const std::string linear = main_effects_formula(plan.factors);
  plan.model.treatments = task.order == 1 ? linear : up_to_order(linear, task.order);
  for (std::size_t f = 0; f < task.process.size(); ++f) {
    const PlanFactor& factor = plan.factors.emplace_back(task.process[f]);
    std::vector<int> levels;
    for (const MixtureRun& run : runs) levels.push_back(run.process[f]);
    plan.runs.columns.push_back(labelled(factor, levels));
    if (!middle_level(factor).empty()) plan.model.numeric.push_back(factor.name);
    plan.model.treatments = sum_of({plan.model.treatments, interaction_of({linear, formula_name(factor.name)})});
  }
}

Plan mixture_plan(const Options& options, Random& random) {
  Plan plan{.factors = options.factors("ingredients")};
  const auto count = static_cast<int>(plan.factors.size());
  const std::string model = options.choice("model");
  const MixtureTask task{
      BlendRegion(plan.factors, options.number("total"), options.has("decimals") ? options.count("decimals") : -1),
      options.has("process") ? options.factors("process", count) : std::vector<PlanFactor>{},
      model == "linear"      ? 1
      : model == "quadratic" ? 2
                             : 3};
  if (task.order > count) throw Error(say("A special cubic needs three ingredients. Choose the quadratic model."));
  if (task.coefficients() > most_blend_coefficients)
    throw Error(say("The model has more than {most} coefficients. Use fewer terms.", most_blend_coefficients));
  std::string kind = options.choice("blends");
  if (kind == "suited")
    kind = task.region.is_simplex() && !options.has("runs") ? "lattice"
           : count <= 3 && !options.has("runs")             ? "vertices"
                                                            : "optimal";
  if (kind != "optimal" && options.has("runs"))
    throw Error(say("Only an optimal plan takes a number of runs. Choose one, or clear the runs."));
  if (kind == "optimal") plan.name = say("D-optimal mixture plan in {count} ingredients", count);
  std::vector<MixtureRun> runs =
      kind == "optimal" ? optimal_blends(task, options, random) : classical_blends(plan, task, kind, options);
  if (!task.is_estimated_by(runs)) {
    throw Error(
        say("These blends cannot estimate every term of the model. Raise the degree, ask for more decimals, widen the "
            "bounds, or choose a simpler model."));
  }
  repeat_blends(runs, task.region, options.count("repeats"));
  lay_out_mixture(plan, task, runs);

  plan.facts = {{say("Total of each blend"), verbatim(task.region.total_text()), options.number("total")}};
  if (const std::string rules = task.region.constraints(); !rules.empty())
    plan.facts.push_back({say("Constraints"), verbatim(rules), {}, "constraints"});
  std::set<std::pair<Blend, std::vector<int>>> distinct;
  for (const MixtureRun& run : runs) distinct.emplace(run.blend, run.process);
  if (distinct.size() == runs.size())
    plan.notes.push_back(say("No run is repeated, so lack of fit cannot be told from error. Add a few repeats."));
  if (std::ssize(distinct) == task.coefficients())
    plan.notes.push_back(say("There are as many different runs as coefficients, so the model cannot be checked."));
  return randomize(plan, random);
}

}  // namespace

Family mixture_family() {
  return {{"mixture",
           say("Mixture"),
           FamilyGroup::best_settings,
           say("Ingredients that add up to a fixed total, as in a recipe, with or without bounds and process factors."),
           {{"ingredients", OptionKind::factor_list, say("Ingredients"),
             say("How many, or their names with their least and greatest amounts."), "3", 2, 12},
            {"total", OptionKind::number, say("Total"),
             say("1 for proportions, 100 for per cent, or a batch's weight."), "1", 0.001, 1e6},
            {.name = "model",
             .kind = OptionKind::choice,
             .label = say("Model"),
             .initial = "quadratic",
             .choices = {{"linear", say("Linear blending")},
                         {"quadratic", say("Quadratic: pairs too")},
                         {"cubic", say("Special cubic: threes too")}}},
            {.name = "blends",
             .kind = OptionKind::choice,
             .label = say("Blends"),
             .initial = "suited",
             .choices = {{"suited", say("Whichever suits the bounds")},
                         {"lattice", say("Simplex lattice")},
                         {"centroid", say("Simplex centroid")},
                         {"vertices", say("Extreme vertices")},
                         {"optimal", say("D-optimal")}}},
            {"runs", OptionKind::count, say("Runs"), say("For a D-optimal plan, before any repeats."), "", 2, 1000},
            {"repeats", OptionKind::count, say("Repeats"), say("So many runs are made again, to measure the error."),
             "0", 0, 1000},
            {"process", OptionKind::factors, say("Process factors"),
             say("Settings that are no part of the blend, such as the oven's heat."), "", 0, 6},
            {.name = "checks",
             .kind = OptionKind::choice,
             .label = say("Check blends"),
             .help = say("They lie inside the region, and test the model. An optimal plan has none."),
             .initial = "axial",
             .choices = {{"axial", say("The centre, and halfway to each vertex")},
                         {"centre", say("The centre")},
                         {"none", say("None")}},
             .rare = true},
            {.name = "degree",
             .label = say("Degree"),
             .help = say("A lattice's steps along an edge. With extreme vertices, 2 adds the middles of the edges and "
                         "3 those of the faces. Leave it empty to suit the model."),
             .most = 10,
             .rare = true},
            {.name = "decimals",
             .label = say("Decimals"),
             .help = say("To which amounts are rounded. They still add up to the total."),
             .least = 0,
             .most = 6,
             .rare = true}}},
          mixture_plan};
}

}  // namespace runsheet
