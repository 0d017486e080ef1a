#pragma once

#include <optional>
#include <span>

namespace runsheet {

enum class Outcome {
  measurement,
  count,       ///< Analysed with a log link.
  proportion,  ///< Analysed with a logit link.
};

/// What is expected of a count or a proportion. Proportions are fractions of 1.
struct OutcomeGuess {
  Outcome kind = Outcome::measurement;
  std::optional<double> control;  ///< By default the first true mean; with none, a count of 10 or a proportion of 0.5.
  /// The mean worth telling from the control's. By default the true mean farthest from it; with none, that which halves
  /// the count, or the rarer of yes and no.
  std::optional<double> treated;
  int trials = 1;  ///< In each run, for a proportion.
  /// A run's variance over the Poisson or binomial one. By default 2, or less with fewer than three trials.
  std::optional<double> dispersion;
  /// Between whole plots or blocks, in their mean count or their odds, which are lognormal.
  double block_cv = 0.25;
};

/// A guess with its defaults filled in, and the scale on which its runs have one variance whatever their mean:
/// 2 sqrt(mean) for a count and 2 asin sqrt(mean) for a proportion. A deviance is near a sum of squares on that scale,
/// so the noncentral F serves for all outcomes. A measurement is its own scale.
struct PowerScale {
  Outcome kind = Outcome::measurement;
  double control = 0;
  double treated = 0;
  int trials = 1;
  double dispersion = 1;  ///< For a measurement, the variance.

  bool is_yes_or_no() const { return kind == Outcome::proportion && trials == 1; }
  double change() const;
  /// The mean that lies this far from the control's, on the treated side.
  double mean_after(double change) const;
  /// The largest change on that side, which stops just short of a mean's bound.
  double room() const;

  double stabilized(double mean) const;
  double run_variance() const { return dispersion / trials; }
  /// Blocks add their effects on the link scale. This carries their variance over, by the chord between two means.
  double block_weight(double first, double second) const;
  /// The mean of a block that lies this far above the control on the link scale.
  double shifted(double effect) const;

  /// The same runs with another number of trials. Variation beyond the binomial is taken to lie between runs, so that
  /// more trials do not average it away.
  PowerScale with_trials(int count) const;
};

/// For a count or a proportion. Throws where the guess or a true mean is impossible.
PowerScale power_scale(const OutcomeGuess& guess, std::span<const double> true_means);

}  // namespace runsheet
