#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/survey.hpp"

namespace runsheet {
namespace {

/// A term of the block formula, written after its parent and a slash.
struct BlockNode {
  std::string text;
  Message name;
  Sense sense = Sense::unknown;
  int parent = -1;
  Partition runs;  ///< Within its parent.
};

struct BlockTree {
  TableSurvey& survey;
  Dialogue& dialogue;
  std::vector<Trait*> treatments;
  Partition cells;  ///< Of the treatments.
  std::vector<BlockNode> nodes;
  std::vector<Trait*> samples;  ///< Columns that only number the rows within a plot.

  Partition runs_of(int node) const { return node < 0 ? whole(survey.runs) : nodes[node].runs; }

  void add(BlockNode node) {
    node.runs = cross(runs_of(node.parent), node.runs);
    nodes.push_back(std::move(node));
  }

  /// Of the nodes that pass the test, the one with the most classes; -1 when there is none.
  int finest(const auto& test) const {
    int best = -1;
    for (int at = 0; at < nodes.size(); ++at) {
      if (test(nodes[at]) && (best < 0 || nodes[at].runs.classes >= nodes[best].runs.classes)) best = at;
    }
    return best;
  }
  int finest() const {
    return finest([](const BlockNode&) { return true; });
  }

  Partition all_crossed() const {
    Partition result = whole(survey.runs);
    for (const BlockNode& node : nodes) result = cross(result, node.runs);
    return result;
  }
};

constexpr int plot_depth = 4;

/// From the largest units to the smallest.
int depth_of(Sense sense) {
  switch (sense) {
    case Sense::site:
      return 0;
    case Sense::replicate:
    case Sense::sequence:
      return 1;
    case Sense::block:
      return 2;
    case Sense::whole_plot:
      return plot_depth;
    case Sense::sub_plot:
      return plot_depth + 1;
    case Sense::plot:
      return plot_depth + 2;
    case Sense::sample:
      return plot_depth + 3;
    default:
      return 3;
  }
}

std::string cells_formula(const std::vector<Trait*>& traits) { return interaction_of(written_names(traits)); }

std::string formula_under(const BlockTree& tree, int parent) {
  std::vector<std::string> terms;
  for (int at = 0; at < tree.nodes.size(); ++at) {
    if (tree.nodes[at].parent != parent) continue;
    const std::string below = formula_under(tree, at);
    terms.push_back(nesting_of({tree.nodes[at].text, below}));
  }
  return sum_of(terms);
}

/// Where the last two groupings cross and each of their cells holds several runs, the cells are a grouping too.
void add_intersection(BlockTree& tree) {
  const std::size_t count = tree.nodes.size();
  if (count < 2) return;
  const BlockNode& a = tree.nodes[count - 2];
  const BlockNode& b = tree.nodes[count - 1];
  const Partition cells = cross(a.runs, b.runs);
  const bool is_new = cells.classes > std::max(a.runs.classes, b.runs.classes);
  if (a.parent != b.parent || !is_new || 3 * cells.classes > 2 * tree.survey.runs) return;
  const Sense sense = a.sense == b.sense ? a.sense : Sense::unknown;
  tree.add({interaction_of({a.text, b.text}), and_list(Messages{a.name, b.name}), sense, a.parent, cells});
}

/// Labels that start again in each site or replicate usually name new blocks. Periods are usually shared.
int parent_of(BlockTree& tree, const Trait& trait) {
  const int depth = depth_of(trait.sense);
  if (depth >= plot_depth) return tree.finest();
  const int by_data = tree.finest([&](const BlockNode& node) { return is_nested(trait.runs, node.runs); });
  const int by_name = tree.finest([&](const BlockNode& node) {
    const bool holds = node.sense == Sense::sequence ? trait.sense == Sense::subject : depth_of(node.sense) < depth;
    return holds && cross(node.runs, trait.runs).classes < tree.survey.runs;
  });
  if (by_name < 0 || is_nested(trait.runs, tree.nodes[by_name].runs)) return by_data;
  const BlockNode& outer = tree.nodes[by_name];
  if (outer.sense == Sense::sequence) return by_name;
  const Guess guess{"shared:" + trait.name,
                    say("Each {outer} uses the same labels for {inner}. Is a label the same {inner} in all of them?",
                        outer.name, trait.name),
                    {{"no", say("No, each {outer} has its own", outer.name)}, {"yes", say("Yes, they are shared")}},
                    trait.sense == Sense::period ? "yes" : "no"};
  return tree.dialogue.settle(depth > 2 ? Doubt::question : Doubt::assumption, guess) == "no" ? by_name : by_data;
}

bool holds_a_treatment(const BlockTree& tree, const Partition& units) {
  return std::ranges::any_of(tree.treatments, [&](const Trait* trait) { return is_nested(units, trait->runs); });
}

void place_grouping(BlockTree& tree, Trait& trait) {
  const int runs = tree.survey.runs;
  const int depth = depth_of(trait.sense);
  const bool follows_sites = depth > 0 && !tree.nodes.empty() && tree.nodes.back().sense == Sense::site;
  if (depth >= plot_depth || follows_sites) add_intersection(tree);
  BlockNode node{formula_name(trait.name), verbatim(trait.name), trait.sense, parent_of(tree, trait), trait.runs};
  const Partition units = cross(tree.runs_of(node.parent), trait.runs);
  if (depth >= plot_depth && !trait.given) {
    // Plot 1, 2, 3 under each treatment are different plots.
    const bool restarts = !tree.treatments.empty() && !holds_a_treatment(tree, units);
    const Partition plots = restarts ? cross(units, tree.cells) : units;
    const bool could_be_split =
        restarts && tree.nodes.empty() && tree.treatments.size() > 1 && trait.sense != Sense::sample &&
        (trait.sense == Sense::whole_plot || std::ranges::count(tree.treatments, Sense::time, &Trait::sense) > 0);
    if (plots.classes == runs && !could_be_split) {
      trait.role = Role::label;
      if (trait.sense == Sense::sample) tree.samples.push_back(&trait);
      return;
    }
    if (restarts && !could_be_split) {
      node.text = interaction_of({cells_formula(tree.treatments), node.text});
      node.runs = plots;
    }
  }
  tree.add(std::move(node));
}

/// A replicate number inside complete blocks counts the rows of a plot; it is not a larger block.
void set_aside_inner_replicates(BlockTree& tree, std::vector<Trait*>& groupings) {
  const auto named = [&](Sense sense) { return std::ranges::find(groupings, sense, &Trait::sense); };
  const auto replicate = named(Sense::replicate);
  if (replicate == groupings.end() || (*replicate)->given || groupings.size() < 2) return;
  std::vector<Trait*> others = groupings;
  std::erase_if(others, [&](const Trait* trait) { return trait == *replicate || trait->sense == Sense::site; });
  if (others.empty()) return;
  const Partition plots = cross(tree.survey.cells(others), tree.cells);
  if (3 * plots.classes > 2 * tree.survey.runs || !crosses_evenly(plots, (*replicate)->runs)) return;
  if (named(Sense::whole_plot) != groupings.end() || named(Sense::sub_plot) != groupings.end()) return;
  const auto holds_all = [&](const Trait* trait) {
    return crosses_evenly(cross(trait->runs, (*replicate)->runs), tree.cells);
  };
  if (others.size() == 1 && !holds_all(others[0]) && others[0]->sense == Sense::block) return;
  if (others.size() > 1 && !crosses_evenly(others[0]->runs, tree.cells)) return;
  (*replicate)->role = Role::label;
  tree.samples.push_back(*replicate);
  groupings.erase(replicate);
}

bool is_unbroken(const Partition& groups) {
  int changes = 1;
  for (std::size_t run = 1; run < groups.of.size(); ++run) changes += groups.of[run] != groups.of[run - 1];
  return changes == groups.classes;
}

/// A table that was merely sorted keeps a factor's runs together too, but in the same order in every block.
bool was_run_in_whole_plots(const BlockTree& tree, const Partition& blocks, const Trait& factor) {
  const Partition plots = cross(blocks, factor.runs);
  if (!is_unbroken(plots) || tree.survey.runs - plots.classes < 8) return false;
  std::vector<std::vector<int>> orders(blocks.classes);
  for (int run = 0; run < tree.survey.runs; ++run) orders[blocks.of[run]].push_back(tree.cells.of[run]);
  return !std::ranges::all_of(orders, [](const std::vector<int>& order) { return std::ranges::is_sorted(order); });
}

/// Plain "time" is as often a setting, such as how long a part is baked.
bool is_occasion(const Trait& trait) {
  // Not prose: words that are recognised in the data.
  return trait.sense == Sense::time && !has_word(trait.name, " time tiempo tempo zeit temps hour ");
}

/// A factorial in complete blocks and a split plot whose whole plots have no column are the same table.
void ask_about_whole_plots(BlockTree& tree) {
  const int inner = tree.finest();
  const std::vector<Trait*>& factors = tree.treatments;
  if (inner < 0 || factors.size() < 2 || factors.size() > 4) return;
  const BlockNode blocks = tree.nodes[inner];
  if (holds_a_treatment(tree, blocks.runs) || !crosses_evenly(blocks.runs, tree.cells)) return;
  if (!groups_alike(tree.all_crossed(), blocks.runs)) return;
  // Subjects or plots numbered afresh under each treatment are not blocks at all.
  const bool are_units = blocks.parent < 0 && (blocks.sense == Sense::subject || depth_of(blocks.sense) >= plot_depth);
  std::vector<Trait*> untimed = factors;
  std::erase_if(untimed, [](const Trait* trait) { return is_occasion(*trait); });
  const bool is_timed = !untimed.empty() && untimed.size() < factors.size();

  Guess guess{.key = "whole-plots", .chosen = "none"};
  guess.choices.push_back({"none", are_units ? say("No, each {unit} had every combination", blocks.name)
                                             : say("No, each run was randomized on its own")});
  const Trait* first = nullptr;
  for (const Trait* factor : factors) {
    guess.choices.push_back({factor->name, are_units
                                               ? say("Each {unit} had only one {factor}", blocks.name, factor->name)
                                               : say("{factor} was applied to whole plots", factor->name)});
    // Not prose: words that are recognised in the data.
    const bool is_told = factor->sense == Sense::whole_plot || has_word(factor->name, " main whole ");
    if (!first && (is_told || (!are_units && was_run_in_whole_plots(tree, blocks.runs, *factor)))) first = factor;
  }
  if (!first && are_units && blocks.sense != Sense::subject)
    first = factors[0]->sense == Sense::time ? factors[1] : factors[0];
  if (first) guess.chosen = first->name;
  if (!are_units && factors.size() == 2)
    guess.choices.push_back({"strips", say("Both were applied to strips, one across the other")});
  if (!are_units && factors.size() == 3) {
    guess.choices.push_back(
        {"split-split", say("{first} went to whole plots, {second} to sub-plots", factors[0]->name, factors[1]->name)});
  }
  if (is_timed && untimed.size() > 1)
    guess.choices.push_back({"repeated", say("Each plot was measured several times")});
  if (is_timed && !first && blocks.sense != Sense::subject)
    guess.chosen = untimed.size() > 1 ? "repeated" : untimed[0]->name;
  guess.message =
      are_units
          ? say("The labels of {unit} recur under every treatment. Do they name different ones there?", blocks.name)
          : say("Was {factor}, or another factor, applied to whole plots or changed only now and then?",
                (first ? first : factors[0])->name);
  const std::string answer = tree.dialogue.settle(Doubt::question, guess);

  const auto add_plots = [&](const std::vector<Trait*>& on, int parent) {
    if (!are_units) return tree.add({cells_formula(on), say("plot"), Sense::whole_plot, parent, tree.survey.cells(on)});
    tree.nodes[inner].text = interaction_of({cells_formula(on), blocks.text});
    tree.nodes[inner].runs = cross(blocks.runs, tree.survey.cells(on));
  };
  if (const auto named = std::ranges::find(factors, answer, &Trait::name); named != factors.end()) {
    add_plots({*named}, inner);
  } else if (answer == "repeated") {
    add_plots(untimed, inner);
  } else if (answer != "none") {
    add_plots({factors[0]}, inner);
    add_plots({factors[1]}, answer == "strips" ? inner : static_cast<int>(tree.nodes.size()) - 1);
  }
}

/// True when each main effect and two-factor interaction of the first few factors is clear of the blocks, or lost to
/// them.
bool confounds_wholly(const BlockTree& tree, const Partition& blocks) {
  const std::size_t count = std::min<std::size_t>(tree.treatments.size(), 8);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (!is_orthogonal(blocks, cross(tree.treatments[a]->runs, tree.treatments[b]->runs))) return false;
    }
  }
  return true;
}

