#include "runsheet/infer/groups/samples.hpp"

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/stats/ranks.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

std::vector<Sample> weighted_samples(const Frame& frame, const std::vector<double>& values, const Partition& groups) {
  const std::vector<double> counts = class_weights(groups, frame.weights);
  const std::vector<double> means = class_means(groups, frame.weights, values);
  std::vector<Sample> samples;
  for (int group = 0; group < groups.classes; ++group) {
    Sample& sample = samples.emplace_back(Sample{{}, counts[group], means[group]});
    if (frame.within.df > 0 && sample.count > 1) sample.variance = 0;
  }
  for (int run = 0; run < frame.runs(); ++run) {
    Sample& sample = samples[groups.of[run]];
    if (!sample.variance) continue;
    const std::optional<double> own = frame.within.variances[run];
    const double count = frame.weight(run);
    const double gap = values[run] - sample.mean;
    *sample.variance += ((count - 1) * own.value_or(0) + count * gap * gap) / (sample.count - 1);
    if (!own && count > 1) sample.variance.reset();
  }
  return samples;
}

}  // namespace

Units units_within(const std::vector<Grouping>& groupings, const Partition& groups) {
  const auto runs = static_cast<int>(groups.of.size());
  Units units{{}, {runs, indices(0, runs)}};
  for (const Grouping& each : groupings) {
    if (each.runs.classes < units.runs.classes && is_nested(each.runs, groups)) units = {each.name, each.runs};
  }
  return units;
}

Sample sample_of(std::vector<double> values) {
  const auto count = static_cast<int>(values.size());
  if (count == 0) return {};
  Sample sample{values, 1.0 * count, class_means(whole(count), {}, values)[0]};
  sweep_out(whole(count), {}, values);
  const double squares = sum_of_squares(values);
  if (count > 1) sample.variance = squares > 1e-26 * sum_of_squares(sample.values) ? squares / (count - 1) : 0;
  return sample;
}

std::vector<Sample> unit_samples(const Frame& frame, const std::vector<double>& values, const Partition& units,
                                 const Partition& groups) {
  if (!frame.weights.empty()) return weighted_samples(frame, values, groups);
  const std::vector<double> means = class_means(units, {}, values);
  std::vector<std::vector<double>> by_group(groups.classes);
  for (const int run : first_runs(units)) by_group[groups.of[run]].push_back(means[units.of[run]]);
  std::vector<Sample> samples;
  for (std::vector<double>& own : by_group) samples.push_back(sample_of(std::move(own)));
  return samples;
}

std::vector<double> centred_ranks(const std::vector<double>& values, const Partition& classes) {
  std::vector<std::vector<double>> by_class(classes.classes);
  for (std::size_t run = 0; run < values.size(); ++run) by_class[classes.of[run]].push_back(values[run]);
  for (std::vector<double>& own : by_class) own = mid_ranks(own);
  std::vector<double> ranks;
  std::vector<int> taken(classes.classes);
  for (const int which : classes.of) ranks.push_back(by_class[which][taken[which]++]);
  sweep_out(classes, {}, ranks);
  return ranks;
}

}  // namespace runsheet
