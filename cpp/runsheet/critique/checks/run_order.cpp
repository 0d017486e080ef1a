#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/trends.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

/// Patterns in time.
namespace runsheet {
namespace {

constexpr int least_serial_df = 10;

struct SerialCorrelation {
  double value = 0;
  double p = 1;
};

/// Durbin and Watson's test, one-sided. The mean is exact and the variance is an upper bound.
SerialCorrelation serial_correlation(const Subject& subject, const std::vector<int>& sequence) {
  const Residuals& left = subject.left;
  SerialCorrelation found;
  double expected = 0;
  for (std::size_t i = 1; i < sequence.size(); ++i) {
    found.value += left.values()[sequence[i]] * left.values()[sequence[i - 1]] / left.ss();
  }
  // Fitting only makes neighbours less alike, on the whole, so 0 is a safe mean where the exact one costs too much.
  for (std::size_t i = 1; i < sequence.size() && subject.weights.empty() && is_affordable(subject, subject.count());
       ++i) {
    expected += left.of(indicator(subject.count(), sequence[i]))[sequence[i - 1]] / left.df();
  }
  const double variance = std::min(1.0 * subject.count(), 2.0 * left.df()) / (left.df() * (left.df() + 2.0));
  found.p = normal_upper((found.value - expected) / std::sqrt(variance));
  return found;
}

}  // namespace

Variate unit_times(const Subject& subject) {
  if (subject.options.order.empty()) return {};
  const Column& column = column_named(*subject.table, subject.options.order);
  Variate times(subject.count());
  for (int run = 0; run < subject.frame().runs(); ++run) {
    const std::optional<double> time = parse_number(column.cells[subject.frame().rows[run]]);
    if (!time) return {};
    times[subject.units.of[run]] = *time;
  }
  return std::ranges::min(times) < std::ranges::max(times) ? times : Variate{};
}

std::vector<int> in_sequence(const Variate& times) {
  std::vector<int> sequence = indices(0, static_cast<int>(times.size()));
  std::ranges::stable_sort(sequence, {}, [&](int unit) { return times[unit]; });
  return sequence;
}

Verdict check_run_order(Subject& subject) {
  subject.restore_blocks();
  const Variate times = unit_times(subject);
  if (times.empty()) return subject.is_lowest() ? hindered(CheckObstacle::no_run_order) : no_meaning();
  if (subject.left.df() < 4) return hindered(CheckObstacle::too_few_residuals);
  if (subject.left.ss() <= subject.least_variance()) return {};
  const std::vector<Variate> curve = trend_variates(times, 2);
  const double p_line = subject.p_of(subject.left.gain({curve[0]}));
  const double p_curve = subject.p_of(subject.left.gain(curve));
  const bool has_serial = subject.left.df() >= least_serial_df;
  const SerialCorrelation serial = has_serial ? serial_correlation(subject, in_sequence(times)) : SerialCorrelation{};
  const int places = 2 + has_serial;
  const double p_drift = allowing_for(places, std::min(p_line, p_curve));
  const bool drifts = p_drift < hint_level || p_drift <= allowing_for(places, serial.p);
  const std::string& order = subject.options.order;
  Finding finding{.kind = FindingKind::run_order_pattern,
                  .level = FindingLevel::warning,
                  .p = drifts ? p_drift : allowing_for(places, serial.p)};
  if (*finding.p >= subject.level) return {};
  finding.evidence = residuals_against(subject, order, times);
  if (!drifts) {
    finding.title = say("Neighbouring runs are alike");
    finding.message =
        say("Residuals that are next to each other in {order} have a correlation of {correlation}. Something wandered "
            "while the runs were made. Random order protects the tests; without it they may mislead.",
            order, to_digits(serial.value, 2));
    return {{finding}};
  }
  finding.title = say("The results drift in time");
  const std::vector<Variate> drift(curve.begin(), curve.begin() + (p_line <= p_curve ? 1 : 2));
  for (int power = 1; power <= drift.size(); ++power) finding.terms.push_back(TermName({order, power}, {}));
  const Message share = rough_percent(subject.left.gain(drift).ss / subject.left.ss());
  finding.message = sentences(
      {p_line <= p_curve
           ? say("The residuals follow a steady trend in {order}, which holds {share} of their sum of squares.", order,
                 share)
           : say("The residuals follow a curve in {order}, which holds {share} of their sum of squares.", order, share),
       say("Something changed while the runs were made.")});
  Cure cure{say("Adjust for the drift"), subject.frame().model};
  if (!has(cure.model.covariates, order)) cure.model.covariates.push_back(order);
  if (p_curve < p_line) cure.model.treatments = sum_of({square_formula(order), cure.model.treatments});
  finding.cures = {cure};
  subject.allow_for(drift, std::log(places));
  return {.findings = {finding}, .cause = say("a drift in time")};
}

}  // namespace runsheet
