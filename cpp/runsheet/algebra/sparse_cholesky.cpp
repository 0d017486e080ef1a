// The factor's columns are sparse until the last few, which fill in. Those are kept apart as one dense matrix, the
// tail, where the arithmetic is several times faster.
#include "runsheet/algebra/sparse_cholesky.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

/// The rows below the diagonal in each column of the factor, in rising order.
using FillPattern = std::vector<std::vector<int>>;

/// Each column's place in the order of approximate minimum degree.
std::vector<int> sparse_places(int size, const std::vector<SparseEntry>& lower) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(lower.size());
  for (const SparseEntry& entry : lower) triplets.emplace_back(entry.row, entry.column, 1);
  Eigen::SparseMatrix<double> pattern(size, size);
  pattern.setFromTriplets(triplets.begin(), triplets.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(pattern, order);
  std::vector<int> places(size);
  for (int place = 0; place < size; ++place) places[order.indices()[place]] = place;
  return places;
}

FillPattern fill_pattern(const std::vector<int>& places, const std::vector<SparseEntry>& lower) {
  FillPattern pattern(places.size());
  for (const SparseEntry& entry : lower) {
    const auto [column, row] = std::minmax(places[entry.row], places[entry.column]);
    if (row != column) pattern[column].push_back(row);
  }
  std::vector<std::vector<int>> children(places.size());
  std::vector<int> seen_in(places.size(), -1);
  double entries = 0;
  for (int column = 0; column < pattern.size(); ++column) {
    std::vector<int>& rows = pattern[column];
    seen_in[column] = column;
    for (const int row : rows) seen_in[row] = column;
    for (const int child : children[column]) {
      for (const int row : pattern[child]) {
        if (std::exchange(seen_in[row], column) != column) rows.push_back(row);
      }
    }
    std::ranges::sort(rows, [](int a, int b) { return a < b; });
    if (!rows.empty()) children[rows[0]].push_back(column);
    limits::require(limits::sparse_factor, entries += static_cast<double>(rows.size()),
                    "Use the analysis by strata, or fewer crossed random terms.");
  }
  return pattern;
}

/// The long columns and all that they fill in; none where those would make a mostly empty matrix.
std::vector<bool> tail_columns(const FillPattern& pattern) {
  std::size_t longest = 0;
  for (const std::vector<int>& rows : pattern) longest = std::max(longest, rows.size());
  std::vector<bool> in_tail(pattern.size());
  double count = 0;
  double sparse_work = 0;
  for (std::size_t column = 0; column < pattern.size(); ++column) {
    if (!in_tail[column] && 3 * pattern[column].size() <= longest) continue;
    in_tail[column] = true;
    if (!pattern[column].empty()) in_tail[pattern[column][0]] = true;
    ++count;
    sparse_work += std::pow(pattern[column].size(), 2);
  }
  return std::pow(count, 3) / 3 < 4 * sparse_work ? in_tail : std::vector<bool>(pattern.size());
}

}  // namespace

struct SparseCholesky::Factors {
  /// An entry of the factor, seen from its row.
  struct Use {
    int at;
    int column_end;
  };

  std::vector<int> places;
  std::vector<std::vector<SparseEntry>> given;  ///< By the place of the column in the factor.

  int sparse = 0;  ///< The columns before the tail, which the next five describe.
  std::vector<int> starts{0};
  std::vector<int> rows;
  std::vector<double> below;
  std::vector<double> roots;
  std::vector<std::vector<Use>> uses;

  Matrix tail;
  std::vector<double> tail_diagonal;  ///< Before it was factored.
  Matrix tail_inverse;                ///< Empty until it is needed.

  int size() const { return static_cast<int>(places.size()); }
  bool factor_column(int column, std::vector<double>& work);
  bool factor_tail();
  const Matrix& inverted_tail();
  Matrix solve_tail(Matrix right);
  void forward(std::vector<double>& values) const;
  void backward(std::vector<double>& values) const;
};

