#include "runsheet/infer/surface/views.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"

namespace runsheet {
namespace {

constexpr int surface_steps = 40;
/// A slanting edge needs more.
constexpr int triangle_steps = 60;

double step_between(double low, double high, int step, int steps) { return low + (high - low) * step / steps; }

Setting with_axis_at(const Surface& surface, int axis, double value) {
  Setting setting = surface.held();
  if (surface.axes()[axis].in_mixture) {
    const double total = surface.analysis().frame().mixture_total;
    // A pure blend gives the others no ratios, so they then take those of the runs' average.
    const bool is_pure = setting[axis] > total * (1 - 1e-9);
    for (const int i : surface.ingredients()) setting[i] = is_pure ? surface.axes()[i].centre : setting[i];
    const double shrink = (total - value) / (total - setting[axis]);
    for (const int i : surface.ingredients()) setting[i] *= shrink;
  }
  setting[axis] = value;
  return setting;
}

}  // namespace

std::vector<SurfaceTrace> surface_traces(const Surface& surface, double confidence) {
  std::vector<SurfaceTrace> traces;
  for (int i = 0; i < surface.axes().size(); ++i) {
    const RegionAxis& axis = surface.axes()[i];
    if (!surface.is_settable(i)) continue;
    SurfaceTrace& trace = traces.emplace_back();
    const int last = axis.numeric() ? surface_steps : static_cast<int>(axis.levels.size()) - 1;
    for (int step = 0; step <= last && (axis.numeric() || surface.is_over_levels()); ++step) {
      trace.x.push_back(axis.numeric() ? step_between(axis.low, axis.high, step, last) : step);
      const SurfacePrediction at = surface.predict(with_axis_at(surface, i, trace.x.back()), confidence);
      trace.value.push_back(at.value.value_or(std::nan("")));
      trace.low.push_back(at.interval.empty() ? std::nan("") : at.interval[0]);
      trace.high.push_back(at.interval.empty() ? std::nan("") : at.interval[1]);
      trace.inside.push_back(!at.outside);
    }
  }
  return traces;
}

SurfaceGrid surface_grid(const Surface& surface, const std::string& across, const std::string& up,
                         const std::string& rest) {
  const std::vector<RegionAxis>& axes = surface.axes();
  const bool is_triangle = !rest.empty();
  const auto index_of = [&](const std::string& name) {
    const auto axis = std::ranges::find(axes, name, &RegionAxis::name);
    const bool are_different = across != up && across != rest && up != rest;
    if (axis != axes.end() && axis->numeric() && axis->in_mixture == is_triangle && are_different)
      return axis - axes.begin();
    throw Error(is_triangle
                    ? say("A triangle cannot be drawn with \"{factor}\". Choose three different ingredients.", name)
                    : say("Contours cannot be drawn over \"{factor}\". Choose two different numeric factors.", name));
  };
  const auto x = index_of(across);
  const auto y = index_of(up);
  const auto z = is_triangle ? index_of(rest) : 0;
  const int steps = is_triangle ? triangle_steps : surface_steps;
  SurfaceGrid grid{steps + 1};
  Setting setting = surface.held();
  const double shared = setting[x] + setting[y] + setting[z];
  const double room = shared - axes[x].low - axes[y].low - axes[z].low;
  if (is_triangle && !(room > 1e-9 * shared))
    throw Error(
        say("The other ingredients leave {first}, {second} and {third} no room. Set them lower.", rest, across, up));
  if (is_triangle) grid.corners = {axes[z].low + room, axes[x].low + room, axes[y].low + room};
  const auto place_of = [&](const Setting& at) -> std::vector<double> {
    if (!is_triangle) return {at[x], at[y]};
    const double height = (at[y] - axes[y].low) / room;
    return {(at[x] - axes[x].low) / room + height / 2, height};
  };
  grid.held = place_of(setting);
  for (int cell = 0; cell < grid.side * grid.side; ++cell) {
    if (is_triangle) {
      const double height = step_between(0, 1, cell / grid.side, steps);
      setting[y] = axes[y].low + room * height;
      setting[x] =
          axes[x].low + room * std::clamp(step_between(0, 1, cell % grid.side, steps) - height / 2, 0.0, 1 - height);
      setting[z] = shared - setting[x] - setting[y];
    } else {
      setting[x] = step_between(axes[x].low, axes[x].high, cell % grid.side, steps);
      setting[y] = step_between(axes[y].low, axes[y].high, cell / grid.side, steps);
    }
    const Estimate at = surface.estimate(setting);
    grid.value.push_back(at.value ? surface.original(*at.value) : std::nan(""));
    grid.se.push_back(at.se.value_or(std::nan("")));
    grid.inside.push_back(surface.contains(setting));
  }
  for (const Setting& run : surface.runs()) {
    // A blend with other amounts of the other ingredients is not in this triangle.
    if (is_triangle && std::abs(run[x] + run[y] + run[z] - shared) > 1e-3 * shared) continue;
    grid.run_x.push_back(place_of(run)[0]);
    grid.run_y.push_back(place_of(run)[1]);
  }
  return grid;
}

}  // namespace runsheet
