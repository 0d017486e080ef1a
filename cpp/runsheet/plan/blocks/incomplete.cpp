#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/blocks/block_plan.hpp"
#include "runsheet/plan/blocks/classical.hpp"
#include "runsheet/plan/blocks/groups.hpp"
#include "runsheet/plan/blocks/listed.hpp"
#include "runsheet/plan/blocks/search.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

PlanOption many_treatments(const std::string& initial) {
  return {"treatments",
          OptionKind::entries,
          say("Treatments"),
          say("How many, or a pasted list."),
          initial,
          2,
          limits::compared_treatments.most};
}

PlanOption block_size_option(const std::string& initial) {
  return {"block-size", OptionKind::count, say("Block size"), say("The most runs that a block can hold."), initial, 2};
}

PlanOption reps_option(const std::string& initial) {
  return {"reps", OptionKind::count, say("Replicates"), say("Runs of each treatment."), initial};
}

/// A family whose plan is the best allocation found for a layout.
Family searched_blocks_family(FamilyForm form, BlockLayout (*layout_for)(const Options&),
                              Plan (*finish)(const Options&, const BlockLayout&, const Allocation&, Random&)) {
  form.options.push_back(effort_option());
  return {
      .form = std::move(form),
      .search = [=](const Options& options, PlanSearch& search,
                    Random& random) { search_blocks(layout_for(options), options.count("effort"), search, random); },
      .build_found =
          [=](const Options& options, const PlanSearch& search, Random& random) {
            const BlockLayout layout = layout_for(options);
            return finish(options, layout, found_allocation(layout, search), random);
          },
      .runs = [=](const Options& options) { return layout_for(options).plots(); }};
}

BlockSize asked_size(const Options& options) {
  return {options.entries("treatments").size(), options.count("block-size"), options.count("reps"),
          options.flag("resolvable")};
}

bool is_uneven(const Options& options) { return options.has("block-sizes") || options.has("replications"); }

void require_even_groups(const Options& options) {
  const auto [treatments, size, reps, resolvable] = asked_size(options);
  const int in_group = options.count("group-reps");
  if (resolvable || is_uneven(options)) {
    throw Error(
        say("Groups of several replicates need blocks of one size that are not in single replicates. Drop "
            "one or the other."));
  }
  if (in_group >= reps || reps % in_group != 0 || treatments * in_group % size != 0) {
    throw Error(
        say("Groups of {in_group, plural, one {# replicate} other {# replicates}} do not fit: there must be two or "
            "more groups in the {reps} replicates, each a whole number of blocks of {size}. Change the number of "
            "replicates in a group.",
            in_group, reps, size));
  }
}

BlockLayout blocks_layout(const Options& options) {
  if (options.has("group-reps")) require_even_groups(options);
  const auto [treatments, size, reps, resolvable] = asked_size(options);
  if (!is_uneven(options)) return block_layout(treatments, size, reps, resolvable);
  if (resolvable)
    throw Error(say("Listed block sizes or replications cannot be grouped in replicates. Drop one or the other."));
  std::vector<int> replications = listed_replications(options);
  std::vector<int> sizes = listed_counts(options, "block-sizes");
  const int room = std::accumulate(sizes.begin(), sizes.end(), 0);
  if (replications.empty()) replications = even_shares(room, treatments);
  const int plots = std::accumulate(replications.begin(), replications.end(), 0);
  if (plots < treatments)
    throw Error(
        say("The blocks hold {runs, plural, one {# run} other {# runs}}, too few for {treatments} treatments. List "
            "more blocks.",
            room, treatments));
  if (sizes.empty()) return block_layout(replications, even_shares(plots, (plots + size - 1) / size));
  if (room != plots)
    throw Error(
        say("The blocks hold {runs} runs, and the replications add up to {total}. Make them agree.", room, plots));
  return block_layout(replications, sizes);
}

/// The same blocks, gathered in groups that each hold several complete replicates.
Plan plan_in_groups(const Options& options, const BlockLayout& layout, const Allocation& allocation, Random& random) {
  const auto [treatments, size, reps, resolvable] = asked_size(options);
  const int in_group = options.count("group-reps");
  const int groups = reps / in_group;
  Blocks blocks = blocks_of(layout.groupings[0], allocation);
  if (!order_in_groups(blocks, treatments, groups, random)) {
    throw Error(
        say("No way was found to gather these blocks in groups of {in_group, plural, one {# replicate} other {# "
            "replicates}}. Try larger groups or another seed, or group the blocks in single replicates.",
            in_group));
  }
  Allocation ordered;
  for (const std::vector<int>& block : blocks) ordered.insert(ordered.end(), block.begin(), block.end());
  Plan plan = block_plan(options.entries("treatments"), layout, ordered);
  plan.runs.columns.insert(plan.runs.columns.begin(),
                           numbered("rep", all_combinations({groups, treatments * in_group})[0]));
  plan.model.blocks = "rep/block";
  plan.facts.insert(
      plan.facts.begin() + 1,
      {say("Groups"),
       say("{groups}, in the column rep, with every treatment {times, plural, one {# time} other {# times}} in each",
           groups, in_group)});
  return plan;
}

