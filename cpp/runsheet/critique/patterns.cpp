#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

/// Patterns in time and across the field.
namespace runsheet {
namespace {

constexpr int most_mapped_plots = 2'000;
constexpr int least_serial_df = 10;

/// Powers 1 to `degree` of the values, coded from -1 to 1.
std::vector<Variate> trend_variates(const Variate& at, int degree) {
  const auto [low, high] = std::ranges::minmax(at);
  std::vector<Variate> variates(degree);
  for (int power = 1; power <= degree; ++power) {
    for (const double value : at) variates[power - 1].push_back(std::pow(2 * (value - low) / (high - low) - 1, power));
  }
  return variates;
}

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

std::optional<Classifier> position_classifier(const Subject& subject, const std::string& name) {
  const Factor factor = as_factor(column_named(*subject.table, name), subject.frame().rows);
  if (factor.runs.classes < 2 || has(factor.levels, "") || !is_nested(subject.units, factor.runs)) return {};
  Classifier found{name, formula_name(name), factor.levels, {factor.runs.classes, std::vector<int>(subject.count())}};
  for (int run = 0; run < subject.frame().runs(); ++run) found.units.of[subject.units.of[run]] = factor.runs.of[run];
  return found;
}

Evidence residual_map(const Subject& subject, const Classifier& down, const Classifier& across) {
  Evidence map{EvidenceShape::map, "Residuals where they lie", across.name, down.name, across.levels, down.levels};
  for (int unit = 0; unit < subject.count(); ++unit) {
    map.points.push_back({1.0 * across.units.of[unit], 1.0 * down.units.of[unit], subject.left.raw(unit), false,
                          rows_of(subject, {unit})});
  }
  return map;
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
  subject.left.absorb(subject.idle_blocks);
  const Variate times = unit_times(subject);
  if (times.empty()) return subject.is_lowest() ? hindered("no column gives the order of the runs") : no_meaning();
  if (subject.left.df() < 4) return hindered(too_few_residuals);
  if (subject.left.ss() <= subject.least_variance()) return {};
  const std::vector<Variate> curve = trend_variates(times, 2);
  const double p_line = subject.p_of(subject.left.gain({curve[0]}));
  const double p_curve = subject.p_of(subject.left.gain(curve));
  const bool has_serial = subject.left.df() >= least_serial_df;
  const SerialCorrelation serial = has_serial ? serial_correlation(subject, in_sequence(times)) : SerialCorrelation{};
  const int places = 2 + has_serial;
  const double p_drift = allowing_for(places, std::min(p_line, p_curve));
  const std::string& order = subject.options.order;
  Finding finding{.kind = FindingKind::run_order_pattern,
                  .level = FindingLevel::warning,
                  .p = p_drift < hint_level ? p_drift : allowing_for(places, serial.p)};
  if (*finding.p >= hint_level) return {};
  finding.evidence = residuals_against(subject, order, times);
  if (p_drift >= hint_level) {
    finding.title = "Neighbouring runs are alike";
    finding.message =
        text("Residuals that are next to each other in ", order, " have a correlation of ", brief(serial.value, 2),
             ". Something wandered while the runs were made. Random order protects the tests; without "
             "it they may mislead.");
    return {{finding}};
  }
  finding.title = "The results drift in time";
  finding.message = text("The residuals follow a ", p_line <= p_curve ? "steady trend" : "curve", " in ", order,
                         ", which holds ", brief(100 * subject.left.gain(curve).ss / subject.left.ss(), 2),
                         "% of their sum of squares. Something changed while the runs were made.");
  Cure cure{"Adjust for the drift", subject.frame().model};
  if (!has(cure.model.covariates, order)) cure.model.covariates.push_back(order);
  if (p_curve < p_line) cure.model.treatments = text("I(", formula_name(order), "^2)+", cure.model.treatments);
  finding.cures = {cure};
  subject.left.absorb(curve);
  return {{finding}};
}

Verdict check_field(Subject& subject) {
  std::vector<Classifier> positions;
  for (const std::string& name : subject.options.positions) {
    if (auto found = position_classifier(subject, name)) positions.push_back(std::move(*found));
  }
  if (positions.empty()) return no_meaning();
  const auto is_factor = [&](const Classifier& position) {
    return 2 * position.units.classes <= subject.count() && is_affordable(subject, position.units.classes);
  };
  const auto variates_of = [&](const Classifier& position) {
    return is_factor(position) ? indicators_of(position.units)
                               : trend_variates({position.units.of.begin(), position.units.of.end()}, 3);
  };
  Verdict verdict = hindered(too_few_residuals);
  std::vector<bool> found(positions.size());
  while (true) {
    int best = -1;
    double p = hint_level;
    for (int i = 0; i < positions.size(); ++i) {
      const Gain gain = found[i] ? Gain{} : subject.left.gain(variates_of(positions[i]));
      if (gain.df == 0 || subject.left.df() - gain.df < 2) continue;
      verdict.obstacle.clear();
      const double own = allowing_for(static_cast<double>(positions.size()), subject.p_of(gain));
      if (own >= p) continue;
      p = own;
      best = i;
    }
    if (best < 0) return verdict;
    const Classifier& position = positions[best];
    const std::vector<int> sizes = class_sizes(position.units);
    Variate means(position.units.classes);
    for (int unit = 0; unit < subject.count(); ++unit) {
      means[position.units.of[unit]] += subject.left.raw(unit) / sizes[position.units.of[unit]];
    }
    const auto [lowest, highest] = std::ranges::minmax_element(means);
    const auto high = static_cast<int>(highest - means.begin());
    const bool is_grid = positions.size() == 2 && subject.count() <= most_mapped_plots &&
                         cross(positions[0].units, positions[1].units).classes == subject.count();
    Finding& finding = verdict.findings.emplace_back(
        Finding{.kind = FindingKind::field_pattern,
                .level = FindingLevel::warning,
                .title = text("The field varies from ", position.name, " to ", position.name),
                .message = text("After the blocks and treatments, plots with ", level_name(position, high), " lie ",
                                brief(*highest - *lowest, 2), " above those with ",
                                level_name(position, static_cast<int>(lowest - means.begin())),
                                " on average. The layout did not allow for that, so it swells the error."),
                .p = p,
                .rows = rows_of(subject, members_of(position.units, high)),
                .evidence = is_grid ? residual_map(subject, positions[0], positions[1])
                                    : residuals_by(subject, position, high)});
    if (is_factor(position)) {
      finding.cures = {blocking_by(subject, text("Take ", position.name, " as blocks too"), position.formula)};
    }
    subject.left.absorb(variates_of(position));
    found[best] = true;
  }
}

}  // namespace runsheet
