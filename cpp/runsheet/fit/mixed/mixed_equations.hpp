#pragma once

#include <optional>
#include <vector>

#include "runsheet/fit/covariance/precision_matrix.hpp"
#include "runsheet/fit/covariance/random_parts.hpp"
#include "runsheet/fit/matrix/model_matrix.hpp"
#include "runsheet/fit/matrix/sparse_rows.hpp"

namespace runsheet {

/// Henderson's mixed model equations for y = X b + Z u + e, in which each random term and e have a structure.
///
/// All parts are treated alike. Each has a precision Q, and deviations A c from the coefficients c: a random term's are
/// its effects, and the residual's are X b + Z u, less y. The equations' matrix C is the sum of the parts' A'Q A.
/// Columns are numbered by the random terms' effects, then one for each place of the residual's structure that has no
/// run, then the mean, then the independent treatment columns.
///
/// Variances are in units of `scale`, which is always at its best for the parameters in hand, unless it is known.
class MixedEquations {
 public:
  /// How much one of a structure's values adds to one entry of C.
  struct Contribution {
    int entry;
    int value;
    double weight;
  };

  struct Part {
    const RandomPart* given;
    PrecisionMatrix precision;
    int first_parameter = 0;
    int first_column = 0;  ///< Of its effects, or of the residual's places with no run.
    SparseRows rows{0};    ///< A
    std::vector<Contribution> contributions;
    std::vector<double> deviations;  ///< For the residual, y less the fit, times the root of the weight.

    int count() const { return static_cast<int>(given->structure->parameters().size()); }
    std::span<const double> own(std::span<const double> all) const { return all.subspan(first_parameter, count()); }
  };

  /// The derivatives of the deviance are `traces` less `squares`, and it has the expectation 0.
  struct Scores {
    std::vector<double> traces;
    std::vector<double> squares;
    /// The average information, with each variance's row and column scaled to what its square would give if it equalled
    /// its trace. That makes a step exact in balanced data, and changes nothing at a maximum inside the bounds.
    Matrix information;
  };

  /// The equations with some fixed columns left out.
  struct Reduced {
    SparseCholesky factored;
    std::vector<int> dropped;

    Matrix solve(Matrix right) const;
  };

  /// `kept` are the independent columns of `matrix`. It keeps references to all but the frame.
  MixedEquations(const Frame& frame, const std::vector<RandomPart>& parts, const ModelMatrix& matrix,
                 const std::vector<int>& kept, std::optional<double> known_scale);

  /// Takes other responses and weights, of which the same are 0.
  void take_runs(const Frame& frame);

  const std::vector<Part>& parts() const { return parts_; }
  const Part& residual() const { return parts_.back(); }
  const std::vector<CovarianceParameter>& parameters() const { return parameters_; }
  const Part& part_of(int parameter) const;
  int effects() const { return residual().first_column; }
  int mean_column() const { return mean_column_; }
  int size() const { return mean_column_ + 1 + static_cast<int>(kept_.size()); }
  int residual_df() const { return residual().rows.rows() - (size() - effects()); }
  bool is_scale_known() const { return known_scale_.has_value(); }

  /// Gives minus twice the restricted log likelihood, which is infinite where the parameters cannot be.
  double move_to(const std::vector<double>& at);

  const std::vector<double>& at() const { return at_; }
  double deviance() const { return deviance_; }
  double scale() const { return known_scale_.value_or(squares_ / residual_df()); }
  /// The sum of every part's d'Q d, for its deviations d.
  double squares() const { return squares_; }
  Scores scores() const;

  const SparseCholesky& factored() const { return *factored_; }
  const Matrix& totals() const { return totals_; }
  const Matrix& solution() const { return solution_; }
  Reduced without(std::vector<int> columns) const;

  /// The lower triangle of C.
  const std::vector<SparseEntry>& entries() const { return entries_; }
  /// The same of A'M A for one part, where M has these values on its pattern. Entries of 0 are left out.
  std::vector<SparseEntry> entries_for(const Part& part, std::span<const double> values) const;

 private:
  void gather_products();

  const ModelMatrix& matrix_;
  const std::vector<int>& kept_;
  std::optional<double> known_scale_;
  std::vector<Part> parts_;
  std::vector<CovarianceParameter> parameters_;
  int mean_column_ = 0;
  std::vector<double> y_;  ///< At the residual's places. This and its rows are scaled by the root of each run's weight.
  double log_weights_ = 0;
  std::vector<SparseEntry> entries_;
  std::optional<SparseCholesky> factored_;

  std::vector<double> at_;
  Matrix totals_;
  Matrix solution_;
  double squares_ = 0;
  double deviance_ = 0;
};

}  // namespace runsheet
