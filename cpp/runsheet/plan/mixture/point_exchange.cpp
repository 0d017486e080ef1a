#include "runsheet/plan/mixture/point_exchange.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/plan/surface/plain_algebra.hpp"

namespace runsheet {
namespace {

/// Added to the information's diagonal, so that a plan can grow from no runs.
constexpr double point_ridge = 1e-6;
/// Roughly the multiplications in the whole search.
constexpr double point_work = 1e9;

/// The inverse of the information of some runs, and each candidate's variance of prediction.
class PointState {
 public:
  explicit PointState(const std::vector<std::vector<double>>& candidates)
      : rows_(candidates), size_(static_cast<int>(candidates[0].size())), inverse_(size_, size_) {
    for (int j = 0; j < size_; ++j) inverse_(j, j) = 1 / point_ridge;
    for (const std::vector<double>& row : rows_) variances_.push_back(plain_dot(row, row) / point_ridge);
  }

  /// The determinant's logarithm, less a constant.
  double merit() const { return merit_; }

  int least_known() const { return static_cast<int>(std::ranges::max_element(variances_) - variances_.begin()); }

  /// Adds a run with a weight of 1, and takes it away with -1.
  void add(int point, double weight) {
    multiply_into(solved_, inverse_, rows_[point]);
    const double ratio = 1 + weight * plain_dot(solved_, rows_[point]);
    merit_ += std::log(ratio);
    for (int j = 0; j < size_; ++j) add_scaled(&inverse_(0, j), solved_.data(), -weight * solved_[j] / ratio, size_);
    for (std::size_t other = 0; other < rows_.size(); ++other) {
      const double covariance = plain_dot(solved_, rows_[other]);
      variances_[other] -= weight * covariance * covariance / ratio;
    }
  }

  /// The candidate that best takes this run's place, by Fedorov's ratio of determinants; itself when none is better.
  int replacement(int point) {
    multiply_into(solved_, inverse_, rows_[point]);
    int best = point;
    double best_ratio = 1;
    for (int other = 0; other < std::ssize(rows_); ++other) {
      const double covariance = plain_dot(solved_, rows_[other]);
      const double ratio = (1 + variances_[other]) * (1 - variances_[point]) + covariance * covariance;
      if (ratio <= best_ratio * (1 + 1e-6)) continue;
      best = other;
      best_ratio = ratio;
    }
    return best;
  }

 private:
  const std::vector<std::vector<double>>& rows_;
  int size_;
  Matrix inverse_;
  std::vector<double> variances_;
  std::vector<double> solved_;
  double merit_ = 0;
};

}  // namespace

std::vector<int> exchange_points(const std::vector<std::vector<double>>& candidates, int runs, Random& random) {
  const auto count = static_cast<int>(candidates.size());
  const auto size = static_cast<int>(candidates[0].size());
  const int starts = static_cast<int>(std::clamp(point_work / (10.0 * runs * size * (count + size)), 1.0, 100.0));
  std::vector<int> best;
  double best_merit = 0;
  for (int start = 0; start < starts; ++start) {
    PointState state(candidates);
    std::vector<int> points;
    // Enough runs are left to the greedy choice for every coefficient to be estimated.
    const int at_random = 1 + random.below(runs - size + 1);
    for (int run = 0; run < runs; ++run) {
      points.push_back(run < at_random ? random.below(count) : state.least_known());
      state.add(points.back(), 1);
    }
    bool moved = true;
    for (int sweep = 0; moved && sweep < 20; ++sweep) {
      moved = false;
      for (int& point : points) {
        const int other = state.replacement(point);
        if (other == point) continue;
        state.add(other, 1);
        state.add(point, -1);
        point = other;
        moved = true;
      }
    }
    if (!best.empty() && state.merit() <= best_merit + 1e-4) continue;
    best = points;
    best_merit = state.merit();
  }
  return best;
}

}  // namespace runsheet
