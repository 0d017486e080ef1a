#include <algorithm>
#include <array>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/numerals.hpp"
#include "runsheet/plan/factorial/arrays.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

constexpr int most_array_runs = 512;

void lay_out_array(Plan& plan, const ArrayColumns& levels, int replicates) {
  all_combinations({replicates, static_cast<int>(levels[0].size())});  // Refuses too many runs.
  lay_out_blocks(plan, levels, std::vector(replicates, std::vector<int>(levels[0].size())));
  plan.model.treatments = main_effects_formula(plan.factors);
}

Plan plackett_burman(const Options& options, Random& random) {
  Plan plan{.factors = factors_at_levels(options, "factors", 2)};
  const int factors = static_cast<int>(plan.factors.size());
  const int fewest = factors / 4 * 4 + 4;
  const int runs = options.has("runs") ? options.count("runs") : fewest;
  if (runs % 4 != 0 || runs < fewest) {
    throw Error(
        say("A Plackett-Burman plan has a multiple of 4 runs, and more runs than factors. For {factors} factors use "
            "{runs}.",
            factors, std::max(fewest, (runs + 3) / 4 * 4)));
  }
  ArrayColumns levels = *main_effect_array(std::vector(factors, 2), runs, false);
  plan.name = say("Plackett-Burman plan of {runs} runs", runs);
  if (options.flag("mirror")) {
    plan.name = say("{plan}, with its mirror image", plan.name);
    for (std::vector<int>& column : levels) {
      for (int run = 0; run < runs; ++run) column.push_back(1 - column[run]);
    }
    plan.notes.push_back(say("With the mirror image, no two-factor interaction biases a main effect."));
  } else {
    plan.notes.push_back(
        say("Two-factor interactions can bias the main effects: see the alias matrix. Adding the mirror image, now or "
            "as a second stage, removes that bias."));
  }
  lay_out_array(plan, levels, options.count("reps"));
  add_centre_runs(plan, options);
  return randomize(plan, random);
}

/// Adds the runs with every factor's levels reversed. A three-level factor that is folded from four levels exchanges
/// its middle with its ends instead, which clears its curvature (Daniel, 1976, section 13.4).
void add_mixed_mirror(ArrayColumns& levels, const std::vector<int>& sizes) {
  const auto runs = static_cast<int>(levels[0].size());
  std::vector<int> unfolded = sizes;
  if (runs % 3 != 0) std::ranges::replace(unfolded, 3, 4);
  if (std::optional<ArrayColumns> wider = main_effect_array(unfolded, runs, false)) {
    levels = std::move(*wider);
  } else {
    unfolded = sizes;
  }
  constexpr std::array folded{0, 1, 2, 1};
  for (std::size_t factor = 0; factor < sizes.size(); ++factor) {
    std::vector<int>& column = levels[factor];
    const bool folds = unfolded[factor] != sizes[factor];
    for (int run = 0; run < runs; ++run) {
      column.push_back(folds ? folded[column[run] ^ 1] : sizes[factor] - 1 - column[run]);
      if (folds) column[run] = folded[column[run]];
    }
  }
}

/// Margolin's bound, for factors at two and three levels.
void note_resolution_four(Plan& plan, const std::vector<int>& sizes) {
  const auto two = std::ranges::count(sizes, 2);
  const auto three = std::ranges::count(sizes, 3);
  if (three == 0 || two + three < sizes.size() || sizes.size() < 3) return;
  plan.notes.push_back(say("To clear every main effect of two-factor interactions takes at least {runs} runs.",
                           3 * (two + 2 * three - 1)));
}

Plan orthogonal_array(const Options& options, Random& random) {
  Plan plan{.factors = options.factors("levels")};
  const std::vector<int> sizes = level_counts(plan.factors);
  const auto smallest = [&](int from, bool collapse) {
    for (int runs = from; runs <= most_array_runs; ++runs) {
      if (main_effect_array(sizes, runs, collapse)) return runs;
    }
    return 0;
  };
  const int collapsed = smallest(2, true);
  if (collapsed == 0) {
    throw Error(
        say("No orthogonal array of up to {most} runs was found for these factors. Use fewer factors or levels.",
            most_array_runs));
  }
  // Equal replication is worth up to twice the runs.
  const int equal = smallest(collapsed, false);
  const int runs = options.has("runs")                   ? options.count("runs")
                   : equal > 0 && equal <= 2 * collapsed ? equal
                                                         : collapsed;
  std::optional<ArrayColumns> levels = main_effect_array(sizes, runs, false);
  if (!levels) {
    levels = main_effect_array(sizes, runs, true);
    plan.notes.push_back(say("Some levels are run more often than others. The main effects are still orthogonal."));
  }
  if (!levels) {
    throw Error(sentences(
        {say("No orthogonal array of {runs} runs was found for these factors.", runs),
         equal > collapsed
             ? say("The smallest found has {fewest}, or {equal} with all levels run equally often.", collapsed, equal)
             : say("The smallest found has {fewest}.", collapsed)}));
  }
  if (collapsed < runs && !options.has("runs")) {
    plan.notes.push_back(
        say("There is also a plan of {runs} runs, in which some levels are run more often than others.", collapsed));
  }
  std::map<int, int> counts;
  for (const int size : sizes) ++counts[size];
  std::vector<std::string> parts;
  for (const auto& [size, count] : counts) parts.push_back(count > 1 ? text(size, raised(count)) : text(size));
  plan.name = say("Orthogonal array L{runs} ({sizes})", runs, join(parts, " × "));
  plan.notes.push_back(
      say("It estimates main effects only. Interactions, if there are any, bias them: see the alias matrix."));
  if (options.flag("mirror")) {
    plan.name = say("{plan}, with its mirror image", plan.name);
    add_mixed_mirror(*levels, sizes);
    note_resolution_four(plan, sizes);
  }
  lay_out_array(plan, *levels, options.count("reps"));
  return randomize(plan, random);
}

