#include "runsheet/fit/covariance/precision_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet {

PrecisionMatrix::PrecisionMatrix(const CovarianceStructure& structure) : structure_(&structure) {
  if (structure.pattern().size() > structure.size()) {
    std::vector<SparseEntry> pattern;
    for (const PrecisionEntry& entry : structure.pattern()) pattern.push_back({entry.row, entry.column, 0});
    factored_.emplace(structure.size(), pattern);
    return;
  }
  for (const PrecisionEntry& entry : structure.pattern()) {
    if (entry.value >= counts_.size()) counts_.resize(entry.value + 1);
    ++counts_[entry.value];
  }
}

bool PrecisionMatrix::move_to(std::span<const double> at) {
  std::optional<Precision> found = structure_->precision(at);
  if (!found) return false;
  precision_ = std::move(*found);
  if (!factored_) return true;
  std::vector<double> cells;
  cells.reserve(structure_->pattern().size());
  for (const PrecisionEntry& entry : structure_->pattern()) cells.push_back(values()[entry.value]);
  return factored_->factor(cells);
}

std::vector<double> PrecisionMatrix::values_along(std::span<const double> direction) const {
  std::vector<double> result(values().size());
  for (const Slope& each : precision_.slopes) result[each.value] += each.slope * direction[each.parameter];
  return result;
}

std::vector<double> PrecisionMatrix::slopes_of(std::span<const double> weights) const {
  std::vector<double> result(structure_->parameters().size());
  for (const Slope& each : precision_.slopes) result[each.parameter] += each.slope * weights[each.value];
  return result;
}

double PrecisionMatrix::log_determinant() const {
  if (factored_) return factored_->log_determinant();
  double sum = 0;
  for (std::size_t value = 0; value < counts_.size(); ++value)
    sum += counts_[value] > 0 ? counts_[value] * std::log(values()[value]) : 0;
  return sum;
}

std::vector<double> PrecisionMatrix::determinant_weights() const {
  std::vector<double> weights(values().size());
  for (std::size_t value = 0; value < counts_.size(); ++value)
    weights[value] = counts_[value] > 0 ? counts_[value] / values()[value] : 0;
  if (!factored_) return weights;
  const std::vector<double> inverse = factored_->selected_inverse();
  for (auto cell = inverse.begin(); const auto& [row, column, value] : structure_->pattern())
    weights[value] += (row == column ? 1 : 2) * *cell++;
  return weights;
}

std::vector<double> PrecisionMatrix::square_weights(std::span<const double> x) const {
  std::vector<double> weights(values().size());
  for (const auto& [row, column, value] : structure_->pattern())
    weights[value] += (row == column ? 1 : 2) * x[row] * x[column];
  return weights;
}

std::vector<SparseEntry> PrecisionMatrix::entries(std::span<const double> values) const {
  std::vector<SparseEntry> result;
  for (const auto& [row, column, value] : structure_->pattern()) result.push_back({row, column, values[value]});
  return result;
}

std::vector<double> PrecisionMatrix::times(std::span<const double> x) const {
  std::vector<double> result(x.size());
  for (const auto& [row, column, value] : structure_->pattern()) {
    result[row] += values()[value] * x[column];
    if (row != column) result[column] += values()[value] * x[row];
  }
  return result;
}

Matrix PrecisionMatrix::derivatives_times(std::span<const double> x) const {
  std::vector<int> starts(values().size() + 1);
  for (const Slope& each : precision_.slopes) ++starts[each.value + 1];
  for (std::size_t value = 1; value < starts.size(); ++value) starts[value] += starts[value - 1];
  Matrix by_row(static_cast<int>(structure_->parameters().size()), structure_->size());
  for (const auto& [row, column, value] : structure_->pattern()) {
    double* const in_row = &by_row(0, row);
    double* const in_column = &by_row(0, column);
    const double mirrored = row == column ? 0 : x[row];
    for (int at = starts[value]; at < starts[value + 1]; ++at) {
      const Slope& each = precision_.slopes[at];
      in_row[each.parameter] += each.slope * x[column];
      in_column[each.parameter] += each.slope * mirrored;
    }
  }
  return transposed(by_row);
}

Matrix PrecisionMatrix::covariance_form(Matrix x) const {
  if (factored_) return gram(factored_->forward(x));
  std::vector<double> roots;
  for (const double value : values()) roots.push_back(1 / std::sqrt(value));
  for (int j = 0; j < x.columns; ++j) {
    for (const PrecisionEntry& entry : structure_->pattern()) x(entry.row, j) *= roots[entry.value];
  }
  return gram(x);
}

}  // namespace runsheet
