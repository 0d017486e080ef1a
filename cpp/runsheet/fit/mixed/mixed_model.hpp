#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/fit.hpp"
#include "runsheet/fit/mixed/fixed_columns.hpp"
#include "runsheet/fit/mixed/mixed_equations.hpp"
#include "runsheet/fit/mixed/parameter_doubt.hpp"

namespace runsheet {

/// A linear model by residual maximum likelihood, with every block term random, and every treatment term that has a
/// random factor, and with the errors that its frame has. A variance of 0 is an ordinary result. A run whose weight is
/// 0 takes no part. Tests are Kenward and Roger's, or Satterthwaite's in large problems.
class MixedModel {
 public:
  /// Nothing is fitted yet. `covariance` is that of the frame's times, if it has any.
  MixedModel(const Frame& frame, Coding coding, Covariance covariance, std::optional<double> known_residual = {});
  MixedModel(const MixedModel&) = delete;
  MixedModel& operator=(const MixedModel&) = delete;

  /// One step of the fit, with other responses and weights, of which the same are 0. Gives the change in the variances.
  double improve(std::vector<double> y, std::vector<double> weights);
  /// Ends the fit, as tests and estimates need. Refuses data from which the variances cannot be told apart.
  void settle();

  const std::vector<Term>& fixed_terms() const { return structure_.frame().terms; }
  DfMethod df_method() const;
  /// The average, where the runs have several.
  double residual_variance() const;
  /// The sum of squares on which the residual variance rests.
  double pearson() const { return equations_->squares() / equations_->scale() * residual_variance(); }
  int residual_df() const { return equations_->residual_df(); }
  /// With the predicted random effects.
  std::vector<double> fitted() const;
  /// A run is judged by what all the others predict of it, under the fitted errors.
  RunStatistics run_statistics() const;
  /// What the plots around each say of its ground. Empty without a field.
  std::vector<double> ground() const;

  Anova anova(SumsOfSquares kind) const;
  Estimates estimate(std::span<const LinearFunction> functions) const;
  /// As Fit::estimate_each, with no whole solution for each. Empty where that way is closed.
  std::vector<Estimate> estimate_apart(std::span<const LinearFunction> functions, const LinearFunction* less) const;
  std::vector<VarianceParameter> variances() const;
  RandomEffects predictions(int variance) const;
  FittedErrors errors() const;

 private:
  /// Some columns of the equations, after some of the others. The rest are left out.
  struct Hypothesis {
    std::vector<int> own;
    std::vector<int> left_out;
  };

  std::vector<double> separate_fixed_from_random();
  bool suits_kenward_roger() const;
  void refuse_lost_variances() const;
  std::vector<int> variance_parameters() const;
  /// Each function's weights on the equations' columns.
  std::vector<std::vector<Weighted>> right_sides(const CodedFunctions& coded) const;
  Estimates estimate_from(const Matrix& right, std::vector<double> totals) const;
  std::optional<FTest> test(const Hypothesis& hypothesis) const;
  FTest test_by_probes(const Hypothesis& hypothesis) const;
  Anova tests(SumsOfSquares kind) const;

  Frame whole_frame_;
  Covariance covariance_;
  TreatmentStructure structure_;
  ModelMatrix matrix_;
  FixedColumns fixed_;
  std::optional<double> known_residual_;
  std::vector<Grouping> random_;
  std::vector<RandomPart> parts_;
  Messages notes_;
  std::optional<MixedEquations> equations_;
  std::optional<ParameterDoubt> doubt_;
};

/// Past this many df, the traces that give a test its error df are estimated, and no test is Kenward and Roger's.
inline constexpr int most_exactly_traced_df = 300;

void refuse_random_slopes(const Frame& frame);

/// The first of the frame's covariances in time that can be fitted, which `fit` does. The last one's refusal stands.
void fit_first_that_settles(const Frame& frame, const std::function<void(Covariance)>& fit);

}  // namespace runsheet
