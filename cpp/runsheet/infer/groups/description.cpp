#include "runsheet/infer/groups/description.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/infer/groups/samples.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr int most_runs_listed = 5000;

BoxSummary box_of(std::vector<double> values) {
  std::ranges::sort(values);
  const auto quantile = [&](double share) {
    const double place = share * static_cast<double>(values.size() - 1);
    return std::lerp(values[std::floor(place)], values[std::ceil(place)], place - std::floor(place));
  };
  const double reach = 1.5 * (quantile(0.75) - quantile(0.25)) * (1 + 1e-12);
  return {*std::ranges::lower_bound(values, quantile(0.25) - reach), quantile(0.25), quantile(0.5), quantile(0.75),
          *(std::ranges::upper_bound(values, quantile(0.75) + reach) - 1)};
}

Description description_of(Sample sample, double origin, double factor) {
  Description made{sample.count, factor * (origin + sample.mean)};
  if (sample.variance) made.sem = *(made.sd = factor * std::sqrt(*sample.variance)) / std::sqrt(sample.count);
  for (double& value : sample.values) value = factor * (origin + value);
  if (!sample.values.empty()) made.box = box_of(std::move(sample.values));
  return made;
}

}  // namespace

GroupDescriptions describe_groups(const MeanSet& set, double unit_factor, bool with_units) {
  check_unit_factor(unit_factor);
  const Frame& frame = set.fit->frame();
  const bool is_as_measured = frame.model.scale.kind == ScaleKind::identity;
  const double origin = is_as_measured ? frame.origin : 0;
  std::vector<double> values = frame.y;
  for (double& value : values) value = is_as_measured ? value : from_scale(frame.model.scale, frame.origin + value);
  const Partition cells = cells_of(frame, set.variables);
  const Units units = units_within(random_groupings(frame), cells);
  const std::vector<int> mean_of = means_of_runs(set);

  GroupDescriptions result{.unit = frame.weights.empty() ? units.name : TermName()};
  for (std::size_t place = 0; place < set.variables.size(); ++place) result.factors.push_back(set.factor(place).name);
  for (int mean = 0; mean < set.size(); ++mean) result.groups.push_back({set.levels(mean)});
  std::vector<Sample> of_runs = unit_samples(frame, values, units_within({}, cells).runs, cells);
  std::vector<Sample> of_units = unit_samples(frame, values, units.runs, cells);
  for (const int run : first_runs(cells)) {
    DescribedGroup& group = result.groups[mean_of[run]];
    group.of_runs = description_of(std::move(of_runs[cells.of[run]]), origin, unit_factor);
    group.of_units = description_of(std::move(of_units[cells.of[run]]), origin, unit_factor);
  }
  if (!with_units || frame.runs() > most_runs_listed || !frame.weights.empty()) return result;

  std::vector<UnitResult> listed;
  for (const double mean : class_means(units.runs, {}, values)) listed.push_back({unit_factor * (origin + mean)});
  for (int run = 0; run < frame.runs(); ++run) {
    for (const int row : frame.rows_of(run)) listed[units.runs.of[run]].rows.push_back(row);
    listed[units.runs.of[run]].repeats.push_back(unit_factor * (origin + values[run]));
  }
  for (const Grouping& block : frame.blocks) {
    if (block.runs.classes == units.runs.classes || !is_nested(units.runs, block.runs)) continue;
    for (int run = 0; run < frame.runs(); ++run) listed[units.runs.of[run]].block = block.runs.of[run];
  }
  for (const int run : first_runs(units.runs))
    result.groups[mean_of[run]].units.push_back(std::move(listed[units.runs.of[run]]));
  return result;
}

}  // namespace runsheet
