#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// Daniel's (1976) checks on groups of runs that are alike in every factor and block, such as the samples of a batch.
namespace runsheet {

struct GroupRange {
  std::string label;
  std::vector<int> rows;
  double total = 0;
  double mean = 0;
  double normal_score = 0;  ///< For the rank of its mean.
  double range = 0;
  double sd = 0;           ///< The range over d2.
  double expected_sd = 0;  ///< The same for its rank, were the errors normal with one variance.
  /// With an outside error: the range over its standard deviation, and the chance of one so large in a given group.
  std::optional<double> ratio;
  std::optional<double> p;
};

struct Ranges {
  /// Those with two runs or more, in order of first appearance. Empty when there are fewer than two or more than 500,
  /// or when the model has slopes or weights.
  std::vector<GroupRange> groups;
  std::optional<double> mean_range;  ///< Where all groups have one size, as for `d2`.
  std::optional<double> d2;
  double sd = 0;  ///< The mean of the groups'.
};

/// `in_full` adds the expected values and the tests, which take longer.
Ranges group_ranges(const Analysis& analysis, bool in_full = true);

}  // namespace runsheet
