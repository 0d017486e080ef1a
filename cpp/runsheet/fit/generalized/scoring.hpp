#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "runsheet/fit/matrix/sparse_rows.hpp"

/// Maximum likelihood by Fisher's scoring, where the likelihood is a product over the rows of a linear predictor.
namespace runsheet {

/// One row's part, at a value of its predictor.
struct RowTerms {
  double deviance = 0;  ///< Infinite where the row's mean cannot be.
  double score = 0;     ///< The slope of the log likelihood.
  double weight = 0;    ///< The information.
};

struct ScoringProblem {
  SparseRows rows;
  std::function<RowTerms(int row, double predictor)> terms;
  std::vector<double> start;  ///< A possible predictor for each row. No coefficients need give them.
  /// The way, -1 or 1, in which a row fits ever better, as a count of 0 does while its mean falls. For most rows, 0.
  std::vector<int> open_ways;
  bool has_units = false;  ///< The predictor is in the response's units, or their reciprocal.
};

struct Restriction {
  std::vector<int> dropped;  ///< Coefficients that are 0.
  Matrix functions;          ///< Independent combinations of the coefficients, a column each, that equal `targets`.
  std::vector<double> targets;
};

struct LikeliestFit {
  std::vector<double> coefficients;  ///< Where some are aliased, any that give the predictors.
  std::vector<double> predictors;
  std::vector<RowTerms> terms;
  double deviance = 0;
  /// The rows whose predictors are on their way to infinity, and the direction of the coefficients that takes them
  /// there. Both are empty where there are none. The deviance is that of the limit.
  std::vector<int> bound;
  std::vector<double> drift;
};

class Scoring {
 public:
  explicit Scoring(ScoringProblem problem);

  const SparseRows& rows() const { return problem_.rows; }
  int open_way(int row) const { return problem_.open_ways[row]; }

  /// Empty when it does not converge.
  std::optional<LikeliestFit> maximise(const Restriction& restriction = {}) const;

 private:
  double evaluate(const std::vector<double>& predictors, std::vector<RowTerms>& terms) const;
  std::vector<double> step_from(const LikeliestFit& at, const Restriction& restriction) const;

  ScoringProblem problem_;
  std::unique_ptr<SparseCholesky> factored_;
};

}  // namespace runsheet
