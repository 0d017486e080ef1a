#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "runsheet/algebra/sparse_cholesky.hpp"
#include "runsheet/fit/matrix/model_matrix.hpp"
#include "runsheet/fit/matrix/sparse_rows.hpp"

namespace runsheet {

/// Henderson's mixed model equations for y = X b + Z u + e, in which the effects u of each random term have variance
/// `ratio` times that of e. H is the variance of y over that of e, and P is H^-1 with X projected out.
/// Columns are numbered Z first, term by term, then the mean, then the independent treatment columns.
class MixedEquations {
 public:
  /// `kept` are the independent columns of `matrix`.
  MixedEquations(const Frame& frame, const std::vector<Grouping>& random, const ModelMatrix& matrix,
                 const std::vector<int>& kept, std::optional<double> known_residual);

  int terms() const { return static_cast<int>(first_effect_.size()) - 1; }
  int first_effect(int term) const { return first_effect_[term]; }
  int effects() const { return first_effect_.back(); }
  int size() const { return size_; }
  int residual_df() const { return weighed_runs_ - (size_ - effects()); }

  /// Maximises the restricted likelihood by average-information steps from these ratios, keeping them at or above 0.
  void maximise(std::vector<double> best);
  /// Just one such step. Gives the largest relative change in a ratio.
  double improve(std::vector<double> ratios);

  /// A ratio that is at its bound is tiny, not 0, so that every formula stays regular.
  const std::vector<double>& ratios() const { return ratios_; }
  bool is_zero(int term) const;
  double residual_variance() const { return known_residual_.value_or(weighted_rss_ / residual_df()); }
  double weighted_rss() const { return weighted_rss_; }
  /// With the predicted random effects taken off, each times the root of its run's weight.
  const std::vector<double>& residuals() const { return residuals_; }
  std::vector<double> leverages() const { return rows_.inverse_forms(*factored_, column_scale()); }

  /// Of the variances (the terms', then the residual's), each divided by the residual variance.
  Matrix average_information() const;

  /// The equations' solution for a right-hand side, on the scale of the effects themselves.
  Matrix solve(Matrix right) const;
  /// Each column of a right-hand side times its own solution.
  std::vector<double> inverse_forms(Matrix right) const;
  /// The random effects in some solutions, each over its ratio. By the equations, that is the right-hand side's rows
  /// for Z less Z'[Z X] times the solutions.
  Matrix random_scores(const Matrix& solved) const;
  /// The solution for the responses.
  const Matrix& solution() const { return solution_; }
  /// The diagonal of the inverse: the error variances of the predictions, over the residual variance.
  std::vector<double> prediction_variances() const;

  /// Rows and columns of [Z X]'[Z X], densely.
  Matrix products(int first_row, int end_row, int first_column, int end_column) const;
  /// [Z X]'[Z X] times coefficients.
  Matrix products_times(const Matrix& coefficients) const;
  const Matrix& totals() const { return totals_; }

  /// (Z'Z + ratios^-1)^-1 right, by which H^-1 = I - Z (...) Z'.
  Matrix solve_random(Matrix right) const;

 private:
  double deviance_at(const std::vector<double>& ratios);
  double step_from(std::vector<double>& best, double& deviance);
  std::vector<double> gradient() const;
  std::vector<double> column_scale() const;
  std::vector<double> scaled_equations(const std::vector<SparseEntry>& products) const;

  std::vector<int> first_effect_;
  int size_ = 0;
  std::vector<double> y_;  ///< This and the rows are scaled by the root of each run's weight.
  SparseRows rows_;
  int weighed_runs_ = 0;
  std::optional<double> known_residual_;
  std::vector<SparseEntry> products_;  ///< The lower triangle.
  Matrix totals_;
  std::unique_ptr<SparseCholesky> factored_;

  std::vector<double> ratios_;
  Matrix solution_;
  std::vector<double> residuals_;  ///< P y
  double weighted_rss_ = 0;        ///< y'P y
};

}  // namespace runsheet