SparseCholesky::SparseCholesky(int size, const std::vector<SparseEntry>& lower)
    : factors_(std::make_unique<Factors>()) {
  Factors& own = *factors_;
  own.places = sparse_places(size, lower);
  const FillPattern pattern = fill_pattern(own.places, lower);
  const std::vector<bool> in_tail = tail_columns(pattern);
  own.sparse = static_cast<int>(std::ranges::count(in_tail, false));
  std::vector<int> moved;
  for (int column = 0, next = 0, next_in_tail = own.sparse; column < size; ++column) {
    moved.push_back(in_tail[column] ? next_in_tail++ : next++);
  }
  for (int& place : own.places) place = moved[place];

  own.uses.resize(own.sparse);
  for (int column = 0; column < size; ++column) {
    if (in_tail[column]) continue;
    for (const bool of_tail : {false, true}) {
      for (const int row : pattern[column]) {
        if (in_tail[row] == of_tail) own.rows.push_back(moved[row]);
      }
    }
    const auto end = static_cast<int>(own.rows.size());
    for (int at = own.starts.back(); at < end && own.rows[at] < own.sparse; ++at) {
      own.uses[own.rows[at]].push_back({at, end});
    }
    own.starts.push_back(end);
  }
  own.below.resize(own.rows.size());
  own.roots.resize(own.sparse);
  own.given.resize(size);
  for (SparseEntry entry : lower) {
    if (own.places[entry.row] < own.places[entry.column]) std::swap(entry.row, entry.column);
    own.given[own.places[entry.column]].push_back(entry);
  }
}

SparseCholesky::~SparseCholesky() = default;

/// `work` comes with the matrix's column in it, and is left all zero.
bool SparseCholesky::Factors::factor_column(int column, std::vector<double>& work) {
  for (const Use& use : uses[column]) {
    for (int at = use.at; at < use.column_end; ++at) work[rows[at]] -= below[at] * below[use.at];
  }
  if (!(work[column] > 0)) return false;
  roots[column] = std::sqrt(std::exchange(work[column], 0));
  const int end = starts[column + 1];
  for (int at = starts[column]; at < end; ++at) below[at] = std::exchange(work[rows[at]], 0) / roots[column];
  for (int b = end - 1; b >= starts[column] && rows[b] >= sparse; --b) {
    for (int a = b; a < end; ++a) tail(rows[a] - sparse, rows[b] - sparse) -= below[a] * below[b];
  }
  return true;
}

bool SparseCholesky::Factors::factor_tail() {
  constexpr int width = 32;
  tail_diagonal.clear();
  for (int j = 0; j < tail.rows; ++j) tail_diagonal.push_back(tail(j, j));
  for (int j = 0; j < tail.rows; ++j) {
    if (j > 0 && j % width == 0) update_trailing(tail, j - width, j);
    update_column(tail, j - j % width, j);
    if (!(tail(j, j) > 0)) return false;
    const double root = std::sqrt(tail(j, j));
    for (int i = j; i < tail.rows; ++i) tail(i, j) /= root;
  }
  return true;
}

bool SparseCholesky::factor(const std::vector<double>& scale, const std::vector<double>& diagonal) {
  Factors& own = *factors_;
  own.tail = Matrix(own.size() - own.sparse, own.size() - own.sparse);
  own.tail_inverse = {};
  std::vector<double> work(own.size());
  for (int column = 0; column < own.size(); ++column) {
    for (const SparseEntry& entry : own.given[column]) {
      const int row = own.places[entry.row];
      (column < own.sparse ? work[row] : own.tail(row - own.sparse, column - own.sparse)) +=
          entry.value * scale[entry.row] * scale[entry.column] + (row == column ? diagonal[entry.row] : 0);
    }
    if (column < own.sparse && !own.factor_column(column, work)) return false;
  }
  return own.factor_tail() && std::isfinite(log_determinant());
}

double SparseCholesky::log_determinant() const {
  double sum = 0;
  for (const double root : factors_->roots) sum += std::log(root);
  for (int j = 0; j < factors_->tail.rows; ++j) sum += std::log(factors_->tail(j, j));
  return 2 * sum;
}

const Matrix& SparseCholesky::Factors::inverted_tail() {
  if (tail_inverse.cells.empty()) tail_inverse = gram(solve_lower(tail, identity(tail.rows)));
  return tail_inverse;
}

/// Many right-hand sides are mostly zeros, which a product with the inverse passes over. That is as accurate as
/// substitution only while no column is nearly a combination of the others.
Matrix SparseCholesky::Factors::solve_tail(Matrix right) {
  bool by_inverse = right.columns > 32 && tail.rows > 32;
  for (int j = 0; j < tail.rows && by_inverse; ++j) by_inverse = inverted_tail()(j, j) * tail_diagonal[j] < 1e4;
  return by_inverse ? product(tail_inverse, right) : solve_lower_transposed(tail, solve_lower(tail, std::move(right)));
}

