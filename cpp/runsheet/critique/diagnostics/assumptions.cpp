#include "runsheet/critique/diagnostics/assumptions.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/infer/groups/samples.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

double polynomial_at(double x, const std::vector<double>& coefficients) {
  return std::accumulate(coefficients.rbegin(), coefficients.rend(), 0.0,
                         [x](double sum, double coefficient) { return sum * x + coefficient; });
}

std::vector<double> shapiro_weights(int n) {
  if (n == 3) return {-std::sqrt(0.5), 0, std::sqrt(0.5)};
  std::vector<double> weights;
  for (int rank = 1; rank <= n; ++rank) weights.push_back(normal_quantile((rank - 0.375) / (n + 0.25)));
  double scores_left = sum_of_squares(weights);
  const double length = std::sqrt(scores_left);
  const double u = 1 / std::sqrt(n);
  std::vector ends{weights[n - 1] / length + polynomial_at(u, {0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056})};
  if (n > 5) {
    ends.push_back(weights[n - 2] / length +
                   polynomial_at(u, {0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633}));
  }
  for (std::size_t i = 0; i < ends.size(); ++i) scores_left -= 2 * weights[i] * weights[i];
  for (double& weight : weights) weight *= std::sqrt((1 - 2 * sum_of_squares(ends)) / scores_left);
  for (std::size_t i = 0; i < ends.size(); ++i) weights[i] = -(weights[n - 1 - i] = ends[i]);
  return weights;
}

double shapiro_p(double w, double n) {
  if (n == 3) return std::max(0.0, 6 / std::numbers::pi * std::asin(std::sqrt(w)) - 2);
  const double y = std::log(1 - w);
  if (n > 11) {
    const double mean = polynomial_at(std::log(n), {-1.5861, -0.31082, -0.083751, 0.0038915});
    return normal_upper((y - mean) / std::exp(polynomial_at(std::log(n), {-0.4803, -0.082676, 0.0030302})));
  }
  const double bound = -2.273 + 0.459 * n;
  if (y >= bound) return 0;
  const double mean = polynomial_at(n, {0.544, -0.39978, 0.025054, -6.714e-4});
  return normal_upper((-std::log(bound - y) - mean) /
                      std::exp(polynomial_at(n, {1.3822, -0.77857, 0.062767, -0.0020322})));
}

std::optional<double> one_way_f(std::vector<double> values, const Partition& groups) {
  sweep_out(whole(static_cast<int>(values.size())), {}, values);
  const double total = sum_of_squares(values);
  sweep_out(groups, {}, values);
  const double within = sum_of_squares(values);
  if (!(within > 1e-12 * total)) return {};
  return std::max(0.0, total - within) / (groups.classes - 1) /
         (within / static_cast<double>(values.size() - groups.classes));
}

}  // namespace

std::optional<ShapiroWilk> shapiro_wilk(std::vector<double> values) {
  const auto n = static_cast<int>(values.size());
  if (n < 3 || n > 5'000) return {};
  std::ranges::sort(values);
  if (values.front() == values.back()) return {};
  sweep_out(whole(n), {}, values);
  const double w = std::min(1.0, std::pow(dot(shapiro_weights(n), values), 2) / sum_of_squares(values));
  return ShapiroWilk{w, shapiro_p(w, n)};
}

std::optional<LeveneTest> levene_test(const std::vector<double>& values, const Partition& groups) {
  if (groups.classes < 2 || std::ranges::max(class_sizes(groups)) < 3) return {};
  std::vector<std::vector<double>> sorted(groups.classes);
  for (std::size_t i = 0; i < values.size(); ++i) sorted[groups.of[i]].push_back(values[i]);
  for (std::vector<double>& group : sorted) std::ranges::sort(group);
  std::vector<double> from_means = values;
  sweep_out(groups, {}, from_means);
  std::vector<double> from_medians;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::vector<double>& group = sorted[groups.of[i]];
    from_means[i] = std::abs(from_means[i]);
    from_medians.push_back(std::abs(values[i] - (group[(group.size() - 1) / 2] + group[group.size() / 2]) / 2));
  }
  const std::optional<double> f_means = one_way_f(from_means, groups);
  const std::optional<double> f_medians = one_way_f(from_medians, groups);
  if (!f_means || !f_medians) return {};
  const int df = groups.classes - 1;
  const int error_df = static_cast<int>(values.size()) - groups.classes;
  return LeveneTest{
      {}, df, error_df, *f_means, f_upper(*f_means, df, error_df), *f_medians, f_upper(*f_medians, df, error_df)};
}

Assumptions test_assumptions(const Analysis& analysis) {
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();
  std::vector<double> residuals = fit.residuals();
  if (fit.residual_df(fit.units()) < 2 || sum_of_squares(residuals) <= 1e-24 * sum_of_squares(frame.y)) return {};
  for (std::size_t run = 0; run < frame.weights.size(); ++run) residuals[run] *= std::sqrt(frame.weights[run]);
  Assumptions result{.normality = shapiro_wilk(residuals)};
  const auto add = [&](const TermName& name, const Partition& groups) {
    if (std::optional<LeveneTest> test = levene_test(residuals, groups)) {
      result.spreads.push_back(*test);
      result.spreads.back().grouping = name;
    }
    std::vector<std::vector<double>> by_group(groups.classes);
    for (int run = 0; run < frame.runs(); ++run) by_group[groups.of[run]].push_back(residuals[run]);
    std::vector<MeanSquare> squares;
    for (std::vector<double>& own : by_group) {
      const Sample sample = sample_of(std::move(own));
      if (sample.variance) squares.push_back({*sample.variance, sample.count - 1});
    }
    if (const std::optional<BartlettTest> test = bartlett_test(squares)) result.bartlett.push_back({name, *test});
  };
  Component factors = indices(0, static_cast<int>(frame.variables.size()));
  std::erase_if(factors, [&](int variable) { return frame.variables[variable].numeric; });
  Partition cells = cells_of(frame, factors);
  if (factors.size() > 1) add(component_name(frame, factors), cells);
  for (const int factor : factors) add(frame.variables[factor].name, frame.variables[factor].factor.runs);
  for (const Grouping& block : frame.blocks) cells = cross(cells, block.runs);
  if (factors.empty() && !frame.blocks.empty()) add(frame.blocks.back().name, cells);
  return result;
}

}  // namespace runsheet
