#include "runsheet/infer/factorial/corners.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/two_level.hpp"

namespace runsheet {
namespace {

/// Yates's algorithm without its signs and divisors, so that it is its own reverse.
void walsh_transform(std::vector<double>& values) {
  for (std::size_t half = 1; half < values.size(); half *= 2) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (i & half) continue;
      const double other = values[i + half];
      values[i + half] = values[i] - other;
      values[i] += other;
    }
  }
}

void add_sums_of_signs(std::vector<CornerMean>& corners) {
  std::vector<double> effects;
  for (const CornerMean& corner : corners) {
    if (!corner.fitted) return;
    effects.push_back(*corner.fitted - *corners[0].fitted);
  }
  walsh_transform(effects);
  effects[0] = 0;
  double largest = 0;
  for (const double effect : effects) largest = std::max(largest, std::abs(effect));
  int count = 0;
  for (double& effect : effects) {
    const bool is_fitted = std::abs(effect) > 1e-7 * largest;
    if (is_fitted && 2 * std::abs(effect) < largest) return;
    count += is_fitted;
    effect = is_fitted ? std::copysign(1.0, effect) : 0;
  }
  walsh_transform(effects);
  for (std::size_t i = 0; i < corners.size() && count >= 3; ++i) corners[i].signs = static_cast<int>(effects[i]);
}

}  // namespace

std::vector<CornerMean> corner_means(const Analysis& analysis, const std::vector<std::string>& factors) {
  const Frame& frame = analysis.frame();
  const TwoLevelDesign design = required_design(frame);
  limits::require(limits::means, std::ldexp(1.0, static_cast<int>(factors.size())), say("Choose fewer factors."));
  std::vector<int> places;
  for (const std::string& name : factors) {
    const auto place = static_cast<int>(std::ranges::find(design.names, name) - design.names.begin());
    if (place == design.factors() || has(places, place)) {
      throw Error(say("\"{factor}\" cannot be shown here. Choose different factors from {factors}.", name,
                      and_list(design.names)));
    }
    places.push_back(place);
  }
  std::vector<CornerMean> corners(std::size_t{1} << places.size());
  for (std::size_t i = 0; i < design.corner_runs.size(); ++i) {
    int corner = 0;
    for (std::size_t f = 0; f < places.size(); ++f) corner |= (design.signs[places[f]][i] > 0) << f;
    const int run = design.corner_runs[i];
    corners[corner].rows.push_back(frame.rows[run]);
    corners[corner].observed = corners[corner].observed.value_or(0) + frame.y[run];
  }
  std::vector<LinearFunction> functions;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    std::vector<int> signs;
    for (std::size_t f = 0; f < places.size(); ++f) {
      signs.push_back(corner >> f & 1 ? 1 : -1);
      const std::vector<int>& own = design.signs[places[f]];
      const int run = design.corner_runs[std::ranges::find(own, signs.back()) - own.begin()];
      corners[corner].levels.push_back(column_named(*analysis.table, factors[f]).cells[frame.rows[run]]);
    }
    functions.push_back(corner_mean(frame, design, places, signs));
  }
  const std::vector<Estimate> estimates = analysis.fit->estimate_each(functions);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    CornerMean& corner = corners[i];
    corner.fitted = estimates[i].value;
    corner.se = estimates[i].se;
    if (corner.observed) corner.observed = frame.origin + *corner.observed / static_cast<double>(corner.rows.size());
  }
  add_sums_of_signs(corners);
  return corners;
}

}  // namespace runsheet
