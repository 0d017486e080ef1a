#include "runsheet/plan/factorial/fraction.hpp"

#include <algorithm>
#include <set>

#include "runsheet/algebra/words.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/numerals.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

enum class FractionCount { runs, block_size, whole_plots };

/// The exponent of a count that must be a power of the number of levels.
int fraction_exponent(int levels, int count, FractionCount what) {
  const int exponent = whole_logarithm(levels, count);
  if (exponent >= 0) return exponent;
  int below = 1;
  while (below * levels < count) below *= levels;
  const Message fault = what == FractionCount::runs ? say("A regular fraction at {levels} levels cannot have {count} "
                                                          "runs: the number must be a power of {levels}.",
                                                          levels, count)
                        : what == FractionCount::block_size
                            ? say("A regular fraction at {levels} levels cannot have {count} runs in a block: the "
                                  "number must be a power of {levels}.",
                                  levels, count)
                            : say("A regular fraction at {levels} levels cannot have {count} whole plots: the number "
                                  "must be a power of {levels}.",
                                  levels, count);
  const Message nearby = or_list(std::vector{below > 1 ? text(below) : "", text(below * levels)});
  const bool has_array = levels == 2 && count % 4 == 0 && what == FractionCount::runs;
  throw Error(sentences(
      {fault, has_array ? say("Use {numbers}, or a Plackett-Burman plan.", nearby) : say("Use {numbers}.", nearby)}));
}

/// A word of two letters is one interaction; a longer one, all among its letters; a letter, all with that factor.
void add_wanted_pairs(KeyWishes& wishes, const std::vector<WrittenWord>& words) {
  std::set<std::pair<int, int>> pairs(wishes.interactions.begin(), wishes.interactions.end());
  for (const WrittenWord& word : words) {
    const bool single = std::ranges::count(word.powers, 0) + 1 == wishes.factors;
    for (int a = 0; a < wishes.factors; ++a) {
      for (int b = a + 1; b < wishes.factors; ++b) {
        if (single ? word.powers[a] || word.powers[b] : word.powers[a] && word.powers[b]) pairs.emplace(a, b);
      }
    }
  }
  wishes.interactions.assign(pairs.begin(), pairs.end());
}

struct FractionRequest {
  int levels = 2;
  KeyWishes wishes;
  int resolution = 3;
  std::optional<int> block_size;  ///< As an exponent of the number of levels; so is the next.
  std::optional<int> whole_plots;
};

std::optional<DesignKey> fraction_of_size(const FractionRequest& request, int dimension) {
  KeyWishes wishes = request.wishes;
  const int q = request.levels;
  if (request.block_size) wishes.block_dimension = dimension - *request.block_size;
  if (const int hard = wishes.whole_plot_factors; hard > 0) {
    wishes.block_dimension = request.whole_plots.value_or(std::min(hard, dimension - 1));
    wishes.block_dimension =
        std::max(wishes.block_dimension, request.whole_plots ? 0 : dimension - (wishes.factors - hard));
    if (dimension - wishes.block_dimension > wishes.factors - hard) return {};
  }
  if (wishes.block_dimension < 0 || wishes.block_dimension >= dimension) return {};
  const VectorSpace space(q, dimension);
  if (wishes.factors + wishes.interactions.size() * (q - 1) > space.points().size()) return {};
  const auto falls_short = [&](int resolution) { return resolution != 0 && resolution < request.resolution; };
  if (q == 2 && falls_short(best_two_level_resolution(dimension, wishes.factors))) return {};
  if (wishes.factors > dimension && dimension + 1 < request.resolution) return {};
  std::optional<DesignKey> key = find_key(space, wishes);
  if (key && falls_short(key_resolution(*key))) return {};
  return key;
}

DesignKey searched_fraction(const FractionRequest& request, const Options& options) {
  const int q = request.levels;
  const int factors = request.wishes.factors;
  const int largest = std::min(factors, whole_logarithm(q, most_fraction_runs(q)));
  const int asked = options.has("runs") ? fraction_exponent(q, options.count("runs"), FractionCount::runs) : 0;
  if (asked > factors) {
    throw Error(
        say("The full factorial of {count, plural, one {# factor} other {# factors}} has only {runs} runs. Ask for "
            "that many, and add replicates.",
            factors, whole_power(q, factors)));
  }
  if (asked > largest)
    throw Error(say("Fractions at {levels} levels go up to {runs} runs. Ask for fewer.", q, most_fraction_runs(q)));
  if (asked > 0 && request.block_size > asked)
    throw Error(say("A block cannot be larger than the plan. Lower the block size."));
  for (int dimension = std::max(asked, 1); dimension <= largest; ++dimension) {
    const std::optional<DesignKey> key = fraction_of_size(request, dimension);
    if (!key) continue;
    if (asked == 0 || dimension == asked) return *key;
    throw Error(
        say("No regular fraction of {factors} factors in {runs} runs was found that does all that is asked. The "
            "smallest found has {smallest} runs.",
            factors, options.count("runs"), key->space.size()));
  }
  throw Error(
      say("No regular fraction of {factors} factors in up to {runs} runs was found that does all that is asked. Ask "
          "for less: a lower resolution, fewer interactions or other blocks.",
          factors, whole_power(q, largest)));
}

