#include "runsheet/infer/means/missing_values.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// The frame of all rows that have their labels, with no response.
Frame completed_frame(const Table& table, const Frame& frame) {
  Model model = frame.model;
  std::vector<std::string> needed = columns_in(model);
  if (!model.replication.empty()) needed.push_back(model.replication);
  model.response.clear();
  model.excluded.clear();
  for (const std::string& name : needed) {
    const Column& column = column_named(table, name);
    for (int row = 0; row < frame.table_rows; ++row) {
      if (column.cells[row].empty()) model.excluded.push_back(row);
    }
  }
  return make_frame(table, model);
}

void take_off_error_df(Anova& table, int lost, bool has_outside_error) {
  table.total_df -= lost;
  StratumTotal& units = table.strata.back();
  units.df -= lost;
  units.error_df -= lost;
  units.ms = units.df > 0 ? std::optional(*units.ss / units.df) : std::nullopt;
  AnovaRow& residual = table.rows.back();
  residual.df -= lost;
  units.error_ms = residual.ms = residual.df > 0 ? std::optional(*residual.ss / residual.df) : std::nullopt;
  for (StratumTotal& stratum : table.strata) stratum.variance_ratio.reset();
  for (AnovaRow& row : table.rows) {
    if (row.stratum != units_stratum || !row.f || has_outside_error) continue;
    row.error_df = residual.df;
    row.f = *row.ms / *residual.ms;
    row.p = f_upper(*row.f, row.df, residual.df);
  }
}

}  // namespace

MissingValues estimate_missing_values(const Analysis& analysis, SumsOfSquares kind) {
  const Frame& frame = analysis.frame();
  const Strata complete(completed_frame(*analysis.table, frame));
  const std::vector<int>& rows = complete.frame().rows;
  std::vector<double> y(rows.size());
  std::vector<int> lost;
  for (int run = 0; run < rows.size(); ++run) {
    const auto found = std::ranges::lower_bound(frame.rows, rows[run]);
    if (found != frame.rows.end() && *found == rows[run]) {
      y[run] = frame.y[found - frame.rows.begin()];
    } else {
      lost.push_back(run);
    }
  }
  const auto count = static_cast<int>(lost.size());
  limits::require(limits::estimated_values, count, say("The exact analysis needs no estimates."));

  // The values must have residuals of 0, and residuals are linear in them.
  const auto at_lost = [&](const std::vector<double>& values) {
    Matrix residuals(complete.residuals(complete.units(), values));
    for (std::size_t run = 0; run < complete.frame().weights.size(); ++run)
      residuals.cells[run] *= complete.frame().weights[run];
    return pick_rows(residuals, lost);
  };
  Matrix equations(count, count);
  for (int j = 0; j < count; ++j) {
    std::vector<double> unit(y.size());
    unit[lost[j]] = 1;
    std::ranges::copy(at_lost(unit).cells, &equations(0, j));
  }
  const Cholesky factored = cholesky(equations, std::vector(count, 1.0));
  const Matrix solution = factored.solve(at_lost(y));
  const Matrix undetermined = transposed(factored.null_space());
  MissingValues result;
  for (int i = 0; i < count; ++i) {
    y[lost[i]] = -solution(i, 0);
    result.values.push_back({rows[lost[i]]});
    if (sum_of_squares(undetermined.column(i)) < 1e-12) result.values.back().value = frame.origin + y[lost[i]];
  }
  if (count == 0 || !factored.aliased.empty()) return result;
  result.filled = complete.with_response(y).anova(kind);
  const bool has_error = complete.residual_df(complete.units()) > count;
  for (AnovaRow& row : result.filled->rows) {
    if (!has_error && row.stratum == units_stratum && !frame.model.error) row.f = row.p = row.error_df = std::nullopt;
  }
  take_off_error_df(*result.filled, count, frame.model.error.has_value());
  return result;
}

}  // namespace runsheet
