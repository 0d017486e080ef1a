#include "runsheet/infer/variance/cases.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_subsets = 12;
constexpr double absent = std::numeric_limits<double>::quiet_NaN();

PerRun by_row(const Frame& frame, const auto& of_run) {
  PerRun result{std::vector(frame.table_rows, absent)};
  for (int run = 0; run < frame.runs(); ++run) result.values[frame.rows[run]] = of_run(run);
  return result;
}

/// Blom's approximation to the expected order statistics. Values that differ only by rounding go by their rows.
PerRun normal_scores(const PerRun& values) {
  std::vector<int> order = indices(0, static_cast<int>(values.values.size()));
  std::erase_if(order, [&](int row) { return std::isnan(values.values[row]); });
  std::ranges::stable_sort(order, {}, [&](int row) { return std::round(1e9 * values.values[row]); });
  PerRun scores = values;
  const auto count = static_cast<double>(order.size());
  for (int rank = 0; rank < count; ++rank)
    scores.values[order[rank]] = normal_quantile((rank + 0.625) / (count + 0.25));
  return scores;
}

std::vector<CaseColumn> model_columns(const Table& table, const Frame& frame) {
  std::vector<CaseColumn> columns;
  const auto is_new = [&](const std::string& name) {
    return std::ranges::find(columns, name, &CaseColumn::name) == columns.end();
  };
  const auto add_factor = [&](const Factor& factor, bool is_block) {
    columns.push_back(
        {factor.name, is_block, factor.levels, by_row(frame, [&](int run) { return factor.runs.of[run]; })});
  };
  for (const Variable& variable : frame.variables) {
    if (variable.derived || !is_new(variable.column)) continue;
    if (!variable.numeric) {
      add_factor(variable.factor, false);
      continue;
    }
    const auto value = [&](int run) { return variable.centre + variable.half_range * variable.coded[run]; };
    columns.push_back({variable.column, false, {}, by_row(frame, value)});
  }
  for (const Grouping& block : frame.blocks) {
    for (const std::string& name : block.columns) {
      if (is_new(name)) add_factor(factor_of(frame, column_named(table, name)), true);
    }
  }
  return columns;
}

}  // namespace

Cases case_statistics(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  const RunStatistics runs = analysis.fit->run_statistics();
  const auto spread = [&](const std::vector<double>& values) {
    return by_row(frame, [&](int run) { return values[run]; });
  };
  Cases cases{.response = by_row(frame, [&](int run) { return frame.origin + frame.y[run]; }),
              .fitted = spread(runs.fitted),
              .residual = spread(runs.residual),
              .leverage = spread(runs.leverage),
              .standardized = spread(runs.standardized),
              .studentized = spread(runs.studentized),
              .cooks_distance = spread(runs.cooks_distance),
              .columns = model_columns(*analysis.table, frame),
              .residual_df = runs.residual_df};
  cases.normal_score = normal_scores(cases.standardized);
  return cases;
}

std::vector<ResidualSubset> residual_subsets(const Analysis& analysis, const std::string& column) {
  const Frame& frame = analysis.frame();
  const Factor factor = factor_of(frame, column_named(*analysis.table, column));
  if (factor.runs.classes > most_subsets) {
    throw Error(
        say("The column \"{column}\" has {count, number} values, and at most {most} subsets are drawn. Add a column "
            "that groups them.",
            column, factor.runs.classes, most_subsets));
  }
  const Cases cases = case_statistics(analysis);
  std::vector<ResidualSubset> subsets;
  for (int level = 0; level < factor.runs.classes; ++level) {
    ResidualSubset subset{factor.levels[level], {std::vector(frame.table_rows, absent)}};
    double ss = 0;
    for (int run = 0; run < frame.runs(); ++run) {
      const int row = frame.rows[run];
      if (factor.runs.of[run] != level || std::isnan(cases.standardized.values[row])) continue;
      subset.standardized.values[row] = cases.standardized.values[row];
      subset.df += 1 - cases.leverage.values[row];
      ss += frame.weight(run) * std::pow(cases.residual.values[row], 2);
    }
    if (subset.df <= 0) continue;
    subset.sd = std::sqrt(ss / subset.df);
    subset.normal_score = normal_scores(subset.standardized);
    subsets.push_back(std::move(subset));
  }
  return subsets;
}

}  // namespace runsheet