/// Jones and Nachtsheim (2011, 2013), on a conference matrix as Xiao, Lin and Bai (2012) build it.
Plan definitive_screening(const Options& options, Random& random) {
  Plan plan{.factors = factors_at_levels(options, "factors", 2)};
  const int factors = static_cast<int>(plan.factors.size());
  int order = std::max(factors + options.count("extra") / 2, 6);
  while (!conference_matrix(order)) ++order;
  const ArrayColumns matrix = *conference_matrix(order);
  const bool all_numeric =
      std::ranges::none_of(plan.factors, [](const PlanFactor& f) { return middle_level(f).empty(); });
  ArrayColumns levels;
  for (int i = 0; i < factors; ++i) {
    PlanFactor& factor = plan.factors[i];
    const std::string middle = middle_level(factor);
    if (!middle.empty()) {
      factor.levels.insert(factor.levels.begin() + 1, middle);
      plan.model.numeric.push_back(factor.name);
    }
    std::vector<int> signs = matrix[i];
    signs.push_back(0);
    std::vector<int>& column = levels.emplace_back();
    for (const int sign : signs) {
      // A factor with no middle takes both of its levels in a pair of runs that would have had it there.
      const int level = middle.empty() ? sign >= 0 : sign + 1;
      column.insert(column.end(), {level, factor.size() - 1 - level});
    }
    if (all_numeric) column.pop_back();
  }
  if (plan.model.numeric.empty()) {
    throw Error(say(
        "A definitive screening design needs factors with numbers for levels. Use a Plackett-Burman plan instead."));
  }
  plan.name = say("Definitive screening design of {runs} runs", levels[0].size());
  plan.notes.push_back(
      say("No two-factor interaction or curvature biases a main effect. Fit the main effects first, and then add "
          "squares and interactions of the factors that matter."));
  lay_out_array(plan, levels, 1);
  return randomize(plan, random);
}

const PlanOption array_replicates_option{"reps", OptionKind::count, say("Replicates"),
                                         say("Each is a block with every run once."), "1"};

}  // namespace

Family plackett_burman_family() {
  return {
      {"plackett-burman",
       say("Plackett-Burman"),
       FamilyGroup::screening,
       say("The main effects of many two-level factors, in a multiple of 4 runs."),
       {{"factors", OptionKind::factor_list, say("Factors"), say("How many, or their names and levels."), "11", 2, 99},
        {"runs", OptionKind::count, say("Runs"), say("A multiple of 4. Leave it empty for the fewest."), "", 4, 100},
        {"mirror", OptionKind::flag, say("Add the mirror image"),
         say("Twice the runs, for main effects clear of interactions."), "false"},
        centre_option(),
        array_replicates_option}},
      plackett_burman};
}

Family orthogonal_array_family() {
  return {{"array",
           say("Orthogonal array"),
           FamilyGroup::screening,
           say("The main effects of factors with mixed numbers of levels: L9, L12, L16, L18, L27, L36 and their kin."),
           {{"levels", OptionKind::factors, say("Factors"), say("Their numbers of levels, or names and levels."),
             "2,3,3,3,3", 2, 99},
            {"runs", OptionKind::count, say("Runs"), say("Leave it empty for a small plan."), "", 4, most_array_runs},
            {"mirror", OptionKind::flag, say("Add the mirror image"), say("Twice the runs, for shorter alias strings."),
             "false"},
            array_replicates_option}},
          orthogonal_array};
}

Family definitive_screening_family() {
  return {{"definitive",
           say("Definitive screening"),
           FamilyGroup::screening,
           say("Numeric factors at three levels in about twice as many runs as factors, with a check on curvature."),
           {{"factors", OptionKind::factor_list, say("Factors"),
             say("How many, or their names and low and high levels."), "6", 3, 50},
            {"extra", OptionKind::count, say("Extra runs"), say("Four or more make real effects much easier to find."),
             "0", 0, 48}}},
          definitive_screening};
}

}  // namespace runsheet