FractionRequest fraction_request(const Options& options, int levels, const std::vector<PlanFactor>& factors) {
  FractionRequest request{levels, {static_cast<int>(factors.size())}};
  add_wanted_pairs(request.wishes, option_words(options, "clear", factors));
  request.wishes.clear = !request.wishes.interactions.empty();
  add_wanted_pairs(request.wishes, option_words(options, "estimate", factors));
  if (options.has("resolution")) {
    request.resolution = options.count("resolution");
  } else if (!options.has("runs") && request.wishes.interactions.empty()) {
    request.resolution = 4;
  }
  return request;
}

DesignKey generated_fraction(const FractionRequest& request, const Options& options,
                             const std::vector<WrittenWord>& generators, const std::vector<PlanFactor>& factors) {
  if (!request.wishes.interactions.empty()) {
    throw Error(say("Generators already fix what is aliased. Clear either them or the interactions to keep."));
  }
  DesignKey key = key_from_generators(request.levels, generators, factor_names(factors));
  if (options.has("runs") && options.count("runs") != key.space.size()) {
    throw Error(
        say("These generators make {runs} runs of {factors} factors, not {asked}. Clear the number of runs, or change "
            "the generators.",
            key.space.size(), factors.size(), options.count("runs")));
  }
  const int resolution = key_resolution(key);
  if (options.has("resolution") && resolution != 0 && resolution < request.resolution) {
    throw Error(say("These generators give resolution {resolution}. Clear the resolution, or change them.",
                    roman_numeral(resolution)));
  }
  if (!request.block_size) return key;
  if (request.block_size > key.space.dimension())
    throw Error(say("A block cannot be larger than the plan. Lower the block size."));
  return blocked_best(key, key.space.dimension() - *request.block_size);
}

void describe_fraction_blocks(Plan& plan, const DesignKey& key, int hard) {
  const std::vector<std::string> names = factor_names(plan.factors);
  const int factors = static_cast<int>(names.size());
  std::vector<std::string> main_effects;
  std::vector<std::string> interactions;
  for (int a = 0; a < factors; ++a) {
    if (a >= hard && key.columns[a] < key.blocks()) main_effects.push_back(names[a]);
    for (int b = std::max(a + 1, hard); b < factors; ++b) {
      for (int power = 1; power < key.space.order(); ++power) {
        const int column = key.space.add(key.columns[a], key.space.scale(power, key.columns[b]));
        if (column == 0 || column >= key.blocks()) continue;
        std::vector<int> powers(factors);
        powers[a] = 1;
        powers[b] = power;
        interactions.push_back(powers_text(powers, names));
      }
    }
  }
  const int size = key.space.size() / key.blocks();
  plan.name = hard > 0 ? say("{fraction}, in {count} whole plots of {size}", plan.name, key.blocks(), size)
                       : say("{fraction}, in {count} blocks of {size}", plan.name, key.blocks(), size);
  plan.facts.push_back({hard > 0 ? say("Sub-plot interactions confounded with whole plots")
                                 : say("Two-factor interactions confounded with blocks"),
                        interactions.empty() ? say("none") : and_list(interactions, 20), interactions.size()});
  if (main_effects.empty()) return;
  plan.notes.push_back(say(
      "Blocks confound the main effect of {factors}. Use larger blocks or other words, unless that is what you want.",
      and_list(main_effects)));
}

void lay_out_fraction(Plan& plan, const DesignKey& key, const KeyWishes& wishes, int replicates) {
  describe_fraction(plan, key, wishes);
  if (key.blocks() > 1) describe_fraction_blocks(plan, key, wishes.whole_plot_factors);
  const std::vector<int> blocks = all_combinations({key.space.size() / key.blocks(), key.blocks()})[1];
  all_combinations({replicates, key.space.size()});  // Refuses too many runs.
  lay_out_blocks(plan, key_levels(key), std::vector(replicates, blocks),
                 wishes.whole_plot_factors ? "whole_plot" : "block");
}

