#include "runsheet/fit/matrix/averaging.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

int place_in(const std::vector<int>& members, int variable) {
  return static_cast<int>(std::ranges::find(members, variable) - members.begin());
}

/// Parents before their children.
void add_with_parents(int variable, const std::vector<std::vector<int>>& parents, std::set<int>& seen,
                      std::vector<int>& order) {
  if (!seen.insert(variable).second) return;
  for (const int parent : parents[variable]) add_with_parents(parent, parents, seen, order);
  order.push_back(variable);
}

/// Where just one level of a factor fills whole blocks and is nowhere else, as "none" of a carry-over fills the first
/// period, it gets those blocks' share of the weight. Any other share would mix the blocks' effects into every mean.
void weigh_confounded_level(const Frame& frame, const Partition& levels, std::vector<Combination>& grid) {
  for (const Grouping& grouping : frame.blocks) {
    const Partition groups = link(levels, grouping.runs);
    if (groups.classes != 2 || levels.classes < 3) continue;
    std::array<std::set<int>, 2> levels_in;
    std::array<std::set<int>, 2> blocks_in;
    for (int run = 0; run < frame.runs(); ++run) {
      levels_in[groups.of[run]].insert(levels.of[run]);
      blocks_in[groups.of[run]].insert(grouping.runs.of[run]);
    }
    const int alone = levels_in[0].size() == 1 ? 0 : 1;
    if (levels_in[alone].size() > 1) continue;
    const double share = static_cast<double>(blocks_in[alone].size()) / grouping.runs.classes;
    for (Combination& combination : grid) combination.weight = (1 - share) / (levels.classes - 1);
    grid[*levels_in[alone].begin()].weight = share;
  }
}

std::vector<Combination> grid_of(const TreatmentStructure& structure, const std::vector<int>& members) {
  const Frame& frame = structure.frame();
  if (frame.variables[members[0]].numeric) return {{std::vector(members.size(), 0.0), 1}};
  std::vector<Combination> grid{{}};
  for (int place = 0; place < members.size(); ++place) {
    const Partition& runs = frame.variables[members[place]].factor.runs;
    std::vector<int> parents = structure.parents()[members[place]];
    std::erase_if(parents, [&](int parent) { return place_in(members, parent) > place; });
    std::map<std::vector<double>, std::set<int>> levels_within;
    std::vector<double> key(parents.size());
    for (int run = 0; run < (parents.empty() ? 0 : frame.runs()); ++run) {
      for (int i = 0; i < parents.size(); ++i) key[i] = frame.variables[parents[i]].factor.runs.of[run];
      levels_within[key].insert(runs.of[run]);
    }
    for (int level = 0; level < (parents.empty() ? runs.classes : 0); ++level) levels_within[key].insert(level);

    std::vector<Combination> longer;
    for (const Combination& combination : grid) {
      for (int i = 0; i < parents.size(); ++i) key[i] = combination.at[place_in(members, parents[i])];
      // Parents that never met keep their place, so that a mean which needs them is seen to be inestimable.
      const std::set<int>& levels = levels_within.try_emplace(key, std::set{0}).first->second;
      for (const int level : levels) {
        longer.push_back({combination.at, combination.weight / static_cast<double>(levels.size())});
        longer.back().at.push_back(level);
      }
      limits::require(limits::rows, static_cast<double>(longer.size()), say("Use a model with fewer nested factors."));
    }
    grid = std::move(longer);
  }
  if (members.size() == 1) weigh_confounded_level(frame, frame.variables[members[0]].factor.runs, grid);
  return grid;
}

}  // namespace

std::vector<VariableFamily> variable_families(const TreatmentStructure& structure) {
  const std::vector<Variable>& variables = structure.frame().variables;
  const auto count = static_cast<int>(variables.size());
  std::vector<int> label(count);
  for (int i = 0; i < count; ++i) label[i] = i;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      if (variables[i].column != variables[j].column && !has(structure.parents()[i], j)) continue;
      std::ranges::replace(label, int{label[j]}, int{label[i]});
    }
  }
  std::map<int, VariableFamily> by_label;
  std::set<int> seen;
  for (int i = 0; i < count; ++i) add_with_parents(i, structure.parents(), seen, by_label[label[i]].members);
  std::vector<VariableFamily> families;
  for (const auto& [name, family] : by_label) families.push_back({family.members, grid_of(structure, family.members)});
  return families;
}

std::vector<Combination> weights_on(const Frame& frame, const VariableFamily& family, const LinearFunction& function,
                                    bool& impossible) {
  std::vector<int> places;
  std::vector<Combination> asked{{}};
  for (const Margin& margin : function) {
    if (!has(family.members, margin.variable)) continue;
    places.push_back(place_in(family.members, margin.variable));
    std::vector<Combination> longer;
    for (const Combination& combination : asked) {
      for (const Point& point : margin.points) {
        longer.push_back({combination.at, combination.weight * point.weight});
        longer.back().at.push_back(point.at);
      }
    }
    asked = std::move(longer);
  }
  if (places.empty()) return family.grid;
  if (family.members.size() == 1 || frame.variables[family.members[0]].numeric) {
    for (Combination& combination : asked) combination.at.resize(family.members.size(), double{combination.at[0]});
    return asked;
  }

  std::vector<Combination> result;
  for (const Combination& wanted : asked) {
    const std::size_t first = result.size();
    double total = 0;
    for (const Combination& combination : family.grid) {
      bool agrees = true;
      for (std::size_t i = 0; i < places.size(); ++i) agrees &= combination.at[places[i]] == wanted.at[i];
      if (!agrees) continue;
      result.push_back(combination);
      total += combination.weight;
    }
    for (std::size_t i = first; i < result.size(); ++i) result[i].weight *= wanted.weight / total;
    impossible |= total == 0 && wanted.weight != 0;
  }
  return result;
}

}  // namespace runsheet
