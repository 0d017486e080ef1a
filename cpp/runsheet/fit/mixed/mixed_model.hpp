#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/fit/fit.hpp"
#include "runsheet/fit/mixed/mixed_equations.hpp"
#include "runsheet/fit/wald_test.hpp"

namespace runsheet {

/// A linear model by residual maximum likelihood, with every block term random, and every treatment term that has a
/// random factor. A variance of 0 is an ordinary result. A run whose weight is 0 takes no part.
/// Tests are Kenward and Roger's, or Satterthwaite's in large problems.
class MixedModel {
 public:
  /// Nothing is fitted yet.
  MixedModel(const Frame& frame, Coding coding, std::optional<double> known_residual = {});
  MixedModel(const MixedModel&) = delete;
  MixedModel& operator=(const MixedModel&) = delete;

  /// One step of the fit, with other responses and weights, of which the same are 0. Gives the change in the variances.
  double improve(std::vector<double> y, std::vector<double> weights);
  /// Ends the fit, as tests and estimates need. Refuses data from which the variances cannot be told apart.
  void settle();

  const std::vector<Term>& fixed_terms() const { return structure_.frame().terms; }
  DfMethod df_method() const;
  double residual_variance() const { return equations_->residual_variance(); }
  /// The sum of squares on which the residual variance rests.
  double pearson() const { return equations_->weighted_rss(); }
  int residual_df() const { return equations_->residual_df(); }
  /// With the predicted random effects.
  std::vector<double> fitted() const;
  std::vector<double> leverages() const { return equations_->leverages(); }

  Anova anova(SumsOfSquares kind) const;
  Estimates estimate(std::span<const LinearFunction> functions) const;
  /// Each function by itself, which needs no whole solutions. Empty where that way is closed.
  std::vector<Estimates> estimate_apart(std::span<const LinearFunction> functions) const;
  std::vector<VarianceParameter> variances() const;
  RandomEffects predictions(int term) const;

 private:
  void find_covariance();
  Cholesky find_independent_columns();
  void separate_fixed_from_random();
  Matrix expected_information(const Matrix& projected) const;
  Matrix right_sides(const CodedFunctions& coded) const;
  /// Splits the variance of some estimates among the sources. `own` is their covariance over the residual variance, and
  /// `on_random` has a column of scores for each.
  void add_sources(Estimates& estimates, Matrix own, const Matrix& on_random) const;
  std::string stratum_for(const Term& term) const;
  FTest test(const Matrix& whitened_totals, const Matrix& on_random) const;
  Anova tests(SumsOfSquares kind) const;

  Frame whole_frame_;
  TreatmentStructure structure_;
  ModelMatrix matrix_;
  std::optional<double> known_residual_;
  std::vector<int> kept_;  ///< The independent treatment columns, in order.
  Matrix unseen_;          ///< Directions among the mean and the treatment columns that the runs do not see.
  std::vector<Grouping> random_;
  Messages notes_;
  std::vector<double> ratios_;  ///< Where the next step starts.
  std::unique_ptr<MixedEquations> equations_;
  Matrix covariance_;  ///< Of the variances, each divided by the residual variance.
  Matrix adjustment_;  ///< Kenward and Roger's, between random effects; empty for Satterthwaite's method.
  Matrix scoring_;     ///< With that: times a right-hand side for fixed columns, the scores of its solution, negated.
};

void refuse_random_slopes(const Frame& frame);

}  // namespace runsheet
