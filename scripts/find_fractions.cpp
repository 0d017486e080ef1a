// Finds the two-level keys that are too slow to find on demand, and prints the file that stores them:
//   cmake --build build/native --target find_fractions
//   build/native/find_fractions > cpp/runsheet/plan/factorial/stored_keys.inc
#include <algorithm>
#include <bit>
#include <cstdio>
#include <map>
#include <numeric>

#include "runsheet/plan/factorial/key_search.hpp"

namespace runsheet {
namespace {

/// The best key so far for each number of factors, at one number of runs.
struct Shelf {
  VectorSpace space;
  std::map<int, KeyColumns> keys;

  std::vector<double> value(const KeyColumns& key) const { return aberration(space, {int(key.size())}, key); }

  void offer(const KeyColumns& key) {
    KeyColumns& held = keys[int(key.size())];
    if (held.empty() || value(key) < value(held)) held = key;
  }

  /// Offers the key and its best projections.
  void offer_down(KeyColumns key, Random& random) {
    for (; key.size() > space.dimension(); key = resize_key(space, key, int(key.size()) - 1, {}, random)) offer(key);
  }

  void improve(const KeyColumns& key, double work, Random& random) {
    offer(improve_key(space, {int(key.size())}, key, work, random));
  }
};

/// Chen and Cheng's doubling: twice the factors in twice the runs, with no loss of resolution IV.
KeyColumns doubled(KeyColumns key, int runs) {
  for (std::size_t i = 0, factors = key.size(); i < factors; ++i) key.push_back(key[i] + runs);
  return key;
}

/// The fold-over, with one more factor for the fold: an odd resolution rises by one.
KeyColumns folded(KeyColumns key, int runs) {
  for (int& column : key) column += runs;
  key.push_back(runs);
  return key;
}

/// The orbits of the columns under a random linear map, raised to a power so that they are short.
std::vector<KeyColumns> random_orbits(const VectorSpace& space, Random& random) {
  KeyColumns axes(space.dimension());
  do {
    for (int& axis : axes) axis = random.below(space.size());
  } while (find_dependence(space, axes).basic.size() < axes.size());
  std::vector<int> image(space.size());
  for (unsigned v = 1; v < image.size(); ++v) image[v] = image[v & (v - 1)] ^ axes[std::countr_zero(v)];

  std::vector<KeyColumns> cycles;
  std::vector<bool> seen(space.size());
  int order = 1;
  for (int v = 1; v < space.size(); ++v) {
    if (seen[v]) continue;
    KeyColumns& cycle = cycles.emplace_back();
    for (int u = v; !seen[u]; u = image[u]) {
      seen[u] = true;
      cycle.push_back(u);
    }
    order = std::lcm(order, int(cycle.size()));
  }
  std::vector<int> lengths;
  for (int length = 3; length <= 65; ++length) {
    if (order % length == 0) lengths.push_back(length);
  }
  if (lengths.empty()) return {};
  const int power = order / lengths[random.below(int(lengths.size()))];
  std::vector<KeyColumns> orbits;
  for (const KeyColumns& cycle : cycles) {
    const int parts = std::gcd(power, int(cycle.size()));
    orbits.resize(orbits.size() + parts);
    for (int i = 0; i < cycle.size(); ++i) orbits[orbits.size() - 1 - i % parts].push_back(cycle[i]);
  }
  return orbits;
}

/// Takes whole orbits, in the order given, while the resolution holds.
KeyColumns pack_orbits(int runs, const std::vector<KeyColumns>& orbits, int resolution) {
  KeyColumns key;
  std::vector<unsigned char> fewest(runs, 99);  // How many of the columns it takes to make each vector.
  fewest[0] = 0;
  for (const KeyColumns& orbit : orbits) {
    if (fewest[orbit[0]] < resolution - 1) continue;
    std::vector<unsigned char> trial = fewest;
    const bool fits = std::ranges::all_of(orbit, [&](int column) {
      if (trial[column] < resolution - 1) return false;
      for (int v = 0; v < runs; ++v) trial[v] = std::min<int>(trial[v], trial[v ^ column] + 1);
      return true;
    });
    if (!fits) continue;
    fewest = trial;
    key.insert(key.end(), orbit.begin(), orbit.end());
  }
  return key;
}

/// The longest codes known are symmetric (cyclic, quasi-cyclic, Golay's), so the search is among unions of orbits.
KeyColumns longest_symmetric_key(const VectorSpace& space, int resolution, int maps, Random& random) {
  KeyColumns longest;
  for (int map = 0; map < maps; ++map) {
    std::vector<KeyColumns> orbits = random_orbits(space, random);
    std::size_t reached = longest.size();
    for (int attempt = 0; attempt < 3 || (attempt < 60 && reached + 3 >= longest.size()); ++attempt) {
      random.shuffle(orbits);
      if (attempt % 2 == 0) std::ranges::stable_sort(orbits, std::greater{}, &KeyColumns::size);
      const KeyColumns key = pack_orbits(space.size(), orbits, resolution);
      reached = attempt == 0 ? key.size() : std::max(reached, key.size());
      if (key.size() > longest.size()) longest = key;
    }
  }
  return longest;
}

void search_small(Shelf& shelf, const Shelf& half, Random& random) {
  const VectorSpace& space = shelf.space;
  const int most = space.size() / 2;
  for (const auto& [factors, key] : half.keys) {
    shelf.offer_down(doubled(key, most), random);
    shelf.offer_down(folded(key, most), random);
  }
  shelf.offer_down(folded(half.space.points(), most), random);
  for (int round = 0; round < space.size() / 8; ++round) {
    shelf.offer_down(folded(half.space.points(), most), random);
    shelf.offer_down(longest_symmetric_key(space, 4, 1, random), random);
    for (int factors = space.dimension() + 1; factors < most; ++factors) {
      const double work = 4e5 * space.size();
      if (3 * factors < space.size())
        shelf.improve(resize_key(space, {}, factors, space.points(), random), work, random);
      for (const int from : {factors - 1, factors + 1}) {
        if (!shelf.keys.contains(from)) continue;
        shelf.improve(resize_key(space, shelf.keys[from], factors, space.points(), random), work / 8, random);
      }
    }
  }
}

/// Keeps only resolution V and above: the rest are quick to build.
void search_large(Shelf& shelf, const Shelf& half, Random& random) {
  const VectorSpace& space = shelf.space;
  for (const auto& [factors, key] : half.keys) shelf.offer(folded(key, space.size() / 2));
  for (const int resolution : {5, 7}) {
    shelf.offer_down(longest_symmetric_key(space, resolution, resolution == 5 ? 3000 : 500, random), random);
  }
  std::erase_if(shelf.keys, [&](const auto& entry) {
    const std::vector<double> words = shelf.value(entry.second);
    return words[0] + words[1] + words[2] > 0;
  });
  for (const auto& [factors, key] : std::map(shelf.keys)) {
    shelf.improve(key, 1e8, random);
    shelf.improve(resize_key(space, {}, factors, space.points(), random), 1e8, random);
  }
}

void print(const Shelf& shelf) {
  for (const auto& [factors, key] : shelf.keys) {
    const Dependence dependence = find_dependence(shelf.space, key);
    KeyColumns added = dependence.coordinates;
    std::erase_if(added, [](unsigned column) { return std::has_single_bit(column); });
    std::ranges::sort(added);
    std::printf("%d, %d,", shelf.space.size(), int(added.size()));
    for (const int column : added) std::printf(" %d,", column);
    std::printf("\n");
  }
  std::fflush(stdout);
}

}  // namespace
}  // namespace runsheet

int main() {
  using namespace runsheet;
  std::printf(
      "// Made by scripts/find_fractions.cpp. Each line: runs, the number of added factors, and their columns.\n");
  Shelf half{VectorSpace(2, 2), {}};
  for (int dimension = 3; dimension <= 12; ++dimension) {
    Random random(dimension);
    Shelf shelf{VectorSpace(2, dimension), {}};
    (dimension <= 7 ? search_small : search_large)(shelf, half, random);
    print(shelf);
    half = shelf;
  }
}
