#include <algorithm>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/surface/sheet.hpp"
#include "runsheet/plan/surface/tabu.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr int optimal_rounds = 20;
/// In one sweep, of which a search makes a few hundred.
constexpr double most_whole_plot_work = 1e10;

struct OptimalTask {
  std::vector<PlanFactor> factors;
  std::vector<RegionAxis> axes;  ///< The factors, and then any blocks.
  std::string treatments;
  std::vector<int> groups;
  std::string group_name;
  ExchangeProblem problem;
};

void check_optimal_model(const std::vector<RegionAxis>& axes, const Formula& formula) {
  std::vector<std::string> names;
  for (const RegionAxis& axis : axes) names.push_back(axis.name);
  std::vector<bool> has_levels;
  for (const Atom& atom : formula.atoms) {
    const auto axis = std::ranges::find(axes, atom.column, &RegionAxis::name);
    if (axis == axes.end()) {
      throw Error(
          say("The model names \"{name}\", which is not a factor. Give linear, interactions, quadratic, or a formula "
              "in {factors}.",
              atom.column, and_list(names)));
    }
    if (!atom.function.empty()) {
      throw Error(
          say("A plan cannot be sought for {function}. Give the factor's levels on that scale, and name the factor "
              "alone in the model.",
              atom.base()));
    }
    if (atom.power > 1 && !axis->numeric()) {
      throw Error(
          say("\"{factor}\" has words for levels, so it has no powers. Take them out of the model.", atom.column));
    }
    has_levels.push_back(!axis->numeric());
  }
  for (const std::string& name : names) {
    if (!has(formula_columns(formula), name)) throw Error(say("The model leaves out \"{factor}\". Add it.", name));
  }
  for (const std::vector<int>& term : formula.terms) {
    for (const int atom : term) {
      std::vector<int> margin = term;
      std::erase(margin, atom);
      if (!has_levels[atom] || margin.empty() || has(formula.terms, margin)) continue;
      throw Error(say("The model has {term} without {margin}. Add it.", name_term(atoms_of(formula, term), names),
                      name_term(atoms_of(formula, margin), names)));
    }
  }
}

/// Listed levels as they are. Two numbers are a range, which is cut as finely as the model and the rules need.
std::vector<double> optimal_choices(const PlanFactor& factor, const RegionAxis& axis, const Formula& formula,
                                    bool has_rules) {
  std::vector<double> choices;
  if (!axis.numeric() || factor.size() > 2) {
    for (int i = 0; i < factor.size(); ++i) choices.push_back(axis.numeric() ? *parse_number(factor.levels[i]) : i);
    return choices;
  }
  int power = 1;
  for (const Atom& atom : formula.atoms) power = std::max(power, atom.column == axis.name ? atom.power : 1);
  const int steps = has_rules || power > 2 ? 20 : power;
  for (int i = 0; i <= steps; ++i) choices.push_back(axis.low + (axis.high - axis.low) * i / steps);
  return choices;
}

Matrix region_moments(const OptimalTask& task) {
  const ModelColumns& columns = task.problem.columns;
  const int size = columns.size();
  const int count = std::clamp(20'000'000 / (size * size), 2'000, 20'000);
  const std::vector<RegionAxis> factors(task.axes.begin(), task.axes.begin() + std::ssize(task.factors));
  Matrix moments(size, size);
  Random random(1);
  for (Setting setting : sample_region(factors, task.problem.rules, count, random)) {
    setting.resize(task.axes.size(), -1);  // No block at all: the average one.
    const std::vector<double> row = columns.row(setting);
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) moments(i, j) += row[i] * (row[j] / count);
    }
  }
  return moments;
}

/// The block or whole plot of each run already made, from 0. Unless they are given, a whole plot lasts for as long as
/// the hard factors stay the same.
std::vector<int> made_groups(const Options& options, const std::vector<Setting>& made, int hard) {
  std::vector<int> groups;
  std::vector<std::string> seen;
  for (const std::string& typed : options.has("made-in") ? split(options.text("made-in"), ',') : seen) {
    const std::string label(trim(typed));
    if (!has(seen, label)) seen.push_back(label);
    groups.push_back(static_cast<int>(std::ranges::find(seen, label) - seen.begin()));
  }
  const auto are_set_alike = [&](std::size_t a, std::size_t b) {
    return std::equal(made[a].begin(), made[a].begin() + hard, made[b].begin());
  };
  for (std::size_t run = 0; run < made.size() && seen.empty(); ++run)
    groups.push_back(run == 0 ? 0 : groups.back() + !are_set_alike(run, run - 1));
  if (groups.size() != made.size()) {
    throw Error(say("{option}: {given} are listed for {count} runs already made. List one for each run.",
                    options.label("made-in"), groups.size(), made.size()));
  }
  for (std::size_t run = 0; run < made.size(); ++run) {
    if (are_set_alike(run, std::ranges::find(groups, groups[run]) - groups.begin())) continue;
    throw Error(
        say("{option}: a hard-to-change factor changes within whole plot \"{label}\", at run {run}. Correct one.",
            options.label("made-in"), seen[groups[run]], run + 1));
  }
  return groups;
}

