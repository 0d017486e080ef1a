#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/fit/mixed/mixed_equations.hpp"
#include "runsheet/fit/mixed/reml_fit.hpp"
#include "runsheet/fit/wald_test.hpp"

namespace runsheet {

/// What a REML fit keeps for its tests and its estimates.
struct RemlFit::State {
  Frame whole_frame;
  TreatmentStructure structure;
  ModelMatrix matrix;
  std::vector<int> kept;  ///< The independent treatment columns, in order.
  Matrix unseen;          ///< Directions among the mean and the treatment columns that the runs do not see.
  std::vector<Grouping> random;
  Messages notes;
  std::unique_ptr<MixedEquations> equations;
  Matrix covariance;  ///< Of the variances, each divided by the residual variance.
  Matrix adjustment;  ///< Kenward and Roger's, between random effects; empty for Satterthwaite's method.
  Matrix scoring;     ///< With that: times a right-hand side for fixed columns, the scores of its solution, negated.

  State(const Frame& frame, Coding coding);

  Cholesky find_independent_columns();
  void separate_fixed_from_random();
  void find_covariance();
  Matrix expected_information(const Matrix& projected) const;
  Matrix right_sides(const CodedFunctions& coded) const;
  /// Splits the variance of some estimates among the sources. `own` is their covariance over the residual variance, and
  /// `on_random` has a column of scores for each.
  void add_sources(Estimates& estimates, Matrix own, const Matrix& on_random) const;
  std::string stratum_for(const Term& term) const;
  FTest test(const Matrix& whitened_totals, const Matrix& on_random) const;
  Anova anova(SumsOfSquares kind) const;
};

}  // namespace runsheet
