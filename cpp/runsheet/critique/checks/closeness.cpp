#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

/// The size of the error, against what else is known of it.
namespace runsheet {
namespace {

Verdict error_finding(const Subject& subject, FindingKind kind, Message title, Message message,
                      std::optional<double> p) {
  return {{{.kind = kind,
            .title = std::move(title),
            .message = std::move(message),
            .p = p,
            .evidence = residuals_against_fit(subject)}}};
}

int replaced_values(const Subject& subject) {
  return static_cast<int>(
      std::ranges::count_if(subject.additions, [](const Addition& each) { return each.replaced >= 0; }));
}

}  // namespace

Verdict check_closeness(Subject& subject) {
  const Residuals& left = subject.left;
  if (left.df() == 0) return hindered(CheckObstacle::too_few_residuals);
  const double variance = left.ss() / left.df();
  if (subject.frame().model.error && subject.is_lowest()) {
    const StratumError outside = subject.fit->error(subject.stratum);
    // What a working equation leaves may hold effects that the model has, so it says nothing of the model's fit.
    const Residuals rest = subject.is_pruned ? residuals_of(subject, subject.fit, subject.stratum) : subject.left;
    const int df = rest.df() - (subject.is_pruned ? replaced_values(subject) : 0);
    if (df <= 0) return hindered(CheckObstacle::too_few_residuals);
    const double own = rest.ss() / df;
    const double lower = f_lower(own / *outside.variance, df, outside.df);
    const Message seen =
        say("What is left has a mean square of {own} on {df, plural, one {# degree} other {# degrees}} of freedom, "
            "against an outside error of {outside}.",
            to_digits(own), df, to_digits(*outside.variance));
    if (lower < hint_level) {
      return error_finding(
          subject, FindingKind::too_good_fit, say("The fit is too good"),
          sentences({seen, say("Too much may have been fitted, or the outside error may not apply here.")}), lower);
    }
    if (1 - lower >= hint_level) return {};
    return error_finding(
        subject, FindingKind::lack_of_fit, say("The model leaves more than error"),
        sentences({seen, say("The model lacks something, or the outside error is too small for these runs.")}),
        f_upper(own / *outside.variance, df, outside.df));
  }

  // Even treatments that do nothing should differ by as much as the error.
  if (subject.is_pruned || subject.terms.empty() || variance <= subject.least_variance()) return no_meaning();
  const Strata fit = subject.fit->with_response(subject.run_values());
  Gain treatments{weighted_squares(fit.project(subject.stratum, fit.frame().y), fit.frame().weights) -
                  fit.error(subject.stratum).variance.value_or(0) * fit.residual_df(subject.stratum)};
  for (const int term : subject.terms) treatments.df += fit.term_df(subject.stratum, term);
  if (treatments.df < 3) return no_meaning();
  const double ratio = std::max(treatments.ss, 0.0) / treatments.df / variance;
  const double p = f_lower(ratio, treatments.df, left.df());
  if (p >= hint_level) return {};
  return error_finding(
      subject, FindingKind::too_good_fit, say("The treatments agree too well"),
      say("Their mean square is only {ratio} of the error's. Something that was balanced over the treatments, such as "
          "a blocking factor, may be missing from the model and swelling the error.",
          to_digits(ratio, 2)),
      p);
}

}  // namespace runsheet