Plan regular_fraction(const Options& options, Random& random) {
  const int levels = options.count("levels");
  Plan plan{.factors = factors_at_levels(options, "factors", levels)};
  FractionRequest request = fraction_request(options, levels, plan.factors);
  const std::vector<WrittenWord> generators = option_words(options, "generators", plan.factors);
  const std::vector<WrittenWord> confound = option_words(options, "confound", plan.factors);
  if (options.has("block-size") && confound.empty()) {
    request.block_size = fraction_exponent(levels, options.count("block-size"), FractionCount::block_size);
  }
  DesignKey key = generators.empty() ? searched_fraction(request, options)
                                     : generated_fraction(request, options, generators, plan.factors);
  if (!confound.empty()) {
    key = blocked_by_words(key, confound);
    const int size = key.space.size() / key.blocks();
    if (size == 1) throw Error(say("Confound: these words leave one run in each block. Remove one."));
    if (options.has("block-size") && size != options.count("block-size")) {
      throw Error(say("Confound: these words make blocks of {size}. Clear the block size, or change the words.", size));
    }
  }
  lay_out_fraction(plan, key, request.wishes, options.count("reps"));
  mix_replicates(plan, options);
  add_centre_runs(plan, options);
  if (levels > 2 && key.space.size() > 27) {
    plan.notes.push_back(say("If the factors are quantities, a composite or an optimal plan maps them in fewer runs."));
  }
  return randomize(plan, random);
}

Plan split_plot_fraction(const Options& options, Random& random) {
  Plan plan{.factors = factors_at_levels(options, "whole", 2)};
  const int hard = static_cast<int>(plan.factors.size());
  for (const PlanFactor& factor : factors_at_levels(options, "sub", 2, hard)) plan.factors.push_back(factor);
  FractionRequest request = fraction_request(options, 2, plan.factors);
  request.wishes.whole_plot_factors = hard;
  if (options.has("whole-plots"))
    request.whole_plots = fraction_exponent(2, options.count("whole-plots"), FractionCount::whole_plots);
  const DesignKey key = searched_fraction(request, options);
  lay_out_fraction(plan, key, request.wishes, options.count("reps"));
  plan.name = say("Split-plot {fraction}", plan.name);
  if (options.count("reps") == 1 && key.block_dimension <= hard) {
    plan.notes.push_back(
        say("No whole-plot treatment is repeated, so the hard factors have no error of their own to be tested against. "
            "More whole plots, or a second replicate, would give one."));
  }
  return randomize(plan, random);
}

/// Every two-factor interaction where the analysis can name them all; otherwise one for each contrast left.
std::string fraction_formula(const std::vector<PlanFactor>& factors, const DesignKey& key, const KeyWishes& wishes) {
  const int resolution = key_resolution(key);
  const bool two_level = key.space.order() == 2;
  std::string formula = main_effects_formula(factors);
  const auto add = [&](int a, int b) {
    formula = sum_of({formula, interaction_of(formula_names({factors[a].name, factors[b].name}))});
  };
  if (resolution == 0 && factors.size() <= 4) return crossed_formula(factors);
  const bool all_apart = resolution == 0 || resolution >= 5;
  if (all_apart ? factors.size() <= 24
                : two_level && factors.size() <= 16 && (wishes.clear || wishes.interactions.empty())) {
    return up_to_order(formula, 2);
  }
  for (const auto& [a, b] : wishes.interactions) add(a, b);
  if (!two_level || !wishes.interactions.empty() || key.space.size() > 128) return formula;
  for (const AliasString& string : alias_strings(find_defining_relation(key_levels(key)), 0, 1)) {
    if (string.words[0].length() == 2) add(string.words[0].factors[0], string.words[0].factors[1]);
  }
  return formula;
}

std::vector<PlanOption> with_fraction_options(std::vector<PlanOption> options) {
  const std::vector<PlanOption> shared{
      {"reps", OptionKind::count, say("Replicates"), say("Each repeats the whole fraction."), "1"},
      {.name = "clear",
       .kind = OptionKind::text,
       .label = say("Keep clear"),
       .help = say(
           "Interactions to keep apart from all other two-factor ones: AB; ABC for all among these; A for all with A."),
       .rare = true},
      {.name = "estimate",
       .kind = OptionKind::text,
       .label = say("Estimate"),
       .help = say(
           "Interactions to estimate when all others are taken as zero (a compromise plan). Written in the same way."),
       .rare = true}};
  options.insert(options.end(), shared.begin(), shared.end());
  return options;
}

const PlanOption fraction_runs_option{
    "runs", OptionKind::count, say("Runs"), say("Leave it empty for the fewest that reach the resolution."), "", 2,
    6561};
const PlanOption fraction_resolution_option{"resolution",
                                            OptionKind::count,
                                            say("Resolution"),
                                            say("At least this. With 4, main effects are clear of interactions."),
                                            "",
                                            3,
                                            13};

}  // namespace

