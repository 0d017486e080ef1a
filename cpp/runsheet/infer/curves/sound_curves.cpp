#include "runsheet/infer/curves/sound_curves.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// A dose is on a curve's slope while more than this share of the change lies on either side of it.
constexpr double least_share_on_slope = 1e-3;
/// Of the logarithm of a position or a slope. Past it, 95% limits are over 400 times apart.
constexpr double most_log_error = 1.5;
constexpr double trend_level = 0.05;

Error no_curve(const std::string& level, const Message& why) {
  return Error(sentences({level.empty() ? say("These data do not fix the curve.")
                                        : say("These data do not fix the curve of {level}.", level),
                          why}));
}

/// Of the differences between means, or only of those on one curve.
double fewest_df(const DoseData& data, bool is_within_curves) {
  double fewest = HUGE_VAL;
  for (int first = 0; first < data.points.size(); ++first) {
    for (int second = 0; second < first; ++second) {
      if (!is_within_curves || data.points.curve[first] == data.points.curve[second])
        fewest = std::min(fewest, data.means->difference(first, second).df.value_or(HUGE_VAL));
    }
  }
  return fewest;
}

/// From Pearson's statistic and its df, unless the model has an error from elsewhere.
std::optional<CurveError> error_from(const DoseData& data, double pearson, int df) {
  const Frame& frame = *data.frame;
  if (data.family && !estimates_dispersion(frame)) return CurveError{1, HUGE_VAL};
  if (frame.model.error) return CurveError{frame.model.error->variance, frame.model.error->df.value_or(HUGE_VAL)};
  df += frame.within.df;
  if (df <= 0) return {};
  return CurveError{std::max(pearson + frame.within.ss, 1e-12 * data.negligible()) / df, 1.0 * df};
}

void require_doses(const DoseData& data, const CurveSet& set) {
  const std::vector<int> bound = points_at_bound(data, set);
  for (const int point : bound) {
    const double start = set.curves[data.points.curve[point]][curve_start];
    if (data.points.y[point] == start) continue;
    throw Error(
        say("The curve is held at {start} for dose 0, but row {row} has another result there. Clear that limit.", start,
            data.frame->rows[point] + 1));
  }
  for (int curve = 0; curve < data.curves(); ++curve) {
    const CurveSlots& slots = set.slots[curve];
    const std::vector<double> doses = data.doses_of(curve);
    const bool is_zero_idle = doses[0] == 0 && slots[curve_start] == held;
    const auto needed = curve_parts - std::ranges::count(slots, held) + is_zero_idle;
    if (std::ssize(doses) >= needed) continue;
    throw no_curve(
        data.levels[curve],
        say("It needs at least {needed} levels of {dose}, and has {count}. Add doses, or give a limit of the "
            "response that you know.",
            needed, data.column, doses.size()));
  }
}

/// What the doses miss of one curve, judged by where the search has ended.
Message missed_by_doses(const DoseData& data, const CurveSet& set, int curve, bool has_converged) {
  const std::vector<double> doses = data.doses_of(curve);
  const auto share = [&](double dose) { return share_at(set.form, set.curves[curve], dose).share; };
  if (!has_converged && doses[0] == 0 && share(doses[1]) > 0.75 * share(doses.back())) {
    return say("Most of the change comes between the doses 0 and {dose}, so its shape is not seen. Add lower doses.",
               doses[1]);
  }
  const bool is_linear = set.form == CurveForm::linear_plateau;
  const bool passes_doses = set.curves[curve][log_position] >= std::log(doses.back()) - 1e-9;
  if (set.slots[curve][curve_end] != held && (is_linear ? passes_doses : share(doses.back()) < 0.5)) {
    return say(
        "The response has not levelled off by the highest dose, {dose}. Add higher doses, give the limit if you know "
        "it, or use a polynomial trend.",
        doses.back());
  }
  if (set.slots[curve][curve_start] != held && is_sigmoid(set.form) && share(doses[0]) > 0.5) {
    return say(
        "The response is already changing at the lowest dose, {dose}. Add lower doses or a control at 0, or give the "
        "limit if you know it.",
        doses[0]);
  }
  const auto is_on_slope = [&](double dose) { return std::abs(share(dose) - 0.5) < 0.5 - least_share_on_slope; };
  if (std::ranges::count_if(doses, is_on_slope) >= (is_sigmoid(set.form) ? 2 : 1)) return {};
  const auto past = std::ranges::find_if(doses, [&](double dose) { return share(dose) >= 1 - least_share_on_slope; });
  const auto before = std::ranges::find_if(doses, [&](double dose) { return share(dose) > least_share_on_slope; });
  return say(
      "Nearly all of the change comes between the doses {low} and {high}, so its shape is not seen. Add doses between "
      "them.",
      before == doses.begin() ? 0 : *(before - 1), past == doses.end() ? doses.back() : *past);
}

