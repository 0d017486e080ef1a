#pragma once

#include <optional>
#include <vector>

#include "runsheet/stats/alternative.hpp"

namespace runsheet {

/// From 1. Ties share their ranks. Values that agree to eleven digits are tied, as two differences of decimals may be
/// but for rounding.
std::vector<double> mid_ranks(const std::vector<double>& values);

/// P is exact for fewer than 50 values in each sample, with no ties and no zeros. Otherwise it is from the normal
/// distribution, corrected for ties and for continuity.
struct RankTest {
  double statistic = 0;
  double p = 1;
  bool is_exact = false;
  double shift = 0;  ///< Hodges and Lehmann's estimate.
  /// Empty on the open side, and where the samples are too small to reach the confidence.
  std::optional<double> lower;
  std::optional<double> upper;
  double correlation = 0;  ///< Rank-biserial: the share of the comparisons that go up, less the share that go down.
};

/// Mann and Whitney's test that `later` is `earlier` moved by `shift`. U counts the pairs in which the later is the
/// higher. Empty when all are tied.
std::optional<RankTest> rank_sum_test(std::vector<double> earlier, std::vector<double> later, double shift,
                                      Alternative alternative, double confidence);

/// Wilcoxon's test that the values lie symmetrically about `centre`. V is the sum of the ranks of those above it.
/// Values at the centre are left out of the test. Empty when all are.
std::optional<RankTest> signed_rank_test(std::vector<double> values, double centre, Alternative alternative,
                                         double confidence);

}  // namespace runsheet
