#include "runsheet/infer/means/trait_correlations.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/infer/groups/samples.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Each run's adjusted mean plus its residual. Where the treatments have no such means, the results as they stand.
std::vector<double> adjusted_results(const Analysis& analysis, const std::vector<double>& residuals) {
  const Frame& frame = analysis.frame();
  const std::shared_ptr<const Strata> strata = analysis.fit->strata();
  const bool has_covariates = std::ranges::any_of(frame.variables, &Variable::covariate);
  if (!strata || (!has_covariates && (frame.blocks.empty() || strata->is_orthogonal()))) return frame.y;
  MeanSet set{.fit = frame.model.random.empty() ? analysis.fit : analysis.fit->by(Method::fixed)};
  for (int variable = 0; variable < frame.variables.size(); ++variable) {
    if (!frame.variables[variable].covariate) set.variables.push_back(variable);
    if (!frame.variables[variable].covariate && frame.variables[variable].numeric) return frame.y;
  }
  const Partition cells = cells_of(frame, set.variables);
  for (const int run : first_runs(cells)) {
    std::vector<int>& levels = set.cells.emplace_back();
    for (std::size_t place = 0; place < set.variables.size(); ++place) levels.push_back(set.factor(place).runs.of[run]);
  }
  const std::vector<Estimate> means = set.fit->estimate_each(mean_functions(set));
  std::vector<double> results;
  for (int run = 0; run < frame.runs(); ++run)
    results.push_back(means[cells.of[run]].value.value_or(NAN) - frame.origin + residuals[run]);
  return results;
}

/// With its P value, on so many df fewer than the pairs of values.
std::pair<std::optional<double>, std::optional<double>> pearson(const std::vector<double>& first,
                                                                const std::vector<double>& second, int lost_df) {
  std::vector<double> x;
  std::vector<double> y;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (std::isnan(first[i] + second[i])) continue;
    x.push_back(first[i]);
    y.push_back(second[i]);
  }
  const auto count = static_cast<int>(x.size());
  if (count <= lost_df) return {};
  for (std::vector<double>* values : {&x, &y}) {
    const double before = sum_of_squares(*values);
    sweep_out(whole(count), {}, *values);
    if (!(sum_of_squares(*values) > 1e-24 * before)) return {};
  }
  const double r = std::clamp(dot(x, y) / std::sqrt(sum_of_squares(x)) / std::sqrt(sum_of_squares(y)), -1.0, 1.0);
  return {r, f_upper(r * r / (1 - r * r) * (count - lost_df), 1, count - lost_df)};
}

}  // namespace

Partition treatment_combinations(const Table& table, const std::vector<std::string>& columns) {
  Partition combinations = whole(row_count(table));
  for (const std::string& name : columns) combinations = cross(combinations, as_factor(column_named(table, name)).runs);
  return combinations;
}

TraitValues trait_values(const Analysis& analysis, const Partition& combinations) {
  const Frame& frame = analysis.frame();
  const RunStatistics runs = analysis.fit->run_statistics();
  TraitValues values{frame.model.response, std::vector<double>(combinations.classes, NAN),
                     std::vector<double>(frame.table_rows, NAN), runs.residual_df};
  const Partition cells = among_runs(combinations, frame.rows);
  const std::vector<double> means = class_means(cells, frame.weights, adjusted_results(analysis, runs.residual));
  const bool has_error = runs.residual_df > 1 && sum_of_squares(runs.residual) > 1e-24 * sum_of_squares(frame.y);
  for (int run = 0; run < frame.runs(); ++run) {
    values.means[combinations.of[frame.rows[run]]] = means[cells.of[run]];
    if (has_error) values.residuals[frame.rows[run]] = runs.residual[run] * std::sqrt(frame.weight(run));
  }
  return values;
}

std::vector<TraitCorrelation> correlate_traits(const std::vector<TraitValues>& traits) {
  std::vector<int> fitted_df;
  for (const TraitValues& trait : traits) {
    const auto runs = std::ranges::count_if(trait.residuals, [](double value) { return !std::isnan(value); });
    fitted_df.push_back(std::max(1, static_cast<int>(runs) - trait.residual_df));
  }
  std::vector<TraitCorrelation> found;
  for (std::size_t i = 0; i < traits.size(); ++i) {
    for (std::size_t j = i + 1; j < traits.size(); ++j) {
      TraitCorrelation& pair = found.emplace_back(TraitCorrelation{traits[i].response, traits[j].response});
      std::tie(pair.of_means, pair.p_means) = pearson(traits[i].means, traits[j].means, 2);
      std::tie(pair.of_residuals, pair.p_residuals) =
          pearson(traits[i].residuals, traits[j].residuals, 1 + std::max(fitted_df[i], fitted_df[j]));
    }
  }
  return found;
}

}  // namespace runsheet
