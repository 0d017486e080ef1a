#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/blocks/block_plan.hpp"
#include "runsheet/plan/blocks/search.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"

namespace runsheet {
namespace {

int combinations_of(const std::vector<PlanFactor>& factors) {
  return static_cast<int>(all_combinations(level_counts(factors))[0].size());
}

/// Adds the factors to the plan, each run having the combination of their levels with this number.
void apply_factors(const std::vector<PlanFactor>& factors, const std::vector<int>& combinations, Plan& plan) {
  const auto levels = all_combinations(level_counts(factors));
  for (std::size_t i = 0; i < factors.size(); ++i) {
    std::vector<int> codes;
    for (const int combination : combinations) codes.push_back(levels[i][combination]);
    plan.runs.columns.push_back(labelled(factors[i], codes));
    plan.factors.push_back(factors[i]);
  }
  plan.model.treatments = crossed_formula(plan.factors);
}

/// Splits every run into one for each combination of an option's factors. A `unit`, if named, numbers the new runs.
void split_runs(const Options& options, const std::string& option, const std::string& unit, Plan& plan) {
  const std::vector<PlanFactor> factors = options.factors(option, static_cast<int>(plan.factors.size()));
  const auto codes = all_combinations({row_count(plan.runs), combinations_of(factors)});
  plan.runs = select_rows(plan.runs, codes[0]);
  if (!unit.empty()) {
    plan.runs.columns.insert(plan.runs.columns.end() - std::ssize(plan.factors), numbered(unit, codes[1]));
    plan.model.blocks = nesting_of({plan.model.blocks, unit});
  }
  apply_factors(factors, codes[1], plan);
}

BlockLayout whole_plot_layout(const Options& options) {
  const int treatments = combinations_of(options.factors("whole"));
  if (!options.has("block-size"))
    throw Error(say("Incomplete blocks need a size. Give the number of whole plots in a block."));
  return block_layout(treatments, options.count("block-size"), options.count("reps"), false);
}

/// A block size says that the blocks are incomplete, whether or not the layout does.
std::string whole_plot_arrangement(const Options& options) {
  const std::string layout = options.choice("layout");
  return layout == "blocks" && options.has("block-size") ? "incomplete" : layout;
}

void search_whole_plots(const Options& options, PlanSearch& search, Random& random) {
  if (whole_plot_arrangement(options) == "incomplete")
    search_blocks(whole_plot_layout(options), options.count("effort"), search, random);
}

/// 0 where there is no search.
double searched_split_runs(const Options& options) {
  if (whole_plot_arrangement(options) != "incomplete") return 0;
  return 1.0 * whole_plot_layout(options).plots() * combinations_of(options.factors("sub")) *
         (options.has("sub-sub") ? combinations_of(options.factors("sub-sub")) : 1);
}

/// A plan with one run for each whole plot.
Plan whole_plots(const Options& options, const PlanSearch& search, Random& random) {
  const std::vector<PlanFactor> factors = options.factors("whole");
  const int treatments = combinations_of(factors);
  const std::string layout = whole_plot_arrangement(options);
  const auto codes = all_combinations({layout == "latin" ? treatments : options.count("reps"), treatments});
  Allocation allocation = codes[1];
  Plan plan{.runs = {{numbered("block", codes[0]), numbered("whole_plot", codes[1])}},
            .model = {.blocks = "block/whole_plot"}};
  if (layout == "randomized") {
    plan = {.runs = {{numbered("whole_plot", all_combinations({row_count(plan.runs)})[0])}},
            .model = {.blocks = "whole_plot"}};
  } else if (layout == "latin") {
    if (treatments > 60) throw Error(say("A Latin square of side {side} is too large. Use blocks.", treatments));
    plan = {.runs = {{numbered("row", codes[0]), numbered("column", codes[1])}}, .model = {.blocks = "row*column"}};
    allocation = random_latin_square(treatments, random);
  } else if (layout == "incomplete") {
    const BlockLayout blocks = whole_plot_layout(options);
    const std::vector<int> names = random.permutation(treatments);
    allocation = found_allocation(blocks, search);
    for (int& treatment : allocation) treatment = names[treatment];
    std::vector<int> places;
    for (const int size : class_sizes(blocks.groupings[0])) {
      for (int place = 0; place < size; ++place) places.push_back(place);
    }
    plan.runs = {{numbered("block", blocks.groupings[0].of), numbered("whole_plot", places)}};
    plan.facts = {{say("Efficiency factor of the whole-plot treatments"), to_digits(search.merit, 5), search.merit}};
  }
  apply_factors(factors, allocation, plan);
  return plan;
}

/// The number of parts in which the sub-plot combinations are shared among whole plots: the factors' common number of
/// levels.
int parts_of(const Options& options) {
  const std::vector<int> levels = level_counts(options.factors("sub"));
  const int parts = levels[0];
  if (levels.size() < 2 || std::ranges::count(levels, parts) < levels.size() || parts > 3) {
    throw Error(say(
        "Confounding takes the interaction of two or more sub-plot factors, all at 2 levels or all at 3. Change them, "
        "or confound nothing."));
  }
  const std::string layout = whole_plot_arrangement(options);
  const bool with_blocks = options.choice("confound") == "blocks";
  if (options.has("sub-sub") || layout == "incomplete" || (with_blocks && layout == "randomized")) {
    throw Error(
        say("This confounding needs one splitting, and whole plots in complete blocks or a Latin square. Change the "
            "layout, or confound nothing."));
  }
  const int treatments = combinations_of(options.factors("whole"));
  if ((with_blocks || layout == "latin") && treatments % parts != 0) {
    throw Error(
        say("{treatments} whole-plot treatments cannot be shared equally among {sets} sets of sub-plots. Use a "
            "multiple of {sets}, or confound with whole plots in blocks.",
            treatments, parts));
  }
  return parts;
}

/// Yates (1937), section 16e. A whole plot holds one part of the sub-plot combinations: those whose levels add up to
/// the same remainder. The whole-plot treatments fall in as many sets, and a block or a row gives each set its own
/// part.
Plan confounded_split_plot(const Options& options, Random& random) {
  const int parts = parts_of(options);
  const std::vector<PlanFactor> factors = options.factors("whole");
  const int treatments = combinations_of(factors);
  const int in_set = treatments / parts;
  const std::string layout = whole_plot_arrangement(options);
  const bool is_square = layout == "latin";
  const bool with_blocks = options.choice("confound") == "blocks" && !is_square;
  const std::vector<int> names = random.permutation(treatments);
  const auto codes = all_combinations({is_square ? in_set : options.count("reps"), parts, treatments});
  std::vector<int> lines;
  std::vector<int> places;
  std::vector<int> applied;
  std::vector<int> part_of;
  for (std::size_t plot = 0; plot < codes[0].size(); ++plot) {
    const int rep = codes[0][plot];
    const int turn = codes[1][plot];
    const int place = codes[2][plot];
    const bool is_short = is_square || with_blocks;
    lines.push_back(is_short ? rep * parts + turn : rep);
    places.push_back(is_short ? place : turn * treatments + place);
    applied.push_back(names[is_square ? (place / in_set + turn) % parts * in_set + (place + rep) % in_set : place]);
    part_of.push_back(is_square ? place / in_set : with_blocks ? (place / in_set + turn) % parts : turn);
  }
  Plan plan{.runs = {{numbered("block", lines), numbered("whole_plot", places)}},
            .model = {.blocks = "block/whole_plot"}};
  if (is_square)
    plan = {.runs = {{numbered("row", lines), numbered("column", places)}}, .model = {.blocks = "row*column"}};
  if (layout == "randomized") {
    plan = {.runs = {{numbered("whole_plot", all_combinations({row_count(plan.runs)})[0])}},
            .model = {.blocks = "whole_plot"}};
  }
  apply_factors(factors, applied, plan);
  split_runs(options, "sub", "", plan);

  const std::vector<PlanFactor> sub(plan.factors.begin() + std::ssize(factors), plan.factors.end());
  const auto levels = all_combinations(level_counts(sub));
  const auto in_plot = static_cast<int>(levels[0].size());
  std::vector<int> kept;
  for (int run = 0; run < row_count(plan.runs); ++run) {
    int sum = 0;
    for (const std::vector<int>& of_factor : levels) sum += of_factor[run % in_plot];
    if (sum % parts == part_of[run / in_plot]) kept.push_back(run);
  }
  plan.runs = select_rows(plan.runs, kept);
  plan.name = is_square                ? say("Confounded split plot with whole plots in a Latin square")
              : layout == "randomized" ? say("Confounded split plot with whole plots completely randomized")
                                       : say("Confounded split plot in randomized blocks");
  plan.facts.push_back(
      {say("Each whole plot"), say("{held} of the {all} sub-plot combinations", in_plot / parts, in_plot)});
  if (is_square) plan.notes.push_back(say("The sub-plot factors' highest interaction is confounded with columns."));
  return randomize(plan, random);
}

Message split_plot_name(const std::string& layout, bool splits_again) {
  if (layout == "randomized") {
    return splits_again ? say("Split-split plot with whole plots completely randomized")
                        : say("Split plot with whole plots completely randomized");
  }
  if (layout == "latin") {
    return splits_again ? say("Split-split plot with whole plots in a Latin square")
                        : say("Split plot with whole plots in a Latin square");
  }
  if (layout == "incomplete") {
    return splits_again ? say("Split-split plot with whole plots in incomplete blocks")
                        : say("Split plot with whole plots in incomplete blocks");
  }
  return splits_again ? say("Split-split plot in randomized blocks") : say("Split plot in randomized blocks");
}

Plan split_plot(const Options& options, const PlanSearch& search, Random& random) {
  if (options.choice("confound") != "nothing") return confounded_split_plot(options, random);
  Plan plan = whole_plots(options, search, random);
  const bool splits_again = options.has("sub-sub");
  split_runs(options, "sub", splits_again ? "sub_plot" : "", plan);
  if (splits_again) split_runs(options, "sub-sub", "", plan);
  plan.name = split_plot_name(whole_plot_arrangement(options), splits_again);
  return randomize(plan, random);
}

Plan strip_plot(const Options& options, Random& random) {
  const std::vector<PlanFactor> across = options.factors("rows");
  const std::vector<PlanFactor> down = options.factors("columns", static_cast<int>(across.size()));
  const auto codes = all_combinations({options.count("reps"), combinations_of(across), combinations_of(down)});
  Plan plan{options.has("sub") ? say("Strip-split plot") : say("Strip plot"),
            {{numbered("rep", codes[0]), numbered("row", codes[1]), numbered("column", codes[2])}},
            {.blocks = "rep/(row*column)"}};
  apply_factors(across, codes[1], plan);
  apply_factors(down, codes[2], plan);
  if (options.has("sub")) split_runs(options, "sub", "", plan);
  return randomize(plan, random);
}

}  // namespace

Family split_plot_family() {
  return {
      .form = {"split-plot",
               say("Split plot"),
               FamilyGroup::several_factors,
               say("Some factors need large plots or are hard to change, and others are varied within those plots."),
               {{"whole", OptionKind::factors, say("Whole-plot factors"), say("Applied to large plots."), "3", 1, 6},
                {"sub", OptionKind::factors, say("Sub-plot factors"), say("Varied within each whole plot."), "4", 1, 4},
                {"reps", OptionKind::count, say("Replicates"),
                 say("Whole plots of each whole-plot treatment. A Latin square sets its own."), "4", 2},
                {.name = "layout",
                 .kind = OptionKind::choice,
                 .label = say("Whole plots are"),
                 .help = say("How the whole plots are grouped."),
                 .initial = "blocks",
                 .choices = {{"blocks", say("In randomized blocks")},
                             {"randomized", say("Completely randomized")},
                             {"latin", say("In a Latin square")},
                             {"incomplete", say("In incomplete blocks")}}},
                {"block-size",
                 OptionKind::count,
                 say("Whole plots in a block"),
                 say("For incomplete blocks."),
                 "",
                 2,
                 1000,
                 {},
                 true},
                {"sub-sub",
                 OptionKind::factors,
                 say("Sub-sub-plot factors"),
                 say("Varied within each sub-plot, for a split-split plot."),
                 "",
                 0,
                 3,
                 {},
                 true},
                {.name = "confound",
                 .kind = OptionKind::choice,
                 .label = say("Smaller whole plots"),
                 .help = say("A whole plot can hold just a half or a third of the sub-plot combinations, at the cost "
                             "of their highest interaction."),
                 .initial = "nothing",
                 .choices = {{"nothing", say("No, each holds every combination")},
                             {"whole-plots", say("Yes, confound that interaction with whole plots")},
                             {"blocks", say("Yes, and keep the blocks small too")}},
                 .rare = true},
                effort_option()}},
      .search = search_whole_plots,
      .build_found = split_plot,
      .runs = searched_split_runs};
}

Family strip_plot_family() {
  return {{"strip-plot",
           say("Strip plot"),
           FamilyGroup::field_trials,
           say("Two factors both need long strips. One is applied along the rows of each replicate, and one down the "
               "columns."),
           {{"rows", OptionKind::factors, say("Factors on rows"), say("Applied to whole rows."), "3", 1, 4},
            {"columns", OptionKind::factors, say("Factors on columns"), say("Applied to whole columns."), "4", 1, 4},
            {"reps", OptionKind::count, say("Replicates"), say("Each is a rectangle of every combination."), "4", 2},
            {"sub",
             OptionKind::factors,
             say("Sub-plot factors"),
             say("Varied within each crossing, for a strip-split plot."),
             "",
             0,
             4,
             {},
             true}}},
          strip_plot};
}

}  // namespace runsheet
