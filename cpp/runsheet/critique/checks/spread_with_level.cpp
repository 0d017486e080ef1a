#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/residual_sizes.hpp"

namespace runsheet {

Verdict check_spread_with_level(Subject& subject) {
  const Residuals& left = subject.left;
  if (left.df() < least_spread_df) return hindered(CheckObstacle::too_few_residuals);
  const ResidualSizes sizes(left);
  double mean = 0;
  for (int unit = 0; unit < subject.count(); ++unit) {
    if (left.is_free(unit)) mean += (subject.y[unit] - left.raw(unit)) / sizes.count;
  }
  double squares = 0;
  double products = 0;
  for (int unit = 0; unit < subject.count(); ++unit) {
    const double fitted = left.is_free(unit) ? subject.y[unit] - left.raw(unit) - mean : 0;
    squares += fitted * fitted;
    products += fitted * sizes.deviations[unit];
  }
  if (squares <= 1e-12 * left.ss()) return no_meaning();
  if (products <= 0 || sizes.ss == 0 || left.ss() <= subject.least_variance()) return {};
  const double correlation = products / std::sqrt(squares * sizes.ss);
  const double p = p_of_share(correlation * correlation, 1, left.df()) / 2;
  if (p >= subject.level) return {};
  Finding finding{
      .kind = FindingKind::spread_grows_with_level,
      .level = FindingLevel::warning,
      .title = say("The spread grows with the level"),
      .message = say("Residuals are larger where the fitted {response} is higher (correlation {correlation}). One "
                     "pooled error is then too small for the high means and too large for the low.",
                     response_name(subject), to_digits(correlation, 2)),
      .p = p,
      .evidence = residuals_against_fit(subject)};
  Model model = subject.frame().model;
  const double least = subject.frame().origin + std::ranges::min(subject.frame().y);
  if (model.scale == Scale{} && !model.error && least >= 0 && !lower_case(model.response).starts_with("log")) {
    model.scale.kind = least > 0 ? ScaleKind::log : ScaleKind::square_root;
    finding.cures.push_back({least > 0 ? say("Take logs") : say("Take square roots"), model});
  }
  subject.spread_follows_level = true;
  return {{finding}};
}

}  // namespace runsheet
