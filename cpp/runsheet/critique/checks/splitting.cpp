#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/stretches.hpp"

/// Signs that some factors were set once for several runs. Both are questions to the experimenter, and so only hints.
namespace runsheet {
namespace {

constexpr std::size_t most_split_factors = 6;
constexpr int most_split_cells = 16;
/// One random order in twenty passes the usual level, and people who have randomized should not be doubted that often.
/// So the order alone must be this unlikely, or the residuals must show the whole plots too, at the second level.
/// Together they flag under 2 random orders in 1,000 (Alarms.ARandomOrderIsNotCalledTooRegular).
constexpr double order_alone_level = 0.001;
constexpr double shared_error_level = 0.01;

Cure as_split_plot(const Subject& subject, const Partition& whole_plots) {
  std::string name = "whole_plot";
  while (find_column(*subject.table, name)) name += "_2";
  Cure cure = blocking_by(subject, say("Treat as a split plot"), name);
  cure.added = Column{name, std::vector<std::string>(subject.frame().table_rows)};
  for (int run = 0; run < subject.count(); ++run) {
    cure.added->cells[subject.frame().rows[run]] = text(whole_plots.of[run] + 1);
  }
  return cure;
}

Partition within_blocks(const Subject& subject, Partition groups) {
  if (!subject.frame().blocks.empty()) groups = cross(groups, subject.frame().blocks.back().runs);
  return groups;
}

Verdict seldom_changed(Subject& subject, const std::vector<const Classifier*>& factors, const Variate& times) {
  if (subject.options.is_planned_order) return {};
  const std::vector<int> sequence = in_sequence(times);
  const Partition blocks = within_blocks(subject, whole(subject.count()));
  const Classifier* slowest = nullptr;
  double p_order = hint_level;
  for (const Classifier* factor : factors) {
    const double own =
        allowing_for(static_cast<double>(factors.size()), p_of_so_few_changes(factor->units, blocks, sequence));
    if (own >= p_order) continue;
    p_order = own;
    slowest = factor;
  }
  if (!slowest) return {};
  const Partition stretches = stretches_of(slowest->units, sequence);
  const Partition plots = within_blocks(subject, stretches);
  const std::vector<Variate> variates =
      is_affordable(subject, plots.classes) ? indicators_of(plots) : std::vector<Variate>{};
  const double p_shared = subject.p_within(subject.left, subject.left.gain(variates));
  const bool is_regular = p_order < order_alone_level;
  const bool is_shared = p_shared < (is_regular ? hint_level : shared_error_level);
  if (!is_regular && !is_shared) return {};
  const std::string& order = subject.options.order;
  Finding finding{
      .kind = FindingKind::plot_splitting,
      .title = is_regular ? say("{factor} was seldom changed", slowest->name) : say("The plots may have been split"),
      .message = sentences(
          {is_regular ? say("In the order of {order}, {factor} changes level only {changes, plural, one {# time} other "
                            "{# times}} in {runs, number} runs, too seldom for a random order.",
                            order, slowest->name, stretches.classes - 1, subject.count())
                      : Message(),
           is_shared ? say("Runs that follow one another at the same level of {factor} share part of their error.",
                           slowest->name)
                     : Message(),
           say("If that is the order of the work and {factor} was not reset for each run, this is a split plot, and "
               "its test claims too much.",
               slowest->name)}),
      .p = is_regular ? p_order : p_shared,
      .terms = {slowest->name},
      .evidence = residuals_against(subject, order, times, members_of(slowest->units, 0)),
      .cures = {as_split_plot(subject, plots)}};
  finding.evidence.title = say("Residuals against {order}, with {level} marked", order, level_name(*slowest, 0));
  if (!is_shared) return {{finding}};
  subject.allow_for(variates, 0);
  return {.findings = {finding}, .cause = say("whole plots of {factors}", slowest->name)};
}

}  // namespace

Verdict check_plot_splitting(Subject& subject) {
  if (!subject.is_lowest()) return no_meaning();
  subject.restore_blocks();
  std::vector<const Classifier*> factors;
  for (const Classifier& each : subject.classifiers) {
    const auto fixes = [&](const Grouping& block) { return is_nested(block.runs, each.units); };
    if (!each.is_block() && std::ranges::none_of(subject.frame().blocks, fixes)) factors.push_back(&each);
  }
  const Variate times = unit_times(subject);
  if (!times.empty() && !factors.empty()) return seldom_changed(subject, factors, times);

  // With no order to go by: are the unused contrasts among some factors all larger than the other unused ones?
  if (factors.size() < 3 || factors.size() > most_split_factors || !is_affordable(subject, 200)) return no_meaning();
  int places = 0;
  double p = 1;
  Classifier best;
  Message factors_named;
  std::vector<TermName> terms;
  for (unsigned subset = 1; subset + 1 < 1U << factors.size(); ++subset) {
    Partition cells = whole(subject.count());
    std::vector<std::string> names;
    std::vector<TermName> crossed;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      if ((subset >> i & 1) == 0) continue;
      cells = cross(cells, factors[i]->units);
      names.push_back(factors[i]->name.label());
      crossed.push_back(factors[i]->name);
    }
    if (names.size() < 2 || cells.classes > most_split_cells) continue;
    const Gain gain = subject.left.gain(indicators_of(cells));
    if (gain.df < 3 || subject.left.df() - gain.df < 3) continue;
    ++places;
    const double own = subject.p_within(subject.left, gain);
    if (own >= p) continue;
    p = own;
    best = {.units = cells};
    factors_named = and_list(names);
    terms = crossed;
  }
  if (places == 0) return no_meaning();
  p = allowing_for(places, p);
  if (p >= subject.level) return {};

  for (int cell = 1; cell <= best.units.classes; ++cell) best.levels.push_back(text(cell));
  Evidence evidence = residuals_by(subject, best);
  evidence.title = say("Residuals by the combinations of {factors}", factors_named);
  evidence.x = say("Combination of {factors}", factors_named);
  const Finding finding{
      .kind = FindingKind::plot_splitting,
      .title = say("The plots may have been split"),
      .message =
          say("Runs with the same levels of {factors} share part of their error. Were those factors set once for "
              "several runs? If so, this is a split plot. If not, they have interactions that are not fitted.",
              factors_named),
      .p = p,
      .terms = terms,
      .evidence = evidence,
      .cures = {as_split_plot(subject, within_blocks(subject, best.units))}};
  subject.allow_for(indicators_of(best.units), std::log(places));
  return {.findings = {finding}, .cause = say("whole plots of {factors}", factors_named)};
}

}  // namespace runsheet
