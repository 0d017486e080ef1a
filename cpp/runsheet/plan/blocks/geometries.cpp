#include "runsheet/plan/blocks/geometries.hpp"

#include <algorithm>

#include "runsheet/algebra/vector_space.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"

namespace runsheet {
namespace {

/// One vector for each direction: those whose highest digit is 1.
std::vector<int> directions_in(const VectorSpace& space) {
  std::vector<int> leading;
  for (int place = 1; place < space.size(); place *= space.order()) {
    for (int rest = 0; rest < place; ++rest) leading.push_back(place + rest);
  }
  return leading;
}

bool is_power_of(int number, int base) { return as_prime_power(base) && whole_logarithm(base, number) >= 0; }

Blocks projective_lines(const VectorSpace& space) {
  const std::vector<int> points = directions_in(space);
  const int count = static_cast<int>(points.size());
  std::vector<int> point_of(space.size());
  for (int point = 0; point < count; ++point) {
    for (int times = 1; times < space.order(); ++times) point_of[space.scale(times, points[point])] = point;
  }
  Blocks lines;
  for (int first = 0; first < count; ++first) {
    for (int second = first + 1; second < count; ++second) {
      std::vector<int> line{first};
      for (int times = 0; times < space.order(); ++times) {
        line.push_back(point_of[space.add(points[second], space.scale(times, points[first]))]);
      }
      if (*std::min_element(line.begin() + 1, line.end()) == second) lines.push_back(line);
    }
  }
  return lines;
}

/// For each usable grouping, the group of every cell.
std::vector<Square> usable_groupings(const BlockSize& size, int side) {
  if (side < 2 || side > 128) return {};
  if (size.treatments % (side * side) == 0) return orthogonal_groupings(side, size.reps);
  // Treatments that fill only some rows cannot be blocked by rows.
  std::vector<Square> groupings = orthogonal_groupings(side, size.reps + 1);
  groupings.erase(groupings.begin());
  if (groupings.size() == 2 && size.reps > 2 && size.treatments <= side * (side - 1)) {
    // An even side has a third grouping for all rows but the last (Patterson and Williams, 1976).
    groupings.assign(3, {});
    for (int cell = 0; cell < side * side; ++cell) {
      const int row = cell / side;
      groupings[0].push_back(cell % side);
      groupings[1].push_back((cell + row) % side);
      groupings[2].push_back((cell + row / 2 + row % 2 * side / 2) % side);
    }
  }
  return groupings;
}

int blocks_in_replicate(const BlockSize& size) { return (size.treatments + size.size - 1) / size.size; }

}  // namespace

Blocks affine_design(const BlockSize& size) {
  const int t = size.treatments;
  const bool are_lines = is_power_of(t, size.size) && size.lambda() == 1;
  const int q = are_lines ? size.size : t / size.size;
  if (!is_power_of(t, q) || t % size.size != 0 || size.reps * (q - 1) != t - 1) return {};
  const VectorSpace space(q, whole_logarithm(q, t));
  Blocks blocks;
  for (const int direction : directions_in(space)) {
    Blocks parallel(t);
    for (int point = 0; point < t; ++point) {
      int name = are_lines ? point : space.dot(direction, point);
      for (int times = 1; are_lines && times < q; ++times)
        name = std::min(name, space.add(point, space.scale(times, direction)));
      parallel[name].push_back(point);
    }
    std::ranges::copy_if(parallel, std::back_inserter(blocks), [](const auto& block) { return !block.empty(); });
  }
  return blocks;
}

Blocks projective_design(const BlockSize& size) {
  const bool are_lines = size.lambda() == 1;
  const int q = are_lines ? size.size - 1 : (size.treatments - 1) / size.size;
  const int vectors = size.treatments * (q - 1) + 1;
  if (!is_power_of(vectors, q) || (!are_lines && size.reps != size.size)) return {};
  const VectorSpace space(q, whole_logarithm(q, vectors));
  if (are_lines) return projective_lines(space);
  const std::vector<int> points = directions_in(space);
  Blocks blocks;
  for (const int normal : points) {
    std::vector<int>& block = blocks.emplace_back();
    for (int point = 0; point < points.size(); ++point) {
      if (space.dot(normal, points[point]) == 0) block.push_back(point);
    }
  }
  return blocks;
}

Blocks latin_square_design(const BlockSize& size) {
  const int side = size.treatments - 2 * size.size;
  if (side < 2 || side * side != size.treatments || size.reps != size.size) return {};
  const std::vector<Square> groupings = orthogonal_groupings(side, side / 2);
  Blocks blocks(size.treatments);
  for (const Square& grouping : groupings) {
    for (int cell = 0; cell < size.treatments; ++cell) {
      for (int other = 0; other < size.treatments; ++other) {
        if (other != cell && grouping[other] == grouping[cell]) blocks[cell].push_back(other);
      }
    }
  }
  return blocks;
}

int lattice_groupings(const BlockSize& size) {
  return static_cast<int>(usable_groupings(size, blocks_in_replicate(size)).size());
}

Blocks lattice_design(const BlockSize& size) {
  const int side = blocks_in_replicate(size);
  const std::vector<Square> groupings = usable_groupings(size, side);
  if (groupings.size() < 2) return {};
  Blocks blocks(static_cast<std::size_t>(side) * size.reps);
  for (int rep = 0; rep < size.reps; ++rep) {
    for (int treatment = 0; treatment < size.treatments; ++treatment) {
      blocks[rep * side + groupings[rep % groupings.size()][treatment % (side * side)]].push_back(treatment);
    }
  }
  return blocks;
}

}  // namespace runsheet
