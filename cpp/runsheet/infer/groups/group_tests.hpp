#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/groups/two_groups.hpp"
#include "runsheet/stats/alternative.hpp"

/// The tests of a first course. A difference is the later level less the earlier, on the scale of the analysis.
namespace runsheet {

struct Hypothesis {
  Alternative alternative = Alternative::two_sided;
  double value = 0;  ///< Of the mean or the difference, under the null hypothesis.
};

struct GroupTestOptions {
  Hypothesis hypothesis;
  double confidence = 0.95;
  double unit_factor = 1;  ///< Converts a response that is on its own scale. Other values are in the new units.
  std::optional<double> difference;  ///< From the null hypothesis, that is worth finding.
};

enum class GroupTestKind { one_sample_t, t, paired_t, welch, variance_ratio, mann_whitney, wilcoxon };

struct GroupTest {
  GroupTestKind test = GroupTestKind::t;
  /// A mean, a difference, Hodges and Lehmann's shift, or the later variance over the earlier.
  double estimate = 0;
  std::optional<double> se;
  double statistic = 0;
  std::optional<double> df;        ///< Infinite for a known variance.
  std::optional<double> error_df;  ///< Of the variance ratio, whose test is always two-sided and against 1.
  double p = 1;
  std::optional<double> lower;  ///< A one-sided interval has one limit.
  std::optional<double> upper;
  bool is_exact = true;  ///< False for a rank test whose P is from the normal distribution.
};

enum class SpreadSource { group, pooled, differences };

/// A standard deviation, with limits from chi-square.
struct SigmaInterval {
  SpreadSource source = SpreadSource::group;
  std::string level;
  double sd = 0;
  double df = 0;
  std::optional<double> lower;
  std::optional<double> upper;
};

enum class EffectSizeKind {
  cohen_d,   ///< In pooled standard deviations, or for pairs in those of the differences. Limits by noncentral t.
  hedges_g,  ///< The same, less its bias.
  rank_biserial,
};

struct EffectSize {
  EffectSizeKind size = EffectSizeKind::cohen_d;
  double value = 0;
  std::optional<double> lower;
  std::optional<double> upper;
};

/// What a study of this size and spread can find with a given chance, and what size would find the stated difference.
struct SizeForPower {
  double power = 0;
  double detectable = 0;
  std::optional<int> needed;  ///< Units in each group, or pairs.
};

struct GroupTests {
  GroupLayout layout = GroupLayout::one_sample;
  std::string factor;
  std::vector<std::string> levels;
  TermName unit;
  int pairs = 0;
  std::vector<GroupTest>
      tests;  ///< The first is the analysis's own, whose square is its F. None where there is no error.
  std::vector<SigmaInterval> sigmas;
  std::vector<EffectSize> sizes;
  std::optional<double> power;  ///< Against the stated difference.
  std::vector<SizeForPower> powers;
};

/// Empty unless the experiment is one of `as_two_groups`.
std::optional<GroupTests> test_groups(const Fit& fit, const GroupTestOptions& options = {});

/// The analysis's own t test alone.
std::optional<GroupTest> model_t_test(const Fit& fit, const GroupTestOptions& options = {});

}  // namespace runsheet
