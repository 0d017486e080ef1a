#include "runsheet/fit/mixed/mixed_equations.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace runsheet {
namespace {

/// For each row of a structure's pattern, its entries on both sides of the diagonal.
class Neighbours {
 public:
  struct Neighbour {
    int row;
    int value;
  };

  explicit Neighbours(const CovarianceStructure& structure) : starts_(structure.size() + 2) {
    for_each(structure, [&](int row, Neighbour /*other*/) { ++starts_[row + 2]; });
    for (std::size_t row = 2; row < starts_.size(); ++row) starts_[row] += starts_[row - 1];
    all_.resize(starts_.back());
    for_each(structure, [&](int row, Neighbour other) { all_[starts_[row + 1]++] = other; });
  }

  std::span<const Neighbour> of(int row) const {
    return std::span(all_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }

 private:
  static void for_each(const CovarianceStructure& structure, const auto& visit) {
    for (const auto& [row, column, value] : structure.pattern()) {
      visit(row, {column, value});
      if (row != column) visit(column, {row, value});
    }
  }

  std::vector<int> starts_;
  std::vector<Neighbour> all_;
};

std::vector<double> values_of(const std::vector<SparseEntry>& entries) {
  std::vector<double> values;
  values.reserve(entries.size());
  for (const SparseEntry& entry : entries) values.push_back(entry.value);
  return values;
}

}  // namespace

MixedEquations::MixedEquations(const Frame& frame, const std::vector<RandomPart>& parts, const ModelMatrix& matrix,
                               const std::vector<int>& kept, std::optional<double> known_scale)
    : matrix_(matrix), kept_(kept), known_scale_(known_scale) {
  for (const RandomPart& part : parts) {
    parts_.push_back({&part, PrecisionMatrix(*part.structure), static_cast<int>(parameters_.size()), mean_column_});
    for (CovarianceParameter parameter : part.structure->parameters()) {
      for (int& place : parameter.variances) place += parts_.back().first_parameter;
      at_.push_back(parameter.start);
      parameters_.push_back(std::move(parameter));
    }
    mean_column_ += part.structure->size();
  }
  mean_column_ -= static_cast<int>(std::ranges::count_if(parts.back().of, [](int place) { return place >= 0; }));
  if (known_scale) at_.back() = 1;
  for (Part& part : std::span(parts_).first(parts_.size() - 1)) {
    part.rows = SparseRows(size());
    for (int effect = 0; effect < part.given->structure->size(); ++effect) {
      part.rows.add(part.first_column + effect, 1);
      part.rows.end_row();
    }
  }
  take_runs(frame);
  factored_.emplace(size(), entries_);
}

void MixedEquations::take_runs(const Frame& frame) {
  const RandomPart& errors = *residual().given;
  std::vector<int> runs(errors.structure->size(), -1);
  for (int run = 0; run < frame.runs(); ++run) {
    if (errors.of[run] >= 0) runs[errors.of[run]] = run;
  }
  std::vector<int> columns(matrix_.columns(), -1);
  for (int next = mean_column_ + 1; const int column : kept_) columns[column] = next++;
  const Partition& kinds = matrix_.kinds();
  SparseRows rows(size());
  y_.clear();
  log_weights_ = 0;
  for (int gap = effects(); const int run : runs) {
    // A place with no run has an effect of its own, which leaves the likelihood of the others as it is.
    const double root = run < 0 ? 1 : std::sqrt(frame.weight(run));
    y_.push_back(run < 0 ? 0 : root * frame.y[run]);
    if (run < 0) rows.add(gap++, 1);
    if (run >= 0) {
      for (const Part& part : std::span(parts_).first(parts_.size() - 1))
        rows.add(part.first_column + part.given->of[run], root);
      rows.add(mean_column_, root);
      for (const Weighted& entry : matrix_.row(kinds.of[run])) {
        if (columns[entry.index] >= 0) rows.add(columns[entry.index], root * entry.weight);
      }
    }
    if (root != 1) log_weights_ += 2 * std::log(root);
    rows.end_row();
  }
  parts_.back().rows = std::move(rows);
  gather_products();
}

/// Column by column, and in each by the structure's values, so that all that one value adds to one entry is one sum.
void MixedEquations::gather_products() {
  struct Step {
    int value;
    int row;
    double weight;
  };
  std::vector<Neighbours> neighbours;
  for (Part& part : parts_) {
    neighbours.emplace_back(*part.given->structure);
    part.contributions.clear();
  }
  entries_.clear();
  std::vector<int> entry_of(size(), -1);
  std::vector<int> sum_of(size());
  std::vector<Step> steps;
  for (int column = 0; column < size(); ++column) {
    const auto first_entry = static_cast<int>(entries_.size());
    for (std::size_t at = 0; at < parts_.size(); ++at) {
      Part& part = parts_[at];
      const int effect = column - part.first_column;
      const Weighted lone{effect, 1};
      if (&part != &residual() && (effect < 0 || effect >= part.rows.rows())) continue;
      steps.clear();
      for (const Weighted& own : &part == &residual() ? part.rows.column(column) : std::span(&lone, 1)) {
        for (const auto& [row, value] : neighbours[at].of(own.index)) steps.push_back({value, row, own.weight});
      }
      if (!std::ranges::is_sorted(steps, {}, &Step::value)) std::ranges::stable_sort(steps, {}, &Step::value);
      std::vector<Contribution>& sums = part.contributions;
      for (const Step& step : steps) {
        for (const auto& [row, weight] : part.rows.row(step.row)) {
          if (row < column) continue;
          if (entry_of[row] < first_entry) {
            entry_of[row] = static_cast<int>(entries_.size());
            entries_.push_back({row, column, 0});
          }
          int& sum = sum_of[row];
          if (sum >= sums.size() || sums[sum].entry != entry_of[row] || sums[sum].value != step.value) {
            sum = static_cast<int>(sums.size());
            sums.push_back({entry_of[row], step.value, 0});
          }
          sums[sum].weight += step.weight * weight;
        }
      }
    }
  }
}

const MixedEquations::Part& MixedEquations::part_of(int parameter) const {
  return *(std::ranges::upper_bound(parts_, parameter, {}, &Part::first_parameter) - 1);
}

std::vector<SparseEntry> MixedEquations::entries_for(const Part& part, std::span<const double> values) const {
  std::vector<double> sums(entries_.size());
  for (const auto& [entry, value, weight] : part.contributions) sums[entry] += weight * values[value];
  std::vector<SparseEntry> result;
  for (std::size_t entry = 0; entry < sums.size(); ++entry) {
    if (sums[entry] != 0) result.push_back({entries_[entry].row, entries_[entry].column, sums[entry]});
  }
  return result;
}

double MixedEquations::move_to(const std::vector<double>& at) {
  at_ = at;
  deviance_ = HUGE_VAL;
  for (SparseEntry& entry : entries_) entry.value = 0;
  double log_precisions = log_weights_;
  for (Part& part : parts_) {
    if (!part.precision.move_to(part.own(at))) return deviance_;
    log_precisions += part.precision.log_determinant();
    const std::vector<double>& values = part.precision.values();
    for (const auto& [entry, value, weight] : part.contributions) entries_[entry].value += weight * values[value];
  }
  if (!factored_->factor(values_of(entries_))) return deviance_;
  totals_ = residual().rows.totals(residual().precision.times(y_));
  solution_ = factored_->solve(totals_);
  squares_ = 0;
  for (Part& part : parts_) {
    part.deviations = part.rows.times(solution_.cells);
    for (std::size_t place = 0; &part == &residual() && place < y_.size(); ++place)
      part.deviations[place] = y_[place] - part.deviations[place];
    squares_ += dot(part.deviations, part.precision.times(part.deviations));
  }
  const double found = factored_->log_determinant() - log_precisions + squares_ / scale() +
                       residual_df() * std::log(2 * std::numbers::pi * scale());
  if (std::isfinite(found)) deviance_ = found;
  return deviance_;
}

MixedEquations::Scores MixedEquations::scores() const {
  const auto count = static_cast<int>(at_.size());
  std::vector<double> inverse = factored_->selected_inverse();
  for (std::size_t entry = 0; entry < inverse.size(); ++entry)
    inverse[entry] *= entries_[entry].row == entries_[entry].column ? 1 : 2;
  Scores scores{.information = Matrix(count, count)};
  Matrix totals(size(), count);
  for (const Part& part : parts_) {
    std::vector<double> weights = part.precision.determinant_weights();
    for (double& weight : weights) weight = -weight;
    for (const auto& [entry, value, weight] : part.contributions) weights[value] += weight * inverse[entry];
    for (const double trace : part.precision.slopes_of(weights)) scores.traces.push_back(trace);

    // The working variates, each times Q. A random term's deviations have the other sign from the residual's.
    std::vector<double> deviations = part.deviations;
    for (double& deviation : deviations) deviation *= (&part == &residual() ? 1 : -1) / std::sqrt(scale());
    for (const double slope : part.precision.slopes_of(part.precision.square_weights(deviations)))
      scores.squares.push_back(-slope);
    Matrix working = part.precision.derivatives_times(deviations);
    std::ranges::copy(part.rows.totals(working).cells, &totals(0, part.first_parameter));
    const Matrix own = part.precision.covariance_form(std::move(working));
    for (int j = 0; j < own.columns; ++j)
      std::ranges::copy(own.column(j), &scores.information(part.first_parameter, part.first_parameter + j));
  }
  add_to(scores.information, gram(factored_->forward(totals)), -1);
  std::vector<double> factors(count, 1);
  for (int i = 0; i < count; ++i) {
    if (parameters_[i].kind == ParameterKind::variance && scores.traces[i] > 0 && scores.squares[i] > 0)
      factors[i] = std::sqrt(std::min(scores.traces[i] / scores.squares[i], 1e4));
  }
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < count; ++i) scores.information(i, j) *= factors[i] * factors[j] / 2;
  }
  return scores;
}

Matrix MixedEquations::Reduced::solve(Matrix right) const {
  for (int j = 0; j < right.columns; ++j) {
    for (const int column : dropped) right(column, j) = 0;
  }
  return factored.solve(right);
}

MixedEquations::Reduced MixedEquations::without(std::vector<int> columns) const {
  Reduced reduced{*factored_, std::move(columns)};
  if (reduced.dropped.empty()) return reduced;
  std::vector<bool> is_dropped(size());
  for (const int column : reduced.dropped) is_dropped[column] = true;
  std::vector<double> values;
  values.reserve(entries_.size());
  for (const auto& [row, column, value] : entries_)
    values.push_back(is_dropped[row] || is_dropped[column] ? row == column : value);
  reduced.factored.factor(values);
  return reduced;
}

}  // namespace runsheet
