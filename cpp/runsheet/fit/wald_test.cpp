#include "runsheet/fit/wald_test.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

DerivativeTraces traces_of(const std::vector<Matrix>& derivatives) {
  Matrix stacked(static_cast<int>(derivatives[0].cells.size()), static_cast<int>(derivatives.size()));
  std::vector<double> own(derivatives.size());
  for (int j = 0; j < stacked.columns; ++j) {
    std::ranges::copy(derivatives[j].cells, &stacked(0, j));
    for (int i = 0; i < derivatives[j].rows; ++i) own[j] += derivatives[j](i, i);
  }
  return {own, gram(stacked)};
}

FTest approximate_f(double wald, int df, const DerivativeTraces& traces, const std::vector<double>& covariance,
                    bool kenward_roger) {
  const double a1 = dot(covariance, gram(transposed(Matrix(traces.own))).cells);
  const double a2 = dot(covariance, traces.products.cells);
  const double l = df;
  // With a known variance, rounding leaves a trace of the others.
  FTest test{wald / l, df, a2 > 1e-14 * l ? 2 * l / a2 : std::numeric_limits<double>::infinity()};
  // When all contrasts share one error the two methods agree, and Kenward and Roger's has poles at 2 and 4 df.
  if (kenward_roger && std::isfinite(test.error_df) && a2 < l && std::abs(a1 - l * a2) > 1e-7 * a1) {
    const double b = (a1 + 6 * a2) / (2 * l);
    const double g = ((l + 1) * a1 - (l + 4) * a2) / ((l + 2) * a2);
    const double c = b / (3 * l + 2 * (1 - g));
    const double mean = 1 / (1 - a2 / l);
    const double variance = 2 / l * (1 + g * c) / (std::pow(1 - (l - g) * c, 2) * (1 - (l + 2 - g) * c));
    const double m = 4 + (l + 2) / (l * variance / (2 * mean * mean) - 1);
    if (m > 2 && std::isfinite(m)) test = {wald / l * m / (mean * (m - 2)), df, m};
  }
  if (std::abs(test.error_df - std::round(test.error_df)) < 1e-6 * test.error_df)
    test.error_df = std::round(test.error_df);
  test.p = f_upper(test.f, df, test.error_df);
  return test;
}

std::optional<FTest> wald_test(const Estimates& estimates, const std::vector<Contrast>& contrasts) {
  const auto count = static_cast<int>(contrasts.size());
  Matrix values(count, 1);
  for (int i = 0; i < count; ++i) {
    const Estimate estimate = estimates.combine(contrasts[i]);
    if (!estimate.se) return {};
    values(i, 0) = *estimate.value;
  }
  const auto between_contrasts = [&](const std::vector<double>& matrix) {
    Matrix result(count, count);
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i <= j; ++i) result(i, j) = result(j, i) = estimates.form(matrix, contrasts[i], contrasts[j]);
    }
    return result;
  };
  Matrix covariance(count, count);
  std::vector<Matrix> derivatives;
  for (const Estimates::Source& source : estimates.sources) {
    add_to(covariance, derivatives.emplace_back(between_contrasts(source.unscaled)), source.variance.value_or(0));
  }
  const Cholesky factored = cholesky(covariance);
  if (factored.rank() == 0) return {};

  for (Matrix& derivative : derivatives) {
    derivative = factored.forward(transposed(factored.forward(derivative)));
    for (double& cell : derivative.cells) cell *= estimates.unit;
  }
  add_to(covariance, between_contrasts(estimates.inflation));
  const double wald = sum_of_squares(cholesky(covariance).forward(values).cells);
  return approximate_f(wald, factored.rank(), traces_of(derivatives), estimates.source_covariance,
                       !estimates.inflation.empty());
}

}  // namespace runsheet
