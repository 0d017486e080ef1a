#include "runsheet/model/randomization.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

/// A block column, or the runs themselves.
struct Tier {
  std::string name;
  Partition groups;
  Partition parents;       ///< The cells of all the tiers in which this one is nested.
  std::vector<int> place;  ///< Each group's number within its parent, the largest first.
};

/// A column's groups are its levels within those of the columns that the formula always writes with it.
Partition groups_written(const Table& table, const Formula& formula, const std::string& column) {
  Partition groups = whole(row_count(table));
  for (const std::string& other : formula_columns(formula)) {
    const bool always = std::ranges::all_of(formula.terms, [&](const std::vector<int>& term) {
      const auto names = [&](const std::string& name) {
        return std::ranges::any_of(term, [&](int atom) { return formula.atoms[atom].column == name; });
      };
      return !names(column) || names(other);
    });
    if (always) groups = cross(groups, as_factor(column_named(table, other)).runs);
  }
  return groups;
}

void place_groups(Tier& tier) {
  const std::vector<int> sizes = class_sizes(tier.groups);
  std::vector<int> parent(sizes.size());
  for (std::size_t run = 0; run < tier.groups.of.size(); ++run) parent[tier.groups.of[run]] = tier.parents.of[run];
  std::vector<int> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](int a, int b) { return sizes[a] != sizes[b] ? sizes[a] > sizes[b] : a < b; });
  std::vector<int> placed(tier.parents.classes);
  tier.place.resize(sizes.size());
  for (const int group : order) tier.place[group] = placed[parent[group]]++;
}

std::vector<Tier> tiers_of(const Table& table, const Formula& formula) {
  const int runs = row_count(table);
  std::vector<Tier> tiers;
  for (const std::string& name : formula_columns(formula))
    tiers.push_back({name, groups_written(table, formula, name)});
  std::vector<int> each(runs);
  std::iota(each.begin(), each.end(), 0);
  tiers.push_back({"units", {runs, each}});
  for (std::size_t i = 0; i < tiers.size(); ++i) {
    Tier& tier = tiers[i];
    tier.parents = whole(runs);
    for (std::size_t j = 0; j < tiers.size(); ++j) {
      const Partition& other = tiers[j].groups;
      const bool is_above = is_nested(tier.groups, other) && (other.classes < tier.groups.classes || j < i);
      if (is_above) tier.parents = cross(tier.parents, other);
    }
    place_groups(tier);
  }
  return tiers;
}

void relabel(Column& column, Random& random) {
  const Factor factor = as_factor(column);
  const std::vector<int> sizes = class_sizes(factor.runs);
  std::map<int, std::vector<int>> by_replication;
  for (int level = 0; level < factor.runs.classes; ++level) by_replication[sizes[level]].push_back(level);
  std::vector<int> renamed(sizes.size());
  for (const auto& [replication, levels] : by_replication) {
    const std::vector<int> order = random.permutation(static_cast<int>(levels.size()));
    for (std::size_t i = 0; i < levels.size(); ++i) renamed[levels[i]] = levels[order[i]];
  }
  for (std::size_t run = 0; run < column.cells.size(); ++run) {
    column.cells[run] = factor.levels[renamed[factor.runs.of[run]]];
  }
}

}  // namespace

Randomizer::Randomizer(const Table& table, const std::string& blocks, const Randomization& allowed)
    : runs_(row_count(table)) {
  const Formula formula = parse_formula(allowed.layout.empty() ? blocks : allowed.layout);
  columns_ = formula_columns(formula);
  const std::vector<Tier> tiers = tiers_of(table, formula);
  for (const Tier& tier : tiers) {
    if (has(allowed.fixed, tier.name) || tier.groups.classes == tier.parents.classes) continue;
    // A run's address is its place in every other tier, and last the run itself.
    std::vector<std::vector<std::vector<int>>> addresses(tier.groups.classes);
    for (int run = 0; run < runs_; ++run) {
      std::vector<int>& address = addresses[tier.groups.of[run]].emplace_back();
      for (const Tier& other : tiers) {
        if (&other != &tier) address.push_back(other.place[other.groups.of[run]]);
      }
      address.push_back(run);
    }
    // Groups may change places when they have the same parent and their runs have the same addresses.
    std::map<std::vector<int>, Exchange> alike;
    for (std::vector<std::vector<int>>& group : addresses) {
      std::ranges::sort(group);
      std::vector<int> shape{tier.parents.of[group[0].back()], static_cast<int>(group.size())};
      for (const std::vector<int>& address : group) shape.insert(shape.end(), address.begin(), address.end() - 1);
      Exchange& exchange = alike[shape];
      exchange.size = static_cast<int>(group.size());
      for (const std::vector<int>& address : group) exchange.runs.push_back(address.back());
    }
    for (auto& [shape, exchange] : alike) {
      if (exchange.runs.size() > exchange.size) exchanges_.push_back(std::move(exchange));
    }
  }
}

std::vector<int> Randomizer::draw(Random& random) const {
  std::vector<int> source(runs_);
  std::iota(source.begin(), source.end(), 0);
  for (const auto& [size, runs] : exchanges_) {
    for (int left = static_cast<int>(runs.size()) / size; left > 1; --left) {
      const int chosen = random.below(left);
      for (int i = 0; i < size; ++i) std::swap(source[runs[(left - 1) * size + i]], source[runs[chosen * size + i]]);
    }
  }
  return source;
}

double Randomizer::log_count() const {
  double sum = 0;
  for (const auto& [size, runs] : exchanges_) sum += std::lgamma(static_cast<double>(runs.size()) / size + 1);
  return sum;
}

Table randomize(const Table& table, const std::string& blocks, const Randomization& allowed, Random& random) {
  const Randomizer randomizer(table, blocks, allowed);
  Table moved = select_rows(table, randomizer.draw(random));
  for (Column& column : moved.columns) {
    if (has(randomizer.layout_columns(), column.name)) column = column_named(table, column.name);
    if (has(allowed.relabelled, column.name)) relabel(column, random);
  }
  return moved;
}

}  // namespace runsheet
