#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/contrast_signs.hpp"

namespace runsheet {
namespace {

constexpr int most_bad_values = 3;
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

Finding take_bad_value(Subject& subject, const Extreme& extreme) {
  const int unit = extreme.unit;
  const double size = subject.left.disturbance(unit);
  const double value = subject.frame().origin + subject.y[unit];
  const int digits = std::clamp(3 + static_cast<int>(std::log10(std::abs(value / size) + 1e-9)), 3, 14);
  const bool is_cell = is_table_cell(subject, unit);
  Finding finding{.kind = is_cell ? FindingKind::one_cell_interaction : FindingKind::bad_value,
                  .level = FindingLevel::warning,
                  .title = is_cell ? say("One cell does not fit the others") : say("A value does not fit the others"),
                  .p = extreme.p,
                  .rows = rows_of(subject, extreme.twins),
                  .size = size,
                  .evidence = residuals_against_fit(subject, extreme.twins)};
  const Message place = unit_name(subject, unit);
  const std::string response = response_name(subject);
  const Message seen = to_digits(value, digits + 1);
  const Message implied = to_digits(value - size, digits);
  Messages parts{
      subject.is_lowest()
          ? say("In {place}, {response} is {value} where the others imply {implied}.", place, response, seen, implied)
          : say("In {place}, the mean of {response} is {value} where the others imply {implied}.", place, response,
                seen, implied),
      size > 0 ? say("That is {size} too high.", to_digits(size)) : say("That is {size} too low.", to_digits(-size)),
      say("It holds {share} of the residual sum of squares.", rough_percent(extreme.gain.ss / subject.left.ss()))};
  if (subject.of_main_effects && subject.weights.empty()) {
    parts.push_back(
        say("It shifts every effect by about {shift}.", to_digits(2 * std::abs(size) / subject.count(), 2)));
  }
  if (const std::optional<SignAgreement> signs = sign_agreement(subject, unit); signs && signs->unused > 1) {
    parts.push_back(
        say("Of the {unused} contrasts left as error, {agreeing} have the sign that such a fault would give them.",
            signs->unused, signs->agreeing));
  }
  if (extreme.twins.size() > 1) {
    Messages others;
    for (const int twin : extreme.twins) {
      if (twin != unit && others.size() < most_twins_offered) others.push_back(unit_name(subject, twin));
    }
    parts.push_back(say("The fault could just as well lie in {places}.", or_list(others)));
  }
  if (!is_cell && extreme.twins.size() == 1 && is_far_corner(subject, unit)) {
    finding.level = FindingLevel::hint;
    parts.push_back(
        say("But the others already make it the most extreme run, so it may well be real. Check the record, and try "
            "another scale before you doubt it."));
  } else {
    parts.push_back(say("It may be a slip or a real exception: the data cannot tell, so check the record."));
    parts.push_back(cost_of_losing(subject, unit));
    for (const int twin : extreme.twins) {
      if (finding.cures.size() == most_twins_offered) break;
      const int row = rows_of(subject, {twin})[0] + 1;
      const Message label =
          subject.is_lowest() ? say("Set row {row} aside", row) : say("Set the whole plot of row {row} aside", row);
      finding.cures.push_back(setting_aside(subject, label, {twin}));
    }
  }
  finding.message = sentences(parts);
  subject.replace(unit);
  return finding;
}

Verdict check_bad_values(Subject& subject) {
  if (subject.left.df() < 2) return hindered(CheckObstacle::too_few_residuals);
  Verdict verdict;
  while (verdict.findings.size() < most_bad_values && subject.left.df() >= 2) {
    const Extreme extreme = extreme_of(subject);
    if (extreme.p >= hint_level || is_usual_for_its_level(subject, extreme)) break;
    verdict.findings.push_back(take_bad_value(subject, extreme));
  }
  return verdict;
}

}  // namespace runsheet
