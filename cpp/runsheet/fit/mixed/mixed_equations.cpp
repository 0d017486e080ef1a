#include "runsheet/fit/mixed/mixed_equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr double least_ratio = 1e-10;
constexpr double greatest_ratio = 1e10;
constexpr int most_iterations = 500;

void scale_rows(Matrix& matrix, const std::vector<double>& scale) {
  for (int j = 0; j < matrix.columns; ++j) {
    for (int i = 0; i < matrix.rows; ++i) matrix(i, j) *= scale[i];
  }
}

[[gnu::noinline]] void add_symmetric_product(const std::vector<SparseEntry>& lower, std::span<const double> values,
                                             double* to) {
  for (const SparseEntry& entry : lower) {
    to[entry.row] += entry.value * values[entry.column];
    if (entry.row != entry.column) to[entry.column] += entry.value * values[entry.row];
  }
}

}  // namespace

MixedEquations::MixedEquations(const Frame& frame, const std::vector<Grouping>& random, const ModelMatrix& matrix,
                               const std::vector<int>& kept, std::optional<double> known_residual)
    : first_effect_{0}, y_(frame.y), known_residual_(known_residual) {
  for (const Grouping& term : random) first_effect_.push_back(effects() + term.runs.classes);
  size_ = effects() + 1;
  std::vector<int> place(matrix.columns(), -1);
  for (const int column : kept) place[column] = size_++;
  rows_ = SparseRows(size_);
  const Partition& kinds = matrix.kinds();
  for (int run = 0; run < frame.runs(); ++run) {
    const double root = std::sqrt(frame.weight(run));
    y_[run] *= root;
    weighed_runs_ += root > 0;
    for (int term = 0; term < terms(); ++term) rows_.add(first_effect_[term] + random[term].runs.of[run], root);
    rows_.add(effects(), root);
    for (const Weighted& entry : matrix.row(kinds.of[run])) {
      if (place[entry.index] >= 0) rows_.add(place[entry.index], root * entry.weight);
    }
    rows_.end_row();
  }
  products_ = rows_.products();
  totals_ = rows_.totals(y_);
  factored_ = std::make_unique<SparseCholesky>(size_, products_);
}

bool MixedEquations::is_zero(int term) const { return ratios_[term] <= least_ratio; }

std::vector<double> MixedEquations::column_scale() const {
  std::vector<double> scale(size_, 1);
  for (int term = 0; term < terms(); ++term) {
    std::fill(scale.begin() + first_effect_[term], scale.begin() + first_effect_[term + 1], std::sqrt(ratios_[term]));
  }
  return scale;
}

/// With each random effect in units of its own standard deviation, so that a variance of nearly 0 is harmless.
std::vector<double> MixedEquations::scaled_equations(const std::vector<SparseEntry>& products) const {
  const std::vector<double> scale = column_scale();
  std::vector<double> values;
  for (const auto& [row, column, value] : products)
    values.push_back(value * scale[row] * scale[column] + (row == column && row < effects()));
  return values;
}

Matrix MixedEquations::solve(Matrix right) const {
  const std::vector<double> scale = column_scale();
  scale_rows(right, scale);
  right = factored_->solve(right);
  scale_rows(right, scale);
  return right;
}

std::vector<double> MixedEquations::inverse_forms(Matrix right) const {
  scale_rows(right, column_scale());
  return factored_->inverse_forms(right);
}

Matrix MixedEquations::random_scores(const Matrix& solved) const {
  Matrix scores(effects(), solved.columns);
  for (int j = 0; j < solved.columns; ++j) {
    for (int term = 0; term < terms(); ++term) {
      for (int i = first_effect_[term]; i < first_effect_[term + 1]; ++i) scores(i, j) = solved(i, j) / ratios_[term];
    }
  }
  return scores;
}

Matrix MixedEquations::solve_random(Matrix right) const {
  if (effects() == 0) return right;
  std::vector<SparseEntry> own = products_;
  std::erase_if(own, [&](const SparseEntry& entry) { return entry.row >= effects(); });
  SparseCholesky factored(effects(), own);
  const std::vector<double> scale = column_scale();
  factored.factor(scaled_equations(own));
  scale_rows(right, scale);
  right = factored.solve(right);
  scale_rows(right, scale);
  return right;
}

std::vector<double> MixedEquations::prediction_variances() const {
  std::vector<double> variances = factored_->inverse_diagonal();
  const std::vector<double> scale = column_scale();
  for (int i = 0; i < size_; ++i) variances[i] *= scale[i] * scale[i];
  return variances;
}

Matrix MixedEquations::products(int first_row, int end_row, int first_column, int end_column) const {
  Matrix result(end_row - first_row, end_column - first_column);
  const auto put = [&](int row, int column, double value) {
    if (row >= first_row && row < end_row && column >= first_column && column < end_column) {
      result(row - first_row, column - first_column) = value;
    }
  };
  for (const SparseEntry& entry : products_) {
    put(entry.row, entry.column, entry.value);
    put(entry.column, entry.row, entry.value);
  }
  return result;
}

Matrix MixedEquations::products_times(const Matrix& coefficients) const {
  Matrix result(size_, coefficients.columns);
  for (int j = 0; j < coefficients.columns; ++j)
    add_symmetric_product(products_, coefficients.column(j), &result(0, j));
  return result;
}

