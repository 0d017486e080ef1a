#pragma once

#include <memory>
#include <optional>
#include <vector>

namespace runsheet {

/// The distribution of a positive statistic of standard normal variables, divided by an independent estimate of their
/// standard deviation. Upper tails are integrated directly, so small ones keep their digits. It remembers its inner
/// integrals, so keep one object for many values; ranges of as many means share theirs.
class Studentized {
 public:
  /// The range of this many means: Tukey's q.
  static Studentized range(int means);

  /// The largest of several |t|, of which the i-th and j-th have correlation loadings[i] * loadings[j]: Dunnett's
  /// statistic. With equal replication every loading is sqrt(1/2).
  static Studentized largest_t(const std::vector<double>& loadings, bool two_sided = true);

  /// The least of the same t, with their signs. Its upper tail is the lower tail of the largest, below 0.
  static Studentized least_t(const std::vector<double>& loadings);

  /// `value` is not negative; df may be fractional or infinite.
  double upper(double value, double df) const;
  double critical(double upper_area, double df) const;

 private:
  struct Inner;
  explicit Studentized(std::shared_ptr<Inner> inner) : inner_(std::move(inner)) {}

  std::shared_ptr<Inner> inner_;
  mutable std::optional<double> last_critical_;  ///< Its logarithm.
};

}  // namespace runsheet
