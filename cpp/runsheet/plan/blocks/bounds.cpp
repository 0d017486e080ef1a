#include "runsheet/plan/blocks/bounds.hpp"

#include <algorithm>
#include <cmath>

// The loss is the sum of m / (1 - m) over the eigenvalues m = 1 - e of NN'/(rk), leaving out that of the grand mean.
namespace runsheet {
namespace {

/// The least sum of squares of `cells` whole numbers with this total.
double least_squares_of(double total, double cells) {
  if (cells == 0) return 0;
  const double low = std::floor(total / cells);
  return cells * low * low + (total - cells * low) * (2 * low + 1);
}

double lost_at(double eigenvalue) { return eigenvalue < 1 ? eigenvalue / (1 - eigenvalue) : 0; }

/// The least sum of the eigenvalues, with that of the grand mean.
double least_trace(const BlockLayout& layout, int rank) {
  if (layout.is_resolvable()) return 1.0 * rank / layout.replicates.classes;
  if (layout.groupings.size() > 1) return 1;
  const std::vector<int> sizes = class_sizes(layout.groupings[0]);
  std::vector<int> by_block;
  std::vector<int> by_treatment;
  double crowded = 0;
  for (const int size : sizes) {
    by_block.insert(by_block.end(), size, size);
    crowded += least_squares_of(size, layout.treatments()) / size / std::ranges::max(layout.replications);
  }
  for (const int reps : layout.replications) by_treatment.insert(by_treatment.end(), reps, reps);
  // Each plot adds at least 1/(rk), and the sum is least when large r goes with small k.
  std::ranges::sort(by_block);
  std::ranges::sort(by_treatment, std::greater{});
  double sum = 0;
  for (int plot = 0; plot < layout.plots(); ++plot) sum += 1.0 / by_block[plot] / by_treatment[plot];
  return std::max({1.0, sum, crowded});
}

/// Gauss's two-point rule falls short of the loss, whatever the eigenvalues. It still does when they have a greater
/// second moment than the least, if the third then rises by `slope` times as much and that outweighs it.
double two_point_loss(double count, double mean, double variance, double third_moment, double slope) {
  const double skew = (third_moment - 3 * mean * variance - mean * mean * mean) / variance;
  const double spread = std::sqrt(skew * skew + 4 * variance);
  const double high = mean + (skew + spread) / 2;
  const double low = high - spread;
  if (high >= 1 || 1 - 2 * (high + low) + slope < 0) return 0;
  return count * ((mean - low) * lost_at(high) + (high - mean) * lost_at(low)) / spread;
}

}  // namespace

double least_loss(const BlockLayout& layout) {
  const Partition& blocks = layout.groupings[0];
  int rank = blocks.classes;
  if (layout.groupings.size() == 2) rank += layout.groupings[1].classes - link(blocks, layout.groupings[1]).classes;
  const double count = std::min(layout.treatments() - 1, rank - layout.replicates.classes);
  const double sum = least_trace(layout, rank) - 1;
  if (count < 1 || sum < 1e-12) return 0;
  const double mean = sum / count;
  double loss = count * lost_at(mean);

  const auto [r, most_reps] = std::ranges::minmax(layout.replications);
  const auto [k, largest] = std::ranges::minmax(class_sizes(blocks));
  if (layout.groupings.size() > 1 || r != most_reps || k != largest || k > layout.treatments()) return loss;
  const double t = layout.treatments();
  const double b = blocks.classes;
  const double scale = 1.0 * r * k;
  const double apart = layout.is_resolvable() ? b / r : 1;
  const double trace_of_square = std::max(t * r * r + least_squares_of(t * r * (k - 1), t * (t - 1)),
                                          b * k * k + least_squares_of(b * k * (r - 1), b * (b - apart)));
  const double squares = trace_of_square / scale / scale - 1;
  const double variance = squares / count - mean * mean;
  if (variance < 1e-12 || count < 2) return loss;
  const double one_low = (count - 1) * lost_at(mean + std::sqrt(variance / (count - 1))) +
                         lost_at(mean - std::sqrt(variance * (count - 1)));
  const double some_zero = sum * sum / squares * lost_at(squares / sum);
  loss = std::max({loss, one_low, some_zero});
  for (const auto& [own, other] : {std::pair<double, double>{r, k}, {k, r}}) {
    const double plots = layout.plots();
    const double trace_of_cube = 3 * own * trace_of_square - 2 * plots * own * own + plots * (other - 1) * (other - 2);
    const double cubes = trace_of_cube / scale / scale / scale - 1;
    loss = std::max(loss, two_point_loss(count, mean, variance, cubes / count, 3 / other));
  }
  return loss;
}

}  // namespace runsheet
