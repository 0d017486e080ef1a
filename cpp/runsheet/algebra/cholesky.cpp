#include "runsheet/algebra/cholesky.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/eigen.hpp"

namespace runsheet {
namespace {

constexpr double rank_tolerance = 1e-9;
constexpr int panel_width = 48;

/// Exchanges places `a` < `b` of a symmetric matrix that is held in its lower triangle.
[[gnu::noinline]] void swap_places(Matrix& square, int a, int b) {
  for (int j = 0; j < a; ++j) std::swap(square(a, j), square(b, j));
  for (int j = a + 1; j < b; ++j) std::swap(square(j, a), square(b, j));
  for (int i = b + 1; i < square.rows; ++i) std::swap(square(i, a), square(i, b));
  std::swap(square(a, a), square(b, b));
}

/// Makes column `rank` of the factor, whose columns from `panel` on have not yet been taken out of it.
[[gnu::noinline]] void finish_column(Matrix& products, int rank, int panel, std::vector<double>& left) {
  Eigen::Map<Eigen::MatrixXd> cells = view(products);
  const int below = products.rows - rank - 1;
  cells.col(rank).tail(below).noalias() -=
      cells.block(rank + 1, panel, below, rank - panel) * cells.row(rank).segment(panel, rank - panel).transpose();
  const double root = products(rank, rank) = std::sqrt(left[rank]);
  for (int i = rank + 1; i < products.rows; ++i) {
    const double entry = products(i, rank) /= root;
    left[i] -= entry * entry;
  }
}

/// The columns from `rank` on lose a whole panel of finished ones at a time.
[[gnu::noinline]] void take_out_panel(Matrix& products, int rank, int panel) {
  Eigen::Map<Eigen::MatrixXd> cells = view(products);
  const int below = products.rows - rank;
  if (below == 0) return;
  cells.bottomRightCorner(below, below)
      .selfadjointView<Eigen::Lower>()
      .rankUpdate(cells.block(rank, panel, below, panel_width), -1);
}

/// The place from `rank` up to `group_end` whose column has the most of its length left, or -1 where none has enough.
/// Exchanges stay below the group's end, so all of its remaining columns lie there.
[[gnu::noinline]] int best_pivot(const std::vector<double>& left, const std::vector<double>& scale,
                                 const std::vector<int>& order, int rank, int group_start, int group_end) {
  int best = -1;
  double best_share = rank_tolerance;
  for (int i = rank; i < group_end; ++i) {
    if (order[i] < group_start || scale[order[i]] <= 0 || !(left[i] > best_share * scale[order[i]])) continue;
    best = i;
    // A later column must be clearly better, so that rounding never decides between equals.
    best_share = 1.001 * left[i] / scale[order[i]];
  }
  return best;
}

}  // namespace

Cholesky cholesky(Matrix products, std::vector<double> scale, std::vector<int> group_ends, int most) {
  const int size = products.rows;
  std::vector<double> left(size);
  for (int i = 0; i < size; ++i) left[i] = products(i, i);
  if (scale.empty()) scale = left;
  if (group_ends.empty()) group_ends = {size};
  std::vector<int> order = indices(0, size);

  Cholesky result;
  int rank = 0;
  int panel = 0;
  int group_start = 0;
  for (const int group_end : group_ends) {
    while (rank < most) {
      const int best = best_pivot(left, scale, order, rank, group_start, group_end);
      if (best < 0) break;
      if (best != rank) {
        swap_places(products, rank, best);
        std::swap(order[rank], order[best]);
        std::swap(left[rank], left[best]);
      }
      finish_column(products, rank, panel, left);
      if (++rank - panel < panel_width) continue;
      take_out_panel(products, rank, panel);
      panel = rank;
    }
    result.rank_ends.push_back(rank);
    group_start = group_end;
  }

  result.pivots.assign(order.begin(), order.begin() + rank);
  result.aliased.assign(order.begin() + rank, order.end());
  result.aliased_rows = pick(products, indices(rank, size), indices(0, rank));
  result.lower = rank == size ? std::move(products) : pick(products, indices(0, rank), indices(0, rank));
  for (int j = 1; j < rank; ++j) std::fill_n(&result.lower(0, j), j, 0.0);
  return result;
}

Matrix Cholesky::forward(const Matrix& right) const { return solve_lower(lower, pick_rows(right, pivots)); }

Matrix Cholesky::backward(Matrix whitened) const {
  const Matrix solved = solve_lower_transposed(lower, std::move(whitened));
  Matrix result(size(), solved.columns);
  for (int j = 0; j < solved.columns; ++j) {
    for (int i = 0; i < rank(); ++i) result(pivots[i], j) = solved(i, j);
  }
  return result;
}

Matrix Cholesky::inverse() const {
  const Matrix among_pivots = inverse_from_factor(lower);
  Matrix result(size(), size());
  for (int j = 0; j < rank(); ++j) {
    for (int i = 0; i < rank(); ++i) result(pivots[i], pivots[j]) = among_pivots(i, j);
  }
  return result;
}

Matrix Cholesky::null_space() const {
  Matrix basis = backward(transposed(aliased_rows));
  for (double& cell : basis.cells) cell = -cell;
  for (int j = 0; j < basis.columns; ++j) basis(aliased[j], j) = 1;
  return basis;
}

Matrix Cholesky::factor() const {
  Matrix result(size(), rank());
  for (int j = 0; j < rank(); ++j) {
    for (int i = j; i < rank(); ++i) result(pivots[i], j) = lower(i, j);
    for (int i = 0; i < aliased_rows.rows; ++i) result(aliased[i], j) = aliased_rows(i, j);
  }
  return result;
}

}  // namespace runsheet
