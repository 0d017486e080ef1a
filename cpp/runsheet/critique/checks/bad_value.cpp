#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/checks/slips.hpp"
#include "runsheet/critique/diagnostics/contrast_signs.hpp"
#include "runsheet/critique/likelihood.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_twins_offered = 4;

/// A run that the others already put beyond all the rest, and that lies further out still. A wrong scale does that.
bool is_far_corner(const Subject& subject, int unit) {
  const Residuals rest = subject.left.without(unit);
  const double disturbance = subject.left.disturbance(unit);
  for (int other = 0; other < subject.count(); ++other) {
    const double lead = subject.y[unit] - disturbance - (subject.y[other] - rest.raw(other));
    if (other != unit && lead / disturbance < 1e-6) return false;
  }
  return subject.frame().variables.size() > 1;
}

/// Alone in its cell of a table of treatments, where no replicate can say whether the value is real.
bool is_table_cell(const Subject& subject, int unit) {
  Partition cells = whole(subject.count());
  int factors = 0;
  int most_levels = 0;
  for (const Classifier& each : subject.classifiers) {
    if (each.is_block()) continue;
    if (subject.frame().variables[each.variable].numeric) return false;
    cells = cross(cells, each.units);
    ++factors;
    most_levels = std::max(most_levels, each.units.classes);
  }
  return factors > 1 && most_levels > 2 && members_of(cells, cells.of[unit]).size() == 1;
}

/// Where the run has the mean leverage, its loss multiplies the variances by 1 + 1/df on average.
Message cost_of_losing(const Subject& subject, int unit) {
  if (!subject.is_lowest() || !subject.weights.empty()) return {};
  const int df = subject.fit->residual_df(subject.stratum);
  if (df == 0) return say("Your model has no degree of freedom to spare, so setting the run aside costs it one.");
  if (std::abs(1 - subject.fit->leverages()[unit] - 1.0 * df / subject.count()) > 1e-7) return {};
  return say("Setting the run aside raises the variances of the estimates by {share} on average.",
             rough_percent(1.0 / df));
}

/// The value and what the others imply, in the user's units whatever the scale. `implied` is on the subject's.
Finding odd_value(const Subject& subject, int unit, const std::vector<int>& marked, double implied) {
  const double value = subject.measured(subject.y[unit]);
  const double size = value - subject.measured(implied);
  const Message place = unit_name(subject, unit);
  const std::string& response = subject.frame().model.response;
  Finding finding{.kind = FindingKind::bad_value,
                  .level = FindingLevel::warning,
                  .title = say("A value does not fit the others"),
                  .rows = rows_of(subject, marked),
                  .size = std::isfinite(size) ? size : value,
                  .evidence = residuals_against_fit(subject, marked)};
  if (!std::isfinite(size)) {
    finding.message = say("In {place}, {response} is {value}, which is far from what the others imply.", place,
                          response, to_digits(value, 6));
    return finding;
  }
  const int digits = std::clamp(3 + static_cast<int>(std::log10(std::abs(value / size) + 1e-9)), 3, 14);
  const Message seen = to_digits(value, subject.is_lowest() && subject.weights.empty() ? 12 : digits + 1);
  const Message fitting = to_digits(value - size, digits);
  finding.message =
      subject.is_lowest()
          ? say("In {place}, {response} is {value} where the others imply {implied}.", place, response, seen, fitting)
          : say("In {place}, the mean of {response} is {value} where the others imply {implied}.", place, response,
                seen, fitting);
  return finding;
}

/// What the value does to the user's own tables, so nothing where the fit has allowed for something else.
Message weight_in_tables(const Subject& subject, const Extreme& extreme, double size) {
  if (!subject.is_untouched) return {};
  Messages parts;
  if (!subject.is_pruned) {
    parts.push_back(
        say("It holds {share} of the residual sum of squares.", rough_percent(extreme.gain.ss / subject.left.ss())));
  }
  if (subject.of_main_effects && subject.weights.empty()) {
    parts.push_back(say("It shifts every effect on {response} by about {shift}.", response_name(subject),
                        to_digits(2 * std::abs(size) / subject.count(), 2)));
  }
  if (const std::optional<SignAgreement> signs = sign_agreement(subject, extreme.unit); signs && signs->unused > 1) {
    parts.push_back(
        say("Of the {unused} contrasts left as error, {agreeing} have the sign that such a fault would give them.",
            signs->unused, signs->agreeing));
  }
  return sentences(parts);
}

Cure setting_unit_aside(const Subject& subject, int unit) {
  const int row = rows_of(subject, {unit})[0] + 1;
  return setting_aside(
      subject,
      subject.is_lowest() ? say("Set row {row} aside", row) : say("Set the whole plot of row {row} aside", row),
      {unit});
}