/// The first term that the levels and the rules leave no way to estimate, however many runs are made.
std::optional<TermName> impossible_term(const OptimalTask& task, std::vector<Setting> settings) {
  const ExchangeProblem& problem = task.problem;
  std::set<Setting> allowed;
  Random random(1);
  for (int tries = 0; tries < 200'000 && allowed.size() < 3000; ++tries) {
    Setting setting;
    for (const std::vector<double>& choices : problem.choices)
      setting.push_back(choices[random.below(static_cast<int>(choices.size()))]);
    if (problem.rules.allow(setting)) allowed.insert(setting);
  }
  settings.insert(settings.end(), allowed.begin(), allowed.end());
  const Formula formula = parse_formula(task.treatments);
  const std::vector<int> terms = indices(0, static_cast<int>(formula.terms.size()));
  const auto first = std::ranges::partition_point(terms, [&](int last) {
    const Formula so_far{formula.atoms, {formula.terms.begin(), formula.terms.begin() + last + 1}};
    return ModelColumns(task.axes, so_far).estimable(settings);
  });
  if (first == terms.end()) return {};
  return name_term(atoms_of(formula, formula.terms[*first]), formula_columns(formula));
}

OptimalTask optimal_task(const Options& options) {
  const std::vector<PlanFactor> factors = options.factors("levels");
  std::vector<RegionAxis> axes = plan_axes(factors);
  const std::string treatments = surface_formula(axes, options.text("model"));
  const Formula formula = parse_formula(treatments);
  check_optimal_model(axes, formula);
  const RegionRules rules(axes, options.text("constraints"), options.text("forbid"));
  std::vector<std::vector<double>> choices;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    choices.push_back(optimal_choices(factors[i], axes[i], formula, !rules.empty()));
  }

  std::vector<Setting> start = made_runs(options, axes);
  const auto made = static_cast<int>(start.size());
  const int hard = options.count("hard");
  const int blocks = options.count("blocks");
  if (hard >= factors.size()) throw Error(say("At least one factor must be easy to change. Make fewer of them hard."));
  if (hard > 0 && blocks < 2 && made == 0)
    throw Error(say("Hard-to-change factors need whole plots. Give their number as the blocks."));
  std::vector<int> groups = made_groups(options, start, hard);
  const int earlier = made > 0 ? std::ranges::max(groups) + 1 : 0;
  // Whole plots are random, so that of those plans only the change of stage is fitted.
  const int block_df = hard > 0 ? std::min(made, 1) : earlier + blocks - 1;
  const int coefficients = ModelColumns(axes, formula).size();
  const int fewest = std::max(coefficients + block_df - made, blocks > 1 ? 2 * blocks : 2);
  const int added = options.has("runs") ? options.count("runs") : (fewest + 5 + blocks - 1) / blocks * blocks;
  if (added < fewest) {
    throw Error(made > 0 ? say("The model has {count} coefficients, and this plan needs at least {fewest} more runs. "
                               "Give more runs, or fewer terms or blocks.",
                               coefficients, fewest)
                         : say("The model has {count} coefficients, and this plan needs at least {fewest} runs. Give "
                               "more runs, or fewer terms or blocks.",
                               coefficients, fewest));
  }
  for (int run = 0; run < added && earlier + blocks > 1; ++run) groups.push_back(earlier + run * blocks / added);
  start.resize(made + added, Setting(axes.size()));

  Formula with_blocks = formula;
  if (block_df > 0) {
    // Not prose: an axis that is never shown. No factor's name starts with a space.
    axes.push_back({" block", std::vector<std::string>(block_df + 1)});
    with_blocks.terms.push_back({static_cast<int>(with_blocks.atoms.size())});
    with_blocks.atoms.push_back({axes.back().name});
    for (std::size_t run = 0; run < start.size(); ++run) start[run].push_back(hard > 0 ? run >= made : groups[run]);
  }
  OptimalTask task{factors,
                   axes,
                   treatments,
                   groups,
                   hard > 0                            ? "whole_plot"
                   : made > 0 && earlier + blocks == 2 ? "stage"
                                                       : "block",
                   {ModelColumns(axes, with_blocks), rules, choices, start, made, hard,
                    hard > 0 ? groups : std::vector<int>{}, options.number("variance-ratio")}};
  if (whole_plot_work(task.problem) > most_whole_plot_work) {
    throw Error(
        say("With hard-to-change factors, a search of this size would take too long. Use fewer runs, whole plots or "
            "terms."));
  }
  if (options.choice("criterion") == "I") task.problem.moments = region_moments(task);
  return task;
}

