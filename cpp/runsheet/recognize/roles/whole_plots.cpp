// A factorial in complete blocks, a split plot, strips and repeated measures can all be the same table.
#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/roles/field.hpp"
#include "runsheet/recognize/roles/layout.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_offered_factors = 4;
/// Of the logarithm of the odds against runs falling together by chance.
constexpr double beyond_chance = 6;

/// The sets of factors that each have plots of their own within the blocks, the smallest first.
using PlotSizes = std::vector<ColumnSet>;

struct Ground {
  const Layout& layout;
  ColumnSet blocks = 0;
  Message block_name;
  Traits factors;  ///< Those that vary within the blocks.

  Traits named(ColumnSet columns) const {
    Traits traits = factors;
    std::erase_if(traits, [&](const Trait* factor) { return !(factor->bit & columns); });
    return traits;
  }

  /// The logarithm of the number of ways to divide the blocks into such plots, of which only a few look like any.
  double surprise(ColumnSet applied, double ways_to_tile) const {
    const TableSurvey& survey = layout.survey;
    const double count = survey.count(blocks);
    const double plots = survey.count(blocks | applied) / count;
    const double runs = survey.count(blocks | set_of(factors)) / count;
    return count * (std::lgamma(runs + 1) - plots * std::lgamma(runs / plots + 1) - std::lgamma(plots + 1) -
                    std::log(ways_to_tile));
  }
};

/// True when the levels come in one order in each class, as they do in a table that was merely sorted.
bool keep_one_order(const TableSurvey& survey, ColumnSet classes, ColumnSet levels) {
  const std::shared_ptr<const Partition> outer = survey.partition(classes);
  const std::shared_ptr<const Partition> inner = survey.partition(levels);
  std::vector<int> last(outer->classes, -1);
  for (int run = 0; run < survey.runs(); ++run) {
    if (std::exchange(last[outer->of[run]], inner->of[run]) > inner->of[run]) return false;
  }
  return true;
}

/// Strips that are written line by line give the other factors one order in all the whole plots of a block, and another
/// in the next block.
bool run_across(const Ground& ground, ColumnSet applied) {
  const TableSurvey& survey = ground.layout.survey;
  const std::shared_ptr<const Partition> plots = survey.partition(ground.blocks | applied);
  const std::shared_ptr<const Partition> rest = survey.partition(set_of(ground.factors) & ~applied);
  std::vector<int> places(survey.runs());
  for (int run = 1; run < survey.runs(); ++run)
    places[run] = plots->of[run] == plots->of[run - 1] ? places[run - 1] + 1 : 0;
  const Partition within = partition_by(places);
  const double by_chance = (plots->classes - survey.count(ground.blocks)) * std::lgamma(rest->classes + 1);
  return by_chance >= beyond_chance && !is_nested(within, *rest) &&
         is_nested(cross(within, *survey.partition(ground.blocks)), *rest);
}

/// Runs that follow one another at the same levels, in an order that was drawn and not sorted.
PlotSizes seen_in_order(const Ground& ground) {
  const TableSurvey& survey = ground.layout.survey;
  Traits slowest = ground.factors;
  std::ranges::stable_sort(
      slowest, {}, [&](const Trait* factor) { return survey.combinations(ground.blocks | factor->bit).stretches; });
  PlotSizes sizes;
  ColumnSet applied = 0;
  ColumnSet above = ground.blocks;
  const ColumnSet all = set_of(slowest);
  for (const Trait* factor : slowest) {
    applied |= factor->bit;
    const ColumnSet plots = ground.blocks | applied;
    if (applied == all || !survey.repeats(plots)) break;
    if (!survey.stands_together(plots)) continue;
    // With no blocks there is no second order to compare with, so the order within the plots must vary.
    const bool is_drawn = ground.blocks ? !keep_one_order(survey, above, applied & ~above)
                                        : survey.count(plots) >= 8 && !keep_one_order(survey, plots, all & ~applied);
    if (!is_drawn || ground.surprise(applied, 1) < beyond_chance) continue;
    if (!ground.blocks) sizes.clear();
    sizes.push_back(applied);
    above = plots;
  }
  if (sizes.size() == 1 && ground.blocks && run_across(ground, sizes[0])) sizes.push_back(all & ~sizes[0]);
  return sizes;
}

PlotSizes seen_in_field(const Ground& ground) {
  PlotSizes sizes;
  const std::size_t count = ground.factors.size();
  for (unsigned subset = 1; subset + 1 < 1U << count && count <= most_offered_factors && ground.blocks; ++subset) {
    ColumnSet applied = 0;
    for (std::size_t at = 0; at < count; ++at) applied |= subset >> at & 1 ? ground.factors[at]->bit : 0;
    if (ground.surprise(applied, 2) >= beyond_chance && lie_compactly(ground.layout.survey, ground.blocks | applied))
      sizes.push_back(applied);
  }
  return sizes;
}

