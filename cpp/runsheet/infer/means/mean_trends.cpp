#include "runsheet/infer/means/mean_trends.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/infer/means/ratios.hpp"
#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

constexpr int highest_trend = 6;
constexpr int curve_steps = 48;

/// A polynomial in (x - centre) / half_range.
struct CodedCurve {
  std::vector<double> coefficients;
  double centre = 0;
  double half_range = 1;

  double at(double coded) const {
    return std::accumulate(coefficients.rbegin(), coefficients.rend(), 0.0,
                           [coded](double sum, double each) { return sum * coded + each; });
  }

  CodedCurve slope() const {
    CodedCurve made;
    for (int power = 1; power < coefficients.size(); ++power) made.coefficients.push_back(power * coefficients[power]);
    return made;
  }

  std::vector<double> in_real_units() const {
    std::vector<double> real(coefficients.size());
    for (auto each = coefficients.rbegin(); each != coefficients.rend(); ++each) {
      for (auto power = std::ssize(real) - 1; power >= 0; --power)
        real[power] = ((power > 0 ? real[power - 1] : 0) - centre * real[power]) / half_range;
      real[0] += *each;
    }
    return real;
  }
};

/// From the weight of each orthonormal polynomial, by back substitution.
std::vector<double> power_coefficients(const std::vector<double>& coded, const std::vector<std::vector<double>>& basis,
                                       std::vector<double> left, int degree) {
  std::vector<double> coefficients(degree + 1);
  for (int power = degree; power > 0; --power) {
    std::vector<double> raised = coded;
    for (double& value : raised) value = std::pow(value, power);
    coefficients[power] = dot(basis[power - 1], left) / dot(basis[power - 1], raised);
    for (std::size_t i = 0; i < left.size(); ++i) left[i] -= coefficients[power] * raised[i];
  }
  coefficients[0] = std::accumulate(left.begin(), left.end(), 0.0) / static_cast<double>(left.size());
  return coefficients;
}

/// Coded; with the side of the curve's bend there.
std::optional<std::pair<double, bool>> level_point(const CodedCurve& curve, double sign) {
  const std::vector<double>& c = curve.coefficients;
  if (c.size() == 3 && c[2] != 0) return std::pair(-c[1] / (2 * c[2]), sign * c[2] < 0);
  const CodedCurve slope = curve.slope();
  std::optional<std::pair<double, bool>> best;
  const auto merit = [&](const std::pair<double, bool>& point) {
    return std::pair(point.second, (point.second ? sign : -sign) * curve.at(point.first));
  };
  for (int step = 0; step < 200 && c.size() > 3; ++step) {
    const double low = step / 100.0 - 1;
    const double high = low + 0.01;
    const bool rises = slope.at(low) > 0;
    if (rises == (slope.at(high) > 0)) continue;
    const std::pair found(find_root([&](double coded) { return slope.at(coded); }, low, high, 1e-15),
                          rises == (sign > 0));
    if (!best || merit(found) > merit(*best)) best = found;
  }
  return best;
}

void draw_curve(const MeanSet& set, const CodedCurve& curve, MeanTrend& trend) {
  const FitScale scale = set.fit->scale();
  const auto height = [&](double coded) {
    const std::optional<double> back = scale.original(curve.at(coded));
    return back ? std::optional(*back * set.original_factor) : back;
  };
  for (int step = 0; step <= curve_steps; ++step) {
    const double coded = 2.0 * step / curve_steps - 1;
    if (const std::optional<double> y = height(coded))
      trend.curve.push_back({curve.centre + curve.half_range * coded, *y});
  }
  const auto point = level_point(curve, scale.reverses_order() ? -1 : 1);
  if (!point) return;
  trend.turning_point = curve.centre + curve.half_range * point->first;
  trend.turning_value = height(point->first);
  trend.is_peak = point->second;
  trend.is_inside = std::abs(point->first) <= 1;
}

