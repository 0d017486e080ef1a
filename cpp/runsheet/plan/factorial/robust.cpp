// Plans that find the settings of control factors at which noise factors matter least (Wu and Hamada, 2009, chapter
// 11).
#include <algorithm>
#include <bit>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

/// A plan of another family, for some of the factors.
struct RobustArray {
  Message name;
  std::vector<std::vector<int>> levels;  ///< By factor and run.
  std::string treatments;

  int runs() const { return static_cast<int>(levels[0].size()); }
};

/// The other family works in letters, so that no name of the user's can be misread as a word.
RobustArray borrowed_array(const PlanRequest& request, const std::vector<PlanFactor>& factors) {
  const Plan plan = make_plan(request);
  RobustArray array{plan.name};
  std::map<std::string, std::string> names;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const PlanFactor& letter = plan.factors[i];
    names[letter.name] = factors[i].name;
    std::vector<int>& levels = array.levels.emplace_back();
    for (const std::string& cell : column_named(plan.runs, letter.name).cells)
      levels.push_back(static_cast<int>(std::ranges::find(letter.levels, cell) - letter.levels.begin()));
  }
  array.treatments = with_columns_renamed(plan.model.treatments, names);
  return array;
}

/// Every combination if there are at most `few`, and otherwise a small array; or else one of the size asked for.
RobustArray array_for(const std::vector<PlanFactor>& factors, const Options& options, const std::string& size,
                      int few) {
  double cells = 1;
  std::vector<std::string> counts;
  for (const PlanFactor& factor : factors) {
    cells *= factor.size();
    counts.push_back(text(factor.size()));
  }
  int runs = options.has(size) ? options.count(size) : 0;
  if (runs > cells) {
    throw Error(say("{option}: these factors have only {count} combinations. Ask for at most that many runs.",
                    options.label(size), cells));
  }
  PlanRequest request{"array", {{"levels", join(counts, ",")}}};
  if (runs == 0)
    runs = cells <= few || factors.size() == 1 ? static_cast<int>(cells) : row_count(make_plan(request).runs);
  if (runs >= cells) {
    const std::string sum = main_effects_formula(factors);
    return {say("{sizes} factorial", sizes_text(level_counts(factors))), all_combinations(level_counts(factors)),
            factors.size() == 1 ? sum : up_to_order(sum, 2)};
  }
  if (std::ranges::max(level_counts(factors)) == 2 && std::has_single_bit(static_cast<unsigned>(runs)))
    request = {"fraction", {{"factors", text(factors.size())}}};
  request.options["runs"] = text(runs);
  try {
    return borrowed_array(request, factors);
  } catch (const Error& fault) {
    throw Error(say("{option}: {cause}", options.label(size), fault.message()));
  }
}

void cross_arrays(Plan& plan, const std::vector<PlanFactor>& control, const std::vector<PlanFactor>& noise,
                  const Options& options, bool set_once) {
  const RobustArray inner = array_for(control, options, "inner-runs", 9);
  const RobustArray outer = array_for(noise, options, "outer-runs", 4);
  const int reps = options.count("reps");
  const auto codes = all_combinations({reps, inner.runs(), outer.runs()});
  if (set_once) {
    plan.runs.columns.push_back(numbered("whole_plot", all_combinations({reps * inner.runs(), outer.runs()})[0]));
    plan.model.blocks = "whole_plot";
  }
  for (std::size_t f = 0; f < plan.factors.size(); ++f) {
    const bool is_control = f < control.size();
    std::vector<int> levels;
    for (const int run : codes[is_control ? 1 : 2])
      levels.push_back(is_control ? inner.levels[f][run] : outer.levels[f - control.size()][run]);
    plan.runs.columns.push_back(labelled(plan.factors[f], levels));
  }
  plan.model.treatments = crossing_of({inner.treatments, main_effects_formula(noise)});
  plan.name = say("Robust plan: {inner} inner runs × {outer} outer runs", inner.runs(), outer.runs());
  plan.facts = {{say("Inner array"), inner.name, inner.runs()}, {say("Outer array"), outer.name, outer.runs()}};
  if (set_once) {
    plan.notes.push_back(
        say("Each inner run is a whole plot: set the control factors once, and go through the noise in the order "
            "given."));
  }
}

