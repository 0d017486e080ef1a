#pragma once

#include <span>
#include <string>
#include <vector>

#include "runsheet/fit/covariance/structure.hpp"

/// First-order autoregression along a line, at any spacing.
namespace runsheet {

struct ChainEntry {
  double value = 0;
  double slope = 0;  ///< By the correlation.
};

/// The inverse of the correlation matrix, which is tridiagonal.
struct Chain {
  std::vector<ChainEntry> own;
  std::vector<ChainEntry> with_last;  ///< The first is 0.
};

/// `places` rise, and two of them `distance` apart have this correlation.
Chain chain_precision(std::span<const double> places, double correlation, double distance);

/// The parameter for chains with these gaps between neighbours. It is the correlation at the middle gap, and can be
/// negative only among whole steps.
CovarianceParameter chain_correlation(std::vector<double> gaps, const std::string& along, double most);

}  // namespace runsheet
