#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace runsheet {

/// A weight on a factor's level (`at` is its index) or on a numeric column's coded value.
struct Point {
  double at = 0;
  double weight = 1;
};

/// Weights on one variable. For a numeric column they apply to its powers too.
struct Margin {
  int variable = 0;
  std::vector<Point> points;
};

/// A weighted sum of predicted responses, whose weights are the products of those of the margins. Factors that are
/// not named are averaged with equal weights, and numeric variables are held at their centre. One point of weight 1
/// in each margin makes a mean; weights of -1 and 1 make an effect; no margins make the grand mean.
using LinearFunction = std::vector<Margin>;

struct Estimate {
  std::optional<double> value;  ///< Empty when the runs cannot estimate it. It is infinite for the log of a mean of 0.
  std::optional<double> se;     ///< Empty too when an error that it needs has no df.
  std::optional<double> df;     ///< Satterthwaite's where errors are mixed; infinite for a known variance.
};

struct Weighted {
  int index = 0;
  double weight = 1;
};

using Contrast = std::vector<Weighted>;

/// An estimate with its confidence limits, and its test against 0.
struct TestedEstimate {
  std::optional<double> value;
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> lower;
  std::optional<double> upper;
  std::optional<double> t;
  std::optional<double> p;
};

struct FTest {
  double f = 0;
  int df = 0;
  double error_df = 0;
  double p = 1;
};

/// A fit's own limits and tests for combinations of some estimates, where they are not Student's and Wald's.
class Inference {
 public:
  struct Verdict {
    std::optional<double> lower;
    std::optional<double> upper;
    std::optional<double> p;
    std::optional<double> se;  ///< Where it is not the one that the estimates' covariances give.
  };

  struct Restricted {
    std::vector<double> values;
    double lost_deviance = 0;
  };

  virtual ~Inference() = default;
  /// Empty where Student's will do.
  virtual std::optional<Verdict> judge(std::span<const Weighted> weights, double confidence) const = 0;
  virtual std::optional<FTest> test_jointly(const std::vector<Contrast>& contrasts) const = 0;
  /// The likeliest fit in which the contrasts are all 0. Empty where there is no likelihood, or no such fit.
  virtual std::optional<Restricted> restricted(const std::vector<Contrast>& /*contrasts*/) const { return {}; }
  /// True when its statistics are differences of deviances, and so add up.
  virtual bool is_by_likelihood() const { return false; }
};

/// Several linear functions estimated together, so that any combination of them can be asked for.
struct Estimates {
  /// One error variance: a stratum's, or a variance component.
  struct Source {
    int stratum = 0;
    std::optional<double> variance;
    std::vector<double> unscaled;  ///< The derivative of the covariance matrix with respect to the variance.
  };

  std::vector<double> offsets;  ///< The values, less the response's origin times `totals`.
  std::vector<double> totals;   ///< The sum of each function's weights.
  double origin = 0;
  std::vector<Source> sources;
  std::vector<double> source_covariance;  ///< Of the sources' estimated variances, each divided by `unit`.
  double unit = 1;                        ///< Keeps fourth powers of the response within range.
  std::vector<double> inflation;          ///< Kenward and Roger's addition to the covariance matrix; may be empty.
  /// The inner products of the parts of the functions on which the runs have no information; empty when none has any.
  std::vector<double> unseen;
  /// The same for the parts that are known only from runs whose fitted values have gone to a bound, such as 0.
  std::vector<double> unbounded;
  /// For a combination that has such a part, its limit as the fit improves, given the value at which the fit stopped.
  std::function<std::optional<double>(std::span<const Weighted> weights, double value)> limit_of;
  std::shared_ptr<const Inference> inference;  ///< Null for Student's and Wald's.
  double rescaled = 1;                         ///< By `rescale`, since the fit gave them.

  /// The last critical value, since the next estimate mostly has the same df.
  mutable struct {
    double df = 0;
    double confidence = 0;
    double critical = 0;
  } last_t;

  int size() const { return static_cast<int>(offsets.size()); }
  Estimate at(int index) const;
  Estimate difference(int first, int second) const;
  Estimate combine(std::span<const Weighted> weights) const;

  /// Such a combination has no standard error. Only a likelihood can test it.
  bool is_unbounded(std::span<const Weighted> weights) const;
  /// Its difference from 0 can be tested, in one way or the other.
  bool has_test(std::span<const Weighted> weights) const;

  TestedEstimate test(int index, double confidence) const;
  TestedEstimate test(std::span<const Weighted> weights, double confidence) const;
  /// Are all these combinations 0? They need not be independent. Empty when that cannot be tested.
  std::optional<FTest> test_jointly(const std::vector<Contrast>& contrasts) const;

  /// The same, for a step in a sequence of polynomials: by likelihood, it is made with the `later` ones taken as 0.
  std::optional<FTest> test_before(std::vector<Contrast> contrasts, const std::vector<Contrast>& later) const;

  /// Multiplies the estimates, their errors and their limits by a positive number.
  void rescale(double factor);

  /// Between two combinations, counting a source with no variance as 0.
  double covariance(std::span<const Weighted> first, std::span<const Weighted> second) const;

  /// The variance of a combination, were the error mean square of every stratum 1. It needs no data.
  double unscaled_variance(std::span<const Weighted> weights) const;

  /// The bilinear form of one of the square matrices above.
  double form(const std::vector<double>& matrix, std::span<const Weighted> first,
              std::span<const Weighted> second) const;
};

}  // namespace runsheet
