#pragma once

#include <cmath>
#include <vector>

#include "runsheet/fit/generalized/scoring.hpp"
#include "runsheet/fit/run_statistics.hpp"
#include "runsheet/model/chances.hpp"
#include "runsheet/model/link.hpp"

namespace runsheet {

/// The Poisson, negative binomial, binomial or gamma distribution of a frame's runs. It refers to the frame.
class ExponentialFamily {
 public:
  explicit ExponentialFamily(const Frame& frame);

  Link link() const { return link_; }
  bool has_units() const { return link_ == Link::identity || link_ == Link::inverse; }
  RowTerms terms(int run, double predictor) const;
  /// The link of the run's own result, drawn in from any bound.
  double start(int run) const;
  /// As ScoringProblem has it.
  int open_way(int run) const;
  /// The run's part in Pearson's statistic.
  double pearson(int run, double predictor) const;

  /// The likeliest for these predictors. It is infinite when the counts vary no more than Poisson's.
  double likeliest_theta(const std::vector<double>& predictors) const;

  /// With all that the model alone says; a fit adds what it has found.
  FittedDistribution described(double pearson_statistic, int df, const std::vector<int>& bound) const;

  /// `bound` runs have no standardized residuals.
  RunStatistics run_statistics(const FittedDistribution& found, const std::vector<double>& predictors,
                               std::vector<double> leverages, const std::vector<int>& bound) const;

  double theta = HUGE_VAL;

 private:
  double variance(int run, const LinkedMean& at) const;

  const Frame& frame_;
  DistributionKind kind_;
  Link link_;
  double average_ = 0;
};

/// Whether a frame's tests use an estimated dispersion.
bool estimates_dispersion(const Frame& frame);

/// What a table of tests should say of the distribution.
Messages distribution_notes(const FittedDistribution& found);

}  // namespace runsheet
