// What the fit says of each run.
#include <algorithm>
#include <cmath>
#include <limits>

#include "runsheet/fit/mixed/mixed_model.hpp"

namespace runsheet {
namespace {

std::vector<double> precision_diagonal(const MixedEquations::Part& part) {
  std::vector<double> diagonal(part.rows.rows());
  for (const auto& [row, column, value] : part.given->structure->pattern()) {
    if (row == column) diagonal[row] = part.precision.values()[value];
  }
  return diagonal;
}

/// The diagonal of Q A C^-1 A'Q.
std::vector<double> explained_precisions(const MixedEquations& equations) {
  const MixedEquations::Part& part = equations.residual();
  std::vector<SparseEntry> entries;
  for (const auto& [row, column, value] : part.precision.entries(part.precision.values())) {
    for (const Weighted& own : part.rows.row(column)) entries.push_back({own.index, row, value * own.weight});
    for (const Weighted& own : row == column ? std::span<const Weighted>{} : part.rows.row(row))
      entries.push_back({own.index, column, value * own.weight});
  }
  const auto place_of = [](const SparseEntry& entry) { return std::pair(entry.column, entry.row); };
  if (!std::ranges::is_sorted(entries, {}, place_of)) std::ranges::sort(entries, {}, place_of);
  std::vector<SparseEntry> merged;
  for (const SparseEntry& entry : entries) {
    if (merged.empty() || place_of(merged.back()) != place_of(entry)) merged.push_back({entry.row, entry.column, 0});
    merged.back().value += entry.value;
  }
  return equations.factored().inverse_forms(merged, part.rows.rows());
}

}  // namespace

std::vector<double> MixedModel::fitted() const {
  const MixedEquations::Part& errors = equations_->residual();
  std::vector<double> values = whole_frame_.y;
  for (int run = 0; run < whole_frame_.runs(); ++run) {
    const int place = errors.given->of[run];
    if (place >= 0) values[run] -= errors.deviations[place] / std::sqrt(whole_frame_.weight(run));
  }
  return values;
}

std::vector<double> MixedModel::ground() const {
  const auto field =
      std::ranges::find(equations_->parts(), field_term, [](const auto& part) { return part.given->name; });
  if (field == equations_->parts().end()) return {};
  // With no independent error, a plot's own deviation is all ground, so its neighbours' account of it stands in.
  const bool is_residual = &*field == &equations_->residual();
  const std::vector<double> surprises = field->precision.times(field->deviations);
  const std::vector<double> diagonal = precision_diagonal(*field);
  std::vector<double> values;
  for (const int place : field->given->of)
    values.push_back(place < 0 ? 0 : field->deviations[place] - (is_residual ? surprises[place] / diagonal[place] : 0));
  return values;
}

RunStatistics MixedModel::run_statistics() const {
  constexpr double absent = std::numeric_limits<double>::quiet_NaN();
  const MixedEquations::Part& errors = equations_->residual();
  const std::vector<double> projected = errors.precision.times(errors.deviations);
  const std::vector<double> diagonal = precision_diagonal(errors);
  const std::vector<double> explained = explained_precisions(*equations_);
  const int df = residual_df();
  RunStatistics runs{.fitted = fitted(), .residual_df = df};
  for (int run = 0; run < whole_frame_.runs(); ++run) {
    const int place = errors.given->of[run];
    const double leverage = place < 0 ? 0 : explained[place] / diagonal[place];
    const bool is_free = place >= 0 && leverage < 1 - 1e-9;
    const double room = is_free ? diagonal[place] - explained[place] : absent;
    const double value = is_free ? projected[place] / std::sqrt(room * equations_->scale()) : absent;
    const double left = df - value * value;
    runs.residual.push_back(whole_frame_.y[run] - runs.fitted[run]);
    runs.fitted[run] += whole_frame_.origin;
    runs.leverage.push_back(is_free || place < 0 ? leverage : 1);
    runs.standardized.push_back(value);
    runs.studentized.push_back(df > 1 && left > 1e-9 * df ? value * std::sqrt((df - 1) / left) : absent);
    runs.cooks_distance.push_back(absent);
    runs.unexpected.push_back(is_free ? projected[place] / room / std::sqrt(whole_frame_.weight(run)) : absent);
  }
  return runs;
}

}  // namespace runsheet
