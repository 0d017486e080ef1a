#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/fit/generalized/family.hpp"
#include "runsheet/fit/generalized/grades.hpp"
#include "runsheet/fit/matrix/model_matrix.hpp"

namespace runsheet {

/// A generalized linear or cumulative logit model by maximum likelihood, with every term fixed.
/// Its coefficients are the mean's, then the blocks', the treatments' and any cuts'.
class LikelihoodModel {
 public:
  /// Refuses a fit that does not converge.
  LikelihoodModel(Frame frame, Coding coding);
  LikelihoodModel(const LikelihoodModel&) = delete;
  LikelihoodModel& operator=(const LikelihoodModel&) = delete;

  const TreatmentStructure& structure() const { return structure_; }
  const Frame& frame() const { return structure_.frame(); }
  const LikeliestFit& best() const { return best_; }
  /// The runs whose fitted value is at a bound.
  const std::vector<int>& bound_runs() const { return bound_runs_; }
  /// Names any blocks that are left out of the means, since all their results are at a bound.
  Messages notes_on_blocks() const;

  FitScale scale() const;
  const FittedDistribution& distribution() const;
  RunStatistics run_statistics() const;

  /// With the blocks, and just these parts of the treatments.
  double deviance_with(const std::vector<int>& parts) const;
  std::optional<LikeliestFit> restricted(const Restriction& restriction) const {
    return scoring_->maximise(restriction);
  }
  /// Of a rise in the deviance.
  std::optional<FTest> test_of(double deviance, int df) const;

  /// A column of weights on the coefficients for each function, with the blocks averaged equally.
  Matrix weights_for(const CodedFunctions& coded) const;
  CodedFunctions code(std::span<const LinearFunction> functions) const { return matrix_.code(functions); }
  /// With Wald's inference.
  Estimates estimate(const Matrix& weights, const CodedFunctions& coded) const;

 private:
  /// Of the rows that are not at a bound.
  struct Information {
    Cholesky factored;
    Matrix unbounded;  ///< Directions of the coefficients that those rows do not see.
    Matrix unseen;     ///< Those that no row sees.
    /// How each bound row changes along `unbounded`, on its way out. The fit improves in any direction that has none
    /// negative.
    std::shared_ptr<const Matrix> outward;
  };

  SparseRows predictor_rows();
  void fit_family();
  const Information& information() const;
  /// For each block term, the share of each class in a mean.
  std::vector<std::vector<double>> block_shares() const;
  std::vector<double> leverages() const;

  TreatmentStructure structure_;
  ModelMatrix matrix_;
  std::vector<int> first_of_block_;  ///< Where each block term's second class is; the last is where the treatments are.
  SparseRows predictor_;
  ExponentialFamily family_;
  std::optional<Grades> grades_;
  std::optional<Scoring> scoring_;
  LikeliestFit best_;
  std::vector<int> bound_runs_;
  mutable std::optional<Information> information_;
  mutable std::optional<FittedDistribution> distribution_;
};

/// For a fit that has not converged.
Error unsettled_fit(const Frame& frame);

}  // namespace runsheet
