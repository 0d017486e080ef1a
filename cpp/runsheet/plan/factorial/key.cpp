#include "runsheet/plan/factorial/key.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr double key_search_work = 6e7;

constexpr short stored_keys[] = {
#include "runsheet/plan/factorial/stored_keys.inc"
};

KeyColumns axes_of(const VectorSpace& space) {
  KeyColumns axes;
  for (int axis = 1; axis < space.size(); axis *= space.order()) axes.push_back(axis);
  return axes;
}

std::optional<KeyColumns> stored_columns(const VectorSpace& space, int factors) {
  if (space.order() != 2) return {};
  for (const short* entry = stored_keys; entry != std::end(stored_keys); entry += 2 + entry[1]) {
    if (entry[0] != space.size() || space.dimension() + entry[1] != factors) continue;
    KeyColumns columns = axes_of(space);
    columns.insert(columns.end(), entry + 2, entry + 2 + entry[1]);
    return columns;
  }
  return {};
}

/// With the basic factors first, as the axes.
KeyColumns standard_form(const VectorSpace& space, const KeyColumns& columns) {
  const Dependence dependence = find_dependence(space, columns);
  KeyColumns result;
  for (const int i : dependence.basic) result.push_back(dependence.coordinates[i]);
  for (int i = 0; i < columns.size(); ++i) {
    if (!has(dependence.basic, i)) result.push_back(dependence.coordinates[i]);
  }
  return result;
}

/// No three of these columns are dependent: at two levels those with an odd number of letters, and otherwise an
/// elliptic quadric or a conic, doubled into the further dimensions.
KeyColumns cap_of(const VectorSpace& space) {
  const FiniteField& field = space.field();
  const int q = space.order();
  KeyColumns cap;
  if (space.dimension() >= 4 && q > 2) {
    int constant = 1;  // Makes x² + x + constant irreducible.
    const auto form = [&](int x, int y) {
      return field.add(field.multiply(x, field.add(x, y)), field.multiply(constant, field.multiply(y, y)));
    };
    for (int x = 0; x < q; ++x) {
      if (form(x, 1) != 0) continue;
      ++constant;
      x = -1;
    }
    for (int v = 0; v < q * q; ++v) cap.push_back(1 + q * (v + q * q * form(v % q, v / q)));
    cap.push_back(q * q * q);
  } else if (space.dimension() == 3 && q > 2) {
    for (int x = 0; x < q; ++x) cap.push_back(1 + q * (x + q * field.multiply(x, x)));
    cap.push_back(q * q);
  } else {
    cap.push_back(1);
  }
  for (const int axis : axes_of(space)) {
    if (axis <= std::ranges::max(cap)) continue;
    for (std::size_t i = 0, known = cap.size(); i < known; ++i) cap.push_back(cap[i] + axis);
  }
  return cap;
}

KeyColumns searched_columns(const VectorSpace& space, int factors) {
  const KeyWishes wishes{factors};
  Random random(1);
  KeyColumns best = resize_key(space, axes_of(space), factors, space.points(), random);
  const KeyColumns cap = cap_of(space);
  if (factors <= cap.size()) {
    const KeyColumns from_cap = resize_key(space, {}, factors, cap, random);
    if (aberration(space, wishes, from_cap) < aberration(space, wishes, best)) best = from_cap;
  }
  return improve_key(space, wishes, best, key_search_work, random);
}

DesignKey with_positive_generators(const VectorSpace& space, const KeyColumns& columns, int block_dimension) {
  DesignKey key{space, columns, {}, block_dimension};
  for (const unsigned letters : find_dependence(space, columns).coordinates) {
    key.offsets.push_back(space.order() == 2 && std::popcount(letters) % 2 == 0);
  }
  return key;
}

/// Changes the axes so that the given vectors come first.
DesignKey confounding(DesignKey key, KeyColumns vectors) {
  key.block_dimension = static_cast<int>(vectors.size());
  vectors.insert(vectors.end(), key.columns.begin(), key.columns.end());
  const std::vector<int> coordinates = find_dependence(key.space, vectors).coordinates;
  key.columns.assign(coordinates.begin() + key.block_dimension, coordinates.end());
  return key;
}

/// For each column, what it costs to confound it: main effects outweigh interactions of two factors, and so on.
std::vector<double> confounding_costs(const DesignKey& key) {
  const VectorSpace& space = key.space;
  std::vector<std::array<double, 5>> effects(space.size());
  effects[0][0] = 1;
  for (const int column : key.columns) {
    const auto before = effects;
    for (const int multiple : space.multiples(column)) {
      for (int v = 0; v < space.size(); ++v) {
        for (int order = 1; order <= 4; ++order) effects[space.add(v, multiple)][order] += before[v][order - 1];
      }
    }
  }
  std::vector<double> costs;
  for (const auto& counts : effects) costs.push_back(counts[1] * 1e15 + counts[2] * 1e9 + counts[3] * 1e4 + counts[4]);
  costs[0] = 0;
  return costs;
}

}  // namespace

