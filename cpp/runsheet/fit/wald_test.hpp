#pragma once

#include <optional>
#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/fit/estimates.hpp"

namespace runsheet {

/// Refers a Wald statistic on `df` contrasts to an F distribution. With the contrasts' covariance made the identity,
/// `derivatives` hold its derivative by each variance: as `traces`, and as the traces of their products two by two.
/// `covariance` is that of the estimated variances.
///
/// Kenward and Roger (1997) match two moments, which rescales F; Satterthwaite's df matches the mean alone. Both give
/// the exact test where there is one.
FTest approximate_f(double wald, int df, const std::vector<double>& traces, const Matrix& product_traces,
                    const std::vector<double>& covariance, bool kenward_roger);

/// The usual answer to `Estimates::test_jointly`. Empty when one of them has no standard error.
std::optional<FTest> wald_test(const Estimates& estimates, const std::vector<Contrast>& contrasts);

}  // namespace runsheet