/// Several rows for one treatment in one block. Gives the number of plots.
int ask_about_repeats(BlockTree& tree) {
  const int runs = tree.survey.runs;
  if (tree.nodes.empty() || tree.treatments.empty()) return runs;
  const Partition plots = cross(tree.all_crossed(), tree.cells);
  const std::vector<int> sizes = class_sizes(plots);
  if (4 * std::ranges::count(sizes, 1) > plots.classes) return runs;
  const int inner = tree.finest();
  const bool has_column = groups_alike(tree.nodes[inner].runs, plots);
  const bool are_samples = has_column || !tree.samples.empty() || (!tree.survey.has_run_order && is_unbroken(plots));
  Guess guess{"repeats",
              has_column
                  ? say("Each {unit} has several rows. What are they?", tree.nodes[inner].name)
                  : say("A treatment has several rows in the same {unit}. What are they?", tree.nodes[inner].name),
              {{"subsamples", say("Samples from one plot")}, {"repeated", say("One plot measured at several times")}},
              are_samples ? "subsamples" : "plots"};
  if (!has_column) guess.choices.push_back({"plots", say("Separate plots, each randomized on its own")});
  const std::string answer = tree.dialogue.settle(Doubt::question, guess);
  if (answer == "plots") return runs;
  if (!has_column) tree.add({cells_formula(tree.treatments), say("plot"), Sense::plot, inner, plots});
  if (!has_column && !groups_alike(cross(tree.nodes[inner].runs, tree.cells), plots)) {
    // The plots of a square are told apart only by all its sides together.
    tree.nodes.back().text =
        interaction_of({cells_formula(tree.survey.with_role(Role::block)), tree.nodes.back().text});
  }
  if (answer == "subsamples") return plots.classes;
  if (tree.samples.empty()) {
    tree.dialogue.report(
        say("Add a column for the time of each measurement to see how the treatments change with time."));
    return plots.classes;
  }
  tree.samples[0]->role = Role::treatment;
  return runs;
}

}  // namespace

