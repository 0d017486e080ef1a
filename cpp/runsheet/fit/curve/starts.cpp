// Where the search for a curve begins.
#include <algorithm>
#include <cmath>

#include "runsheet/fit/curve/curve_fit.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr int trial_positions = 80;

struct DoseMean {
  double dose;
  double mean;
  double weight;
};

std::vector<DoseMean> dose_means(const DoseData& data, int curve) {
  const DosePoints& points = data.points;
  const std::vector<double> means = class_means(points.cells, points.weight, points.y);
  const std::vector<double> weights = class_weights(points.cells, points.weight);
  std::vector<DoseMean> own;
  for (const int point : first_runs(points.cells)) {
    const int cell = points.cells.of[point];
    if (data.is_on(point, curve)) own.push_back({points.dose[point], means[cell], weights[cell]});
  }
  std::ranges::stable_sort(own, {}, &DoseMean::dose);
  return own;
}

bool is_rising(const std::vector<DoseMean>& means) {
  double trend = 0;
  for (int i = 0; i < means.size(); ++i) trend += (2.0 * i + 1 - static_cast<double>(means.size())) * means[i].mean;
  return trend >= 0;
}

/// Sets the free ends by least squares, and gives the sum of squares that is left.
double fit_ends(const std::vector<DoseMean>& means, CurveForm form, const CurveSlots& slots, Curve& curve) {
  const auto count = static_cast<int>(means.size());
  Matrix columns(count, 2);
  Matrix rest(count, 1);
  for (int i = 0; i < count; ++i) {
    const double share = share_at(form, curve, means[i].dose).share;
    const double root = std::sqrt(means[i].weight);
    rest(i, 0) = root * means[i].mean;
    for (const int end : {curve_start, curve_end}) {
      const double part = root * (end == curve_end ? share : 1 - share);
      if (slots[end] == held) {
        rest(i, 0) -= part * curve[end];
      } else {
        columns(i, end) = part;
      }
    }
  }
  const Matrix ends = cholesky(gram(columns)).solve(cross_product(columns, rest));
  for (const int end : {curve_start, curve_end}) {
    if (slots[end] != held) curve[end] = ends(end, 0);
  }
  add_to(rest, product(columns, ends), -1);
  return sum_of_squares(rest.cells);
}

Curve best_of_grid(const std::vector<DoseMean>& means, CurveForm form, const CurveSlots& slots, Curve curve) {
  const auto dosed = std::ranges::find_if(means, [](const DoseMean& each) { return each.dose > 0; });
  if (dosed == means.end()) return curve;
  const double low = std::log(dosed->dose);
  const double high = std::log(means.back().dose);
  const double from = form == CurveForm::mitscherlich ? low - 1 : low;
  Curve best = curve;
  double least = HUGE_VAL;
  for (int place = 0; place < trial_positions; ++place) {
    curve[log_position] = from + (high - from) * (place + 0.5) / trial_positions;
    // The gentlest makes about half of its change over the doses, and the steepest most of it between two of them.
    for (int doubling = 0; doubling < (is_sigmoid(form) ? 4 : 1); ++doubling) {
      curve[log_slope] =
          std::log(std::ldexp(form == CurveForm::probit ? 1.5 : 2.5, doubling) / std::max(high - low, 1e-6));
      if (const double left = fit_ends(means, form, slots, curve); left < least) {
        least = left;
        best = curve;
      }
    }
  }
  return best;
}

}  // namespace

CurveSet starting_curves(const DoseData& data, CurveForm form, const CurveLimits& limits) {
  CurveSet set{form};
  for (int at = 0; at < data.curves(); ++at) {
    const std::vector<DoseMean> means = dose_means(data, at);
    const bool rises = is_rising(means);
    std::array ends{rises ? limits.lower : limits.upper, rises ? limits.upper : limits.lower};
    if (data.is_proportion() && is_sigmoid(form)) {
      const double bound = rises ? 0 : 1;
      const auto is_natural = [&](const DoseMean& each) {
        return each.dose == 0 && std::abs(each.mean - bound) > 1e-12;
      };
      if (!ends[curve_start] && std::ranges::none_of(means, is_natural)) ends[curve_start] = bound;
      if (!ends[curve_end]) ends[curve_end] = 1 - bound;
    }
    const int first = curve_parts * at;
    CurveSlots slots{data.control.empty() ? first : 0, first + 1, first + 2, is_sigmoid(form) ? first + 3 : held};
    Curve curve{};
    for (const int end : {curve_start, curve_end}) {
      if (!ends[end]) continue;
      slots[end] = held;
      curve[end] = *ends[end];
    }
    curve = best_of_grid(means, form, slots, curve);
    const double highest = std::ranges::max(means, {}, &DoseMean::mean).mean;
    for (const int end : {curve_start, curve_end}) {
      if (slots[end] == held || !data.family) continue;
      curve[end] = data.is_proportion() ? std::clamp(curve[end], 0.01, 0.99) : std::max(curve[end], 0.01 * highest);
    }
    set.curves.push_back(curve);
    set.slots.push_back(slots);
  }
  return set;
}

}  // namespace runsheet
