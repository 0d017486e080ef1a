#include "runsheet/algebra/sparse_cholesky.hpp"

#include <Eigen/SparseCholesky>
#include <cmath>

#include "runsheet/core/limits.hpp"

namespace runsheet {

struct SparseCholesky::Factors {
  /// Eigen allocates the factor while it finds its pattern, so its size is known before any arithmetic.
  struct Solver : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {
    const Eigen::SparseMatrix<double>& lower() const { return m_matrix; }
    const Eigen::VectorXd& pivots() const { return m_diag; }
  };

  Eigen::SparseMatrix<double> products;
  Solver solver;
};

SparseCholesky::SparseCholesky(int size, const std::vector<SparseEntry>& lower)
    : factors_(std::make_unique<Factors>()) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(lower.size());
  for (const SparseEntry& entry : lower) triplets.emplace_back(entry.row, entry.column, entry.value);
  factors_->products.resize(size, size);
  factors_->products.setFromTriplets(triplets.begin(), triplets.end());
  factors_->solver.analyzePattern(factors_->products);
  limits::require(limits::sparse_factor, static_cast<double>(factors_->solver.lower().nonZeros()),
                  "Use the analysis by strata, or fewer crossed random terms.");
}

SparseCholesky::~SparseCholesky() = default;

bool SparseCholesky::factor(const std::vector<double>& scale, const std::vector<double>& diagonal) {
  Eigen::SparseMatrix<double> scaled = factors_->products;
  for (int column = 0; column < scaled.cols(); ++column) {
    for (Eigen::SparseMatrix<double>::InnerIterator entry(scaled, column); entry; ++entry) {
      entry.valueRef() *= scale[column] * scale[entry.row()];
      if (entry.row() == column) entry.valueRef() += diagonal[column];
    }
  }
  factors_->solver.factorize(scaled);
  return factors_->solver.info() == Eigen::Success && std::isfinite(log_determinant());
}

double SparseCholesky::log_determinant() const {
  double sum = 0;
  for (const double pivot : factors_->solver.pivots()) sum += std::log(pivot);
  return sum;
}

Matrix SparseCholesky::solve(const Matrix& right) const {
  Matrix result(right.rows, right.columns);
  for (int j = 0; j < right.columns; ++j) {
    const Eigen::VectorXd column = Eigen::Map<const Eigen::VectorXd>(right.column(j).data(), right.rows);
    const Eigen::VectorXd solved = factors_->solver.solve(column);
    for (int i = 0; i < right.rows; ++i) result(i, j) = solved[i];
  }
  return result;
}

std::vector<double> SparseCholesky::inverse_diagonal() const {
  const Eigen::SparseMatrix<double>& lower = factors_->solver.lower();
  const auto size = static_cast<int>(lower.cols());
  const int* starts = lower.outerIndexPtr();
  const int* rows = lower.innerIndexPtr();
  const double* factor = lower.valuePtr();
  std::vector<double> below(lower.nonZeros());
  std::vector<double> diagonal(size);
  // The column in hand, spread over all rows, and the inverse times it.
  std::vector<double> spread(size);
  std::vector<double> sums(size);
  for (int j = size - 1; j >= 0; --j) {
    for (int a = starts[j]; a < starts[j + 1]; ++a) {
      spread[rows[a]] = factor[a];
      sums[rows[a]] = diagonal[rows[a]] * factor[a];
    }
    for (int a = starts[j]; a < starts[j + 1]; ++a) {
      double sum = 0;
      for (int b = starts[rows[a]]; b < starts[rows[a] + 1]; ++b) {
        sum += below[b] * spread[rows[b]];
        sums[rows[b]] += below[b] * factor[a];
      }
      sums[rows[a]] += sum;
    }
    diagonal[j] = 1 / factors_->solver.pivots()[j];
    for (int a = starts[j]; a < starts[j + 1]; ++a) {
      below[a] = -sums[rows[a]];
      diagonal[j] -= factor[a] * below[a];
      spread[rows[a]] = 0;
    }
  }
  std::vector<double> result(size);
  for (int i = 0; i < size; ++i) result[i] = diagonal[factors_->solver.permutationP().indices()[i]];
  return result;
}

}  // namespace runsheet