int most_fraction_runs(int levels) { return levels == 3 ? 6561 : levels == 5 ? 3125 : 4096; }

KeyColumns best_columns(const VectorSpace& space, int factors) {
  KeyColumns columns = axes_of(space);
  const std::vector<int> points = space.points();
  if (factors <= space.dimension()) {
    columns.resize(factors);
  } else if (factors >= points.size()) {
    columns = factors > points.size() ? best_columns(space, factors - static_cast<int>(points.size())) : KeyColumns{};
    columns.insert(columns.begin(), points.begin(), points.end());
  } else if (const auto stored = stored_columns(space, factors)) {
    columns = *stored;
  } else if (const int half = space.size() / 2; space.order() == 2 && factors > half) {
    // Butler (2003): all the columns outside a hyperplane, and the best key within it.
    columns = best_columns(VectorSpace(2, space.dimension() - 1), factors - half);
    for (int column = half; column < space.size(); ++column) columns.push_back(column);
  } else {
    columns = searched_columns(space, factors);
  }
  return standard_form(space, columns);
}

int best_two_level_resolution(int dimension, int factors) {
  if (factors <= dimension) return 0;
  const VectorSpace space(2, dimension);
  if (const auto stored = stored_columns(space, factors)) return key_resolution({space, *stored});
  return factors <= space.size() / 2 ? 4 : factors < space.size() ? 3 : 2;
}

std::optional<DesignKey> find_key(const VectorSpace& space, const KeyWishes& wishes) {
  const bool symmetric = wishes.whole_plot_factors == 0 && wishes.interactions.empty() && !wishes.clear;
  if (wishes.factors > space.points().size()) return {};
  std::vector<KeyColumns> starts;
  if (symmetric) {
    DesignKey best = with_positive_generators(space, best_columns(space, wishes.factors), 0);
    if (wishes.block_dimension == 0) return best;
    const DesignKey blocked = blocked_best(best, wishes.block_dimension);
    if (std::ranges::min(blocked.columns) >= blocked.blocks()) starts.push_back(blocked.columns);
  }
  Random random(1);
  while (starts.size() < 3) {
    const std::optional<KeyColumns> any = find_any_key(space, wishes, random);
    if (!any) break;
    starts.push_back(*any);
  }
  std::optional<KeyColumns> best;
  for (const KeyColumns& start : starts) {
    const KeyColumns found = improve_key(space, wishes, start, std::min(key_search_work, 6e4 * space.size()), random);
    if (!best || aberration(space, wishes, found) < aberration(space, wishes, *best)) best = found;
  }
  if (!best) return {};
  return with_positive_generators(space, *best, wishes.block_dimension);
}

DesignKey key_from_generators(int levels, const std::vector<WrittenWord>& words,
                              const std::vector<std::string>& names) {
  const FiniteField field(levels);
  const int factors = static_cast<int>(names.size());
  // equations[f], when not empty, gives the level of f from those of earlier factors and, in last place, a constant.
  std::vector<std::vector<int>> equations(factors);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i + 1 < words.size() && words[i + 1].after_equals && !words[i].after_equals) continue;
    const WrittenWord left = words[i].after_equals ? words[i - 1] : WrittenWord{std::vector<int>(factors)};
    const std::string shown = left.text + (left.text.empty() ? "" : "=") + words[i].text;
    std::vector<int> row(factors + 1);
    row[factors] = left.sign != words[i].sign;
    if (row[factors] && levels > 2)
      throw Error(say("Generator \"{generator}\" has a sign. Only two levels have signs.", shown));
    for (int f = 0; f < factors; ++f) {
      if (std::max(words[i].powers[f], left.powers[f]) >= levels) {
        throw Error(say("Generator \"{generator}\" has a power above {most}. Lower it, or use more levels.", shown,
                        levels - 1));
      }
      row[f] = field.subtract(words[i].powers[f], left.powers[f]);
      if (levels == 2) row[factors] ^= row[f];  // A factor is -1 at level 0.
    }
    int last = factors - 1;
    for (; last >= 0 && (row[last] == 0 || !equations[last].empty()); --last) {
      const int power = std::exchange(row[last], 0);
      for (int f = 0; power != 0 && f <= factors; ++f)
        row[f] = field.add(row[f], field.multiply(power, equations[last][f]));
    }
    if (last < 0 && row[factors] != 0)
      throw Error(say("Generator \"{generator}\" contradicts those before it. Remove it.", shown));
    if (last < 0) continue;
    const int by = field.negate(field.inverse(std::exchange(row[last], 0)));
    for (int& entry : row) entry = field.multiply(by, entry);
    equations[last] = row;
  }

  const auto dimension = static_cast<int>(std::ranges::count(equations, std::vector<int>{}));
  if (dimension > whole_logarithm(levels, most_fraction_runs(levels))) {
    throw Error(
        say("These generators leave {count} basic factors, which need more than {runs} runs. Add generators, or use "
            "fewer factors.",
            dimension, most_fraction_runs(levels)));
  }
  DesignKey key{VectorSpace(levels, dimension), KeyColumns(factors), std::vector<int>(factors)};
  for (int factor = 0, axis = 1; factor < factors; ++factor) {
    const std::vector<int>& equation = equations[factor];
    if (equation.empty()) {
      key.columns[factor] = std::exchange(axis, axis * levels);
      continue;
    }
    key.offsets[factor] = equation[factors];
    for (int f = 0; f < factor; ++f) {
      key.columns[factor] = key.space.add(key.columns[factor], key.space.scale(equation[f], key.columns[f]));
      key.offsets[factor] = field.add(key.offsets[factor], field.multiply(equation[f], key.offsets[f]));
    }
    if (key.columns[factor] == 0) {
      throw Error(say("The generators keep {factor} at one level in every run. Change one of them.", names[factor]));
    }
  }
  return key;
}

