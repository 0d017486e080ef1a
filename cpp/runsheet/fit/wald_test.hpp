#pragma once

#include <optional>
#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/fit/estimates.hpp"

namespace runsheet {

/// With some contrasts' covariance made the identity: the traces of its derivative by each parameter, and of the
/// products of those two by two.
struct DerivativeTraces {
  std::vector<double> own;
  Matrix products;
};

DerivativeTraces traces_of(const std::vector<Matrix>& derivatives);

/// Refers a Wald statistic on `df` contrasts to an F distribution. `covariance` is that of the estimated parameters.
///
/// Kenward and Roger (1997) match two moments, which rescales F; Satterthwaite's df matches the mean alone. Both give
/// the exact test where there is one.
FTest approximate_f(double wald, int df, const DerivativeTraces& traces, const std::vector<double>& covariance,
                    bool kenward_roger);

/// The usual answer to `Estimates::test_jointly`. Empty when one of them has no standard error.
std::optional<FTest> wald_test(const Estimates& estimates, const std::vector<Contrast>& contrasts);

}  // namespace runsheet
