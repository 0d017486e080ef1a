// Which groupings lie within which.
#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/roles/layout.hpp"

namespace runsheet {
namespace {

/// Of the nodes that pass the test, the one with the most classes; -1 when there is none.
int finest_that(const Layout& layout, const auto& test) {
  int best = -1;
  for (int at = 0; at < layout.nodes.size(); ++at) {
    const bool is_finer = layout.survey.count(layout.nodes[at].columns) >= layout.survey.count(layout.columns_of(best));
    if (is_finer && test(layout.nodes[at])) best = at;
  }
  return best;
}

/// Where the last two groupings cross and each of their cells holds several runs, the cells are a grouping too.
void add_intersection(Layout& layout) {
  const TableSurvey& survey = layout.survey;
  const std::size_t count = layout.nodes.size();
  if (count < 2) return;
  const BlockNode& a = layout.nodes[count - 2];
  const BlockNode& b = layout.nodes[count - 1];
  const ColumnSet cells = a.columns | b.columns;
  const bool is_new = survey.count(cells) > std::max(survey.count(a.columns), survey.count(b.columns));
  const auto is_above = [&](int node) { return node == a.parent || node == b.parent; };
  // Subjects within sequences cross the periods, though the two have different parents.
  const bool are_crossed = a.parent == b.parent || is_above(-1);
  if (!are_crossed || !is_new || !survey.repeats(cells)) return;
  const Meaning meaning = a.meaning.sense == b.meaning.sense ? a.meaning : Meaning{};
  layout.add({interaction_of({a.text, b.text}), and_list(Messages{a.name, b.name}), meaning, std::max(a.depth, b.depth),
              std::max(a.parent, b.parent), cells});
}

/// Labels that start again in each site or replicate usually name new blocks. Periods are usually shared.
int parent_of(Layout& layout, const Trait& trait, int depth) {
  const TableSurvey& survey = layout.survey;
  const int by_data =
      finest_that(layout, [&](const BlockNode& node) { return trait.bit && survey.holds(trait.bit, node.columns); });
  // A plot that keeps its treatment from season to season is one plot.
  const bool keeps_treatment = trait.bit && layout.holds_a_treatment(trait.bit) && by_data >= 0;
  if (depth >= plot_depth && keeps_treatment) return by_data;
  if (depth >= plot_depth) {
    // Strips that cross within a plot both lie in that plot, and neither in the other.
    const auto takes_a_factor = [&](const BlockNode& node) {
      const ColumnSet strips = node.columns | trait.bit;
      return survey.repeats(strips) && std::ranges::any_of(layout.with_role(Role::treatment), [&](const Trait* factor) {
               return survey.holds(strips, factor->bit) && !survey.holds(node.columns, factor->bit);
             });
    };
    const int holder = finest_that(layout, takes_a_factor);
    return holder >= 0 ? holder : layout.finest();
  }
  const int by_name = finest_that(layout, [&](const BlockNode& node) {
    const bool holds = node.meaning.sense == Sense::sequence ? trait.sense() == Sense::subject : node.depth < depth;
    return holds && survey.count(node.columns | trait.bit) < survey.runs();
  });
  if (by_name < 0 || survey.holds(trait.bit, layout.nodes[by_name].columns)) return by_data;
  const BlockNode& outer = layout.nodes[by_name];
  if (outer.meaning.sense == Sense::sequence) return by_name;
  const std::vector<LayoutChoice> choices{
      {"no", say("No, each {outer} has its own", outer.name), {}, 1},
      {"yes", say("Yes, they are shared"), {}, trait.sense() == Sense::period ? 2.0 : 0.0}};
  const Message question =
      say("Each {outer} uses the same labels for {inner}. Is a label the same {inner} in all of them?", outer.name,
          trait.name);
  return layout.choose("shared:" + trait.name, question, choices, depth > 2) == 0 ? by_name : by_data;
}

/// Plots 1, 2, 3 under each treatment are different plots, but stay the same plots when they are measured again.
/// False when the column only numbers the runs.
bool number_within_treatments(Layout& layout, const Trait& trait, BlockNode& node) {
  const TableSurvey& survey = layout.survey;
  const ColumnSet units = layout.columns_of(node.parent) | trait.bit;
  Traits between = layout.with_role(Role::treatment);
  // A pen whose rows stand together, with several treatments among them, is one pen.
  const bool is_block =
      trait.sense() == Sense::plot && layout.nodes.empty() && survey.repeats(units) && survey.stands_together(units);
  const bool restarts = !between.empty() && !layout.holds_a_treatment(units) && !is_block;
  // Which factor went to such whole plots is for find_units to ask.
  if (restarts && layout.nodes.empty() && between.size() > 1 && trait.sense() == Sense::whole_plot) return true;
  if (restarts && trait.sense() != Sense::sample &&
      !std::ranges::all_of(between, [](const Trait* factor) { return is_timed(*factor); }))
    std::erase_if(between, [](const Trait* factor) { return is_timed(*factor); });
  const ColumnSet plots = restarts ? units | set_of(between) : units;
  const auto is_twin = [&](const BlockNode& other) { return survey.alike(other.columns, plots); };
  const bool is_idle = survey.count(plots) == survey.runs() || std::ranges::any_of(layout.nodes, is_twin);
  if (is_idle || !restarts) return !is_idle;
  if (node.parent >= 0 && survey.count(plots) > survey.count(layout.columns_of(node.parent) | set_of(between))) {
    // Several under one treatment in one block share a plot.
    node.parent =
        layout.add({cells_formula(between), say("plot"), {Sense::plot}, plot_depth, node.parent, set_of(between)});
  } else {
    node.text = interaction_of({cells_formula(between), node.text});
  }
  node.columns = plots;
  layout.reasons.push_back({trait.name, say("Its labels start again under each {factor}.", cells_name(between)), 1});
  return true;
}

void place_grouping(Layout& layout, const Trait& trait, int depth) {
  const bool follows_sites = depth > 0 && !layout.nodes.empty() && layout.nodes.back().meaning.sense == Sense::site;
  if (depth >= plot_depth || follows_sites) add_intersection(layout);
  BlockNode node{
      formula_name(trait.name), verbatim(trait.name), trait.meaning, depth, parent_of(layout, trait, depth), trait.bit};
  if (depth >= plot_depth && trait.bit && !number_within_treatments(layout, trait, node) &&
      !layout.fixed[trait.place]) {
    layout.roles[trait.place] = Role::label;
    return;
  }
  layout.add(std::move(node));
}

}  // namespace

void nest_blocks(Layout& layout) {
  const TableSurvey& survey = layout.survey;
  const Traits blocks = layout.with_role(Role::block);
  Traits groupings = blocks;
  const auto depth = [&](const Trait* trait) { return depth_of(*trait, survey, blocks); };
  std::ranges::stable_sort(groupings, {}, depth);
  // Whatever the names say, a grouping comes before those that lie within it.
  for (auto later = groupings.begin(); later != groupings.end(); ++later) {
    const auto is_finer = [&](const Trait* earlier) {
      return (*later)->bit && survey.holds(earlier->bit, (*later)->bit);
    };
    std::rotate(std::find_if(groupings.begin(), later, is_finer), later, later + 1);
  }
  for (const Trait* trait : groupings) place_grouping(layout, *trait, depth(trait));
  add_intersection(layout);

  const ColumnSet plots = layout.blocked() | layout.treated();
  for (const Trait* trait : layout.with_role(Role::label)) {
    const bool is_named =
        has(std::array{Sense::sample, Sense::replicate, Sense::run_order, Sense::sub_plot}, trait->sense()) ||
        (trait->sense() == Sense::unknown && trait->style == LevelStyle::numbered && survey.crosses(trait->bit, plots));
    if (is_named && trait->bit && !layout.fixed[trait->place] && survey.filling(trait->bit, plots) >= 0.6)
      layout.samples.push_back(trait);
  }
}

}  // namespace runsheet
