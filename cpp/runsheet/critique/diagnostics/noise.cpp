#include "runsheet/critique/diagnostics/noise.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/random.hpp"
#include "runsheet/infer/variance/cases.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr int most_noise_runs = 500;
constexpr int noise_samples = 5;
constexpr double large_residual = 2.3;
constexpr std::size_t least_cluster_levels = 5;

/// Each free run's standardized residual and its row, in rising order. Empty for an exact fit.
std::vector<std::pair<double, int>> ranked_residuals(const Strata& fit, const std::vector<double>& y) {
  const Frame& frame = fit.frame();
  const std::vector<double> residuals = fit.residuals(fit.units(), y);
  const auto& leverages = fit.leverages();
  std::vector<std::pair<double, int>> ranked;
  double squares = 0;
  double total = 0;
  for (int run = 0; run < frame.runs(); ++run) {
    const double root = std::sqrt(frame.weight(run));
    const double room = 1 - leverages[run];
    squares += std::pow(root * residuals[run], 2);
    total += std::pow(root * y[run], 2);
    if (room > 1e-7) ranked.emplace_back(root * residuals[run] / std::sqrt(room), frame.rows[run]);
  }
  if (squares <= 1e-24 * total) return {};
  for (auto& each : ranked) each.first /= std::sqrt(squares / fit.residual_df(fit.units()));
  std::ranges::sort(ranked);
  return ranked;
}

}  // namespace

NoisePlots noise_plots(const Analysis& analysis) {
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();
  if (frame.runs() > most_noise_runs || fit.residual_df(fit.units()) < 2) return {};
  const auto observed = ranked_residuals(fit, frame.y);
  if (observed.empty()) return {};
  NoisePlots plots;
  for (const auto& [value, row] : observed) {
    const auto rank = static_cast<double>(plots.rows.size());
    plots.scores.push_back(normal_quantile((rank + 0.5) / static_cast<double>(observed.size())));
    plots.rows.push_back(row);
    plots.observed.push_back(value);
  }
  Random random(1);
  plots.simulated.resize(noise_samples);
  for (std::vector<double>& sample : plots.simulated) {
    std::vector<double> noise(frame.runs());
    for (double& value : noise) value = random.normal();
    for (std::size_t run = 0; run < frame.weights.size(); ++run) noise[run] /= std::sqrt(frame.weights[run]);
    for (const auto& each : ranked_residuals(fit, noise)) sample.push_back(each.first);
  }
  return plots;
}

ResidualClusters residual_clusters(const Analysis& analysis) {
  const Cases cases = case_statistics(analysis);
  const std::vector<double>& standardized = cases.standardized.values;
  ResidualClusters result;
  double runs = 0;
  for (const double value : standardized) {
    runs += std::isfinite(value);
    result.large += std::abs(value) >= large_residual;
  }
  const auto is_short = [](const CaseColumn& column) { return column.levels.size() < least_cluster_levels; };
  if (result.large < 10 || result.large == runs || std::ranges::any_of(cases.columns, is_short)) return result;
  const double rate = result.large / runs;
  for (const CaseColumn& column : cases.columns) {
    if (1.0 * result.large * result.large < 10 * static_cast<double>(column.levels.size())) continue;
    const std::vector<double>& levels = column.values.values;
    std::vector<int> sizes(column.levels.size());
    std::vector<int> counts(column.levels.size());
    for (std::size_t row = 0; row < standardized.size(); ++row) {
      if (!std::isfinite(standardized[row])) continue;
      ++sizes[static_cast<int>(levels[row])];
      counts[static_cast<int>(levels[row])] += std::abs(standardized[row]) >= large_residual;
    }
    ResidualCluster cluster{.factor = column.name, .df = -1};
    double greatest = -1;
    for (std::size_t level = 0; level < sizes.size(); ++level) {
      if (sizes[level] == 0) continue;
      const double expected = sizes[level] * rate;
      const double excess = (counts[level] - expected) / std::sqrt(expected * (1 - rate));
      cluster.chi_square += excess * excess;
      ++cluster.df;
      if (excess <= greatest) continue;
      greatest = excess;
      cluster.level = column.levels[level];
      cluster.count = counts[level];
      cluster.expected = expected;
    }
    if (cluster.df < 2) continue;
    cluster.p = chi_square_upper(cluster.chi_square, cluster.df);
    result.factors.push_back(std::move(cluster));
  }
  return result;
}

}  // namespace runsheet
