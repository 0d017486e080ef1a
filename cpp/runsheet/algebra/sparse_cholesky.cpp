// A factor's columns are sparse until the last few, which fill in. Those are held as one dense matrix, the tail, on
// which Eigen's dense kernels do the work.
#include "runsheet/algebra/sparse_cholesky.hpp"

#include <Eigen/Cholesky>
#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "runsheet/algebra/eigen.hpp"
#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

/// The pattern of the upper triangle, with each row and column moved to its place.
Sparse upper_triangle(const std::vector<SparseEntry>& pattern, const std::vector<int>& places) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(pattern.size());
  for (const SparseEntry& entry : pattern) {
    const auto [row, column] = std::minmax(places[entry.row], places[entry.column]);
    triplets.emplace_back(row, column, 1);
  }
  Sparse upper(std::ssize(places), std::ssize(places));
  upper.setFromTriplets(triplets.begin(), triplets.end());
  return upper;
}

/// Visits the factor's entries below the diagonal in the columns before `end`, row by row. Gives the elimination tree.
std::vector<int> walk_factor(const Sparse& upper, int end, const auto& visit) {
  std::vector<int> parents(upper.cols(), -1);
  std::vector<int> seen_in(upper.cols(), -1);
  for (int row = 0; row < upper.cols(); ++row) {
    seen_in[row] = row;
    for (Sparse::InnerIterator entry(upper, row); entry; ++entry) {
      for (int column = entry.index(); column < end && std::exchange(seen_in[column], row) != row;
           column = parents[column]) {
        if (parents[column] < 0) parents[column] = row;
        visit(row, column);
      }
    }
  }
  return parents;
}

/// Marks the factor's long columns and all that they fill in, or none where those would make a mostly empty matrix.
/// It refuses too large a factor before any room is made for it.
[[gnu::noinline]] std::vector<bool> tail_columns(const Sparse& upper) {
  const auto size = static_cast<int>(upper.cols());
  std::vector<int> lengths(size);
  int entries = 0;
  const std::vector<int> parents = walk_factor(upper, size, [&](int /*row*/, int column) {
    ++lengths[column];
    if (++entries <= limits::sparse_factor.most) return;
    limits::require(limits::sparse_factor, entries, say("Fit fewer crossed random terms, or one site at a time."));
  });
  const int longest = std::ranges::max(lengths);
  std::vector<bool> in_tail(size);
  double count = 0;
  double sparse_work = 0;
  for (int column = 0; column < size; ++column) {
    if (!in_tail[column] && 3 * lengths[column] <= longest) continue;
    in_tail[column] = true;
    if (parents[column] >= 0) in_tail[parents[column]] = true;
    ++count;
    sparse_work += std::pow(lengths[column], 2);
  }
  return std::pow(count, 3) / 3 < 4 * sparse_work ? in_tail : std::vector<bool>(size);
}

/// The columns in an order that keeps the factor sparse.
[[gnu::noinline]] std::vector<int> sparing_order(int size, const std::vector<SparseEntry>& pattern) {
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(upper_triangle(pattern, indices(0, size)), order);
  return {order.indices().begin(), order.indices().end()};
}

