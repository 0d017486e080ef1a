#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runsheet/fit/matrix/model_matrix.hpp"
#include "runsheet/fit/strata/block_space.hpp"

/// The routes by which the treatments are separated within the strata.
namespace runsheet {

struct TermShare {
  int df = 0;
  double ss = 0;
  double efficiency = 1;
};

/// By stratum, then by term.
using TermShares = std::vector<std::vector<TermShare>>;

/// What the runs say about some linear functions, before any error is estimated.
struct UnscaledEstimates {
  std::vector<double> offsets;
  std::vector<double> totals;
  std::vector<Matrix>
      covariances;  ///< By stratum, less the part due to the mean; empty for a stratum that is not used.
  Matrix unseen;
};

/// The same for functions that are all estimated among units, with just the covariances that comparing each with the
/// last needs.
struct UnscaledApart {
  std::vector<double> offsets;
  std::vector<double> totals;
  std::vector<double> variances;
  std::vector<double> with_last;
};

class Decomposition {
 public:
  virtual ~Decomposition() = default;

  virtual TermShares shares(const std::vector<double>& y, SumsOfSquares kind) const = 0;

  /// The sequential df of each term in a stratum.
  virtual std::vector<int> term_df(int stratum) const = 0;

  /// Takes the treatments out of values that lie in the stratum.
  virtual std::vector<double> residuals(int stratum, std::vector<double> values) const = 0;

  virtual std::vector<double> leverages() const = 0;

  /// `mean` holds the multipliers of the grand mean.
  virtual UnscaledEstimates estimate(std::span<const LinearFunction> functions, const std::vector<double>& y,
                                     const std::vector<double>& mean) const = 0;

  /// Empty where the route has no shorter way than `estimate`.
  virtual std::optional<UnscaledApart> estimate_apart(std::span<const LinearFunction> /*functions*/,
                                                      const std::vector<double>& /*y*/,
                                                      const std::vector<double>& /*mean*/) const {
    return {};
  }
  /// The earlier terms from which some of this term's contrasts cannot be told apart.
  virtual std::vector<int> entangled_terms(int term) const = 0;
};

/// Null where the route does not apply. Each keeps references to its arguments.
std::unique_ptr<Decomposition> by_yates(const TreatmentStructure& structure, const BlockSpaces& strata);
std::unique_ptr<Decomposition> by_sweeps(const TreatmentStructure& structure, const BlockSpaces& strata);
std::unique_ptr<Decomposition> by_absorption(const TreatmentStructure& structure, const BlockSpaces& strata);
std::unique_ptr<Decomposition> by_cell_means(const TreatmentStructure& structure, const BlockSpaces& strata);
std::unique_ptr<Decomposition> by_least_squares(const TreatmentStructure& structure, const BlockSpaces& strata,
                                                Coding coding = Coding::corner);

/// By absorption or by cell means where one applies, and otherwise by least squares.
std::unique_ptr<Decomposition> by_equations(const TreatmentStructure& structure, const BlockSpaces& strata);

/// Roughly the multiplications to form, factor and invert the equations: by that route, and by least squares.
double work_of_equations(const TreatmentStructure& structure, const BlockSpaces& strata);
double least_squares_work(double columns, const BlockSpaces& strata);

}  // namespace runsheet
