#include "runsheet/table/class_means.hpp"

#include "runsheet/algebra/matrix.hpp"

namespace runsheet {
namespace {

/// Neighbouring runs of one class are summed in a register, since data mostly come sorted by their blocks.
void add_by_class(const std::vector<int>& class_of, const std::vector<double>& values, std::vector<double>& totals) {
  for (std::size_t run = 0; run < values.size();) {
    const int which = class_of[run];
    double sum = values[run];
    for (++run; run < values.size() && class_of[run] == which; ++run) sum += values[run];
    totals[which] += sum;
  }
}

std::vector<double> means_over(const Partition& classes, const std::vector<double>& weights,
                               const std::vector<double>& sizes, const std::vector<double>& values) {
  std::vector<double> means(classes.classes);
  if (weights.empty()) add_by_class(classes.of, values, means);
  for (std::size_t run = 0; run < weights.size(); ++run) means[classes.of[run]] += weights[run] * values[run];
  for (int i = 0; i < classes.classes; ++i) means[i] /= sizes[i];
  return means;
}

}  // namespace

std::vector<double> class_weights(const Partition& classes, const std::vector<double>& weights) {
  std::vector<double> sizes(classes.classes);
  for (std::size_t run = 0; run < classes.of.size(); ++run)
    sizes[classes.of[run]] += weights.empty() ? 1 : weights[run];
  return sizes;
}

std::vector<double> class_means(const Partition& classes, const std::vector<double>& weights,
                                const std::vector<double>& values) {
  return means_over(classes, weights, class_weights(classes, weights), values);
}

void sweep_out(const Partition& classes, const std::vector<double>& weights, std::vector<double>& values) {
  sweep_out(classes, weights, class_weights(classes, weights), values);
}

void sweep_out(const Partition& classes, const std::vector<double>& weights, const std::vector<double>& sizes,
               std::vector<double>& values) {
  // The second pass takes out the rounding error of the first.
  for (int pass = 0; pass < 2; ++pass) {
    const std::vector<double> means = means_over(classes, weights, sizes, values);
    for (std::size_t run = 0; run < values.size(); ++run) values[run] -= means[classes.of[run]];
  }
}

double weighted_squares(const std::vector<double>& values, const std::vector<double>& weights) {
  if (weights.empty()) return sum_of_squares(values);
  std::vector<double> weighted = values;
  for (std::size_t run = 0; run < values.size(); ++run) weighted[run] *= weights[run];
  return dot(weighted, values);
}

std::vector<double> at_each_run(const Partition& classes, const std::vector<double>& values) {
  std::vector<double> spread(classes.of.size());
  for (std::size_t run = 0; run < spread.size(); ++run) spread[run] = values[classes.of[run]];
  return spread;
}

}  // namespace runsheet
