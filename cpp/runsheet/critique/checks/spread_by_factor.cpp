#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/residual_sizes.hpp"
#include "runsheet/critique/errors/errors.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

struct LevelSpreads {
  Variate sd;
  int widest = 0;
  int narrowest = 0;
  double p = 1;
  const Classifier* factor = nullptr;
};

std::optional<LevelSpreads> spreads_by(const Residuals& residuals, const ResidualSizes& sizes,
                                       const Partition& levels) {
  Variate counts(levels.classes);
  Variate sums(levels.classes);
  LevelSpreads found{Variate(levels.classes), -1, -1};
  for (int unit = 0; unit < levels.of.size(); ++unit) {
    counts[levels.of[unit]] += residuals.is_free(unit);
    sums[levels.of[unit]] += sizes.deviations[unit];
    found.sd[levels.of[unit]] += std::pow(residuals.levelled(unit), 2);
  }
  double between = 0;
  int df = -1;
  for (int level = 0; level < levels.classes; ++level) {
    if (counts[level] == 0) continue;
    ++df;
    between += sums[level] * sums[level] / counts[level];
    found.sd[level] = std::sqrt(found.sd[level] / counts[level]);
    if (found.widest < 0 || found.sd[level] > found.sd[found.widest]) found.widest = level;
    if (found.narrowest < 0 || found.sd[level] < found.sd[found.narrowest]) found.narrowest = level;
  }
  // A spread needs more than two degrees of freedom in a level, on average.
  if (df < 1 || residuals.df() < 2 * (df + 1) + 2) return {};
  found.p = p_of_share(between / sizes.ss, df, residuals.df());
  return found;
}

/// One wild value can both imitate a wider spread and hide it, so the largest residual takes no part.
LevelSpreads most_unequal_spreads(const Subject& subject) {
  const Residuals rest = subject.left.without(subject.left.largest());
  const ResidualSizes sizes(rest);
  LevelSpreads best;
  if (sizes.ss == 0 || rest.ss() <= subject.least_variance()) return best;
  int places = 0;
  for (const Classifier& each : subject.classifiers) {
    if (each.is_block() && !subject.idle_blocks.empty()) continue;
    const std::optional<LevelSpreads> found = spreads_by(rest, sizes, each.units);
    if (!found) continue;
    ++places;
    if (best.factor && found->p >= best.p) continue;
    best = *found;
    best.factor = &each;
  }
  if (best.factor) best.p = allowing_for(places, best.p);
  return best;
}

/// A value that the noisy half hides may stand out in the quiet one.
void search_halves(Subject& subject, const Classifier& halves, Verdict& verdict) {
  if (!is_affordable(subject, subject.count())) return;
  for (const int level : {0, 1}) {
    Subject half = subject;
    std::vector<Variate> others;
    for (const int unit : members_of(halves.units, 1 - level)) others.push_back(indicator(subject.count(), unit));
    half.left.absorb(others);
    if (half.left.df() < 3) continue;
    Extreme extreme = extreme_of(half);
    extreme.p = allowing_for(2, extreme.p);
    if (extreme.p >= hint_level) continue;
    Finding& finding = verdict.findings.emplace_back(take_bad_value(half, extreme));
    finding.message =
        sentences({say("This shows among the runs with {level} alone.", level_name(halves, level)), finding.message});
    subject.replace(extreme.unit);
  }
}

}  // namespace

bool is_usual_for_its_level(const Subject& subject, const Extreme& extreme) {
  if (subject.left.df() <= least_spread_df) return false;
  const LevelSpreads spreads = most_unequal_spreads(subject);
  if (spreads.p >= hint_level || spreads.factor->units.of[extreme.unit] != spreads.widest) return false;
  const auto runs = static_cast<double>(members_of(spreads.factor->units, spreads.widest).size());
  const double df = std::max(1.0, runs * subject.left.df() / subject.count() - 1);
  return runs * t_two_sided(subject.left.levelled(extreme.unit) / spreads.sd[spreads.widest], df) >= hint_level;
}

Verdict check_spread_by_factor(Subject& subject) {
  if (subject.classifiers.empty()) return no_meaning();
  if (subject.spread_follows_level) return hindered(CheckObstacle::spread_follows_level);
  if (subject.left.df() <= least_spread_df) return hindered(CheckObstacle::too_few_residuals);
  const LevelSpreads best = most_unequal_spreads(subject);
  const Classifier* factor = best.factor;
  if (!factor) return hindered(CheckObstacle::too_few_in_levels);
  if (best.p >= subject.level) return {};

  const std::vector<int> widest = members_of(factor->units, best.widest);
  Finding finding{
      .kind = FindingKind::dispersion_effect,
      .level = FindingLevel::warning,
      .title = say("The spread depends on {factor}", factor->name),
      .message = say("Runs with {widest} scatter most, with a standard deviation of about {most} against {least} with "
                     "{narrowest}. One pooled error suits neither, and the difference may be useful in itself.",
                     level_name(*factor, best.widest), to_digits(best.sd[best.widest], 2),
                     to_digits(best.sd[best.narrowest], 2), level_name(*factor, best.narrowest)),
      .p = best.p,
      .rows = rows_of(subject, widest),
      .terms = {factor->name},
      .evidence = residuals_by(subject, *factor, best.widest)};
  const auto add_own_variances = [&] {
    if (subject.is_lowest() && !subject.is_pruned && !subject.frame().model.error &&
        factor->units.classes <= limits::own_variances.most)
      finding.cures.push_back(with_own_variances(subject.frame().model, factor->name));
  };
  if (factor->units.classes > 2) {
    add_own_variances();
    finding.cures.push_back(
        setting_aside(subject, say("Analyse without {level}", level_name(*factor, best.widest)), widest));
    return {{finding}};
  }
  for (const int level : {best.narrowest, best.widest}) {
    Cure& cure = finding.cures.emplace_back(setting_aside(
        subject, say("Analyse {level} alone", level_name(*factor, level)), members_of(factor->units, 1 - level)));
    if (!factor->is_block()) leave_out_factor(cure.model, subject.frame().variables[factor->variable].column);
  }
  add_own_variances();
  Verdict verdict{{finding}};
  search_halves(subject, *factor, verdict);
  return verdict;
}

}  // namespace runsheet
