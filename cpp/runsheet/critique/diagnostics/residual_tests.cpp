#include "runsheet/critique/diagnostics/residual_tests.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// The error for one more degree of freedom that takes this much from the residuals.
StratumError error_beside(const Subject& subject, double ss) {
  if (subject.frame().model.error) return subject.fit->error(subject.stratum);
  const int df = subject.left.df() - 1;
  const double rest = subject.left.ss() - ss;
  return {1.0 * df, rest > 1e-12 * ss ? std::optional(rest / df) : std::nullopt};
}

double sign_test(int agreeing, int count) {
  double tail = 0;
  double chance = std::ldexp(1.0, -count);
  for (int fewer = 0; fewer <= std::min(agreeing, count - agreeing); ++fewer) {
    tail += chance;
    chance *= (count - fewer) / (fewer + 1.0);
  }
  return std::min(1.0, 2 * tail);
}

LargestResidual largest_residual(const Subject& subject) {
  const Residuals& left = subject.left;
  const Extreme extreme = extreme_of(subject);
  const int unit = extreme.unit;
  LargestResidual found{.run = unit_name(subject, unit),
                        .rows = rows_of(subject, extreme.twins),
                        .residual = left.raw(unit),
                        .p = extreme.p_within,
                        .disturbance = left.disturbance(unit),
                        .replacement = subject.frame().origin + subject.y[unit] - left.disturbance(unit),
                        .ss = extreme.gain.ss,
                        .signs = sign_agreement(subject, unit)};
  const double places = extreme.places * selection_allowance(subject);
  if (const StratumError error = error_beside(subject, found.ss); error.variance) {
    found.t = left.levelled(unit) / std::sqrt(*error.variance);
    found.se = found.residual / *found.t;
    found.p = allowing_for(places, t_two_sided(*found.t, error.df));
  }
  if (found.signs) found.signs_p = sign_test(found.signs->agreeing, found.signs->unused);
  const double room = left.room(unit);
  const auto is_alike = [&](int other) { return std::abs(left.room(other) - room) < 1e-7; };
  if (!std::ranges::all_of(indices(0, subject.count()), is_alike)) return found;
  found.normed = std::abs(left.values()[unit]) / std::sqrt(left.ss());
  for (const double level : {0.2, 0.05, 0.01}) {
    const double t = t_critical(level / 2 / places, left.df() - 1);
    found.critical.push_back(t * std::sqrt(room / (t * t + left.df() - 1)));
  }
  return found;
}

/// The two-level factors of a design that may have others too.
TwoLevelDesign two_level_part(const Subject& subject, const std::string& candidates) {
  if (!candidates.empty()) {
    const Frame wide = make_frame(*subject.table, with_candidates(subject.frame().model, candidates));
    std::optional<TwoLevelDesign> design = two_level_design(wide);
    if (design && wide.rows == subject.frame().rows) return *std::move(design);
  }
  if (std::optional<TwoLevelDesign> design = two_level_design(subject.frame())) return *std::move(design);
  TwoLevelDesign part{.corner_runs = indices(0, subject.count())};
  for (const Classifier& factor : subject.classifiers) {
    if (factor.units.classes != 2 || factor.is_block()) continue;
    part.variables.push_back(factor.variable);
    part.names.push_back(subject.frame().variables[factor.variable].column);
    part.main_effects.push_back(factor.name);
    part.signs.emplace_back();
    for (const int level : factor.units.of) part.signs.back().push_back(2 * level - 1);
  }
  return part;
}

std::vector<Word> sized_words(const TwoLevelDesign& design) {
  std::vector<Word> words;
  if (design.relation.regular && design.relation.basic.size() <= 8) {
    for (const AliasString& string : alias_strings(design.relation, 1, 1)) words.push_back(string.words[0]);
    return words;
  }
  for (int a = 0; a < design.factors(); ++a) words.push_back({{a}});
  for (int a = 0; a < design.factors() && design.factors() <= 12; ++a) {
    for (int b = a + 1; b < design.factors(); ++b) words.push_back({{a, b}});
  }
  return words;
}

std::vector<SizeEffect> size_effects(const Subject& subject, const std::string& candidates) {
  const TwoLevelDesign design = two_level_part(subject, candidates);
  std::vector<SizeEffect> effects;
  for (const Word& word : sized_words(design)) {
    std::array<double, 2> sums{};
    std::array<int, 2> counts{};
    for (std::size_t i = 0; i < design.corner_runs.size(); ++i) {
      int sign = 1;
      for (const int factor : word.factors) sign *= design.signs[factor][i];
      sums[sign > 0] += std::abs(subject.left.raw(design.corner_runs[i]));
      ++counts[sign > 0];
    }
    if (counts[0] == 0 || counts[1] == 0) continue;
    const double low = sums[0] / counts[0];
    const double high = sums[1] / counts[1];
    effects.push_back({design.term_name(word), word.length(), low, high, high - low});
  }
  return effects;
}

double normal_plot_sd(const Subject& subject) {
  Variate sorted;
  for (int unit = 0; unit < subject.count(); ++unit) {
    if (subject.left.is_free(unit)) sorted.push_back(subject.left.levelled(unit));
  }
  std::ranges::sort(sorted);
  const auto last = static_cast<double>(sorted.size() - 1);
  const auto quantile = [&](double share) {
    const double place = std::clamp(share * (last + 1) - 0.5, 0.0, last);
    return std::lerp(sorted[static_cast<int>(place)], sorted[static_cast<int>(std::ceil(place))],
                     place - std::floor(place));
  };
  return (quantile(0.84) - quantile(0.16)) / 2;
}

}  // namespace

ResidualTests test_residuals(const Analysis& analysis, const std::string& candidates) {
  const Frame& frame = analysis.frame();
  const Subject subject = subject_of(analysis, {});
  if (subject.left.df() < 2 || subject.left.ss() <= 1e-20 * sum_of_squares(frame.y)) return {};
  ResidualTests tests{.is_pruned = subject.is_pruned,
                      .largest = largest_residual(subject),
                      .sizes = size_effects(subject, candidates),
                      .sd = std::sqrt(subject.left.ss() / subject.left.df()),
                      .plot_sd = normal_plot_sd(subject)};
  for (const int term : subject.terms) {
    if (subject.is_pruned) tests.equation.push_back(frame.terms[term].name);
  }
  const Variate squares = squared_fit(subject, subject.left);
  const Gain gain = subject.left.gain({squares});
  if (const StratumError error = error_beside(subject, gain.ss); gain.df > 0 && error.variance) {
    const TukeySlope slope = tukey_slope(subject, squares);
    const double f = gain.ss / *error.variance;
    tests.nonadditivity = {slope.g, gain.ss, f, error.df, f_upper(f, 1, error.df), slope.power};
  }
  return tests;
}

}  // namespace runsheet
