#pragma once

#include <optional>

#include "runsheet/model/frame.hpp"
#include "runsheet/stats/counts.hpp"

namespace runsheet {

/// What a fit has found of its response's distribution.
struct FittedDistribution {
  DistributionKind kind = DistributionKind::normal;
  Link link = Link::identity;
  std::optional<double> dispersion;  ///< That of the tests. Empty where it is wanted and no df are left for it.
  bool is_estimated = false;
  std::optional<double> pearson;  ///< Pearson's statistic over `df`, whether or not the tests use it.
  int df = 0;
  std::optional<double> theta;  ///< Of the negative binomial. Empty where that has come to be Poisson's.
  /// Those whose fitted value is 0, or all successes. They show no variation, so they give no df to the dispersion.
  std::vector<int> bound_rows;
};

/// The chances of a result below `value` and above it, for a run with this mean. Both are as the frame has them. A
/// dispersion above 1 widens Poisson's distribution to a negative binomial, and the binomial to a beta-binomial.
Tails chances_of(const Frame& frame, const FittedDistribution& found, int run, double mean, double value);

/// The normal deviate with the same tails, where `share` of the value's own chance is counted as below it.
double normal_deviate(const Tails& tails, double share);

}  // namespace runsheet
