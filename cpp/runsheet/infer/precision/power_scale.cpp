#include "runsheet/infer/precision/power_scale.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"

namespace runsheet {
namespace {

double linked_mean(Outcome kind, double mean) { return std::log(kind == Outcome::count ? mean : mean / (1 - mean)); }

/// A dispersion equal to the trials would mean that a run's trials all end alike, so this stays at most halfway there.
double usual_dispersion(Outcome kind, int trials) {
  return kind == Outcome::count ? 2 : std::min(2.0, (1.0 + trials) / 2);
}

void check_guessed_mean(Outcome kind, double mean) {
  if (kind == Outcome::count && !(mean >= 1e-9 && mean <= 1e12)) {
    throw Error(
        mean > 1 ? say("A mean count is too large to work with. Plan for it as a measurement.")
                 : say("A mean count must be above 0. Where you expect almost none, give a small mean such as 0.1."));
  }
  if (kind == Outcome::proportion && !(mean >= 1e-9 && mean <= 1 - 1e-9)) {
    throw Error(say("A proportion must be above 0% and below 100%. For almost none or almost all, give 1 or 99."));
  }
}

void check_guessed_spread(const PowerScale& scale, double block_cv) {
  if (scale.trials < 1) throw Error(say("A proportion needs trials. Give 1 or more for each run."));
  if (!(scale.dispersion >= 1e-6 && scale.dispersion <= 1e12)) {
    throw Error(say("The dispersion must be above 0. Give 1 for pure chance, and more for runs that vary more."));
  }
  if (scale.is_yes_or_no() && scale.dispersion != 1) {
    throw Error(
        say("Single yes-or-no results always have a dispersion of 1. Leave it out, or give the trials in a run."));
  }
  if (scale.kind == Outcome::proportion && scale.dispersion > scale.trials) {
    throw Error(
        say("With {trials} trials in a run the dispersion cannot be above {trials}. Lower it, or give more trials.",
            scale.trials));
  }
  if (!(block_cv >= 0 && block_cv <= 10)) {
    throw Error(say("The CV between whole plots is out of range. Give one from 0% to 1000%."));
  }
}

}  // namespace

double PowerScale::change() const { return std::abs(treated - control); }

double PowerScale::mean_after(double change) const { return treated > control ? control + change : control - change; }

double PowerScale::room() const {
  constexpr double nearly = 1 - 1e-12;
  if (treated < control) return nearly * control;
  return kind == Outcome::proportion ? nearly - control : 1e120;
}

double PowerScale::stabilized(double mean) const {
  if (kind == Outcome::measurement) return mean;
  return 2 * (kind == Outcome::count ? std::sqrt(mean) : std::asin(std::sqrt(mean)));
}

double PowerScale::block_weight(double first, double second) const {
  if (kind == Outcome::measurement) return 1;
  const double run = linked_mean(kind, second) - linked_mean(kind, first);
  if (std::abs(run) < 1e-6) return kind == Outcome::count ? first : first * (1 - first);
  return std::pow((stabilized(second) - stabilized(first)) / run, 2);
}

double PowerScale::shifted(double effect) const {
  const double raised = std::exp(linked_mean(kind, control) + effect);
  return kind == Outcome::count ? raised : raised / (1 + raised);
}

PowerScale PowerScale::with_trials(int count) const {
  PowerScale other = *this;
  other.trials = count;
  if (trials == 1) {
    other.dispersion = usual_dispersion(kind, count);
  } else if (dispersion > 1) {
    other.dispersion = 1 + (dispersion - 1) * (count - 1) / (trials - 1);
  }
  return other;
}

PowerScale power_scale(const OutcomeGuess& guess, std::span<const double> true_means) {
  const bool is_count = guess.kind == Outcome::count;
  PowerScale scale{.kind = guess.kind, .trials = is_count ? 1 : guess.trials};
  scale.control = guess.control.value_or(!true_means.empty() ? true_means[0] : is_count ? 10 : 0.5);
  const auto distance = [&](double mean) { return std::abs(mean - scale.control); };
  const double farthest = true_means.empty() ? scale.control : std::ranges::max(true_means, {}, distance);
  const double halved = is_count || scale.control < 0.5 ? scale.control / 2 : (1 + scale.control) / 2;
  scale.treated = guess.treated.value_or(farthest == scale.control ? halved : farthest);
  scale.dispersion = guess.dispersion.value_or(usual_dispersion(scale.kind, scale.trials));
  for (const double mean : true_means) check_guessed_mean(scale.kind, mean);
  for (const double mean : {scale.control, scale.treated}) check_guessed_mean(scale.kind, mean);
  if (scale.control == scale.treated) {
    throw Error(say("The treated mean equals the control's, so there is no change to find. Give one that differs."));
  }
  check_guessed_spread(scale, guess.block_cv);
  return scale;
}

}  // namespace runsheet
