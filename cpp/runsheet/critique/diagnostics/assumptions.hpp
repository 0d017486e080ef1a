#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/stats/bartlett.hpp"

namespace runsheet {

struct ShapiroWilk {
  double w = 0;
  double p = 0;
};

/// By Royston's (1995) approximations. Empty unless there are 3 to 5,000 values that are not all equal.
std::optional<ShapiroWilk> shapiro_wilk(std::vector<double> values);

/// The analysis of variance of absolute deviations from each group's mean (Levene) or median (Brown and Forsythe).
struct LeveneTest {
  TermName grouping;
  int df = 0;
  int error_df = 0;
  double f_means = 0;
  double p_means = 1;
  double f_medians = 0;
  double p_medians = 1;
};

/// Empty unless there are two groups or more, and some have three values or more.
std::optional<LeveneTest> levene_test(const std::vector<double>& values, const Partition& groups);

struct GroupedBartlett {
  TermName grouping;
  BartlettTest test;
};

/// The formal tests on the residuals of the lowest stratum.
struct Assumptions {
  std::optional<ShapiroWilk> normality;
  std::vector<LeveneTest> spreads;        ///< By the combinations of the treatments, and by each factor.
  std::vector<GroupedBartlett> bartlett;  ///< By the same groups, where all those with two runs or more vary.
};

Assumptions test_assumptions(const Analysis& analysis);

}  // namespace runsheet