std::optional<MeanTrend> trend_through(const MeanSet& set, const MeanFamily& family, std::optional<int> degree,
                                       double alpha) {
  const std::vector<double>& amounts = set.factor(set.variables.size() - 1).values;
  std::vector<int> means = family.means;
  const Inference* likelihood = set.estimates.inference.get();
  if (likelihood && !likelihood->is_by_likelihood()) likelihood = nullptr;
  std::erase_if(means, [&](int mean) {
    const std::optional<double> value = set.estimates.at(mean).value;
    return !value || (std::isinf(*value) && !likelihood);
  });
  const auto count = static_cast<int>(means.size());
  if (count < 3) return {};
  const double low = amounts[set.cells[means.front()].back()];
  const double high = amounts[set.cells[means.back()].back()];
  CodedCurve curve{{}, (low + high) / 2, (high - low) / 2};
  std::vector<double> coded;
  std::vector<double> heights;
  for (const int mean : means) {
    coded.push_back((amounts[set.cells[mean].back()] - curve.centre) / curve.half_range);
    heights.push_back(likelihood ? 0 : *set.estimates.difference(mean, means[0]).value);
  }
  const std::vector<std::vector<double>> basis = orthogonal_polynomials(coded, {}, count - 1);
  std::vector<Contrast> contrasts;
  std::vector<double> explained{0};
  for (const std::vector<double>& weights : basis) {
    Contrast& contrast = contrasts.emplace_back();
    for (int i = 0; i < count; ++i) contrast.push_back({means[i], weights[i]});
    explained.push_back(explained.back() + std::pow(dot(weights, heights), 2));
  }
  const auto after = [&](int own) { return std::vector(contrasts.begin() + own, contrasts.end()); };
  const auto lost_after = [&](int own) {
    return likelihood->restricted(after(own)).value_or(Inference::Restricted{}).lost_deviance;
  };
  const double all = likelihood ? lost_after(0) : explained.back();
  const auto r2_of = [&](int own) { return all > 0 ? (likelihood ? all - lost_after(own) : explained[own]) / all : 0; };
  const auto part_of = [&](int own, const std::vector<Contrast>& tested) {
    return TrendPart{own, static_cast<int>(tested.size()), contrast_squares(set, tested),
                     set.estimates.test_before(tested, own > 0 ? after(own) : std::vector<Contrast>{})};
  };

  MeanTrend trend{.at = set.levels(means[0])};
  trend.at.pop_back();
  const auto parts = static_cast<int>(basis.size());
  for (int own = 1; own <= std::min(std::max(3, degree.value_or(0)), parts); ++own) {
    TrendPart& part = trend.parts.emplace_back(part_of(own, {contrasts[own - 1]}));
    part.r2 = r2_of(own);
    if (part.test && part.test->p < alpha && own <= std::clamp(count - 2, 2, 3)) trend.degree = own;
  }
  // With no error to choose by, a straight line is the least that can be drawn.
  trend.degree = std::min(degree.value_or(trend.parts[0].test ? trend.degree : 1), parts);
  trend.r2 = r2_of(trend.degree);
  if (trend.degree < parts) trend.lack_of_fit = part_of(0, after(trend.degree));
  if (likelihood) {
    const std::optional<Inference::Restricted> fitted = likelihood->restricted(after(trend.degree));
    for (int i = 0; i < count; ++i) {
      if (!fitted || std::isinf(fitted->values[means[i]])) return {};
      heights[i] = set.estimates.rescaled * fitted->values[means[i]];
    }
  }
  curve.coefficients = power_coefficients(coded, basis, heights, trend.degree);
  if (!likelihood) curve.coefficients[0] += *set.estimates.at(means[0]).value;
  trend.coefficients = curve.in_real_units();
  draw_curve(set, curve, trend);
  return trend;
}

}  // namespace

MeanTrends mean_trends(const MeanSet& set, std::optional<int> degree, double confidence) {
  check_confidence(confidence);
  const auto last = static_cast<int>(set.variables.size()) - 1;
  if (last < 0 || set.factor(last).values.size() < 3)
    throw Error(say("A trend needs a factor with three levels or more, all of them numbers. Choose another factor."));
  if (degree && (*degree < 1 || *degree > highest_trend))
    throw Error(say("A trend cannot have the degree {degree}. Give one from 1 to {most}.", *degree, highest_trend));
  const Factor& factor = set.factor(last);
  limits::require(limits::trend_levels, factor.runs.classes, say("Take the factor as a slope."));
  MeanTrends result{factor.name, {}, std::min(highest_trend, factor.runs.classes - 1)};
  for (int place = 0; place < last; ++place) result.within.push_back(set.factor(place).name);
  for (const MeanFamily& family : mean_families(set, other_places(set, {last}))) {
    if (std::optional<MeanTrend> trend = trend_through(set, family, degree, 1 - confidence))
      result.trends.push_back(std::move(*trend));
  }
  return result;
}

}  // namespace runsheet
