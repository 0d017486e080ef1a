#pragma once

#include <memory>
#include <vector>

#include "runsheet/fit/anova.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/run_statistics.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {

class TreatmentStructure;

/// How the sums of squares are computed. All routes agree where they apply.
enum class Route {
  yates,          ///< Equally replicated complete factorials and regular two-level fractions.
  sweeps,         ///< Factors that are orthogonal to each other and to the blocks.
  least_squares,  ///< Anything, by absorbing the largest block factor, or a lone treatment factor with more levels.
};

/// The variance against which a stratum's terms are tested.
struct StratumError {
  double df = 0;  ///< Infinite for a known variance.
  std::optional<double> variance;
};

/// Least squares in each stratum, which only a fit with normal, independent errors has.
/// Strata are numbered as the frame's blocks, and the one after those is units.
/// A linear function is estimated in the lowest strata that have information on it.
///
/// Give it a frame with no response for a plan's skeleton, efficiency factors and unscaled variances.
class Strata {
 public:
  /// Takes the fastest route that applies, but none before `first`.
  explicit Strata(Frame frame, Route first = Route::yates);

  /// The same design with other responses (less the origin, a value a run). Shares all work that the design alone
  /// fixes.
  Strata with_response(std::vector<double> y) const;

  /// False where least squares would take seconds, or is past a limit, and REML might serve. No equations are solved
  /// until something needs them.
  bool is_quick() const;
  /// Refuses now a model that is past a limit of least squares.
  void require_room() const;

  const Frame& frame() const;
  Anova anova(SumsOfSquares kind) const;
  Estimates estimate(std::span<const LinearFunction> functions) const;
  /// As Fit::estimate_each, for the levels of a lone factor. Empty for any other model.
  std::vector<Estimate> estimate_apart(std::span<const LinearFunction> functions, const LinearFunction* less) const;

  const TreatmentStructure& structure() const;
  Route route() const;
  int units() const { return static_cast<int>(frame().blocks.size()); }
  const TermName& stratum_name(int stratum) const;

  /// True when no sum of squares depends on the order of fitting, and each contrast lies in one stratum.
  bool is_orthogonal() const;

  /// The lowest stratum in which a term has df when fitted in order; units for one that has none.
  int stratum_of(int term) const;

  int term_df(int stratum, int term) const;
  int residual_df(int stratum) const;

  /// The stratum whose residual tests this one's terms. Sites that are both a block term and a treatment term leave
  /// none of their own, and have that of the blocks within them.
  int error_stratum(int stratum) const;
  /// That residual mean square, or for units the model's outside error if it has one.
  StratumError error(int stratum) const;

  /// What is left, in one stratum, of any values (one a run) when the treatments are fitted to them. For units that
  /// is (I - H) values; a unit vector gives a column of the residual projector.
  std::vector<double> residuals(int stratum, const std::vector<double>& values) const;
  std::vector<double> residuals() const { return residuals(units(), frame().y); }

  /// The part of any values that lies in one stratum.
  std::vector<double> project(int stratum, const std::vector<double>& values) const;

  /// The diagonal of H, the projector on blocks and treatments together.
  std::vector<double> leverages() const;

  /// The diagonal of the projector that `residuals` applies in a stratum of blocks, summed over each of its classes.
  /// Empty where it can be found only by projecting each class in turn.
  std::vector<double> residual_shares(int stratum) const;

  /// In the lowest stratum.
  RunStatistics run_statistics() const;

 private:
  struct Shared;
  /// Of the response, by stratum.
  struct Squares {
    double rounding = 0;
    std::vector<double> of_strata;
    std::vector<double> of_residuals;

    /// A sum of squares that is only rounding error is 0.
    double cleaned(double ss) const { return ss > rounding ? ss : 0; }
  };

  Strata() = default;

  std::shared_ptr<Shared> shared_;
  std::shared_ptr<const Frame> frame_;
  mutable std::optional<Squares> squares_;

  const Shared& solved() const;
  const Squares& squares() const;
  const std::vector<double>& mean_multipliers() const;
  std::vector<double> mean_variance_weights() const;
};

}  // namespace runsheet
