// Eigen makes the factor. Its columns are sparse until the last few, which fill in. Those are copied to one dense
// matrix, the tail, where solutions and the inverse are several times faster.
#include "runsheet/algebra/sparse_cholesky.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/algebra/eigen.hpp"
#include "runsheet/core/limits.hpp"

namespace runsheet {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Places = Eigen::PermutationMatrix<Eigen::Dynamic>;

/// The upper triangle, with each row and column moved to its place. An entry's value is its index in the pattern.
Sparse upper_triangle(const std::vector<SparseEntry>& pattern, const Places& places) {
  std::vector<Eigen::Triplet<double>> triplets;
  for (const SparseEntry& entry : pattern) {
    const auto [row, column] = std::minmax(places.indices()[entry.row], places.indices()[entry.column]);
    triplets.emplace_back(row, column, static_cast<double>(triplets.size()));
  }
  Sparse upper(places.size(), places.size());
  upper.setFromTriplets(triplets.begin(), triplets.end());
  return upper;
}

/// Marks the factor's long columns and all that they fill in, or none where those would make a mostly empty matrix.
/// It walks the elimination tree, and so refuses too large a factor before any room is made for it.
std::vector<bool> tail_columns(const Sparse& upper) {
  const auto size = static_cast<int>(upper.cols());
  std::vector<int> parents(size, -1);
  std::vector<int> lengths(size);
  std::vector<int> seen_in(size, -1);
  double entries = 0;
  for (int row = 0; row < size; ++row) {
    seen_in[row] = row;
    for (Sparse::InnerIterator entry(upper, row); entry; ++entry) {
      for (int column = entry.index(); std::exchange(seen_in[column], row) != row; column = parents[column]) {
        if (parents[column] < 0) parents[column] = row;
        ++lengths[column];
        ++entries;
      }
    }
    limits::require(limits::sparse_factor, entries, say("Use the analysis by strata, or fewer crossed random terms."));
  }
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

}  // namespace

struct SparseCholesky::Factors {
  Places places;
  Sparse upper;
  std::vector<int> given;  ///< For each entry of `upper`, its index in the pattern.
  Eigen::SimplicialLLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>> solver;
  int sparse = 0;  ///< The number of columns before the tail.

  /// The factor is [head 0; beside tail].
  Sparse head;
  Sparse beside;
  Matrix tail;

  /// Each column's entries rise from its diagonal.
  const Sparse& lower() const { return solver.matrixL().nestedExpression(); }

  /// The factor's inverse times `right`, in the factor's order.
  Matrix forward(const Matrix& right) const {
    Matrix values(right.rows, right.columns);
    view(values) = places * view(right);
    auto top = view(values).topRows(sparse);
    auto rest = view(values).bottomRows(tail.rows);
    head.triangularView<Eigen::Lower>().solveInPlace(top);
    rest.noalias() -= beside * top;
    substitute_forward(view(tail), rest);
    return values;
  }