Finding bad_value_finding(const Subject& subject, const Extreme& extreme, double implied) {
  const int unit = extreme.unit;
  Finding finding = odd_value(subject, unit, extreme.twins, implied);
  finding.p = extreme.p;
  const bool is_cell = is_table_cell(subject, unit);
  if (is_cell) {
    finding.kind = FindingKind::one_cell_interaction;
    finding.title = say("One cell does not fit the others");
  }
  Messages parts{finding.message, weight_in_tables(subject, extreme, subject.y[unit] - implied)};
  Messages others;
  for (const int twin : extreme.twins) {
    if (twin != unit && others.size() < most_twins_offered) others.push_back(unit_name(subject, twin));
  }
  if (!others.empty()) parts.push_back(say("The fault could just as well lie in {places}.", or_list(others)));
  if (!is_cell && others.empty() && is_far_corner(subject, unit)) {
    finding.level = FindingLevel::hint;
    parts.push_back(
        say("But the others already make it the most extreme run, so it may well be real. Check the record, and try "
            "another scale before you doubt it."));
  } else {
    parts.push_back(say("It may be a slip or a real exception: the data cannot tell, so check the record."));
    parts.push_back(cost_of_losing(subject, unit));
    for (const int twin : extreme.twins) {
      if (finding.cures.size() < most_twins_offered) finding.cures.push_back(setting_unit_aside(subject, twin));
    }
  }
  finding.message = sentences(parts);
  return finding;
}

Finding slip_finding(const Subject& subject, const PenSlip& slip, double p) {
  const Residuals& mended = slip.after.left;
  const double implied = slip.after.y[slip.unit] - (mended.is_free(slip.unit) ? mended.disturbance(slip.unit) : 0);
  Finding finding = odd_value(subject, slip.unit, {slip.unit}, implied);
  const Message meant = to_digits(slip.meant, 12);
  finding.message =
      sentences({finding.message,
                 slip.kind == SlipKind::decimal_point
                     ? say("A value of {meant} would fit, so the decimal point may have been dropped or moved.", meant)
                     : say("A value of {meant} would fit, so two digits may have been transposed.", meant),
                 say("Check the record, and correct the value if it is wrong.")});
  finding.p = p;
  finding.slip = {slip.kind, slip.meant};
  finding.cures = {setting_unit_aside(subject, slip.unit)};
  return finding;
}

/// With the unit's value replaced. A wild value may have hidden the effects, so the equation is chosen again.
Subject freed_of(const Subject& subject, int unit, int places) {
  Subject freed = subject;
  freed.replace(unit, std::log(places));
  while (freed.of_main_effects) {
    Subject again = refitted(freed, freed.fit, freed.given, freed.y);
    if (!(cost_of(again) < cost_of(freed) - clear_odds)) break;
    freed = std::move(again);
  }
  return freed;
}

Verdict slip_verdict(const Subject& subject, Finding finding, int unit) {
  return {.findings = {std::move(finding)}, .cause = say("a slip in row {row}", rows_of(subject, {unit})[0] + 1)};
}

}  // namespace

Extreme extreme_of(const Subject& subject) {
  const Residuals& left = subject.left;
  Extreme extreme{.unit = left.largest()};
  extreme.twins = left.twins_of(extreme.unit);
  extreme.places = left.distinct_places();
  if (extreme.places == 0) return extreme;
  extreme.gain = {std::pow(left.levelled(extreme.unit), 2), 1};
  const double places = extreme.places * selection_allowance(subject);
  extreme.p = allowing_for(places, subject.p_of(extreme.gain));
  extreme.p_within = allowing_for(places, subject.p_within(left, extreme.gain));
  return extreme;
}

double charge_against_slip(const Subject& subject, const std::vector<Variate>& line) {
  const Residuals rest = subject.left.without(subject.left.largest());
  return allowing_for(2, subject.p_within(rest, rest.gain(line))) < hint_level ? 0 : clear_odds;
}

Finding take_bad_value(Subject& subject, const Extreme& extreme) {
  Finding finding =
      bad_value_finding(subject, extreme, subject.y[extreme.unit] - subject.left.disturbance(extreme.unit));
  subject.replace(extreme.unit);
  return finding;
}

Verdict check_bad_values(Subject& subject) {
  if (subject.left.df() < 2) return hindered(CheckObstacle::too_few_residuals);
  Extreme extreme = extreme_of(subject);
  if (extreme.places == 0 || subject.left.ss() <= subject.least_variance()) return {};
  // A value that was corrected as a slip has been told already.
  if (subject.is_lowest() && has(subject.doubted, subject.frame().rows[extreme.unit])) return {};
  const bool is_usual = extreme.p < subject.level && is_usual_for_its_level(subject, extreme);
  const std::vector<int> suspects =
      extreme.twins.size() > most_twins_offered ? std::vector{extreme.unit} : extreme.twins;
  // Of runs whose residuals are bound together, the one to name is that which leaves the effects the smaller.
  std::optional<Subject> freed;
  for (const int suspect : extreme.p < subject.level && !is_usual ? suspects : std::vector<int>{}) {
    Subject next = freed_of(subject, suspect, extreme.places);
    if (freed && cost_of(next) > cost_of(*freed) - clear_odds) continue;
    freed = std::move(next);
    extreme.unit = suspect;
  }
  if (std::optional<PenSlip> slip = likeliest_slip(subject, suspects);
      slip && (!freed || slip->cost < cost_of(*freed))) {
    // Odds of k against a true hypothesis arise with a chance of at most 1/k (Markov's inequality).
    const double bound = std::exp(slip->cost - cost_of(subject));
    const double p = std::min(bound, freed ? extreme.p : 1);
    if (p < subject.level && (!is_usual || slip->kind == SlipKind::decimal_point)) {
      Verdict verdict = slip_verdict(subject, slip_finding(subject, *slip, p), slip->unit);
      subject = std::move(slip->after);
      return verdict;
    }
  }
  if (!freed) return {};
  Verdict verdict = slip_verdict(subject, bad_value_finding(subject, extreme, freed->y[extreme.unit]), extreme.unit);
  subject = std::move(*freed);
  return verdict;
}

}  // namespace runsheet
