#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/trends.hpp"

/// Patterns across the field.
namespace runsheet {
namespace {

constexpr int most_mapped_plots = 2'000;

std::optional<Classifier> position_classifier(const Subject& subject, const std::string& name) {
  const Factor factor = as_factor(column_named(*subject.table, name), subject.frame().rows);
  if (factor.runs.classes < 2 || has(factor.levels, "") || !is_nested(subject.units, factor.runs)) return {};
  Classifier found{TermName(name), factor.levels, {factor.runs.classes, std::vector<int>(subject.count())}};
  for (int run = 0; run < subject.frame().runs(); ++run) found.units.of[subject.units.of[run]] = factor.runs.of[run];
  return found;
}

Evidence residual_map(const Subject& subject, const Classifier& down, const Classifier& across) {
  Evidence map{EvidenceShape::map,
               say("Residuals where they lie"),
               verbatim(across.name.label()),
               verbatim(down.name.label()),
               across.levels,
               down.levels};
  for (int unit = 0; unit < subject.count(); ++unit) {
    map.points.push_back({1.0 * across.units.of[unit], 1.0 * down.units.of[unit], subject.left.raw(unit), false,
                          rows_of(subject, {unit})});
  }
  return map;
}

}  // namespace

Verdict check_field(Subject& subject) {
  std::vector<Classifier> positions;
  for (const std::string& name : subject.options.positions) {
    if (auto found = position_classifier(subject, name)) positions.push_back(std::move(*found));
  }
  if (positions.empty()) return no_meaning();
  subject.restore_blocks();
  const auto is_factor = [&](const Classifier& position) {
    return 2 * position.units.classes <= subject.count() && is_affordable(subject, position.units.classes);
  };
  const auto variates_of = [&](const Classifier& position) {
    return is_factor(position) ? indicators_of(position.units)
                               : trend_variates({position.units.of.begin(), position.units.of.end()}, 3);
  };
  Verdict verdict = hindered(CheckObstacle::too_few_residuals);
  std::vector<bool> found(positions.size());
  while (true) {
    int best = -1;
    double p = subject.level;
    for (int i = 0; i < positions.size(); ++i) {
      const Gain gain = found[i] ? Gain{} : subject.left.gain(variates_of(positions[i]));
      if (gain.df == 0 || subject.left.df() - gain.df < 2) continue;
      verdict.obstacle = CheckObstacle::none;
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
                .title = say("The field varies from {position} to {position}", position.name),
                .message = say("After the blocks and treatments, plots with {high} lie {gap} above those with {low} on "
                               "average. The layout did not allow for that, so it swells the error.",
                               level_name(position, high), to_digits(*highest - *lowest, 2),
                               level_name(position, static_cast<int>(lowest - means.begin()))),
                .p = p,
                .rows = rows_of(subject, members_of(position.units, high)),
                .terms = {position.name},
                .evidence = is_grid ? residual_map(subject, positions[0], positions[1])
                                    : residuals_by(subject, position, high)});
    if (is_factor(position)) {
      finding.cures = {blocking_by(subject, say("Take {position} as blocks too", position.name), position.formula())};
    }
    const std::vector<Variate> lines = variates_of(position);
    subject.allow_for(lines, std::log(positions.size()) + charge_against_slip(subject, lines));
    verdict.cause = say("a pattern across the field");
    found[best] = true;
  }
}

}  // namespace runsheet
