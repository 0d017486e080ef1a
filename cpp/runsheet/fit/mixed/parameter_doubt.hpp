#pragma once

#include <vector>

#include "runsheet/fit/mixed/mixed_equations.hpp"

namespace runsheet {

/// What estimating the variances and correlations does to estimates of the fixed effects. Those are given by `solved`:
/// a column for each, which solves the equations, or some of them, for its weights on the fixed columns.
class ParameterDoubt {
 public:
  /// At the maximum. With Kenward and Roger's method and only plain variances the information is the expected one, as
  /// in pbkrtest, and otherwise it is the average one, as in ASReml.
  ParameterDoubt(const MixedEquations& equations, bool is_kenward_roger);

  bool is_kenward_roger() const { return is_kenward_roger_; }
  /// Of the parameters; 0 for those that are idle, and for those of a structure that are at a bound.
  const Matrix& covariance() const { return covariance_; }
  /// False where the expected information shows that the runs cannot tell the variances apart.
  bool are_separate() const { return are_separate_; }
  /// The residual degrees of freedom that go to a variance.
  double df_of(int parameter) const { return traces_[parameter] * equations_.at()[parameter]; }

  /// The derivative of C by one parameter.
  const std::vector<SparseEntry>& derivative(int parameter) const { return derivatives_[parameter]; }
  /// By each parameter, the derivative of the estimates' covariance, which is `own`.
  std::vector<Matrix> derivatives(const Matrix& solved, Matrix own) const;
  /// Kenward and Roger's addition to that covariance, less the part with second derivatives.
  Matrix inflation(const Matrix& solved) const;

 private:
  Matrix expected_information() const;
  void prepare_inflation();

  /// For a part whose structure has no short cut: the derivatives of its precision, in independent directions.
  struct Bends {
    const MixedEquations::Part* part;
    std::vector<std::vector<SparseEntry>> directions;
  };

  const MixedEquations& equations_;
  bool is_kenward_roger_;
  bool are_separate_ = true;
  std::vector<double> traces_;
  Matrix covariance_;
  std::vector<std::vector<SparseEntry>> derivatives_;
  std::vector<SparseEntry> curvature_;
  std::vector<Bends> bends_;
  std::vector<std::vector<SparseEntry>> directions_;  ///< Derivatives of C, in independent directions of unit error.
};

}  // namespace runsheet