void combine_arrays(Plan& plan, int controls, const Options& options) {
  const auto count = static_cast<int>(plan.factors.size());
  std::vector<std::string> pairs;
  for (int f = 0; f < count; ++f) {
    if (plan.factors[f].size() != 2) {
      throw Error(
          say("A combined plan takes two levels, and \"{factor}\" has {count}. Change them, or cross two arrays.",
              plan.factors[f].name, plan.factors[f].size()));
    }
    for (int control = 0; f >= controls && control < controls; ++control)
      pairs.push_back(factor_letter(control) + factor_letter(f));
  }
  if (options.has("inner-runs") || options.has("outer-runs"))
    throw Error(say("A combined plan has no inner or outer array. Clear their runs."));
  const RobustArray array = borrowed_array(
      {"fraction", {{"factors", text(count)}, {"clear", join(pairs, ", ")}, {"reps", options.text("reps")}}},
      plan.factors);
  for (int f = 0; f < count; ++f) plan.runs.columns.push_back(labelled(plan.factors[f], array.levels[f]));
  plan.model.treatments = array.treatments;
  plan.name = say("Combined robust plan: {fraction}", array.name);
  plan.notes.push_back(
      say("No main effect or two-factor interaction is aliased with an interaction of a control and a noise factor."));
}

std::vector<PlanFactor> robust_factors(const Options& options, const std::string& name, int first_letter) {
  std::vector<PlanFactor> factors = options.factors(name, first_letter);
  for (PlanFactor& factor : factors) {
    if (factor.levels.empty()) factor.levels = {"-1", "1"};
  }
  return factors;
}

Plan robust_plan(const Options& options, Random& random) {
  const std::vector<PlanFactor> control = robust_factors(options, "control", 0);
  const std::vector<PlanFactor> noise = robust_factors(options, "noise", static_cast<int>(control.size()));
  Plan plan{.factors = control};
  plan.factors.insert(plan.factors.end(), noise.begin(), noise.end());
  const std::string layout = options.choice("layout");
  if (layout == "combined") {
    combine_arrays(plan, static_cast<int>(control.size()), options);
  } else {
    cross_arrays(plan, control, noise, options, layout == "crossed");
  }
  plan.model.noise = factor_names(noise);
  return randomize(plan, random);
}

}  // namespace

Family robust_family() {
  return {{"robust",
           say("Robust design"),
           FamilyGroup::best_settings,
           say("Find the settings at which things that you cannot control in use, such as humidity, matter least."),
           {{"control", OptionKind::factor_list, say("Control factors"),
             say("Those that you can choose: how many, or their names and levels."), "3", 1, 15},
            {"noise", OptionKind::factor_list, say("Noise factors"),
             say("Those that you can set in the experiment only: how many, or their names and levels."), "2", 1, 7},
            {.name = "layout",
             .kind = OptionKind::choice,
             .label = say("Layout"),
             .help = say("The inner array sets the control factors, and the outer array the noise."),
             .initial = "crossed",
             .choices = {{"crossed", say("Inner × outer, each inner run set once")},
                         {"randomized", say("Inner × outer, all in random order")},
                         {"combined", say("One combined fraction")}}},
            {"inner-runs", OptionKind::count, say("Inner runs"), say("Leave it empty for a small array."), "", 2, 512},
            {"outer-runs", OptionKind::count, say("Outer runs"), say("Leave it empty for a small array."), "", 2, 512},
            {"reps", OptionKind::count, say("Replicates"), say("Each repeats every run."), "1"}}},
          robust_plan};
}

}  // namespace runsheet
