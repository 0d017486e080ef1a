#include "runsheet/infer/groups/own_errors.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/infer/groups/samples.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {

OwnErrors::OwnErrors(const MeanSet& set)
    : set_(set), groupings_(random_groupings(set.fit->frame())), runs_(set.size()) {
  const Frame& frame = set.fit->frame();
  if (std::ranges::any_of(frame.variables, &Variable::numeric))
    throw Error(say("It cannot allow for slopes or covariates."));
  if (frame.model.error) throw Error(say("It cannot use an error from outside the experiment."));
  for (int run = 0; const int mean : means_of_runs(set)) runs_[mean].push_back(run++);
}

OwnErrors::FamilyUnits OwnErrors::units_of(const MeanFamily& family) const {
  const Frame& frame = set_.fit->frame();
  if (!frame.weights.empty()) throw Error(say("It needs the single runs, not their totals or means."));
  std::vector<int> runs;
  std::vector<int> places;
  std::vector<double> values;
  for (int place = 0; place < family.means.size(); ++place) {
    if (runs_[family.means[place]].empty()) throw Error(say("It needs results in every group."));
    for (const int run : runs_[family.means[place]]) {
      runs.push_back(run);
      places.push_back(place);
      values.push_back(frame.y[run] * set_.estimates.rescaled);
    }
  }
  const Partition groups = partition_by(places);
  std::vector<Grouping> groupings;
  for (const Grouping& each : groupings_) groupings.push_back({each.name, {}, among_runs(each.runs, runs)});
  const Partition units = units_within(groupings, groups).runs;
  const std::vector<int> firsts = first_runs(units);
  FamilyUnits made{
      class_means(units, {}, values), {}, among_runs(groups, firsts), whole(units.classes), whole(units.classes)};
  for (const int run : firsts) made.places.push_back(places[run]);
  const auto add = [&](Partition& classes, const Partition& more) {
    if (is_nested(units, more) && !is_nested(more, groups) && !is_nested(groups, more))
      classes = cross(classes, among_runs(more, firsts));
  };
  for (const Grouping& each : groupings) add(made.blocks, each.runs);
  for (const Variable& variable : frame.variables) add(made.others, among_runs(variable.factor.runs, runs));
  return made;
}

std::vector<OwnError> OwnErrors::of_means(const MeanFamily& family) const {
  const Frame& frame = set_.fit->frame();
  std::vector<OwnError> errors(family.means.size());
  const auto add = [&](int place, const Sample& cell, double weight) {
    if (!cell.variance) throw Error(say("It needs at least two replicates in every group."));
    const double variance = weight * weight * *cell.variance / cell.count;
    errors[place].value += weight * cell.mean;
    errors[place].variance += variance;
    errors[place].uncertainty += variance * variance / (cell.count - 1);
  };
  if (frame.within.df > 0 && frame.variables.size() == set_.variables.size()) {
    const Partition cells = cells_of(frame, set_.variables);
    const std::vector<Sample> samples = unit_samples(frame, frame.y, cells, cells);
    for (int place = 0; place < errors.size(); ++place) {
      const std::vector<int>& runs = runs_[family.means[place]];
      add(place, runs.empty() ? Sample{} : samples[cells.of[runs[0]]], set_.estimates.rescaled);
    }
    return errors;
  }
  const FamilyUnits units = units_of(family);
  if (units.blocks.classes > 1) throw Error(say("It would ignore the blocks."));
  const Partition cells = cross(units.groups, units.others);
  if (cells.classes < 1.0 * units.groups.classes * units.others.classes)
    throw Error(say("It needs every group at every level of the other factors."));
  std::vector<std::vector<double>> by_cell(cells.classes);
  for (std::size_t unit = 0; unit < units.values.size(); ++unit) by_cell[cells.of[unit]].push_back(units.values[unit]);
  for (const int unit : first_runs(cells))
    add(units.places[unit], sample_of(by_cell[cells.of[unit]]), 1.0 / units.others.classes);
  return errors;
}

std::vector<OwnError> OwnErrors::of_ranks(const MeanFamily& family) const {
  const FamilyUnits units = units_of(family);
  const Partition classes = cross(units.blocks, units.others);
  const auto [least, most] = std::ranges::minmax(class_sizes(classes));
  if (least != most || link(classes, units.groups).classes > 1 || !is_orthogonal(classes, units.groups))
    throw Error(
        say("It needs every block, and every level of the other factors, to hold the groups in the same numbers."));
  const std::vector<double> ranks = centred_ranks(units.values, classes);
  const double variance =
      sum_of_squares(ranks) / static_cast<double>(std::max<std::size_t>(1, ranks.size() - classes.classes));
  const std::vector<double> means = class_means(units.groups, {}, ranks);
  const std::vector<int> sizes = class_sizes(units.groups);
  std::vector<OwnError> errors(family.means.size());
  for (const int unit : first_runs(units.groups))
    errors[units.places[unit]] = {means[units.groups.of[unit]], variance / sizes[units.groups.of[unit]]};
  return errors;
}

}  // namespace runsheet