BlockFormula write_blocks(TableSurvey& survey, Dialogue& dialogue) {
  BlockTree tree{survey, dialogue, survey.with_role(Role::treatment)};
  tree.cells = survey.cells(tree.treatments);
  std::vector<Trait*> groupings = survey.with_role(Role::block);
  set_aside_inner_replicates(tree, groupings);
  std::ranges::stable_sort(groupings, {}, [](const Trait* trait) { return depth_of(trait->sense); });
  // Whatever the names say, a grouping comes before those that lie within it.
  for (auto later = groupings.begin(); later != groupings.end(); ++later) {
    const auto is_finer = [&](const Trait* earlier) { return is_nested(earlier->runs, (*later)->runs); };
    std::rotate(std::find_if(groupings.begin(), later, is_finer), later, later + 1);
  }
  for (Trait* trait : groupings) place_grouping(tree, *trait);
  add_intersection(tree);
  ask_about_whole_plots(tree);

  BlockFormula blocking;
  for (const BlockNode& node : tree.nodes) {
    if (!holds_a_treatment(tree, node.runs)) blocking.df += node.runs.classes - tree.runs_of(node.parent).classes;
  }
  blocking.is_regular =
      std::ranges::all_of(tree.nodes, [&](const BlockNode& node) { return confounds_wholly(tree, node.runs); });
  blocking.plots = survey.with_role(Role::slope).empty() ? ask_about_repeats(tree) : survey.runs;
  blocking.formula = formula_under(tree, -1);
  return blocking;
}

}  // namespace runsheet