/// Minus twice the restricted log likelihood, less a constant, with the residual variance at its best unless it is
/// known.
double MixedEquations::deviance_at(const std::vector<double>& ratios) {
  ratios_ = ratios;
  if (!factored_->factor(scaled_equations(products_))) return HUGE_VAL;
  solution_ = solve(totals_);
  residuals_ = y_;
  for (std::size_t run = 0; run < y_.size(); ++run) {
    for (const Weighted& entry : rows_.row(static_cast<int>(run)))
      residuals_[run] -= entry.weight * solution_.cells[entry.index];
  }
  weighted_rss_ = sum_of_squares(residuals_);
  for (int term = 0; term < terms(); ++term) {
    const auto own = solution_.column(0).subspan(first_effect_[term], first_effect_[term + 1] - first_effect_[term]);
    weighted_rss_ += sum_of_squares(own) / ratios_[term];
  }
  return factored_->log_determinant() +
         (known_residual_ ? weighted_rss_ / *known_residual_ : residual_df() * std::log(weighted_rss_));
}

std::vector<double> MixedEquations::gradient() const {
  const std::vector<double> inverse = factored_->inverse_diagonal();
  std::vector<double> slopes(terms());
  for (int term = 0; term < terms(); ++term) {
    for (int i = first_effect_[term]; i < first_effect_[term + 1]; ++i) {
      const double score = solution_.cells[i] / ratios_[term];
      slopes[term] += (1 - inverse[i]) / ratios_[term] - score * score / residual_variance();
    }
  }
  return slopes;
}

Matrix MixedEquations::average_information() const {
  // The working variates are Z Z'P y for each term, and P y for the residual.
  const auto runs = static_cast<int>(y_.size());
  const double deviation = std::sqrt(residual_variance());
  Matrix working(runs, terms() + 1);
  Matrix totals(size_, terms() + 1);
  for (int term = 0; term <= terms(); ++term) {
    for (int run = 0; run < runs; ++run) {
      const Weighted& entry = rows_.row(run)[term];
      working(run, term) =
          (term < terms() ? entry.weight * solution_.cells[entry.index] / ratios_[term] : residuals_[run]) / deviation;
    }
    std::ranges::copy(rows_.totals(working.column(term)).cells, &totals(0, term));
  }
  Matrix information = gram(working);
  add_to(information, cross_product(totals, solve(totals)), -1);
  for (double& cell : information.cells) cell /= 2;
  return information;
}

/// From where the equations stand. Gives the change, which is 0 where no step lowers the deviance.
double MixedEquations::step_from(std::vector<double>& best, double& deviance) {
  const std::vector<double> slopes = gradient();
  std::vector<int> free;
  for (int term = 0; term < terms(); ++term) {
    const bool is_held = slopes[term] > 0 ? best[term] <= least_ratio : best[term] >= greatest_ratio;
    if (!is_held) free.push_back(term);
  }
  // The curvature in the ratios, after the residual variance has been profiled out.
  const Matrix information = average_information();
  std::vector<double> along = best;
  along.push_back(1);
  const Matrix with_scale = product(information, Matrix(along));
  Matrix curvature = pick(information, free, free);
  Matrix downhill(curvature.rows, 1);
  for (int i = 0; i < curvature.rows; ++i) {
    for (int j = 0; j < curvature.rows; ++j) {
      const double profiled = with_scale.cells[free[i]] * with_scale.cells[free[j]] / dot(along, with_scale.cells);
      curvature(i, j) = 2 * (curvature(i, j) - (known_residual_ ? 0 : profiled));
    }
    downhill(i, 0) = -slopes[free[i]];
  }

  // Damping bends the step toward the gradient and shortens it, until the deviance does not rise.
  bool moved = false;
  double change = 0;
  for (int attempt = 0; attempt < 18 && !moved; ++attempt) {
    const double damping = attempt == 0 ? 0 : 0.1 * std::pow(4, attempt - 1);
    Matrix damped = curvature;
    for (int i = 0; i < damped.rows; ++i) {
      damped(i, i) =
          std::max(damped(i, i), 0.0) * (1 + 1e-7 + damping) + (1e-12 + damping) / std::pow(1 + best[free[i]], 2);
    }
    const Matrix step = cholesky(damped).solve(downhill);
    std::vector<double> trial = best;
    change = 0;
    for (int i = 0; i < damped.rows; ++i) {
      double& ratio = trial[free[i]];
      // A ratio far from 0 falls by stages, so that one long step cannot strand it on the bound.
      ratio = std::clamp(ratio + step(i, 0), ratio > 0.01 ? ratio / 20 : least_ratio,
                         std::min(greatest_ratio, 1 + 100 * ratio));
      change = std::max(change, std::abs(ratio - best[free[i]]) / (ratio + 1e-3));
    }
    const double tried = deviance_at(trial);
    moved = tried <= deviance + 1e-13 * (std::abs(deviance) + size_);
    if (!moved) continue;
    best = trial;
    deviance = tried;
  }
  if (!moved) deviance_at(best);
  return moved ? change : 0;
}

double MixedEquations::improve(std::vector<double> ratios) {
  double deviance = deviance_at(ratios);
  return step_from(ratios, deviance);
}

void MixedEquations::maximise(std::vector<double> best) {
  double deviance = deviance_at(best);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    if (step_from(best, deviance) < (iteration > 40 ? 1e-6 : 1e-9)) return;
  }
  throw Error(say("The REML variances did not settle. Leave out a random term, or use the analysis by strata."));
}

}  // namespace runsheet
