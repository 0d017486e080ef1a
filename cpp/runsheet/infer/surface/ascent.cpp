#include "runsheet/infer/surface/ascent.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/canonical.hpp"
#include "runsheet/infer/surface/climb.hpp"
#include "runsheet/infer/surface/readings.hpp"

namespace runsheet {
namespace {

constexpr int path_points = 6;

/// The levels that do best anywhere in the region.
void choose_levels(const SurfaceFit& fit, int sign, SurfaceOptions options, NamedSetting& held) {
  const std::vector<RegionAxis> axes = region_axes(fit.analysis.frame());
  if (std::ranges::all_of(axes, [&](const RegionAxis& axis) { return axis.numeric() || held.contains(axis.name); }) ||
      !is_small_over_levels(fit))
    return;
  options.over_levels = true;
  const Surface surface(fit, held, options);
  SearchSpace space{&surface, surface.held()};
  for (int i = 0; i < surface.axes().size(); ++i) {
    const RegionAxis& axis = surface.axes()[i];
    if (surface.is_settable(i) && (axis.numeric() || !held.contains(axis.name))) space.free.push_back(i);
  }
  space.allows = [&, is_whole = surface.estimable()](const Setting& at) {
    return surface.contains(at) && (is_whole || surface.estimate(at).value);
  };
  const std::vector<Setting> starts = starting_settings(space);
  if (starts.empty()) return;
  const Setting best = climb(space, starts, [&](const Setting& at) { return sign * surface.value(at); });
  for (const int i : space.free) {
    const RegionAxis& axis = surface.axes()[i];
    if (!axis.numeric()) held[axis.name] = dial_text(axis, best[i]);
  }
}

std::vector<int> still_axes(const Surface& surface) {
  std::vector<int> unclear;
  std::vector<int> noise;
  for (const int i : surface.numeric()) {
    Product slope(surface.axes().size());
    slope[i] = 1;
    const auto place = static_cast<int>(std::ranges::find(surface.products(), slope) - surface.products().begin());
    const bool is_noise = surface.axes()[i].is_noise;
    if (is_noise) noise.push_back(i);
    if (is_noise || place == surface.products().size() || !is_clear_coefficient(surface, place)) unclear.push_back(i);
  }
  return unclear.size() < surface.numeric().size() ? unclear : noise;
}

}  // namespace

SteepestPath steepest_path(const SurfaceFit& fit, NamedSetting held, double step, int sign,
                           const SurfaceOptions& options, double confidence) {
  if (!fit.analysis.frame().model.mixture.empty()) return {};
  if (fit.analysis.fit->scale().reverses_order()) sign = -sign;
  choose_levels(fit, sign, options, held);
  const Surface curved(fit, held, options);
  const std::vector<int> still = still_axes(curved);
  SurfaceFit flat(fit.plane);
  flat.order = fit.order;
  const Surface plane(flat, held, options);
  SteepestPath path;
  for (int point = 1; point <= path_points; ++point) {
    if (const std::optional<Setting> at = steepest_point(plane, step * point, sign, still))
      path.points.push_back(plane.predict(*at, confidence));
  }
  for (const int i : still) {
    if (plane.is_settable(i)) path.still.push_back(plane.axes()[i].name);
  }
  return path;
}

}  // namespace runsheet