/// Where each of the first `sparse` columns of the factor starts among their entries, and where the last ends.
[[gnu::noinline]] std::vector<int> column_starts(const Sparse& upper, int sparse) {
  std::vector<int> starts(sparse + 1, 1);
  starts[0] = 0;
  walk_factor(upper, sparse, [&](int /*row*/, int column) { ++starts[column + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

/// The row of each of those entries, from each column's diagonal down.
[[gnu::noinline]] std::vector<int> entry_rows(const Sparse& upper, std::vector<int> starts) {
  const int sparse = static_cast<int>(starts.size()) - 1;
  std::vector<int> rows(starts.back());
  for (int column = 0; column < sparse; ++column) rows[starts[column]++] = column;
  walk_factor(upper, sparse, [&](int row, int column) { rows[starts[column]++] = row; });
  return rows;
}

/// to -= factor * from
void take_multiple(double* __restrict to, const double* __restrict from, double factor, int count) {
  for (int i = 0; i < count; ++i) to[i] -= factor * from[i];
}

}  // namespace

Matrix symmetric_times(std::span<const SparseEntry> lower, const Matrix& x) {
  const Matrix by_row = transposed(x);
  Matrix result(x.columns, x.rows);
  for (const auto& [row, column, value] : x.columns > 0 ? lower : lower.first(0)) {
    take_multiple(&result(0, row), by_row.column(column).data(), -value, x.columns);
    if (row != column) take_multiple(&result(0, column), by_row.column(row).data(), -value, x.columns);
  }
  return transposed(result);
}

Matrix symmetric_form(std::span<const SparseEntry> lower, const Matrix& x) {
  std::vector<int> places(x.rows, -1);
  std::vector<int> used;
  std::vector<SparseEntry> among_used(lower.begin(), lower.end());
  for (SparseEntry& entry : among_used) {
    for (int* index : {&entry.row, &entry.column}) {
      if (places[*index] < 0) {
        places[*index] = static_cast<int>(used.size());
        used.push_back(*index);
      }
      *index = places[*index];
    }
  }
  const Matrix rows = pick_rows(x, used);
  return symmetric_product(rows, symmetric_times(among_used, rows));
}

struct SparseCholesky::Plan {
  std::vector<int> places;  ///< Of each column, in the factor.
  int sparse = 0;           ///< The number of columns before the tail.
  std::vector<int> starts;  ///< Of those columns among `rows`, and their end.
  std::vector<int> rows;    ///< Each column's rise from its diagonal.
  std::vector<int> spots;   ///< Of the entries of the pattern.

  int size() const { return static_cast<int>(places.size()); }

  /// As Triangle::at takes it; empty where the factor has no such entry.
  [[gnu::noinline]] std::optional<int> spot_of(int first, int second) const {
    const auto [column, row] = std::minmax(places[first], places[second]);
    if (column >= sparse) return -1 - (row - sparse) - (column - sparse) * (size() - sparse);
    const auto end = rows.begin() + starts[column + 1];
    const auto found = std::lower_bound(rows.begin() + starts[column], end, row);
    return found != end && *found == row ? std::optional(static_cast<int>(found - rows.begin())) : std::nullopt;
  }
};

SparseCholesky::SparseCholesky(int size, const std::vector<SparseEntry>& pattern) {
  Plan plan{std::vector<int>(size)};
  const std::vector<int> order = sparing_order(size, pattern);
  for (int place = 0; place < size; ++place) plan.places[order[place]] = place;
  const std::vector<bool> in_tail = tail_columns(upper_triangle(pattern, plan.places));
  plan.sparse = static_cast<int>(std::ranges::count(in_tail, false));
  for (int place = 0, next = 0, next_in_tail = plan.sparse; place < size; ++place)
    plan.places[order[place]] = in_tail[place] ? next_in_tail++ : next++;

  const Sparse upper = upper_triangle(pattern, plan.places);
  plan.starts = column_starts(upper, plan.sparse);
  plan.rows = entry_rows(upper, plan.starts);
  for (const SparseEntry& entry : pattern) plan.spots.push_back(*plan.spot_of(entry.row, entry.column));
  plan_ = std::make_shared<const Plan>(std::move(plan));
}

bool SparseCholesky::factor(const std::vector<double>& values) {
  const auto& [places, sparse, starts, rows, spots] = *plan_;
  inverse_.reset();
  factor_ = {std::vector<double>(rows.size()), Matrix(plan_->size() - sparse, plan_->size() - sparse)};
  for (std::size_t at = 0; at < spots.size(); ++at) factor_.at(spots[at]) = values[at];
  double* const cells = factor_.head.data();
  for (int j = 0; j < sparse; ++j) {
    if (!(cells[starts[j]] > 0)) return false;
    const double root = std::sqrt(cells[starts[j]]);
    const int end = starts[j + 1];
    for (int a = starts[j]; a < end; ++a) cells[a] /= root;
    for (int a = starts[j] + 1; a < end; ++a) {
      const double own = cells[a];
      if (rows[a] >= sparse) {
        double* const column = &factor_.tail(0, rows[a] - sparse);
        for (int b = a; b < end; ++b) column[rows[b] - sparse] -= own * cells[b];
        continue;
      }
      for (int b = a, at = starts[rows[a]]; b < end; ++b) {
        while (rows[at] != rows[b]) ++at;
        cells[at] -= own * cells[b];
      }
    }
  }
  DenseView tail = view(factor_.tail);
  return (tail.size() == 0 || Eigen::LLT<DenseView>(tail).info() == Eigen::Success) && std::isfinite(log_determinant());
}

double SparseCholesky::work() const {
  double sum = std::pow(plan_->size() - plan_->sparse, 3) / 6;
  for (int j = 0; j < plan_->sparse; ++j) sum += std::pow(plan_->starts[j + 1] - plan_->starts[j], 2) / 2;
  return sum;
}

std::vector<double> SparseCholesky::pivots() const {
  std::vector<double> result;
  for (const int place : plan_->places) {
    const int in_tail = place - plan_->sparse;
    const double root = in_tail < 0 ? factor_.head[plan_->starts[place]] : factor_.tail(in_tail, in_tail);
    result.push_back(root * root);
  }
  return result;
}

double SparseCholesky::log_determinant() const {
  double sum = 0;
  for (const double pivot : pivots()) sum += std::log(pivot);
  return sum;
}

/// Transposed, so that each step of a substitution runs along all the right-hand sides at once.
Matrix SparseCholesky::in_factor_order(const Matrix& right) const {
  Matrix by_place(right.columns, right.rows);
  for (int j = 0; j < right.columns; ++j) {
    for (int i = 0; i < right.rows; ++i) by_place(j, plan_->places[i]) = right(i, j);
  }
  return by_place;
}

Matrix SparseCholesky::in_given_order(const Matrix& by_place) const {
  Matrix result(by_place.columns, by_place.rows);
  for (int j = 0; j < result.columns; ++j) {
    for (int i = 0; i < result.rows; ++i) result(i, j) = by_place(j, plan_->places[i]);
  }
  return result;
}

void SparseCholesky::substitute(Matrix& by_place, bool is_backward_too) const {
  const auto& [places, sparse, starts, rows, spots] = *plan_;
  const int count = by_place.rows;
  if (count == 0) return;
  const auto divide = [&](int j) {
    for (double& value : std::span(&by_place(0, j), count)) value /= factor_.head[starts[j]];
  };
  for (int j = 0; j < sparse; ++j) {
    divide(j);
    for (int a = starts[j] + 1; a < starts[j + 1]; ++a)
      take_multiple(&by_place(0, rows[a]), &by_place(0, j), factor_.head[a], count);
  }
  Matrix rest(factor_.tail.rows, count);
  view(rest) = view(by_place).rightCols(rest.rows).transpose();
  substitute_forward(view(factor_.tail), view(rest));
  if (is_backward_too) substitute_backward(view(factor_.tail), view(rest));
  view(by_place).rightCols(rest.rows) = view(rest).transpose();
  for (int j = sparse - 1; j >= 0 && is_backward_too; --j) {
    for (int a = starts[j] + 1; a < starts[j + 1]; ++a)
      take_multiple(&by_place(0, j), &by_place(0, rows[a]), factor_.head[a], count);
    divide(j);
  }
}

Matrix SparseCholesky::solve(const Matrix& right) const {
  Matrix by_place = in_factor_order(right);
  substitute(by_place, true);
  return in_given_order(by_place);
}

Matrix SparseCholesky::forward(const Matrix& right) const {
  Matrix by_place = in_factor_order(right);
  substitute(by_place, false);
  return transposed(by_place);
}

Matrix SparseCholesky::from_white(const Matrix& white) const {
  const auto& [places, sparse, starts, rows, spots] = *plan_;
  const Matrix given = transposed(white);
  Matrix by_place(white.columns, white.rows);
  for (int j = 0; j < white.rows; ++j) {
    const auto add = [&](int row, double entry) {
      take_multiple(&by_place(0, row), given.column(j).data(), -entry, white.columns);
    };
    if (j < sparse) {
      for (int a = starts[j]; a < starts[j + 1]; ++a) add(rows[a], factor_.head[a]);
    } else {
      for (int row = j; row < white.rows; ++row) add(row, factor_.tail(row - sparse, j - sparse));
    }
  }
  return in_given_order(by_place);
}

SparseCholesky::Triangle& SparseCholesky::inverse() const {
  if (inverse_) return *inverse_;
  const auto& [places, sparse, starts, rows, spots] = *plan_;
  inverse_ = std::make_shared<Triangle>(Triangle{factor_.head, inverse_from_factor(factor_.tail)});
  double* const cells = inverse_->head.data();
  // The column in hand, spread over all rows, and the inverse times it.
  std::vector<double> spread(places.size());
  std::vector<double> sums(places.size());
  for (int j = sparse - 1; j >= 0; --j) {
    const int first = starts[j] + 1;
    const int end = starts[j + 1];
    const double root = cells[starts[j]];
    for (int a = first; a < end; ++a) {
      spread[rows[a]] = cells[a] /= root;
      sums[rows[a]] = 0;
    }
    for (int a = first; a < end; ++a) {
      const int column = rows[a];
      const double own = cells[a];
      double sum = 0;
      if (column < sparse) {
        sum = cells[starts[column]] * own;
        for (int b = starts[column] + 1; b < starts[column + 1]; ++b) {
          sum += cells[b] * spread[rows[b]];
          sums[rows[b]] += cells[b] * own;
        }
      } else {
        const double* const in_tail = &inverse_->tail(0, column - sparse);
        sum = in_tail[column - sparse] * own;
        for (int b = a + 1; b < end; ++b) {
          const double entry = in_tail[rows[b] - sparse];
          sum += entry * cells[b];
          sums[rows[b]] += entry * own;
        }
      }
      sums[column] += sum;
    }
    cells[starts[j]] = 1 / (root * root);
    for (int a = first; a < end; ++a) {
      cells[a] = -sums[rows[a]];
      cells[starts[j]] -= std::exchange(spread[rows[a]], 0) * cells[a];
    }
  }
  return *inverse_;
}

std::vector<double> SparseCholesky::selected_inverse() const {
  Triangle& known = inverse();
  std::vector<double> result;
  result.reserve(plan_->spots.size());
  for (const int spot : plan_->spots) result.push_back(known.at(spot));
  return result;
}

std::vector<double> SparseCholesky::inverse_forms(std::span<const SparseEntry> entries, int columns) const {
  constexpr std::size_t longest_looked_up = 40;
  constexpr std::size_t batch_size = 128;
  const auto look_up = [&](std::span<const SparseEntry> own) -> std::optional<double> {
    if (own.size() > longest_looked_up) return {};
    double sum = 0;
    for (std::size_t a = 0; a < own.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        const std::optional<int> spot = plan_->spot_of(own[a].row, own[b].row);
        if (!spot) return {};
        sum += (a == b ? 1 : 2) * own[a].value * own[b].value * inverse().at(*spot);
      }
    }
    return sum;
  };
  std::vector<double> forms(columns);
  std::vector<std::span<const SparseEntry>> others;
  while (!entries.empty()) {
    const auto end = std::ranges::upper_bound(entries, entries[0].column, {}, &SparseEntry::column);
    const std::span<const SparseEntry> own(entries.begin(), end);
    entries = {end, entries.end()};
    const std::optional<double> form = look_up(own);
    forms[own[0].column] = form.value_or(0);
    if (!form) others.push_back(own);
  }
  for (std::size_t first = 0; first < others.size(); first += batch_size) {
    Matrix batch(plan_->size(), static_cast<int>(std::min(batch_size, others.size() - first)));
    for (int j = 0; j < batch.columns; ++j) {
      for (const SparseEntry& entry : others[first + j]) batch(entry.row, j) += entry.value;
    }
    const Matrix white = forward(batch);
    for (int j = 0; j < batch.columns; ++j) forms[others[first + j][0].column] = view(white).col(j).squaredNorm();
  }
  return forms;
}

}  // namespace runsheet
