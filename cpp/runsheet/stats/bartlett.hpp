#pragma once

#include <optional>
#include <vector>

namespace runsheet {

struct MeanSquare {
  double ms = 0;
  double df = 0;
};

/// Bartlett's test that independent mean squares estimate one variance.
struct BartlettTest {
  double statistic = 0;
  int df = 0;
  double p = 1;
  double ratio = 1;  ///< Of the largest mean square to the smallest.
};

/// Empty unless there are two or more, and all are above 0.
std::optional<BartlettTest> bartlett_test(const std::vector<MeanSquare>& squares);

}  // namespace runsheet