  /// The inverse on the factor's pattern.
  Sparse inverse() const;
};

SparseCholesky::SparseCholesky(int size, const std::vector<SparseEntry>& pattern)
    : factors_(std::make_unique<Factors>()) {
  Factors& own = *factors_;
  own.places.setIdentity(size);
  Places order;
  Eigen::AMDOrdering<int>()(upper_triangle(pattern, own.places), order);
  const std::vector<bool> in_tail = tail_columns(upper_triangle(pattern, order.inverse()));
  own.sparse = static_cast<int>(std::ranges::count(in_tail, false));
  for (int place = 0, next = 0, next_in_tail = own.sparse; place < size; ++place)
    own.places.indices()[order.indices()[place]] = in_tail[place] ? next_in_tail++ : next++;
  own.upper = upper_triangle(pattern, own.places);
  for (const double index : own.upper.coeffs()) own.given.push_back(static_cast<int>(index));
  own.solver.analyzePattern(own.upper);
}

SparseCholesky::~SparseCholesky() = default;

bool SparseCholesky::factor(const std::vector<double>& values) {
  Factors& own = *factors_;
  for (std::size_t at = 0; at < own.given.size(); ++at) own.upper.valuePtr()[at] = values[own.given[at]];
  own.solver.factorize(own.upper);
  if (own.solver.info() != Eigen::Success) return false;
  const int rest = static_cast<int>(own.upper.cols()) - own.sparse;
  own.head = own.lower().topLeftCorner(own.sparse, own.sparse);
  own.beside = own.lower().bottomLeftCorner(rest, own.sparse);
  own.tail = Matrix(rest, rest);
  view(own.tail) += own.lower().bottomRightCorner(rest, rest);
  return std::isfinite(log_determinant());
}

double SparseCholesky::log_determinant() const {
  const Sparse& lower = factors_->lower();
  double sum = 0;
  for (int j = 0; j < lower.cols(); ++j) sum += std::log(Sparse::InnerIterator(lower, j).value());
  return 2 * sum;
}

Matrix SparseCholesky::solve(const Matrix& right) const {
  const Factors& own = *factors_;
  Matrix values = own.forward(right);
  auto top = view(values).topRows(own.sparse);
  auto rest = view(values).bottomRows(own.tail.rows);
  substitute_backward(view(own.tail), rest);
  top.noalias() -= own.beside.transpose() * rest;
  own.head.transpose().triangularView<Eigen::Upper>().solveInPlace(top);
  Matrix result(right.rows, right.columns);
  view(result) = own.places.transpose() * view(values);
  return result;
}

std::vector<double> SparseCholesky::inverse_forms(const Matrix& columns) const {
  const Matrix whitened = factors_->forward(columns);
  std::vector<double> forms;
  for (int j = 0; j < whitened.columns; ++j) forms.push_back(view(whitened).col(j).squaredNorm());
  return forms;
}

Sparse SparseCholesky::Factors::inverse() const {
  const Matrix in_tail = inverse_from_factor(tail);
  Sparse result = lower();
  const int* starts = result.outerIndexPtr();
  const int* rows = result.innerIndexPtr();
  double* cells = result.valuePtr();
  for (int j = sparse; j < result.cols(); ++j) {
    for (int a = starts[j]; a < starts[j + 1]; ++a) cells[a] = in_tail(rows[a] - sparse, j - sparse);
  }
  // The column in hand, spread over all rows, and the inverse times it.
  std::vector<double> spread(result.cols());
  std::vector<double> sums(result.cols());
  for (int j = sparse - 1; j >= 0; --j) {
    const int first = starts[j] + 1;
    const int end = starts[j + 1];
    const double root = cells[starts[j]];
    for (int a = first; a < end; ++a) {
      spread[rows[a]] = cells[a] / root;
      sums[rows[a]] = cells[starts[rows[a]]] * spread[rows[a]];
    }
    for (int a = first; a < end; ++a) {
      const int column = rows[a];
      const auto add = [&](int row, double entry) {
        sums[column] += entry * spread[row];
        sums[row] += entry * spread[column];
      };
      if (column < sparse) {
        for (int b = starts[column] + 1; b < starts[column + 1]; ++b) add(rows[b], cells[b]);
      } else {
        for (int b = a + 1; b < end; ++b) add(rows[b], in_tail(rows[b] - sparse, column - sparse));
      }
    }
    cells[starts[j]] = 1 / (root * root);
    for (int a = first; a < end; ++a) {
      cells[a] = -sums[rows[a]];
      cells[starts[j]] -= std::exchange(spread[rows[a]], 0) * cells[a];
    }
  }
  return result;
}

std::vector<double> SparseCholesky::selected_inverse() const {
  const Factors& own = *factors_;
  const Sparse inverse = own.inverse();
  std::vector<double> result(own.given.size());
  for (int column = 0, at = 0; column < own.upper.cols(); ++column) {
    for (Sparse::InnerIterator entry(own.upper, column); entry; ++entry)
      result[own.given[at++]] = inverse.coeff(column, entry.index());
  }
  return result;
}

std::vector<double> SparseCholesky::inverse_diagonal() const {
  const Sparse inverse = factors_->inverse();
  std::vector<double> result;
  for (const int place : factors_->places.indices()) result.push_back(Sparse::InnerIterator(inverse, place).value());
  return result;
}

}  // namespace runsheet