void require_trend(const DoseData& data, const SoundCurves& found, int curve) {
  const CurveFit level = fit_with_level(data, found.fit, curve);
  const int df = found.fit.parameters - level.parameters;
  if (df <= 0 || !std::isfinite(level.at.deviance)) return;
  const FTest trend = found.error.test(level.at.deviance - found.fit.at.deviance, df);
  if (trend.p <= trend_level) return;
  throw no_curve(
      data.levels[curve],
      say("It fits no better than a level line ({p}): the response does not clearly rise or fall with {dose}. "
          "Compare the means instead, or add replicates and a wider range of doses.",
          as_p_value(trend.p), data.column));
}

SoundCurves fitted_soundly(const DoseData& data, CurveForm form, const CurveLimits& limits) {
  const CurveSet start = starting_curves(data, form, limits);
  require_doses(data, start);
  SoundCurves found{fit_curves(data, start)};
  const CurveFit& fit = found.fit;
  const auto unsettled = [] {
    return Error(say(
        "The fit of the curve does not converge. Try another curve, or give a limit of the response that you know."));
  };
  if (!std::isfinite(fit.at.deviance)) throw unsettled();
  const int df = data.points.size() - static_cast<int>(points_at_bound(data, start).size()) - fit.parameters;
  const std::optional<CurveError> error =
      data.means ? CurveError{1, fewest_df(data, false)} : error_from(data, sum_of_squares(fit.at.residuals), df);
  if (!error) {
    throw no_curve("",
                   say("It has as many parameters as there are runs, which leaves no error. Add doses or replicates."));
  }
  found.error = *error;
  const Cholesky information = cholesky(gram(fit.at.slopes));
  const bool is_settled = fit.has_converged && information.rank() == fit.parameters;
  for (int curve = 0; curve < data.curves(); ++curve) {
    require_trend(data, found, curve);
    if (const Message why = missed_by_doses(data, fit.set, curve, is_settled); !why.empty())
      throw no_curve(data.levels[curve], why);
  }
  if (!is_settled) throw unsettled();
  found.covariance = information.inverse();
  for (double& cell : found.covariance.cells) cell *= error->dispersion;
  for (int curve = 0; curve < data.curves(); ++curve) {
    for (const int end : {curve_start, curve_end}) {
      const double value = fit.set.curves[curve][end];
      if (!data.family || (value >= 0 && (value <= 1 || !data.is_proportion()))) continue;
      throw no_curve(data.levels[curve], say("It would level off at a value that the response cannot have. Give the "
                                             "limit yourself, or try another curve."));
    }
    for (const int part : {log_position, log_slope}) {
      const int slot = fit.set.slots[curve][part];
      if (slot == held || found.covariance(slot, slot) < most_log_error * most_log_error) continue;
      throw no_curve(data.levels[curve],
                     say("Very different curves fit about as well. Add doses where the response changes and where it "
                         "has levelled off, or give a limit of the response that you know."));
    }
  }
  return found;
}

}  // namespace

FTest CurveError::test(double fall, int fall_df) const {
  const double f = std::max(0.0, fall) / fall_df / dispersion;
  return {f, fall_df, df, f_upper(f, fall_df, df)};
}

SoundCurves sound_curves(const DoseData& data, CurveForm form, const CurveLimits& limits) {
  try {
    return fitted_soundly(data, form, limits);
  } catch (const Error& refusal) {
    if (!data.family || data.is_proportion() || limits.lower || !is_sigmoid(form)) throw;
    // Counts that die away have their lower limit on its bound.
    try {
      SoundCurves found = fitted_soundly(data, form, {0, limits.upper});
      found.notes.push_back(say("The data do not fix a lower limit above 0, so it is taken as 0."));
      return found;
    } catch (const Error&) {
      throw Error(refusal.message());
    }
  }
}

std::optional<FTest> lack_of_curve_fit(const DoseData& data, const SoundCurves& found) {
  const std::optional<CellsFit> cells = fit_cells(data);
  if (!cells) return {};
  const std::vector<int> idle = points_at_bound(data, found.fit.set);
  const int df = cells->rank - (idle.empty() ? 0 : among_runs(data.points.cells, idle).classes) - found.fit.parameters;
  const int pure_df = data.points.size() - cells->bound_points - (cells->rank - cells->bound_cells);
  const std::optional<CurveError> pure =
      data.means ? CurveError{1, fewest_df(data, true)} : error_from(data, cells->pearson, pure_df);
  if (df <= 0 || !pure || pure->dispersion <= 1e-6 * data.negligible()) return {};
  return pure->test(found.fit.at.deviance - cells->deviance, df);
}

}  // namespace runsheet