Plan finish_blocks(const Options& options, const BlockLayout& layout, const Allocation& allocation, Random& random) {
  Plan plan = options.has("group-reps") ? plan_in_groups(options, layout, allocation, random)
                                        : block_plan(options.entries("treatments"), layout, allocation);
  if (!is_uneven(options)) note_imbalance(asked_size(options), blocks_of(layout.groupings[0], allocation), plan);
  return randomize(plan, random);
}

BlockLayout rows_and_columns_layout(const Options& options) {
  const int treatments = options.entries("treatments").size();
  const int columns = options.count("columns");
  if (columns >= treatments) {
    throw Error(
        say("{treatments} treatments in {columns} columns make a single row. Use fewer columns, or randomized blocks.",
            treatments, columns));
  }
  return row_column_layout(treatments, columns, options.count("reps"));
}

Plan finish_rows_and_columns(const Options& options, const BlockLayout& layout, const Allocation& allocation,
                             Random& random) {
  Plan plan = block_plan(options.entries("treatments"), layout, allocation);
  const int columns = options.count("columns");
  const int rows = layout.groupings[0].classes / layout.replicates.classes;
  const int left_over = layout.treatments() % columns;
  plan.facts.insert(
      plan.facts.begin(),
      {say("Each replicate"),
       left_over ? say("{rows} rows by {columns} columns, with {left} in the last row", rows, columns, left_over)
                 : say("{rows} rows by {columns} columns", rows, columns)});
  return randomize(plan, random);
}

std::vector<std::string> check_names(const Options& options) {
  std::vector<std::string> checks;
  if (const std::optional<double> count = parse_number(options.text("checks"))) {
    if (*count < 0 || *count > 100 || *count != std::floor(*count))
      throw Error(say("Give the checks as a whole number from 0 to 100, or by their names."));
    // Not prose: these are cells of the run sheet.
    for (int check = 1; check <= *count; ++check) checks.push_back(text("check ", check));
    return checks;
  }
  for (const std::string& name : split(options.text("checks"), ',')) {
    if (!trim(name).empty() && !has(checks, trim(name))) checks.emplace_back(trim(name));
  }
  return checks;
}

/// The checks, and then the entries. A pasted list of entries often holds the checks too.
PlanFactor checks_and_entries(const Options& options) {
  PlanFactor entries = options.entries("treatments");
  const std::vector<std::string> checks = check_names(options);
  std::erase_if(entries.levels, [&](const std::string& entry) { return has(checks, entry); });
  entries.levels.insert(entries.levels.begin(), checks.begin(), checks.end());
  return entries;
}

BlockLayout augmented_layout(const Options& options) {
  std::vector<int> replications(checks_and_entries(options).size(), 1);
  const int checks = static_cast<int>(check_names(options).size());
  const int blocks = options.count("blocks");
  const int twice = options.count("twice");
  const int entries = static_cast<int>(replications.size()) - checks;
  if (twice > entries)
    throw Error(say("There are only {entries} entries to sow twice. Give that many or fewer.", entries));
  if (blocks > entries + twice)
    throw Error(say("{entries} entries cannot fill {blocks} blocks. Use fewer blocks.", entries, blocks));
  if (checks == 0 && twice < blocks - 1) {
    throw Error(
        say("Nothing links the {blocks} blocks. Add a check, or sow at least {least, plural, one {# entry} other {# "
            "entries}} twice.",
            blocks, blocks - 1));
  }
  std::fill_n(replications.begin(), checks, blocks);
  std::fill_n(replications.begin() + checks, twice, 2);
  const int plots = checks * blocks + entries + twice;
  limits::require(limits::plan_runs, plots, say("Use fewer checks or blocks."));
  return block_layout(replications, even_shares(plots, blocks));
}

Message entries_text(int once, int twice, int checks) {
  if (checks == 0)
    return twice ? say("{once} sown once and {twice} twice", once, twice) : say("{once} sown once", once);
  return twice ? say("{once} sown once and {twice} twice, with {checks, plural, one {# check} other {# checks}} in "
                     "every block",
                     once, twice, checks)
               : say("{once} sown once, with {checks, plural, one {# check} other {# checks}} in every block", once,
                     checks);
}

