#include "runsheet/critique/diagnostics/residual_sizes.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {

ResidualSizes::ResidualSizes(const Residuals& residuals) : deviations(residuals.values().size()) {
  double sum = 0;
  for (int unit = 0; unit < deviations.size(); ++unit) {
    sum += std::abs(residuals.levelled(unit));
    count += residuals.is_free(unit);
  }
  for (int unit = 0; unit < deviations.size(); ++unit) {
    if (residuals.is_free(unit)) deviations[unit] = std::abs(residuals.levelled(unit)) - sum / count;
    ss += deviations[unit] * deviations[unit];
  }
  if (ss < 1e-12 * residuals.ss()) ss = 0;
}

double p_of_share(double share, int df, int residual_df) {
  const int rest = residual_df - df - 1;
  return f_upper(share / df / (std::max(1 - share, 1e-12) / rest), df, rest);
}

}  // namespace runsheet
