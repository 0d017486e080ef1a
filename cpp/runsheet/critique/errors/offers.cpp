#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/errors/errors.hpp"
#include "runsheet/fit/sphericity.hpp"
#include "runsheet/infer/errors/field.hpp"
#include "runsheet/infer/errors/repeated.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/stats/bartlett.hpp"

namespace runsheet {
namespace {

/// Of the 5% of clean experiments that may draw a warning, the part for each of these.
constexpr double structure_allowance = 0.002;
constexpr int fewest_plots_in_field = 24;
constexpr int fewest_df_in_field = 12;
/// Past this, fitting the field would hold up the review.
constexpr int most_plots_tried = 2000;

Finding* finding_of(Review& review, std::initializer_list<FindingKind> kinds) {
  const auto found = std::ranges::find_if(
      review.findings, [&](const Finding& each) { return std::ranges::find(kinds, each.kind) != kinds.end(); });
  return found == review.findings.end() ? nullptr : &*found;
}

bool is_tried(const Analysis& analysis, const ReviewOptions& options, Cure& cure) {
  ReviewOptions whichever = options;
  whichever.method.reset();
  return !options.try_cures || try_cure(analysis, whichever, cure);
}

/// The errors of a factor's levels, from the runs' residuals.
struct LevelErrors {
  std::vector<MeanSquare> squares;
  std::vector<int> sizes;
  int widest = 0;
  int narrowest = 0;
};

LevelErrors errors_by(const Frame& frame, const RunStatistics& runs, const Partition& levels) {
  LevelErrors found{std::vector<MeanSquare>(levels.classes), class_sizes(levels)};
  for (int run = 0; run < frame.runs(); ++run) {
    found.squares[levels.of[run]].ms += frame.weight(run) * runs.residual[run] * runs.residual[run];
    found.squares[levels.of[run]].df += 1 - runs.leverage[run];
  }
  for (MeanSquare& each : found.squares) each.ms = each.df > 0.99 ? each.ms / each.df : 0;
  const auto [low, high] = std::ranges::minmax_element(found.squares, {}, &MeanSquare::ms);
  found.narrowest = static_cast<int>(low - found.squares.begin());
  found.widest = static_cast<int>(high - found.squares.begin());
  return found;
}

/// What the pooled F would average if the means were equal (Box 1954). It is 1 for groups of one size.
double pooled_bias(const LevelErrors& errors, int runs) {
  double between = 0;
  MeanSquare pooled;
  for (std::size_t level = 0; level < errors.sizes.size(); ++level) {
    between += (1 - 1.0 * errors.sizes[level] / runs) * errors.squares[level].ms;
    pooled.ms += errors.squares[level].df * errors.squares[level].ms;
    pooled.df += errors.squares[level].df;
  }
  return between / static_cast<double>(errors.sizes.size() - 1) / (pooled.ms / pooled.df);
}

/// A bad value or an odd line, which may be no more than part of a noisy level.
bool is_local_warning(const Finding& finding) {
  return finding.level == FindingLevel::warning &&
         (finding.kind == FindingKind::bad_value || finding.kind == FindingKind::line_interaction);
}

/// Whether the levels clearly differ in spread without the runs that such warnings doubt.
bool differ_without_doubted(const Analysis& analysis, const Variable& variable, const Review& review) try {
  Model model = analysis.frame().model;
  for (const Finding& finding : review.findings) {
    if (is_local_warning(finding))
      model.excluded.insert(model.excluded.end(), finding.rows.begin(), finding.rows.end());
  }
  const Analysis rest = analysis.of(model, analysis.fit->method());
  const Factor factor = factor_of(rest.frame(), column_named(*analysis.table, variable.column));
  const auto test = bartlett_test(errors_by(rest.frame(), rest.fit->run_statistics(), factor.runs).squares);
  return test && test->p < hint_level;
} catch (const Error&) {
  return false;
}

/// True when it has made a finding.
bool offer_variances(const Analysis& analysis, const ReviewOptions& options, const Variable& variable, Review& review) {
  const Frame& frame = analysis.frame();
  const Factor& factor = variable.factor;
  const auto [fewest, most] = std::ranges::minmax(class_sizes(factor.runs));
  const bool are_sites = is_site(meaning_of(variable.column));
  if (!are_sites && 4 * most < 5 * fewest) return false;
  const LevelErrors errors = errors_by(frame, analysis.fit->run_statistics(), factor.runs);
  const std::optional<BartlettTest> test = bartlett_test(errors.squares);
  review.checks.push_back({are_sites ? say("sites with unequal errors") : say("small groups that scatter most"),
                           units_stratum, test ? CheckObstacle::none : CheckObstacle::too_few_in_levels});
  if (!test || test->p >= 0.2 ||
      (are_sites ? test->p >= hint_level || test->ratio < 3 : pooled_bias(errors, frame.runs()) < 1.15))
    return false;
  if (std::ranges::any_of(review.findings, is_local_warning) && !differ_without_doubted(analysis, variable, review))
    return false;
  Cure cure = with_own_variances(frame.model, variable.name);
  if (!is_tried(analysis, options, cure)) return false;
  const auto is_lost = [&](const TermShift& shift) { return shift.changes && shift.before < shift.after; };
  const bool misleads = std::ranges::any_of(cure.terms, is_lost);
  if (!misleads && test->p >= hint_level) return false;

  std::erase_if(review.findings, [&](const Finding& each) {
    return each.kind == FindingKind::dispersion_effect && each.terms[0] == variable.name;
  });
  const auto sd_of = [&](int level) { return to_digits(std::sqrt(errors.squares[level].ms), 2); };
  const Message seen =
      say("Runs with {factor} = {widest} have a standard deviation of about {most}, against {least} with "
          "{narrowest}.",
          variable.name, factor.levels[errors.widest], sd_of(errors.widest), sd_of(errors.narrowest),
          factor.levels[errors.narrowest]);
  Finding& finding = review.findings.emplace_back(Finding{
      .kind = FindingKind::dispersion_effect,
      .level =
          misleads || test->p < (are_sites ? structure_allowance : 0.01) ? FindingLevel::warning : FindingLevel::hint,
      .title = are_sites ? say("The spread depends on {factor}", variable.name) : say("The small groups scatter most"),
      .message =
          sentences({seen, are_sites ? say("One pooled error gives the noisy sites too much weight.")
                                     : say("The pooled error rests mostly on the large, quiet groups, so it makes "
                                           "differences seem surer than they are.")}),
      .p = test->p,
      .terms = {variable.name},
      .stratum = units_stratum,
      .cures = {std::move(cure)}});
  for (int run = 0; run < frame.runs(); ++run) {
    if (factor.runs.of[run] == errors.widest) finding.rows.push_back(frame.rows[run]);
  }
  for (Finding& each : review.findings) {
    const auto is_noisy = [&](int row) { return std::ranges::binary_search(finding.rows, row); };
    if (!is_local_warning(each) || !std::ranges::all_of(each.rows, is_noisy)) continue;
    finding.level = std::exchange(each.level, FindingLevel::hint);
    each.message = sentences({each.message, say("It may be no more than the wider spread of its level.")});
  }
  return true;
}

void offer_times(const Analysis& analysis, const ReviewOptions& options, Review& review) {
  const Frame& frame = analysis.frame();
  const std::optional<Occasions> occasions = likely_occasions(analysis);
  if (!occasions || occasions->times.runs.classes < 3 || occasions->visits.classes < frame.runs()) return;
  const RunStatistics runs = analysis.fit->run_statistics();
  const int df = subjects_df(frame, *occasions);
  const bool has_room = df >= 2 && std::ranges::any_of(runs.residual, [](double residual) { return residual != 0; });
  review.checks.push_back({say("times that are not all alike"), units_stratum,
                           has_room ? CheckObstacle::none : CheckObstacle::too_few_residuals});
  if (!has_room) return;
  const double epsilon = greenhouse_geisser(*occasions, runs.residual);
  const double p = sphericity_p(epsilon, occasions->times.runs.classes, df);
  Cure cure{say("Analyse them as repeated measures"), frame.model};
  cure.model.repeated = occasions->times.name;
  cure.model.covariance.reset();
  if (p >= hint_level || !is_tried(analysis, options, cure)) return;
  const bool changes = std::ranges::any_of(cure.terms, &TermShift::changes);
  review.findings.push_back(
      {.kind = FindingKind::serial_correlation,
       .level = changes || p < structure_allowance ? FindingLevel::warning : FindingLevel::hint,
       .title = say("The times are not all alike"),
       .message = say("This analysis takes a subject's results as equally correlated at every pair of {time}, and they "
                      "are not (ε = {epsilon}). So the P values of the terms with {time} are too small.",
                      occasions->times.name, to_digits(epsilon, 2)),
       .p = p,
       .terms = {TermName(occasions->times.name)},
       .stratum = units_stratum,
       .cures = {std::move(cure)}});
}

void offer_field(const Analysis& analysis, const ReviewOptions& options, Review& review) {
  const Frame& frame = analysis.frame();
  Cure cure{say("Allow for the ground of the field"), frame.model};
  if (frame.runs() >= fewest_plots_in_field) cure.model.spatial = likely_places(analysis);
  if (cure.model.spatial.empty()) return;
  const CheckObstacle obstacle = frame.runs() > most_plots_tried ? CheckObstacle::too_large
                                 : analysis.fit->run_statistics().residual_df < fewest_df_in_field
                                     ? CheckObstacle::too_few_residuals
                                     : CheckObstacle::none;
  review.checks.push_back({say("neighbouring plots that are alike"), units_stratum, obstacle});
  if (obstacle != CheckObstacle::none) return;
  FieldGain found;
  try {
    found = gain_from_field(analysis.of(cure.model, {}), analysis);
  } catch (const Error&) {
    return;
  }
  if (found.p.value_or(1) >= hint_level || found.gain.value_or(0) < 0.01 || !is_tried(analysis, options, cure)) return;
  const Message gain = say(
      "A model of the ground would cut the standard error of a difference in {term} from {before} to {after}, which "
      "is worth {gain} more plots.",
      found.term, to_digits(*found.blocks_sed, 3), to_digits(*found.sed, 3),
      as_percent(std::round(100 * *found.gain) / 100));
  if (Finding* same = finding_of(review, {FindingKind::field_pattern})) {
    same->message = sentences({same->message, gain});
    same->cures.insert(same->cures.begin(), std::move(cure));
    return;
  }
  review.findings.push_back(
      {.kind = FindingKind::field_pattern,
       .level = *found.p < structure_allowance && *found.gain > 0.2 ? FindingLevel::warning : FindingLevel::hint,
       .title = say("Neighbouring plots are alike"),
       .message = sentences({say("The ground is patchy in a way that the blocks do not follow."), gain}),
       .p = found.p,
       .stratum = units_stratum,
       .cures = {std::move(cure)}});
}

}  // namespace

Cure with_own_variances(const Model& model, const TermName& term) {
  Cure cure{say("Give each {term} its own variance", term), model};
  cure.model.variance_by = term;
  return cure;
}

void offer_errors(const Analysis& analysis, const ReviewOptions& options, Review& review) {
  const Frame& frame = analysis.frame();
  if (frame.model.error) return;
  const Finding* other = finding_of(
      review, {FindingKind::transformation, FindingKind::spread_grows_with_level, FindingKind::other_distribution});
  if (!has_structured_errors(frame) && (!other || other->level == FindingLevel::hint)) {
    for (int term = 0; term < frame.terms.size(); ++term) {
      const Variable& variable = frame.variables[frame.terms[term].variables[0]];
      if (frame.terms[term].variables.size() > 1 || variable.numeric || variable.derived ||
          variable.levels() > limits::own_variances.most ||
          (analysis.stratum_of(term) != units_stratum.id() && !is_site(meaning_of(variable.column))))
        continue;
      if (offer_variances(analysis, options, variable, review)) break;
    }
  }
  if (frame.model.repeated.empty() && analysis.fit->has(Feature::strata)) offer_times(analysis, options, review);
  if (frame.model.spatial.empty()) offer_field(analysis, options, review);
}

}  // namespace runsheet
