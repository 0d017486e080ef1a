#include "runsheet/plan/factorial/arrays.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <string_view>

#include "runsheet/algebra/vector_space.hpp"

namespace runsheet {
namespace {

/// Paley's matrix: the quadratic character of differences in GF(order - 1), with a border. It is skew when the order
/// is a multiple of 4, and otherwise symmetric.
ArrayColumns paley_matrix(int order) {
  const FiniteField field(order - 1);
  ArrayColumns matrix(order, std::vector<int>(order, 1));
  matrix[0][0] = 0;
  for (int a = 1; a < order; ++a) {
    matrix[a][0] = order % 4 == 0 ? -1 : 1;
    for (int b = 1; b < order; ++b) matrix[a][b] = field.quadratic_character(field.subtract(a - 1, b - 1));
  }
  return matrix;
}

template <typename Entry>
ArrayColumns square_of(int order, Entry entry) {
  ArrayColumns matrix(order, std::vector<int>(order));
  for (int column = 0; column < order; ++column) {
    for (int run = 0; run < order; ++run) matrix[column][run] = entry(column, run);
  }
  return matrix;
}

/// Williamson's array on the four circulants of Baumert, Golomb and Hall (1962).
ArrayColumns hadamard_92() {
  constexpr std::array<std::string_view, 4> rows{"++---+---+-++-+---+---+", "+-++-++--++++++--++-++-",
                                                 "+++---++-+-++-+-++---++", "+++-+++-+------+-+++-++"};
  constexpr std::string_view signs = "++++-+-+-++---++";
  return square_of(92, [&](int a, int b) {
    return signs[a / 23 * 4 + b / 23] == rows[(a / 23) ^ (b / 23)][(23 + b % 23 - a % 23) % 23] ? 1 : -1;
  });
}

bool extend_differences(ArrayColumns& chosen, const ArrayColumns& candidates, int levels) {
  const std::size_t rows = chosen[0].size();
  if (chosen.size() == rows) return true;
  for (std::size_t i = 0; i + rows - chosen.size() <= candidates.size(); ++i) {
    ArrayColumns compatible;
    for (std::size_t j = i + 1; j < candidates.size(); ++j) {
      std::array<std::size_t, 5> counts{};
      std::size_t row = 0;
      while (row < rows && ++counts[(levels + candidates[i][row] - candidates[j][row]) % levels] <= rows / levels)
        ++row;
      if (row == rows) compatible.push_back(candidates[j]);
    }
    chosen.push_back(candidates[i]);
    if (extend_differences(chosen, compatible, levels)) return true;
    chosen.pop_back();
  }
  return false;
}

/// The three small square difference matrices that come from no field, by exhaustive search.
const ArrayColumns& searched_differences(int rows, int levels) {
  static std::map<int, ArrayColumns> found;
  ArrayColumns& chosen = found[rows];
  if (!chosen.empty()) return chosen;
  std::vector<int> column(rows);
  chosen.push_back(column);
  for (int row = 0; row < rows; ++row) column[row] = row * levels / rows;
  ArrayColumns candidates;
  do candidates.push_back(column);
  while (std::next_permutation(column.begin() + 1, column.end()));
  extend_differences(chosen, candidates, levels);
  return chosen;
}

/// Columns over GF(levels) of which any two differ by each element equally often. A column of zeros always serves.
ArrayColumns difference_matrix(int rows, int levels) {
  if (rows % levels != 0) return {std::vector<int>(rows)};
  const FiniteField field(levels);
  if (whole_logarithm(field.characteristic(), rows) >= 0) {
    const FiniteField larger(rows);
    return square_of(rows, [&](int a, int b) { return larger.multiply(a, b) % levels; });
  }
  if (const auto signs = levels == 2 ? hadamard_matrix(rows) : std::nullopt) {
    return square_of(rows, [&](int a, int b) { return (*signs)[a][b] < 0; });
  }
  if ((levels == 3 && (rows == 6 || rows == 12)) || (levels == 5 && rows == 10))
    return searched_differences(rows, levels);
  ArrayColumns product;
  for (const std::vector<int>& column : difference_matrix(rows / levels, levels)) {
    for (int by = 0; by < levels; ++by) {
      std::vector<int>& next = product.emplace_back();
      for (int row = 0; row < rows; ++row)
        next.push_back(field.add(column[row / levels], field.multiply(by, row % levels)));
    }
  }
  return product;
}

/// Builds arrays for factors in falling order of levels. A difference matrix of r rows over s levels gives columns of
/// s levels in r × s runs, and a further column of r levels. Each column is then replaced by a smaller array.
class ArrayBuilder {
 public:
  explicit ArrayBuilder(bool collapse) : collapse_(collapse) {}

  const std::optional<ArrayColumns>& build(const std::vector<int>& levels, int runs) {
    const auto [place, is_new] = known_.try_emplace({levels, runs});
    if (is_new) place->second = construct(levels, runs);
    return place->second;
  }

 private:
  bool collapse_;
  std::map<std::pair<std::vector<int>, int>, std::optional<ArrayColumns>> known_;

