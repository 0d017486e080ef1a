#include "runsheet/plan/squares/orthogonal_squares.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "runsheet/algebra/finite_field.hpp"

namespace runsheet {
namespace {

std::vector<Square> field_groupings(int side, int wanted) {
  std::map<int, int> prime_powers;
  for (const int prime : prime_factors(side)) prime_powers.try_emplace(prime, 1).first->second *= prime;
  for (const auto& [prime, order] : prime_powers) wanted = std::min(wanted, order + 1);
  std::vector<Square> groupings(wanted, Square(static_cast<std::size_t>(side) * side));
  int place = 1;
  for (const auto& [prime, order] : prime_powers) {
    const FiniteField field(order);
    for (int cell = 0; cell < side * side; ++cell) {
      const int row = cell / side / place % order;
      const int column = cell % side / place % order;
      groupings[0][cell] += place * row;
      for (int way = 1; way < wanted; ++way)
        groupings[way][cell] += place * field.add(field.multiply(way - 1, row), column);
    }
    place *= order;
  }
  return groupings;
}

/// Four residues, the last of which is a blank (-1) in three of the starters.
using Starter = std::array<int, 4>;

/// Starters whose four rotations, with a column of zeros, make a quasi-difference matrix: the differences of
/// neighbours give each nonzero residue once, and so do those of opposites, taken with both signs.
std::vector<Starter> quasi_difference_starters(int modulus) {
  Random random(1);
  std::vector<Starter> starters((modulus + 5) / 4);
  for (int at = 0; at < 3; ++at) starters[at][3] = -1;
  const auto missing = [&] {
    std::vector<int> seen(2 * static_cast<std::size_t>(modulus));
    for (const Starter& starter : starters) {
      for (int at = 0; at < 4; ++at) {
        for (const int gap : {1, 2}) {
          const int other = starter[(at + gap) % 4];
          if (other >= 0 && starter[at] >= 0) seen[(gap - 1) * modulus + (other - starter[at] + modulus) % modulus] = 1;
        }
      }
    }
    seen[0] = seen[modulus] = 1;
    return std::ranges::count(seen, 0);
  };
  auto faults = missing();
  for (int step = 0; step < 2'000'000 && faults > 0; ++step) {
    Starter& starter = starters[random.below(static_cast<int>(starters.size()))];
    int& entry = starter[random.below(starter[3] < 0 ? 3 : 4)];
    const int before = std::exchange(entry, random.below(modulus));
    const auto now = missing();
    if (now <= faults || (now <= faults + 2 && random.below(now == faults + 1 ? 20 : 400) == 0)) {
      faults = now;
    } else {
      entry = before;
    }
  }
  return faults == 0 ? starters : std::vector<Starter>{};
}

/// The starters are developed modulo side - 3. Each blank becomes one of three new symbols, which meet each other in
/// a Graeco-Latin square of side 3.
std::vector<Square> difference_groupings(int side) {
  const int modulus = side - 3;
  const std::vector<Starter> starters = quasi_difference_starters(modulus);
  if (starters.empty()) return {};
  std::vector<Square> groupings(4, Square(static_cast<std::size_t>(side) * side));
  const auto add = [&](const Starter& symbols) {
    for (int way = 0; way < 4; ++way) groupings[way][symbols[0] * side + symbols[1]] = symbols[way];
  };
  for (int shift = 0; shift < modulus; ++shift) {
    add({shift, shift, shift, shift});
    for (int index = 0; index < starters.size(); ++index) {
      Starter symbols = starters[index];
      for (int& symbol : symbols) symbol = symbol < 0 ? modulus + index : (symbol + shift) % modulus;
      for (int turn = 0; turn < 4; ++turn) {
        add(symbols);
        std::ranges::rotate(symbols, symbols.begin() + 1);
      }
    }
  }
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b < 3; ++b) add({modulus + a, modulus + b, modulus + (a + b) % 3, modulus + (a + 2 * b) % 3});
  }
  return groupings;
}

/// A Latin square as a cube of 0s and 1s with one 1 on each line. Between two squares, one cell may hold -1.
class LatinCube {
 public:
  using Cell = std::array<int, 3>;

  explicit LatinCube(int side) : side_(side), cells_(static_cast<std::size_t>(side) * side * side) {
    for (int cell = 0; cell < side * side; ++cell) at({cell / side, cell % side, (cell / side + cell) % side}) = 1;
  }

  signed char& at(const Cell& cell) { return cells_[(cell[0] * side_ + cell[1]) * side_ + cell[2]]; }

  /// The place of the first 1 on a line through the cell, or of the second.
  int find(Cell cell, int axis, bool second) {
    for (cell[axis] = 0;; ++cell[axis]) {
      if (at(cell) == 1 && !std::exchange(second, false)) return cell[axis];
    }
  }

  /// Goes on to the next proper square.
  void move(Random& random) {
    Cell from{};
    do {
      for (int& place : from) place = random.below(side_);
    } while (at(from) != 0);
    do {
      Cell to{};
      for (int axis = 0; axis < 3; ++axis) to[axis] = find(from, axis, at(from) < 0 && random.below(2) == 1);
      for (int corner = 0; corner < 8; ++corner) {
        const Cell cell{(corner & 1 ? to : from)[0], (corner & 2 ? to : from)[1], (corner & 4 ? to : from)[2]};
        at(cell) = static_cast<signed char>(at(cell) + ((corner ^ corner >> 1 ^ corner >> 2) & 1 ? -1 : 1));
      }
      from = to;
    } while (at(from) < 0);
  }

 private:
  int side_;
  std::vector<signed char> cells_;
};

}  // namespace

std::vector<Square> orthogonal_groupings(int side, int wanted) {
  if (wanted > 3 && side % 4 == 2 && side >= 10 && side <= 30) {
    if (std::vector<Square> groupings = difference_groupings(side); !groupings.empty()) return groupings;
  }
  return field_groupings(side, wanted);
}

Square random_latin_square(int side, Random& random) {
  LatinCube cube(side);
  // A square of side 2 changes at every move, so the number of moves must be odd as often as even.
  for (int moves = side * side + 60 + random.below(2); moves > 0; --moves) cube.move(random);
  Square square;
  for (int cell = 0; cell < side * side; ++cell) square.push_back(cube.find({cell / side, cell % side, 0}, 2, false));
  return square;
}

}  // namespace runsheet