struct Offers {
  std::vector<LayoutChoice> choices;
  std::vector<PlotSizes> sizes;
  Traits times;  ///< Where they are likelier than not to be those of repeated measures.

  /// The offer with these sizes of plot, which is added unless there is one.
  LayoutChoice& offer(PlotSizes plots, std::string answer, Message label, double how_common) {
    std::ranges::sort(plots, {}, [](ColumnSet set) { return std::pair(std::popcount(set), set); });
    const auto known = std::ranges::find(sizes, plots);
    if (known != sizes.end()) return choices[known - sizes.begin()];
    sizes.push_back(std::move(plots));
    return choices.emplace_back(LayoutChoice{std::move(answer), std::move(label), {}, how_common});
  }
};

/// Every set of the factors but the whole.
PlotSizes all_crossed(const Traits& factors) {
  PlotSizes sizes{0};
  for (const Trait* factor : factors) {
    for (std::size_t known = sizes.size(); known-- > 0;) sizes.push_back(sizes[known] | factor->bit);
  }
  std::erase_if(sizes, [&](ColumnSet set) { return set == 0 || set == set_of(factors); });
  return sizes;
}

void offer_usual_splits(const Ground& ground, Offers& offers) {
  const Traits& factors = ground.factors;
  const bool has_sub_plots = std::ranges::count(factors, Sense::sub_plot, &Trait::sense) > 0;
  for (const Trait* factor : factors) {
    LayoutChoice& choice =
        offers.offer({factor->bit}, factor->name, say("{factor} was applied to whole plots", factor->name), -1);
    const bool is_named = mentions(factor->name, Nuance::main) || factor->sense() == Sense::whole_plot ||
                          (has_sub_plots && factors.size() == 2 && factor->sense() != Sense::sub_plot);
    if (is_named) choice.add(4, say("{factor} is named as the factor of the whole plots.", factor->name));
  }
  const ColumnSet first = factors[0]->bit;
  const ColumnSet second = factors[1]->bit;
  if (factors.size() == 2) {
    offers.offer({first, second}, "strips", say("Both were applied to strips, one across the other"), -2);
    return;
  }
  offers.offer({first, first | second}, "split-split",
               say("{first} went to whole plots, {second} to sub-plots", factors[0]->name, factors[1]->name), -1.5);
}

/// Plots that are measured again are whole plots, with the times inside them.
void offer_repeated_measures(const Ground& ground, const PlotSizes& seen, Offers& offers) {
  const TableSurvey& survey = ground.layout.survey;
  Traits untimed = ground.factors;
  std::erase_if(untimed, [](const Trait* factor) { return is_timed(*factor); });
  const Traits times = ground.named(~set_of(untimed));
  if (untimed.empty() || times.empty() || survey.filling(set_of(times), ground.blocks | set_of(untimed)) < 0.6) return;
  PlotSizes sizes = seen;
  std::erase_if(sizes, [&](ColumnSet set) { return set & set_of(times); });
  const bool follows_seen = !sizes.empty();
  if (!has(sizes, set_of(untimed))) sizes.push_back(set_of(untimed));
  LayoutChoice& choice = offers.offer(sizes, "repeated", {}, -1);
  choice.label = say("Each plot of {factors} was measured at every {time}", cells_name(untimed), cells_name(times));
  const auto may_be_set = [](const Trait* time) {
    const bool is_series = time->levels > 3 || (!time->values.empty() && time->values[0] == 0);
    return (time->is(Nuance::setting) && !is_series) || (time->is(Nuance::day) && time->levels == 2 && !is_series) ||
           time->is(Nuance::place);
  };
  // Of two columns that are named like times, one is usually a treatment, such as the date of sowing.
  choice.add((times.size() > 1 || may_be_set(times[0]) ? 0.7 : 2.5) + (follows_seen ? 4 : 0),
             say("{time} is named like a time, at which the same plots are measured again.", cells_name(times)));
  if (choice.weight > 0) offers.times = times;
}

Offers offers_for(const Ground& ground, bool is_complete, Sense of_blocks) {
  const TableSurvey& survey = ground.layout.survey;
  const bool is_subject = of_blocks == Sense::subject;
  const bool are_few = ground.factors.size() <= most_offered_factors;
  Offers offers;
  offers.offer({}, "none",
               is_subject ? say("No, pool them into one error") : say("No, each run was randomized on its own"), 0);
  if (is_subject && is_complete && are_few) {
    offers.offer(all_crossed(ground.factors), "within", say("Yes, each factor has its own error"), 0)
        .add(4, say("Each {unit} had every combination, and subjects may differ in how they respond to each factor.",
                    ground.block_name));
    return offers;
  }
  if (is_complete && are_few && ground.blocks) offer_usual_splits(ground, offers);
  const bool may_show = is_complete && (ground.blocks || !survey.repeats(set_of(ground.factors)));
  PlotSizes seen = may_show ? seen_in_field(ground) : PlotSizes{};
  const bool is_in_field = !seen.empty();
  if (may_show && !is_in_field) seen = seen_in_order(ground);
  if (!seen.empty()) {
    Messages names;
    for (const ColumnSet set : seen) names.push_back(cells_name(ground.named(set)));
    offers.offer(seen, "seen", say("{factors} went to larger plots, as the table shows", and_list(names)), -1)
        .add(4, is_in_field ? say("In the field, the plots of each {factors} lie together.", and_list(names))
                            : say("The runs of each {factors} follow one another, in an order that is not sorted.",
                                  and_list(names)));
  }
  if (ground.blocks) offer_repeated_measures(ground, seen, offers);
  if (is_complete && are_few && ground.blocks && ground.factors.size() > 2) {
    const Traits but_last(ground.factors.begin(), ground.factors.end() - 1);
    offers.offer({set_of(but_last)}, "all-but-last",
                 say("{factors} were together applied to whole plots", cells_name(but_last)), -2);
  }
  return offers;
}

