#pragma once

#include <limits>

#include "runsheet/fit/estimates.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

/// Confidence limits and Student's test against 0, for a series of estimates at one level of confidence.
class StudentTests {
 public:
  explicit StudentTests(double confidence) : tail_((1 - confidence) / 2) {}

  /// Sets `se`, `df`, `lower` and `upper`, unless the estimate has no standard error.
  void set_limits(auto& result, const Estimate& estimate) {
    if (!estimate.se) return;
    if (*estimate.df != df_) critical_ = t_critical(tail_, df_ = *estimate.df);
    result.se = estimate.se;
    result.df = estimate.df;
    result.lower = *estimate.value - critical_ * *estimate.se;
    result.upper = *estimate.value + critical_ * *estimate.se;
  }

  /// Sets those, and `estimate`, `t` and `p`.
  void set_test(auto& result, const Estimate& estimate) {
    result.estimate = estimate.value;
    if (!estimate.se) return;
    set_limits(result, estimate);
    result.t = *estimate.value / *estimate.se;
    result.p = t_two_sided(*result.t, *estimate.df);
  }

 private:
  double tail_;
  double df_ = std::numeric_limits<double>::quiet_NaN();  ///< Of the last estimate, since the next mostly has the same.
  double critical_ = 0;
};

}  // namespace runsheet
