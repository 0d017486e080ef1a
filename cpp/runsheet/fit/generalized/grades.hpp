#pragma once

#include <vector>

#include "runsheet/fit/fit_scale.hpp"
#include "runsheet/fit/generalized/scoring.hpp"
#include "runsheet/fit/run_statistics.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {

/// The cumulative logit: the odds of a result above grade k are exp(predictor - cut k), where the first cut is 0.
///
/// The chance of a grade is that of passing the cut below it, times that of not passing the one above, times
/// 1 - exp(-(the gap between them)). So each run is up to two yes-or-no rows, and each inner grade adds a row for its
/// gap. It refers to the frame.
class Grades {
 public:
  explicit Grades(const Frame& frame);

  /// With a row for each run, `predictor` is the model's. The cuts after the first take further columns.
  ScoringProblem problem(const SparseRows& predictor) const;
  int free_cuts() const { return static_cast<int>(scores_.size()) - 2; }

  /// The runs of which every row is bound.
  std::vector<int> bound_runs(const std::vector<int>& bound_rows) const;
  /// From a value for each row, their sum for each run.
  std::vector<double> by_run(const std::vector<double>& of_rows) const;

  FitScale scale(const std::vector<double>& coefficients) const;
  RunStatistics run_statistics(const FitScale& scale, const std::vector<double>& predictors) const;

 private:
  struct Passing {
    int run = 0;
    int cut = 0;
    bool passes = false;
  };

  const Frame& frame_;
  std::vector<double> scores_;
  std::vector<int> grade_of_;
  std::vector<double> counts_;  ///< Of each grade.
  std::vector<Passing> passings_;
};

}  // namespace runsheet