  std::optional<ArrayColumns> construct(const std::vector<int>& levels, int runs) {
    if (levels.empty()) return ArrayColumns{};
    if (std::accumulate(levels.begin(), levels.end(), 0) - static_cast<int>(levels.size()) >= runs) return {};
    if (!collapse_ && std::ranges::any_of(levels, [&](int size) { return runs % size != 0; })) return {};
    if (levels.size() == 1) {
      // The levels that come once more than the others are the middle ones.
      const int extra = runs % levels[0];
      std::vector<int> column;
      for (int run = 0; run < runs; ++run)
        column.push_back(run % levels[0] + (run < runs - extra ? 0 : (levels[0] - extra) / 2));
      return ArrayColumns{column};
    }
    if (levels[0] * levels[1] > runs) return {};
    if (const auto signs = levels[0] == 2 ? hadamard_matrix(runs) : std::nullopt) {
      const ArrayColumns all = square_of(runs, [&](int a, int b) { return (*signs)[a][b] > 0; });
      return ArrayColumns(all.begin() + 1, all.begin() + 1 + static_cast<int>(levels.size()));
    }
    for (int size = 2; size < runs; ++size) {
      if (runs % size != 0) continue;
      if (auto columns = from_differences(levels, runs / size, size)) return columns;
    }
    return {};
  }

  std::optional<ArrayColumns> from_differences(const std::vector<int>& levels, int rows, int size) {
    if (size < levels.back()) return {};
    const bool in_field = as_prime_power(size).has_value();
    const ArrayColumns differences = in_field ? difference_matrix(rows, size) : ArrayColumns{std::vector<int>(rows)};
    // One share of the factors for each column of differences, and the last for the rows.
    std::vector<std::vector<int>> shares(differences.size() + 1);
    std::vector<std::pair<std::size_t, std::size_t>> places;
    for (const int factor : levels) {
      std::size_t share = 0;
      for (; share < differences.size(); ++share) {
        shares[share].push_back(factor);
        const bool fits = build(shares[share], size).has_value();
        shares[share].pop_back();
        if (fits) break;
      }
      places.emplace_back(share, shares[share].size());
      shares[share].push_back(factor);
    }
    if (!build(shares.back(), rows)) return {};
    const FiniteField field(in_field ? size : 2);
    ArrayColumns columns;
    for (const auto& [share, index] : places) {
      const bool by_row = share == differences.size();
      const std::vector<int>& small = (*build(shares[share], by_row ? rows : size))[index];
      std::vector<int>& column = columns.emplace_back();
      for (int run = 0; run < rows * size; ++run) {
        column.push_back(small[by_row ? run / size : field.add(differences[share][run / size], run % size)]);
      }
    }
    return columns;
  }
};

}  // namespace

std::optional<ArrayColumns> conference_matrix(int order) {
  if (order < 4 || order % 2 != 0) return {};
  if (as_prime_power(order - 1)) return paley_matrix(order);
  const auto half = order % 8 == 0 ? conference_matrix(order / 2) : std::nullopt;
  if (!half) return {};
  const int size = order / 2;
  return square_of(order, [&](int a, int b) {
    const int entry = (*half)[a % size][b % size];
    if ((a < size) == (b < size)) return a < size ? entry : -entry;
    return entry + (a % size != b % size ? 0 : a < size ? 1 : -1);
  });
}

std::optional<ArrayColumns> hadamard_matrix(int order) {
  if (order < 4 || order % 4 != 0) return {};
  const int half = order / 2;
  ArrayColumns matrix;
  if (as_prime_power(order - 1)) {
    const ArrayColumns skew = paley_matrix(order);
    matrix = square_of(order, [&](int a, int b) { return skew[a][b] + (a == b); });
  } else if (as_prime_power(half - 1) && half % 4 == 2) {
    const ArrayColumns symmetric = paley_matrix(half);
    matrix = square_of(order, [&](int a, int b) {
      const int entry = symmetric[a % half][b % half];
      if (entry != 0) return a >= half && b >= half ? -entry : entry;
      return a < half && b < half ? 1 : -1;
    });
  } else if (const auto smaller = hadamard_matrix(half)) {
    matrix = square_of(order, [&](int a, int b) {
      return (*smaller)[a % half][b % half] * (a > 0 && a <= half && b >= half ? -1 : 1);
    });
  } else if (order == 92) {
    matrix = hadamard_92();
  } else {
    return {};
  }
  return square_of(order, [&](int a, int b) { return matrix[a][b] * matrix[0][b]; });
}

std::optional<ArrayColumns> main_effect_array(const std::vector<int>& levels, int runs, bool collapse) {
  std::vector<int> order(levels.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int factor) { return levels[factor]; });
  std::vector<int> falling;
  for (const int factor : order) falling.push_back(levels[factor]);
  const std::optional<ArrayColumns> sorted = ArrayBuilder(collapse).build(falling, runs);
  if (!sorted) return {};
  ArrayColumns columns(levels.size());
  for (std::size_t i = 0; i < order.size(); ++i) columns[order[i]] = (*sorted)[i];
  return columns;
}

}  // namespace runsheet
