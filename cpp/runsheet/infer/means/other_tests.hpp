#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

namespace runsheet {

/// A test that all treatment combinations are alike.
struct OtherTest {
  Message name;
  std::string symbol;  ///< Of the statistic.
  std::optional<double> statistic;
  int df = 0;
  std::optional<double> error_df;  ///< For an F; the others are referred to chi-square.
  std::optional<double> p;
  Message problem;  ///< Why it does not apply to these data.
};

/// For groups with different variances, and no blocks.
OtherTest welch_test(const Frame& frame);

/// By ranks, with no blocks. Corrected for ties, as is Friedman's.
OtherTest kruskal_wallis_test(const Frame& frame);

/// By ranks within blocks that each have every treatment once.
OtherTest friedman_test(const Frame& frame);

}  // namespace runsheet
