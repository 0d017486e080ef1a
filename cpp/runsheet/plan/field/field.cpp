#include "runsheet/plan/field/field.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

std::vector<PlanOption> field_options() {
  return {
      {"sites",
       OptionKind::text,
       say("Sites"),
       say("How many, or their names with commas between. Each is randomized afresh."),
       "",
       1,
       200,
       {},
       true},
      {"field-width",
       OptionKind::count,
       say("Field width"),
       say("Plots across. Gives each plot a number and a place on the map."),
       "",
       1,
       1000,
       {},
       true},
      {.name = "numbering",
       .kind = OptionKind::choice,
       .label = say("Plot numbers"),
       .help = say("The way that they run through the field."),
       .initial = "serpentine",
       .choices = {{"serpentine", say("Serpentine")}, {"straight", say("Each row from the left")}},
       .rare = true},
      {"first-plot",
       OptionKind::count,
       say("First plot number"),
       say("The numbers go on through all sites."),
       "101",
       0,
       1e9,
       {},
       true},
      {.name = "record",
       .kind = OptionKind::text,
       .label = say("Recording columns"),
       .help = say("Empty columns for the field book: height, lodging."),
       .rare = true},
  };
}

/// Adds each run's plot number and place, and puts the runs in the order of the numbers.
void lay_out_field(const Options& options, int first_plot, Plan& plan) {
  const bool serpentine = options.choice("numbering") == "serpentine";
  const std::string& layout = plan.randomization.layout.empty() ? plan.model.blocks : plan.randomization.layout;
  const FieldPlaces places =
      fit_to_field(plan.runs, formula_columns(parse_formula(layout)), options.count("field-width"), serpentine);
  std::vector<int> order = all_combinations({row_count(plan.runs)})[0];
  std::vector<int> numbers;
  for (const int run : order) numbers.push_back(first_plot - 1 + run);
  std::ranges::sort(order, {}, [&](int run) {
    return std::pair(places.rows[run],
                     serpentine && places.rows[run] % 2 == 1 ? -places.columns[run] : places.columns[run]);
  });
  std::vector<Column>& columns = plan.runs.columns;
  columns.insert(columns.begin(), {numbered("field_row", places.rows), numbered("field_column", places.columns)});
  plan.runs = select_rows(plan.runs, order);
  plan.runs.columns.insert(plan.runs.columns.begin(), numbered("plot", numbers));
  plan.facts.push_back(
      {say("Field"), say("{rows, plural, one {# row} other {# rows}} of {plots, plural, one {# plot} other {# plots}}",
                         std::ranges::max(places.rows) + 1, std::ranges::max(places.columns) + 1)});
}

void append_site(const Table& site, Table& runs) {
  for (std::size_t at = 0; at < site.columns.size(); ++at) {
    std::vector<std::string>& cells = runs.columns[at].cells;
    cells.insert(cells.end(), site.columns[at].cells.begin(), site.columns[at].cells.end());
  }
}

/// Block numbers run on from those of the sites before.
void renumber_blocks(int site, Plan& plan) {
  if (!has(formula_columns(parse_formula(plan.model.blocks)), "block")) return;
  Column& column = *std::ranges::find(plan.runs.columns, "block", &Column::name);
  Partition blocks = as_factor(column).runs;
  for (int& block : blocks.of) block += site * blocks.classes;
  column = numbered("block", blocks.of);
}

void nest_in_sites(const PlanFactor& sites, Plan& plan) {
  const std::string site = formula_name(sites.name);
  plan.model.blocks = nesting_of({site, plan.model.blocks});
  plan.model.treatments = crossing_of({site, enclosed(plan.model.treatments)});
  if (!plan.randomization.layout.empty()) plan.randomization.layout = nesting_of({site, plan.randomization.layout});
  plan.randomization.fixed.push_back(sites.name);
  plan.factors.insert(plan.factors.begin(), sites);
  plan.name = say("{plan}, at {sites} sites", plan.name, sites.size());
  if (!plan.facts.empty()) plan.notes.push_back(say("The figures above are for each site."));
}

/// One with no name, where none are asked for.
PlanFactor sites_of(const Options& options) {
  PlanFactor sites = options.has("sites") && options.text("sites") != "1" ? options.entries("sites", "site")
                                                                          : PlanFactor{.levels = {""}};
  sites.name = "site";
  return sites;
}

Plan field_trial(const Options& options, const std::function<Plan()>& build_one) {
  const PlanFactor sites = sites_of(options);
  Plan trial;
  for (int site = 0; site < sites.size(); ++site) {
    Plan plan = build_one();
    const int runs = row_count(plan.runs);
    limits::require(limits::plan_runs, 1.0 * runs * sites.size(), say("Use fewer sites."));
    if (options.has("field-width")) lay_out_field(options, options.count("first-plot") + site * runs, plan);
    if (sites.size() > 1) {
      renumber_blocks(site, plan);
      plan.runs.columns.insert(plan.runs.columns.begin(), labelled(sites, std::vector(runs, site)));
    }
    if (site == 0) {
      trial = std::move(plan);
    } else {
      append_site(plan.runs, trial.runs);
    }
  }
  if (sites.size() > 1) nest_in_sites(sites, trial);
  for (const std::string& name : split(options.text("record"), ',')) {
    if (!trim(name).empty())
      trial.runs.columns.push_back({std::string(trim(name)), std::vector<std::string>(row_count(trial.runs))});
  }
  return trial;
}

}  // namespace

Family in_the_field(Family family) {
  for (PlanOption& option : field_options()) {
    if (family.form.group == FamilyGroup::field_trials && option.name == "field-width") option.rare = false;
    option.after_search = true;
    family.form.options.push_back(option);
  }
  if (family.build) {
    family.build = [build = family.build](const Options& options, Random& random) {
      return field_trial(options, [&] { return build(options, random); });
    };
  } else {
    family.build_found = [build = family.build_found](const Options& options, const PlanSearch& search,
                                                      Random& random) {
      return field_trial(options, [&] { return build(options, search, random); });
    };
    family.runs = [runs = family.runs](const Options& options) { return runs(options) * sites_of(options).size(); };
  }
  return family;
}

}  // namespace runsheet
