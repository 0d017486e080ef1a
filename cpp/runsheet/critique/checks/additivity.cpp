#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/model/scale.hpp"

namespace runsheet {

Variate squared_fit(const Subject& subject, const Residuals& residuals) {
  Variate fitted;
  double mean = 0;
  for (int unit = 0; unit < subject.count(); ++unit) {
    mean += fitted.emplace_back(subject.y[unit] - residuals.raw(unit)) / subject.count();
  }
  for (double& value : fitted) value = (value - mean) * (value - mean);
  // Fitted values that differ only by rounding have no square to test.
  if (std::ranges::max(fitted) <= 1e-20 * subject.left.ss()) std::ranges::fill(fitted, 0);
  return fitted;
}

TukeySlope tukey_slope(const Subject& subject, const Variate& squares) {
  const Variate direction = subject.left.of(squares);
  double along = 0;
  double length = 0;
  double mean = 0;
  for (int unit = 0; unit < subject.count(); ++unit) {
    along += direction[unit] * subject.left.values()[unit];
    length += direction[unit] * direction[unit];
    mean += (subject.frame().origin + subject.y[unit]) / subject.count();
  }
  return {2 * along / length, 1 - 2 * along / length * mean};
}

Verdict check_additivity(Subject& subject) {
  if (subject.left.df() < 3) return hindered(CheckObstacle::too_few_residuals);
  const Variate squares = squared_fit(subject, subject.left);
  const Gain gain = subject.left.gain({squares});
  if (gain.df == 0) return no_meaning();
  double p = subject.p_of(gain);
  if (p >= subject.level) return {};
  // One wild cell imitates it, so the case must stand without the largest residual.
  Subject rest = subject;
  rest.replace(rest.left.largest());
  p = std::max(p, rest.p_of(rest.left.gain({squared_fit(rest, rest.left)})));
  if (p >= subject.level) return {};

  const TukeySlope slope = tukey_slope(subject, squares);
  Finding finding{.kind = FindingKind::non_additivity,
                  .level = subject.is_pruned ? FindingLevel::hint : FindingLevel::warning,
                  .title = say("The effects do not simply add"),
                  .message = sentences({slope.g > 0 ? say("The residuals curve with the fitted values (Tukey's test): "
                                                          "effects are larger where {response} is high.",
                                                          response_name(subject))
                                                    : say("The residuals curve with the fitted values (Tukey's test): "
                                                          "effects are smaller where {response} is high.",
                                                          response_name(subject)),
                                        say("The curve holds {share} of the residual sum of squares.",
                                            rough_percent(gain.ss / subject.left.ss()))}),
                  .p = p,
                  .evidence = residuals_against_fit(subject)};
  const double power = std::round(2 * slope.power) / 2 + 0.0;
  Model model = subject.frame().model;
  const bool is_positive = subject.frame().origin + std::ranges::min(subject.frame().y) > 0;
  if (model.scale == Scale{} && !model.error && is_positive && power != 1 && std::abs(power) <= 2) {
    model.scale = power == 0 ? Scale{ScaleKind::log} : Scale{.kind = ScaleKind::power, .power = power};
    finding.message = sentences({finding.message, power == 0 ? say("It suggests the power 0, which is logs.")
                                                             : say("It suggests the power {power}.", power)});
    finding.cures.push_back({say("Analyse {scale}", scale_name(model.scale, model.response)), model});
  } else {
    finding.message = sentences({finding.message, say("No usual power would remove it, so look for an interaction.")});
  }
  // The curve is a blend of every square and product, and is charged as one of them. A term with a name then leads.
  const auto factors = static_cast<double>(subject.classifiers.size());
  subject.allow_for({squares}, std::log(std::max(1.0, factors * (factors + 1) / 2)));
  return {{finding}};
}

}  // namespace runsheet