void describe_fraction(Plan& plan, const DesignKey& key, const KeyWishes& wishes) {
  const std::vector<std::string> names = factor_names(plan.factors);
  const int q = key.space.order();
  const int factors = static_cast<int>(names.size());
  const int resolution = key_resolution(key);
  plan.model.treatments = fraction_formula(plan.factors, key, wishes);
  if (resolution == 0) {
    plan.name = say("{sizes} factorial", text(q, raised(factors)));
    return;
  }
  plan.name = say("{sizes} fraction of resolution {resolution}",
                  text(q, raised(factors), "⁻", raised(factors - key.space.dimension())), roman_numeral(resolution));
  plan.facts.push_back({say("Resolution"), verbatim(roman_numeral(resolution)), resolution, "resolution"});

  const std::vector<std::vector<int>> words = key_generators(key);
  std::vector<std::string> generators;
  for (std::vector<int> word : words) {
    int added = factors - 1;
    while (word[added] == 0) --added;
    int parity = 0;
    for (int f = 0; f < factors; ++f) parity += word[f] * (1 + key.offsets[f]);
    word[added] = 0;
    generators.push_back(text(names[added], " = ", q == 2 && parity % 2 ? "-" : "", powers_text(word, names)));
  }
  plan.facts.push_back({say("Generators"), verbatim(join(generators, ", ")), {}, "generators"});
  if (q > 2 && words.size() <= 4) {
    std::vector<std::string> relation;
    for (const auto& word : generalized_interactions(key.space.field(), words))
      relation.push_back(powers_text(word, names));
    plan.facts.push_back({say("Defining relation"), verbatim("I = " + join(relation, " = "))});
  }
  if (q == 4) plan.notes.push_back(say("At four levels a power is an element of GF(4), not a number modulo 4."));
  if (resolution == 2) plan.notes.push_back(say("Two main effects share one contrast, and cannot be told apart."));
  if (resolution == 3) plan.notes.push_back(say("Some main effects are aliased with two-factor interactions."));
}

ResolutionTable resolution_table(int most_factors, int most_runs) {
  ResolutionTable table;
  for (int factors = 2; factors <= std::min(most_factors, 255); ++factors) table.factors.push_back(factors);
  for (int dimension = 2; 1 << dimension <= std::min(most_runs, most_fraction_runs(2)); ++dimension) {
    table.runs.push_back(1 << dimension);
    std::vector<int>& row = table.resolutions.emplace_back();
    for (const int factors : table.factors) {
      row.push_back(factors < dimension || factors >= 1 << dimension ? -1
                                                                     : best_two_level_resolution(dimension, factors));
    }
  }
  return table;
}

Family fraction_family() {
  std::vector<PlanOption> options = with_fraction_options(
      {{"factors", OptionKind::factor_list, say("Factors"), say("How many, or their names and levels."), "5", 2, 255},
       fraction_runs_option,
       fraction_resolution_option,
       {"block-size", OptionKind::count, say("Block size"), say("Leave it empty for no blocks."), "", 2},
       centre_option()});
  options.insert(options.end(), {{.name = "levels",
                                  .label = say("Levels"),
                                  .help = say("Of every factor."),
                                  .initial = "2",
                                  .least = 2,
                                  .most = 5,
                                  .rare = true},
                                 {.name = "generators",
                                  .kind = OptionKind::text,
                                  .label = say("Generators"),
                                  .help = say("Your own, such as D=AB, E=-AC; or defining words, such as I=ABCD."),
                                  .rare = true},
                                 {.name = "confound",
                                  .kind = OptionKind::text,
                                  .label = say("Confound"),
                                  .help = say("Your own words for the blocks, such as ABC, CDE."),
                                  .rare = true},
                                 unblocked_option()});
  return {{"fraction", say("Fractional factorial"), FamilyGroup::screening,
           say("A half, a quarter or less of all combinations, at the price of aliasing some effects with others."),
           options},
          regular_fraction};
}

Family split_plot_fraction_family() {
  return {{"split-plot-fraction", say("Split-plot fraction"), FamilyGroup::screening,
           say("A two-level fraction in which some factors are hard to change, and stay fixed for several runs."),
           with_fraction_options({{"whole", OptionKind::factor_list, say("Hard to change"),
                                   say("How many factors, or their names and levels."), "3", 1, 63},
                                  {"sub", OptionKind::factor_list, say("Easy to change"),
                                   say("How many factors, or their names and levels."), "3", 1, 127},
                                  fraction_runs_option,
                                  {"whole-plots", OptionKind::count, say("Whole plots"),
                                   say("How often the hard factors are set."), "", 2, 2048},
                                  fraction_resolution_option})},
          split_plot_fraction};
}

}  // namespace runsheet
