#pragma once

#include <span>
#include <vector>

#include "runsheet/fit/estimates.hpp"

namespace runsheet {

/// One estimate less another. Where that is unbounded, it is the root of its likelihood ratio, with an error of 1.
struct Difference {
  double value = 0;
  double se = 0;  ///< 0 when the difference cannot be estimated, or has no standard error.
  double df = 0;
};

/// What `Estimates::difference` gives, a row at a time, for tables of a million pairs. It refers to the estimates.
class Differences {
 public:
  explicit Differences(const Estimates& estimates);

  /// The first less each of the others. The next call overwrites the result.
  const std::vector<Difference>& from(int first, std::span<const int> others);

 private:
  const Estimates& estimates_;
  std::vector<std::vector<double>> diagonals_;  ///< Of each source, then of the inflation.
  bool are_alike_ = false;                      ///< All can be estimated, and their weights have one total.
  std::vector<Difference> row_;
};

}  // namespace runsheet
