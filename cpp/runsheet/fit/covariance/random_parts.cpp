#include "runsheet/fit/covariance/random_parts.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/fit/anova.hpp"
#include "runsheet/model/errors.hpp"

namespace runsheet {
namespace {

const std::vector<std::string> one_group{""};

/// A value for each class that has a run which takes part.
struct Members {
  std::vector<Member> all;
  std::vector<int> of;
};

Members members_for(const Frame& frame, const Partition& classes, const Factor* groups,
                    const std::vector<double>& rough) {
  Members members{.of = std::vector(frame.runs(), -1)};
  std::vector<int> known(classes.classes, -1);
  const std::optional<Occasions>& repeated = frame.errors.repeated;
  for (int run = 0; run < frame.runs(); ++run) {
    if (frame.weight(run) == 0) continue;
    int& place = known[classes.of[run]];
    if (place < 0) {
      place = static_cast<int>(members.all.size());
      members.all.push_back({groups ? groups->runs.of[run] : 0, rough[run],
                             repeated ? repeated->subjects.runs.of[run] : 0,
                             repeated ? repeated->times.runs.of[run] : 0});
    }
    members.of[run] = place;
  }
  return members;
}

RandomPart part_in_time(const Frame& frame, Covariance covariance, const Factor* groups,
                        const std::vector<double>& rough) {
  const Occasions& occasions = *frame.errors.repeated;
  if (groups && covariance == Covariance::unstructured && !is_nested(occasions.subjects.runs, groups->runs)) {
    if (!is_nested(occasions.times.runs, groups->runs)) {
      throw Error(
          say("A subject has several levels of {factor}, so those cannot each have a covariance matrix. Take "
              "the covariance that falls with time, or one variance for all.",
              groups->name));
    }
    groups = nullptr;
  }
  Members members = members_for(frame, occasions.visits, groups, rough);
  const auto make = covariance == Covariance::power ? power_in_time : unstructured_in_time;
  const bool is_residual = occasions.visits.classes == frame.runs();
  return {is_residual ? residual_term : occasions.subjects.name * TermName(Atom{occasions.times.name}, {}),
          make(members.all, groups ? groups->levels : one_group, occasions), std::move(members.of)};
}

RandomPart part_in_field(const Frame& frame) {
  RandomPart part{field_term, separable_field(*frame.errors.field, frame.model.spatial), frame.errors.field->place};
  for (int run = 0; run < frame.runs(); ++run) {
    if (frame.weight(run) == 0) part.of[run] = -1;
  }
  return part;
}

}  // namespace

std::vector<RandomPart> random_parts(const Frame& frame, Covariance covariance, const std::vector<Grouping>& groupings,
                                     const std::vector<double>& rough) {
  const auto& [repeated, own_groups, field] = frame.errors;
  const bool is_timed = repeated && covariance != Covariance::equal;
  std::vector<RandomPart> parts;
  for (const Grouping& grouping : groupings) {
    if (is_timed && (grouping.runs == repeated->subjects.runs || grouping.runs == repeated->visits)) continue;
    parts.push_back({grouping.name, independent_values(std::vector<Member>(grouping.runs.classes), one_group),
                     grouping.runs.of, &grouping});
  }
  const Factor* groups = own_groups ? &*own_groups : field ? &field->sites : nullptr;
  if (is_timed) {
    const bool is_residual = repeated->visits.classes == frame.runs();
    parts.push_back(part_in_time(frame, covariance, is_residual ? groups : nullptr, rough));
    if (is_residual) return parts;
  }
  if (field) parts.push_back(part_in_field(frame));
  if (field && frame.model.spatial_model == SpatialModel::ar1) {
    if (is_nested(field->sites.runs, groups->runs)) return parts;
    throw Error(
        say("A field with no independent error has one variance at each site, and none for each {factor}. Add "
            "the independent error.",
            groups->name));
  }
  Members members = members_for(frame, {frame.runs(), indices(0, frame.runs())}, groups, rough);
  parts.push_back(
      {residual_term, independent_values(members.all, groups ? groups->levels : one_group), std::move(members.of)});
  return parts;
}

std::vector<Covariance> covariances_to_try(const Frame& frame) {
  const std::optional<Occasions>& repeated = frame.errors.repeated;
  if (!repeated || frame.model.covariance) return {frame.model.covariance.value_or(Covariance::equal)};
  const int times = repeated->times.runs.classes;
  const bool has_room = subjects_df(frame, *repeated) >= 2 * times && times <= most_unstructured_times;
  return has_room ? std::vector{Covariance::unstructured, Covariance::power} : std::vector{Covariance::power};
}

}  // namespace runsheet
