// The blocked, sparse and triangular paths against their definitions, at sizes on both sides of each threshold.
#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/algebra/sparse_cholesky.hpp"
#include "runsheet/core/random.hpp"

namespace runsheet {
namespace {

/// One cell in `rarity` is not 0.
Matrix random_matrix(Random& random, int rows, int columns, int rarity = 1) {
  Matrix matrix(rows, columns);
  for (double& cell : matrix.cells) cell = random.below(rarity) == 0 ? random.normal() : 0;
  return matrix;
}

Matrix by_definition(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows, b.columns);
  for (int j = 0; j < b.columns; ++j) {
    for (int k = 0; k < b.rows; ++k) {
      for (int i = 0; i < a.rows && b(k, j) != 0; ++i) result(i, j) += a(i, k) * b(k, j);
    }
  }
  return result;
}

double distance(const Matrix& a, const Matrix& b) {
  double most = a.rows == b.rows && a.columns == b.columns ? 0 : HUGE_VAL;
  for (std::size_t i = 0; i < a.cells.size() && most < HUGE_VAL; ++i) {
    most = std::isnan(a.cells[i]) ? HUGE_VAL : std::max(most, std::abs(a.cells[i] - b.cells[i]));
  }
  return most;
}

}  // namespace

TEST(Matrices, MultiplyAsDefined) {
  Random random(1);
  for (const auto& [rows, inner, columns] : std::vector<std::array<int, 3>>{
           {0, 3, 4}, {3, 0, 4}, {1, 1, 1}, {7, 9, 2}, {2, 9, 7}, {5, 3, 6}, {133, 35, 18}, {17, 261, 23}}) {
    for (const auto& [left, right] : {std::pair(1, 1), {40, 1}, {1, 40}, {3, 3}}) {
      const Matrix a = random_matrix(random, rows, inner, left);
      const Matrix b = random_matrix(random, inner, columns, right);
      EXPECT_LT(distance(product(a, b), by_definition(a, b)), 1e-12);
      EXPECT_LT(distance(cross_product(transposed(a), b), by_definition(a, b)), 1e-12);
      EXPECT_LT(distance(gram(transposed(a)), by_definition(a, transposed(a))), 1e-11);
    }
  }
}

TEST(Matrices, FactorAndSolveAtAnyRank) {
  Random random(2);
  for (const auto& [size, rank] : {std::pair(1, 1), {17, 17}, {30, 11}, {101, 101}, {110, 99}}) {
    Matrix columns = random_matrix(random, rank + 10, rank);
    if (rank < size) columns = product(columns, random_matrix(random, rank, size));
    const Matrix squares = gram(columns);
    const Cholesky factored = cholesky(squares);
    ASSERT_EQ(factored.rank(), rank);
    for (const int count : {1, 6}) {
      const Matrix right = product(squares, random_matrix(random, size, count));
      EXPECT_LT(distance(by_definition(squares, factored.solve(right)), right), 1e-7);
      EXPECT_LT(distance(by_definition(factored.inverse(), right), factored.solve(right)), 1e-7);
    }
  }
}

TEST(SparseCholesky, EqualsTheDenseFactor) {
  Random random(3);
  // From a diagonal, through chains and separate patches, to a matrix with a dense tail of over 32 columns.
  for (const auto& [size, links, patches] :
       std::vector<std::array<int, 3>>{{1, 0, 1}, {9, 0, 1}, {60, 50, 1}, {120, 500, 12}, {130, 900, 1}}) {
    Matrix dense = identity(size);
    for (int link = 0; link < links; ++link) {
      const int i = random.below(size);
      const int j = i % patches + patches * random.below(size / patches);
      ++dense(i, i), ++dense(j, j), --dense(i, j), --dense(j, i);
    }
    std::vector<SparseEntry> lower;
    std::vector<double> values;
    std::vector<double> scale(size);
    for (double& each : scale) each = 0.5 + random.uniform();
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) {
        if (i >= j && dense(i, j) != 0) lower.push_back({i, j, dense(i, j)});
        dense(i, j) = dense(i, j) * scale[i] * scale[j] + 2 * (i == j);
        if (values.size() < lower.size()) values.push_back(dense(i, j));
      }
    }
    SparseCholesky sparse(size, lower);
    ASSERT_FALSE(sparse.factor(std::vector(lower.size(), -1.0)));
    ASSERT_TRUE(sparse.factor(values));
    const Cholesky factored = cholesky(dense);
    const Matrix inverse = factored.inverse();
    std::vector<SparseEntry> units;
    for (int i = 0; i < size; ++i) units.push_back({i, i, 1});
    const std::vector<double> diagonal = sparse.inverse_forms(units, size);
    double log_determinant = 0;
    for (int i = 0; i < size; ++i) {
      log_determinant += 2 * std::log(factored.lower(i, i));
      EXPECT_NEAR(diagonal[i], inverse(i, i), 1e-13);
    }
    for (int at = 0; const double entry : sparse.selected_inverse()) {
      EXPECT_NEAR(entry, inverse(lower[at].row, lower[at].column), 1e-13);
      ++at;
    }
    EXPECT_NEAR(sparse.log_determinant(), log_determinant, 1e-10);
    for (const int count : {1, 40}) {
      const Matrix right = random_matrix(random, size, count, 3);
      EXPECT_LT(distance(by_definition(dense, sparse.solve(right)), right), 1e-12);
      const Matrix forms = by_definition(transposed(right), by_definition(inverse, right));
      std::vector<SparseEntry> entries;
      for (int i = 0; i < size; ++i) {
        if (right(i, 0) != 0) entries.push_back({i, 0, right(i, 0)});
      }
      EXPECT_NEAR(sparse.inverse_forms(entries, 1)[0], forms(0, 0), 1e-12);
      EXPECT_LT(distance(gram(sparse.forward(right)), forms), 1e-11);
      EXPECT_LT(distance(sparse.from_white(sparse.forward(right)), right), 1e-12);
    }
  }
}

}  // namespace runsheet
