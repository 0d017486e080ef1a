#include "runsheet/infer/surface/region.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {

int variable_of_column(const Frame& frame, const std::string& column) {
  return static_cast<int>(std::ranges::find(frame.variables, column, &Variable::column) - frame.variables.begin());
}

std::vector<Setting> run_settings(const Frame& frame, const std::vector<RegionAxis>& axes) {
  std::vector<Setting> runs(frame.runs());
  for (const RegionAxis& axis : axes) {
    const Variable& variable = frame.variables[variable_of_column(frame, axis.name)];
    for (int run = 0; run < frame.runs(); ++run) {
      runs[run].push_back(variable.numeric ? variable.centre + variable.half_range * variable.coded[run]
                                           : variable.factor.runs.of[run]);
    }
  }
  return runs;
}

std::vector<RegionAxis> region_axes(const Frame& frame) {
  std::vector<RegionAxis> axes;
  std::vector<const Variable*> slopes;
  for (const Variable& variable : frame.variables) {
    if (variable.covariate || variable.derived) continue;
    if (&frame.variables[variable_of_column(frame, variable.column)] != &variable) continue;
    axes.push_back({variable.column, variable.factor.levels, variable.centre - variable.half_range,
                    variable.centre + variable.half_range, variable.centre, variable.half_range});
    RegionAxis& axis = axes.back();
    axis.is_noise = has(frame.model.noise, variable.column);
    axis.in_mixture = variable.in_mixture;
    if (variable.in_mixture) {
      const auto [least, most] = std::ranges::minmax(variable.coded);
      axis.low = std::max(axis.real(least), 0.0);
      axis.high = axis.real(most);
      if (axis.low < 1e-12 * axis.high) axis.low = 0;
    } else if (variable.numeric) {
      slopes.push_back(&variable);
    }
  }
  const auto is_corner = [&](int run) {
    return std::ranges::all_of(slopes, [&](const Variable* slope) { return std::abs(slope->coded[run]) > 0.01; });
  };
  for (const Variable* slope : slopes) {
    double least = 1;
    double most = -1;
    double nearest_centre = 1;
    for (int run = 0; run < frame.runs(); ++run) {
      if (!is_corner(run)) continue;
      least = std::min(least, slope->coded[run]);
      most = std::max(most, slope->coded[run]);
      nearest_centre = std::min(nearest_centre, std::abs(slope->coded[run]));
    }
    if (most <= 0 || most - nearest_centre > 0.01 || std::abs(least + most) > 0.01) continue;
    RegionAxis& axis = *std::ranges::find(axes, slope->column, &RegionAxis::name);
    axis.centre += axis.half * (least + most) / 2;
    axis.half *= (most - least) / 2;
  }
  return axes;
}

double corner_distance(const std::vector<RegionAxis>& axes, const Variable& slope) {
  const auto axis = std::ranges::find(axes, slope.column, &RegionAxis::name);
  return axis == axes.end() ? 1 : axis->half / slope.half_range;
}

std::vector<Setting> sample_region(const std::vector<RegionAxis>& axes, const RegionRules& rules, int count,
                                   Random& random) {
  std::vector<Setting> sample;
  Setting setting(axes.size());
  for (long long tries = 0; sample.size() < count; ++tries) {
    if (tries > 20'000 + 1000LL * static_cast<long long>(sample.size())) {
      throw Error(
          say("The constraints and forbidden combinations leave next to no settings. Loosen them, or narrow the "
              "factors' ranges to what is allowed."));
    }
    for (std::size_t i = 0; i < axes.size(); ++i) {
      setting[i] = axes[i].numeric() ? axes[i].real(2 * random.uniform() - 1)
                                     : random.below(static_cast<int>(axes[i].levels.size()));
    }
    if (rules.allow(setting)) sample.push_back(setting);
  }
  return sample;
}

std::string dial_text(const RegionAxis& axis, double value) {
  if (!axis.numeric()) return axis.levels[static_cast<int>(value)];
  double places = 1;
  while (axis.half * places < 999) places *= 10;
  return number_text(std::round(value * places) / places + 0.0, 14);
}

}  // namespace runsheet