DesignKey blocked_by_words(DesignKey key, const std::vector<WrittenWord>& words) {
  KeyColumns vectors;
  for (const WrittenWord& word : words) {
    int column = 0;
    for (std::size_t f = 0; f < key.columns.size(); ++f) {
      if (word.powers[f] >= key.space.order()) {
        throw Error(say("Confound: \"{word}\" has a power above {most}. Lower it.", word.text, key.space.order() - 1));
      }
      column = key.space.add(column, key.space.scale(word.powers[f], key.columns[f]));
    }
    vectors.push_back(column);
    if (find_dependence(key.space, vectors).basic.size() < vectors.size()) {
      throw Error(
          say("Confound: \"{word}\" makes no new blocks, as it follows from the defining relation and the words before "
              "it. Remove it.",
              word.text));
    }
  }
  return confounding(std::move(key), vectors);
}

DesignKey blocked_best(DesignKey key, int block_dimension) {
  const VectorSpace& space = key.space;
  const std::vector<double> costs = confounding_costs(key);
  constexpr double taken = 1e300;
  Random random(1);
  std::vector<int> points = space.points();
  KeyColumns best;
  double least = taken;
  for (int attempt = 0; attempt < std::min(300, 200'000 / space.size()); ++attempt) {
    std::vector<double> of_coset = costs;
    of_coset[0] = taken;
    KeyColumns vectors;
    double total = 0;
    while (vectors.size() < block_dimension) {
      // The cheapest of a few, or of all: choices that are always greedy can close off the best subspace.
      random.shuffle(points);
      const bool greedy = attempt == 0 || vectors.size() + 1 == block_dimension || random.below(2) == 0;
      int chosen = points[0];
      for (int i = 1; i < points.size() && (greedy || i < 4 || of_coset[chosen] >= 1e15); ++i) {
        if (of_coset[points[i]] < of_coset[chosen]) chosen = points[i];
      }
      total += of_coset[chosen];
      vectors.push_back(chosen);
      const std::vector<double> before = of_coset;
      for (const int multiple : space.multiples(chosen)) {
        for (int v = 0; v < space.size(); ++v) of_coset[v] += before[space.add(v, multiple)];
      }
    }
    if (total < least) {
      least = total;
      best = vectors;
    }
  }
  return confounding(std::move(key), best);
}

std::vector<std::vector<int>> key_levels(const DesignKey& key) {
  const FiniteField& field = key.space.field();
  std::vector<std::vector<int>> levels;
  for (std::size_t factor = 0; factor < key.columns.size(); ++factor) {
    std::vector<int>& column = levels.emplace_back(1, key.offsets[factor]);
    for (const int coordinate : key.space.coordinates(key.columns[factor])) {
      const std::size_t known = column.size();
      for (int by = 1; by < field.order(); ++by) {
        for (std::size_t run = 0; run < known; ++run)
          column.push_back(field.add(column[run], field.multiply(by, coordinate)));
      }
    }
  }
  return levels;
}

int key_resolution(const DesignKey& key) {
  const std::vector<double> words = aberration(key.space, {static_cast<int>(key.columns.size())}, key.columns);
  const auto first = std::ranges::find_if(words, [](double count) { return count > 0; });
  if (first != words.end()) return 2 + static_cast<int>(first - words.begin());
  int shortest = 0;
  for (const std::vector<int>& word : generalized_interactions(key.space.field(), key_generators(key))) {
    if (shortest == 0) shortest = static_cast<int>(word.size() - std::ranges::count(word, 0));
  }
  return shortest;
}

std::vector<std::vector<int>> key_generators(const DesignKey& key) {
  const Dependence dependence = find_dependence(key.space, key.columns);
  std::vector<std::vector<int>> words;
  for (int factor = 0; factor < key.columns.size(); ++factor) {
    if (has(dependence.basic, factor)) continue;
    std::vector<int>& word = words.emplace_back(key.columns.size());
    const std::vector<int> powers = key.space.coordinates(dependence.coordinates[factor]);
    for (std::size_t i = 0; i < dependence.basic.size(); ++i) word[dependence.basic[i]] = powers[i];
    word[factor] = key.space.field().negate(1);
  }
  return words;
}

}  // namespace runsheet