/// Whole plots that were wholly randomized are often numbered 1, 2, 3 under each treatment, in a column called "rep".
void ask_about_replicates(Layout& layout) {
  std::vector<BlockNode>& nodes = layout.nodes;
  if (nodes[0].meaning.sense != Sense::replicate || std::ranges::count(nodes, 0, &BlockNode::parent) > 1) return;
  const bool is_ground = lie_compactly(layout.survey, nodes[0].columns);
  const std::vector<LayoutChoice> choices{
      {"blocks", say("Yes, in one place or at one time"), {}, is_ground ? 4.0 : 1.0},
      {"numbers", say("No, {column} only numbers the plots of each treatment", nodes[0].name)}};
  if (layout.choose("replicates", say("Was each {column} run together, as a block?", nodes[0].name), choices) == 0)
    return;
  nodes[1].text = interaction_of({nodes[1].text, nodes[0].text});
  nodes.erase(nodes.begin());
  for (BlockNode& node : nodes) --node.parent;
}

}  // namespace

void find_whole_plots(Layout& layout) {
  const TableSurvey& survey = layout.survey;
  const int inner = layout.finest();
  const BlockNode block = inner < 0 ? BlockNode{} : layout.nodes[inner];
  Ground ground{layout, block.columns, block.name, layout.with_role(Role::treatment)};
  std::erase_if(ground.factors,
                [&](const Trait* factor) { return !factor->bit || survey.holds(block.columns, factor->bit); });
  if (ground.factors.size() < 2 || !survey.alike(layout.blocked(), block.columns) ||
      !layout.with_role(Role::slope).empty())
    return;
  const bool is_complete = survey.filling(block.columns, set_of(ground.factors)) >= 0.8;
  const Offers offers = offers_for(ground, is_complete, block.meaning.sense);
  if (offers.choices.size() < 2) return;

  const bool is_subject = offers.choices[1].answer == "within";
  const auto likeliest =
      std::ranges::max_element(offers.choices.begin() + 1, offers.choices.end(), {}, &LayoutChoice::weight);
  const Message question =
      is_subject ? say("Should each factor be tested against its own interaction with {unit}?", block.name)
      : !offers.times.empty()
          ? say("Were the same plots measured at every {time}?", cells_name(offers.times))
          : say("Was {factor}, or another factor, applied to whole plots or changed only now and then?",
                cells_name(ground.named(offers.sizes[likeliest - offers.choices.begin()][0])));
  const auto is_asked = [](const Guess& guess) { return guess.key == "whole-plots"; };
  const Remarks& so_far = layout.dialogue.remarks;
  const bool is_second = std::ranges::any_of(so_far.questions, is_asked) ||
                         std::ranges::any_of(so_far.assumptions, is_asked) ||
                         std::ranges::any_of(so_far.repairs, is_asked);
  // A table that has a column for its whole plots would have had one for any smaller plots too.
  // Whether seasons are new trials is asked of their role.
  const bool is_of_seasons = !offers.times.empty() && offers.times[0]->is(Nuance::season);
  const bool matters = !is_of_seasons && (!layout.holds_a_treatment(block.columns) || likeliest->weight > 0);
  const PlotSizes& sizes =
      offers.sizes[layout.choose(is_second ? "sub-plots" : "whole-plots", question, offers.choices, matters)];
  std::vector<int> places;
  for (const ColumnSet set : sizes) {
    int parent = inner;
    ColumnSet above = 0;
    for (std::size_t at = 0; at < places.size(); ++at) {
      if ((sizes[at] & ~set) != 0 || std::popcount(sizes[at]) <= std::popcount(above)) continue;
      parent = places[at];
      above = sizes[at];
    }
    places.push_back(layout.add({cells_formula(ground.named(set & ~above)), is_subject ? block.name : say("plot"),
                                 is_subject ? block.meaning : Meaning{Sense::whole_plot}, plot_depth, parent, set}));
  }
  if (inner == 0 && !sizes.empty()) ask_about_replicates(layout);
}

}  // namespace runsheet