void search_optimal(const Options& options, PlanSearch& search, Random& random) {
  const OptimalTask task = optimal_task(options);
  search.rounds = optimal_rounds * options.count("effort");
  search.can_improve = true;
  if (options.has("search-seed")) random = Random(std::uint64_t{1000'000} * options.count("search-seed") + search.done);
  const std::vector<Setting> runs = search_exchanges(task.problem, random);
  const double merit = exchange_merit(task.problem, runs);
  if (!search.memory.empty() && merit <= search.merit * (1 + 1e-9)) return;
  search.merit = merit;
  search.memory.clear();
  for (const Setting& run : runs) search.memory.insert(search.memory.end(), run.begin(), run.end());
}

Plan optimal_plan(const Options& options, const PlanSearch& search, Random& random) {
  OptimalTask task = optimal_task(options);
  ExchangeProblem& problem = task.problem;
  std::vector<Setting> runs = problem.start;
  const std::size_t width = task.axes.size();
  if (search.memory.size() != runs.size() * width) throw Error(say("The search was for another plan. Search again."));
  for (std::size_t i = 0; i < search.memory.size(); ++i) runs[i / width][i % width] = search.memory[i];
  if (!problem.columns.estimable(runs)) {
    if (const std::optional<TermName> term = impossible_term(task, runs)) {
      throw Error(
          problem.rules.empty()
              ? say("The levels given leave no way to estimate {term}. List more levels, or take it out of the model.",
                    *term)
              : say("The settings that the rules allow leave no way to estimate {term}, however many runs are made. "
                    "Loosen the rules, or take it out of the model.",
                    *term));
    }
    throw Error(
        say("No plan was found that estimates every term. Give more runs, levels or whole plots, loosen the rules, or "
            "take terms out of the model."));
  }
  Plan plan{.name = say("{criterion}-optimal plan", options.choice("criterion")), .factors = task.factors};
  plan.model.treatments = task.treatments;
  problem.moments = {};
  const double determinant = exchange_merit(problem, runs);
  problem.moments = region_moments(task);
  const double variance = 1 / exchange_merit(problem, runs);
  plan.facts = {
      {verbatim("D"), say("{value}, the determinant's root for each run", to_digits(determinant, 4)), determinant},
      {verbatim("I"), say("{value}, the average variance of prediction over that of a run", to_digits(variance, 3)),
       variance}};
  if (options.has("constraints"))
    plan.facts.push_back({say("Constraints"), verbatim(options.text("constraints")), {}, "constraints"});
  if (options.has("forbid"))
    plan.facts.push_back({say("Forbidden"), verbatim(options.text("forbid")), {}, "forbidden"});
  plan.notes.push_back(say("This is the best plan that the search found, and it is good only for the model given."));
  if (problem.made > 0 && problem.hard > 0 && !options.has("made-in")) {
    plan.notes.push_back(
        say("Among the runs already made, a new whole plot is taken to start wherever a hard factor changes. If that "
            "is wrong, list their whole plots."));
  }
  lay_out_settings(plan, task.axes, runs, task.groups, task.group_name, problem.made, random);
  return plan;
}

}  // namespace

Family optimal_family() {
  return {
      .form =
          {"optimal",
           say("Optimal plan"),
           FamilyGroup::best_settings,
           say("Any model in any number of runs, with categories, blocks, hard-to-change factors or constraints."),
           {{"levels", OptionKind::factors, say("Factors"),
             say("Two numbers are a range, more are the only values to use, and words are categories."),
             "A=-1,1; B=-1,1; C=-1,1", 1, 40},
            {"model", OptionKind::text, say("Model"), say("linear, interactions, quadratic, or a formula."),
             "quadratic"},
            {"runs", OptionKind::count, say("Runs"), say("Leave it empty for five more than the fewest."), "", 2, 1000},
            {.name = "criterion",
             .kind = OptionKind::choice,
             .label = say("Criterion"),
             .initial = "D",
             .choices = {{"D", say("D: precise coefficients")}, {"I", say("I: precise predictions")}}},
            {"blocks", OptionKind::count, say("Blocks"), say("How many blocks, or whole plots, for the new runs."), "1",
             1, 100},
            {"hard", OptionKind::count, say("Hard to change"),
             say("The first so many factors are set once in a whole plot."), "0", 0, 39},
            {"constraints", OptionKind::text, say("Constraints"), say("Linear, in real units: A + 2*B <= 10; A >= B.")},
            {"forbid", OptionKind::text, say("Forbidden combinations"), say("Such as Catalyst = B & Heat > 170.")},
            made_runs_option(),
            {.name = "made-in",
             .kind = OptionKind::text,
             .label = say("Their blocks or whole plots"),
             .help = say("One for each run already made: 1, 1, 2, 2, ..."),
             .rare = true},
            {.name = "search-seed",
             .label = say("Seed of the search"),
             .help = say("With one, a new seed changes only the order of the runs."),
             .least = 0,
             .rare = true},
            {"variance-ratio",
             OptionKind::number,
             say("Variance ratio"),
             say("Between whole plots, over that between runs."),
             "1",
             0,
             1000,
             {},
             true},
            {"effort",
             OptionKind::count,
             say("Effort"),
             say("Twice the effort searches twice as long."),
             "1",
             1,
             64,
             {},
             true}}},
      .search = search_optimal,
      .build_found = optimal_plan};
}

}  // namespace runsheet
