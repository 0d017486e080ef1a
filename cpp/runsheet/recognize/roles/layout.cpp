#include "runsheet/recognize/roles/layout.hpp"

#include <algorithm>

#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

std::string formula_under(const Layout& layout, int parent) {
  std::vector<std::string> terms;
  for (int at = 0; at < layout.nodes.size(); ++at) {
    if (layout.nodes[at].parent == parent)
      terms.push_back(nesting_of({layout.nodes[at].text, formula_under(layout, at)}));
  }
  return sum_of(terms);
}

}  // namespace

Traits Layout::with_role(Role role) const {
  Traits traits;
  for (const Trait& trait : survey.columns()) {
    if (roles[trait.place] == role) traits.push_back(&trait);
  }
  return traits;
}

ColumnSet Layout::blocked() const {
  ColumnSet all = 0;
  for (const BlockNode& node : nodes) all |= node.columns;
  return all;
}

int Layout::finest() const {
  int best = -1;
  for (int at = 0; at < nodes.size(); ++at) {
    if (best < 0 || survey.count(nodes[at].columns) >= survey.count(nodes[best].columns)) best = at;
  }
  return best;
}

bool Layout::holds_a_treatment(ColumnSet units) const {
  return std::ranges::any_of(with_role(Role::treatment),
                             [&](const Trait* factor) { return factor->bit && survey.holds(units, factor->bit); });
}

int Layout::add(BlockNode node) {
  node.columns |= columns_of(node.parent);
  nodes.push_back(std::move(node));
  return static_cast<int>(nodes.size()) - 1;
}

int Layout::choose(std::string key, Message question, const std::vector<LayoutChoice>& choices, bool matters) {
  const auto best = std::ranges::max_element(choices, {}, &LayoutChoice::weight);
  Guess guess{.key = std::move(key), .message = std::move(question), .chosen = best->answer};
  bool is_close = false;
  for (const LayoutChoice& choice : choices) {
    guess.choices.push_back({choice.answer, choice.label});
    is_close = is_close || (&choice != &*best && choice.weight > best->weight - close_rival);
  }
  const std::string answer =
      dialogue.settle(is_close && matters ? Doubt::question : Doubt::assumption, std::move(guess));
  const auto chosen = std::ranges::find(choices, answer, &LayoutChoice::answer);
  reasons.insert(reasons.end(), chosen->reasons.begin(), chosen->reasons.end());
  return static_cast<int>(chosen - choices.begin());
}

Layout lay_out(const TableSurvey& survey, const Roles& roles, const FixedRoles& fixed, const Answers& answers,
               bool is_of_proportion) {
  Layout layout{.survey = survey,
                .roles = roles,
                .fixed = fixed,
                .dialogue = {answers},
                .plots = survey.runs(),
                .is_of_proportion = is_of_proportion};
  nest_blocks(layout);
  find_units(layout);
  find_whole_plots(layout);
  find_repeats(layout);
  write_treatments(layout);
  find_times(layout);
  layout.model.blocks = formula_under(layout, -1);
  for (const Trait* trait : layout.with_role(Role::covariate)) layout.model.covariates.push_back(trait->name);
  return layout;
}

int block_df(const Layout& layout) {
  int df = 0;
  for (const BlockNode& node : layout.nodes) {
    if (!layout.holds_a_treatment(node.columns))
      df += layout.survey.count(node.columns) - layout.survey.count(layout.columns_of(node.parent));
  }
  return df;
}

int units_of(const Layout& layout, const Trait& factor) {
  int units = layout.survey.runs();
  for (const BlockNode& node : layout.nodes) {
    if (factor.bit && layout.survey.holds(node.columns, factor.bit))
      units = std::min(units, layout.survey.count(node.columns));
  }
  return units;
}

bool is_timed(const Trait& factor) { return is_occasion(factor.meaning); }

std::string cells_formula(const Traits& traits) { return interaction_of(written_names(traits)); }

}  // namespace runsheet