[[gnu::noinline]] void SparseCholesky::Factors::forward(std::vector<double>& values) const {
  for (int j = 0; j < sparse; ++j) {
    if (values[j] == 0) continue;
    const double value = values[j] /= roots[j];
    for (int at = starts[j]; at < starts[j + 1]; ++at) values[rows[at]] -= below[at] * value;
  }
}

[[gnu::noinline]] void SparseCholesky::Factors::backward(std::vector<double>& values) const {
  for (int j = sparse - 1; j >= 0; --j) {
    double value = values[j];
    for (int at = starts[j]; at < starts[j + 1]; ++at) value -= below[at] * values[rows[at]];
    values[j] = value / roots[j];
  }
}

Matrix SparseCholesky::solve(const Matrix& right) const {
  Factors& own = *factors_;
  Matrix result(right.rows, right.columns);
  Matrix in_tail(own.tail.rows, right.columns);
  std::vector<double> values(own.size());
  const auto column_of = [](Matrix& matrix, int j) { return matrix.cells.begin() + std::ptrdiff_t{j} * matrix.rows; };
  for (int j = 0; j < right.columns; ++j) {
    for (int i = 0; i < right.rows; ++i) values[own.places[i]] = right(i, j);
    own.forward(values);
    std::copy_n(values.begin(), own.sparse, column_of(result, j));
    std::copy(values.begin() + own.sparse, values.end(), column_of(in_tail, j));
  }
  in_tail = own.solve_tail(std::move(in_tail));
  for (int j = 0; j < right.columns; ++j) {
    std::copy_n(column_of(result, j), own.sparse, values.begin());
    std::ranges::copy(in_tail.column(j), values.begin() + own.sparse);
    own.backward(values);
    for (int i = 0; i < right.rows; ++i) result(i, j) = values[own.places[i]];
  }
  return result;
}

std::vector<double> SparseCholesky::inverse_forms(const Matrix& columns) const {
  const Factors& own = *factors_;
  std::vector<double> forms(columns.columns);
  Matrix in_tail(own.tail.rows, columns.columns);
  std::vector<double> values(own.size());
  for (int j = 0; j < columns.columns; ++j) {
    for (int i = 0; i < columns.rows; ++i) values[own.places[i]] = columns(i, j);
    own.forward(values);
    for (int i = 0; i < own.sparse; ++i) forms[j] += values[i] * values[i];
    for (int i = 0; i < in_tail.rows; ++i) in_tail(i, j) = values[own.sparse + i];
  }
  in_tail = solve_lower(own.tail, std::move(in_tail));
  for (int j = 0; j < columns.columns; ++j) forms[j] += sum_of_squares(in_tail.column(j));
  return forms;
}

std::vector<double> SparseCholesky::inverse_diagonal() const {
  Factors& own = *factors_;
  const Matrix& tail = own.inverted_tail();
  const std::vector<int>& starts = own.starts;
  const std::vector<int>& rows = own.rows;
  std::vector<double> inverse(rows.size());
  std::vector<double> diagonal(own.size());
  for (int j = 0; j < tail.rows; ++j) diagonal[own.sparse + j] = tail(j, j);
  // The column in hand, spread over all rows, and the inverse times it.
  std::vector<double> spread(own.size());
  std::vector<double> sums(own.size());
  for (int j = own.sparse - 1; j >= 0; --j) {
    const int end = starts[j + 1];
    for (int a = starts[j]; a < end; ++a) {
      spread[rows[a]] = own.below[a] / own.roots[j];
      sums[rows[a]] = diagonal[rows[a]] * spread[rows[a]];
    }
    for (int a = starts[j]; a < end; ++a) {
      const int column = rows[a];
      const auto add = [&](int row, double entry) {
        sums[column] += entry * spread[row];
        sums[row] += entry * spread[column];
      };
      if (column < own.sparse) {
        for (int b = starts[column]; b < starts[column + 1]; ++b) add(rows[b], inverse[b]);
      } else {
        for (int b = a + 1; b < end; ++b) add(rows[b], tail(rows[b] - own.sparse, column - own.sparse));
      }
    }
    diagonal[j] = 1 / (own.roots[j] * own.roots[j]);
    for (int a = starts[j]; a < end; ++a) {
      inverse[a] = -sums[rows[a]];
      diagonal[j] -= std::exchange(spread[rows[a]], 0) * inverse[a];
    }
  }
  std::vector<double> result;
  for (const int place : own.places) result.push_back(diagonal[place]);
  return result;
}

}  // namespace runsheet
