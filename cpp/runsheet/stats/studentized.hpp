#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

namespace runsheet {

/// The distribution of a positive statistic of standard normal variables, divided by an independent estimate of their
/// standard deviation. Upper tails are integrated directly, so small ones keep their digits. It remembers its inner
/// integrals, so keep one object for many values.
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
  Studentized(std::function<double(double)> tail, double step) : tail_(std::move(tail)), step_(step) {}

  double tail_at(double log_w) const;

  std::function<double(double)> tail_;  ///< With the standard deviation known.
  double step_;                         ///< In the logarithm of the value, fine enough to follow `tail_`.
  mutable std::unordered_map<double, double> remembered_;
  mutable std::unordered_map<double, double> log_tails_;
  mutable std::optional<double> last_critical_;  ///< Its logarithm.
};

}  // namespace runsheet
