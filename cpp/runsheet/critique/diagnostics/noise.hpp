#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// The residuals, against what pure noise would give.
namespace runsheet {

/// Standardized residuals of the lowest stratum, in rising order.
struct NoisePlots {
  std::vector<double> scores;  ///< The normal quantiles of (i - 1/2) / n.
  std::vector<int> rows;
  std::vector<double> observed;
  std::vector<std::vector<double>> simulated;  ///< From normal errors in the same design and model, with a fixed seed.
};

/// Empty with fewer than two residual degrees of freedom, an exact fit, or more than 500 runs.
NoisePlots noise_plots(const Analysis& analysis);

/// Whether the large residuals are shared among a factor's levels as the binomial has it, by chi-square.
struct ResidualCluster {
  std::string factor;
  double chi_square = 0;
  int df = 0;
  double p = 1;
  std::string level;  ///< The one with the greatest excess.
  int count = 0;      ///< Of large residuals in it.
  double expected = 0;
};

struct ResidualClusters {
  int large = 0;  ///< Residuals of 2.3 standard errors or more.
  /// None for a factor where chi-square is a poor guide, by Koehler and Larntz's (1980) rule, nor for a table with
  /// fewer than five levels either way, whose residuals in one line are bound together.
  std::vector<ResidualCluster> factors;
};

ResidualClusters residual_clusters(const Analysis& analysis);

}  // namespace runsheet