Plan finish_augmented(const Options& options, const BlockLayout& layout, const Allocation& allocation, Random& random) {
  const PlanFactor treatment = checks_and_entries(options);
  const int checks = static_cast<int>(check_names(options).size());
  const int twice = options.count("twice");
  Plan plan = randomize(block_plan(treatment, layout, allocation), random);
  plan.name = twice > 0 ? say("Partially replicated trial") : say("Augmented blocks");
  plan.facts.insert(plan.facts.begin(),
                    {say("Entries"), entries_text(treatment.size() - checks - twice, twice, checks)});
  const int error_df = layout.plots() - layout.groupings[0].classes - treatment.size() + 1;
  if (error_df < 10) {
    plan.notes.push_back(
        say("The error has only {df} df. More checks, blocks or entries sown twice would give it the 10 that are "
            "usually advised.",
            error_df));
  }
  return plan;
}

std::optional<Plan> best_partially_balanced(const PlanFactor& treatment, const BlockSize& size) {
  const BlockLayout layout = block_layout(size.treatments, size.size, size.reps, false);
  std::optional<Plan> best;
  double efficiency = 0;
  for (const Allocation& design : classical_designs(size)) {
    const std::optional<BlockProperties> properties = properties_of(layout, design);
    if (!properties || !properties->associate_classes || properties->efficiency < efficiency + 1e-9) continue;
    efficiency = properties->efficiency;
    best = block_plan(treatment, layout, design);
  }
  return best;
}

Plan partially_balanced(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const BlockSize size{treatment.size(), options.count("block-size"), options.count("reps")};
  if (const std::optional<Plan> plan = best_partially_balanced(treatment, size)) return randomize(*plan, random);
  std::vector<std::string> possible;
  for (int reps = 2; reps <= 12; ++reps) {
    if (best_partially_balanced(treatment, {size.treatments, size.size, reps})) possible.push_back(text(reps));
  }
  throw Error(
      sentences({say("No partially balanced plan is known here for {treatments} treatments in blocks of {size} with "
                     "{reps, plural, one {# replicate} other {# replicates}}.",
                     size.treatments, size.size, size.reps),
                 possible.empty() ? Message() : say("There are some with {counts} replicates.", and_list(possible, 12)),
                 say("Incomplete blocks take any size.")}));
}

}  // namespace

Family blocks_family() {
  return searched_blocks_family(
      {"blocks",
       say("Incomplete blocks"),
       FamilyGroup::treatments,
       say("A block has no room for every treatment. Gives a balanced plan or a lattice where "
           "there is one, and otherwise the most efficient found."),
       {many_treatments("7"),
        block_size_option("3"),
        reps_option("3"),
        {"resolvable", OptionKind::flag, say("Group the blocks in replicates"),
         say("Each group holds every treatment once, as in lattice and alpha designs."), "false"},
        {.name = "group-reps",
         .kind = OptionKind::count,
         .label = say("Replicates in a group"),
         .help = say("Where single replicates do not fill whole blocks, gathers the blocks in groups of so many."),
         .least = 2,
         .rare = true,
         .after_search = true},
        {.name = "block-sizes",
         .kind = OptionKind::text,
         .label = say("Size of each block"),
         .help = say("For blocks that differ: 4,4,3,5. It sets the number of runs."),
         .rare = true},
        replications_option()}},
      blocks_layout, finish_blocks);
}

Family row_column_family() {
  return searched_blocks_family(
      {"row-column",
       say("Rows and columns"),
       FamilyGroup::field_trials,
       say("Each replicate is a rectangle of plots, and trends both along and across it are removed."),
       {many_treatments("20"),
        {"columns", OptionKind::count, say("Columns"), say("Plots across each replicate."), "5", 2},
        {"reps", OptionKind::count, say("Replicates"), say("Each holds every treatment once."), "3", 2}}},
      rows_and_columns_layout, finish_rows_and_columns);
}

Family augmented_family() {
  PlanOption entries = many_treatments("40");
  entries.label = say("Entries");
  return searched_blocks_family(
      {"augmented",
       say("Augmented or partly replicated"),
       FamilyGroup::field_trials,
       say("There is seed for only one plot of most entries. Checks in every block, or some entries sown twice, link "
           "the "
           "blocks."),
       {entries,
        {"checks", OptionKind::text, say("Checks"),
         say("How many, or their names with commas between. Each is in every block."), "4"},
        {"blocks", OptionKind::count, say("Blocks"), say("How many."), "5", 2},
        {"twice", OptionKind::count, say("Entries sown twice"), say("This many from the top of the list."), "0", 0}}},
      augmented_layout, finish_augmented);
}

Family partially_balanced_family() {
  PlanOption treatments = many_treatments("8");
  treatments.most = 400;
  return {
      {"partially-balanced",
       say("Partially balanced blocks"),
       FamilyGroup::treatments,
       say("Group-divisible, triangular and lattice designs, whose pairs fall in a few classes with one standard error "
           "each."),
       {treatments, block_size_option("3"), reps_option("3")},
       true},
      partially_balanced};
}

}  // namespace runsheet
