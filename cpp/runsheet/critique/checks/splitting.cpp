#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/stats/distributions.hpp"

/// Signs that some factors were set once for several runs. Both are questions to the experimenter, and so only hints.
namespace runsheet {
namespace {

constexpr std::size_t most_split_factors = 6;
constexpr int most_split_cells = 16;

Partition stretches_of(const Partition& levels, const std::vector<int>& sequence) {
  Partition stretches{0, std::vector<int>(sequence.size())};
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    stretches.classes += i == 0 || levels.of[sequence[i]] != levels.of[sequence[i - 1]];
    stretches.of[sequence[i]] = stretches.classes - 1;
  }
  return stretches;
}

/// The lower tail of the number of runs of like levels in a random order, by its exact mean and variance.
double p_of_stretches(const Partition& levels, int stretches) {
  const auto n = static_cast<double>(levels.of.size());
  double squares = 0;
  double cubes = 0;
  for (const double size : class_sizes(levels)) {
    squares += size * size;
    cubes += size * size * size;
  }
  const double variance = (squares * (squares + n * (n + 1)) - 2 * n * cubes - n * n * n) / (n * n * (n - 1));
  return variance > 0 ? normal_upper((n + 1 - squares / n - stretches - 0.5) / std::sqrt(variance)) : 1;
}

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

std::optional<Finding> seldom_changed(const Subject& subject, const std::vector<const Classifier*>& factors,
                                      const Variate& times) {
  const std::vector<int> sequence = in_sequence(times);
  const Classifier* slowest = nullptr;
  double p = hint_level;
  for (const Classifier* factor : factors) {
    const double own = allowing_for(static_cast<double>(factors.size()),
                                    p_of_stretches(factor->units, stretches_of(factor->units, sequence).classes));
    if (own >= p) continue;
    p = own;
    slowest = factor;
  }
  if (!slowest) return {};
  const Partition stretches = stretches_of(slowest->units, sequence);
  Finding finding{
      .kind = FindingKind::plot_splitting,
      .title = say("{factor} was seldom changed", slowest->name),
      .message = say("In the order of {order}, {factor} changes level only {changes, plural, one {# time} other {# "
                     "times}} in {runs, number} runs, too seldom for a random order. If that is the order of the work "
                     "and it was not reset for each run, this is a split plot, and its test claims too much.",
                     subject.options.order, slowest->name, stretches.classes - 1, subject.count()),
      .p = p,
      .evidence = residuals_against(subject, subject.options.order, times, members_of(slowest->units, 0)),
      .cures = {as_split_plot(subject, within_blocks(subject, stretches))}};
  finding.evidence.title =
      say("Residuals against {order}, with {level} marked", subject.options.order, level_name(*slowest, 0));
  return finding;
}

}  // namespace

Verdict check_plot_splitting(Subject& subject) {
  if (!subject.is_lowest()) return no_meaning();
  std::vector<const Classifier*> factors;
  for (const Classifier& each : subject.classifiers) {
    const auto fixes = [&](const Grouping& block) { return is_nested(block.runs, each.units); };
    if (!each.is_block() && std::ranges::none_of(subject.frame().blocks, fixes)) factors.push_back(&each);
  }
  const Variate times = unit_times(subject);
  if (!times.empty() && !factors.empty()) {
    const std::optional<Finding> finding = seldom_changed(subject, factors, times);
    return finding ? Verdict{{*finding}} : Verdict{};
  }

  // With no order to go by: are the unused contrasts among some factors all larger than the other unused ones?
  if (factors.size() < 3 || factors.size() > most_split_factors || !is_affordable(subject, 200)) return no_meaning();
  int places = 0;
  double p = 1;
  Classifier best;
  Message factors_named;
  for (unsigned subset = 1; subset + 1 < 1U << factors.size(); ++subset) {
    Partition cells = whole(subject.count());
    std::vector<std::string> names;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      if ((subset >> i & 1) == 0) continue;
      cells = cross(cells, factors[i]->units);
      names.push_back(factors[i]->name.label());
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
  }
  if (places == 0) return no_meaning();
  p = allowing_for(places, p);
  if (p >= hint_level) return {};

  for (int cell = 1; cell <= best.units.classes; ++cell) best.levels.push_back(text(cell));
  Evidence evidence = residuals_by(subject, best);
  evidence.title = say("Residuals by the combinations of {factors}", factors_named);
  evidence.x = say("Combination of {factors}", factors_named);
  return {{{.kind = FindingKind::plot_splitting,
            .title = say("The plots may have been split"),
            .message =
                say("Runs with the same levels of {factors} share part of their error. Were those factors set once for "
                    "several runs? If so, this is a split plot. If not, they have interactions that are not fitted.",
                    factors_named),
            .p = p,
            .evidence = evidence,
            .cures = {as_split_plot(subject, within_blocks(subject, best.units))}}}};
}

}  // namespace runsheet
