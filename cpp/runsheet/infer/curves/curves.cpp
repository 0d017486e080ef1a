#include "runsheet/infer/curves/curves.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/infer/curves/sound_curves.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int drawn_doses = 80;

using OfCurves = std::function<double(const std::vector<Curve>&)>;
using OfCurve = std::function<double(const Curve&)>;

/// Gives any function of the curves its standard error and limits.
struct CurveJudge {
  const DoseData& data;
  const SoundCurves& found;
  double confidence;

  const CurveSet& set() const { return found.fit.set; }
  bool rises(int curve) const { return set().curves[curve][curve_end] > set().curves[curve][curve_start]; }
  Link response_link() const {
    return !data.family ? Link::identity : data.is_proportion() ? data.family->link() : Link::log;
  }

  /// By central differences, over a small part of each parameter's own standard error.
  Matrix gradient(const OfCurves& function) const {
    Matrix slopes(found.fit.parameters, 1);
    for (int slot = 0; slot < found.fit.parameters - data.adjustments.columns; ++slot) {
      double step = 1e-4 * std::sqrt(found.covariance(slot, slot));
      std::array moved{set().curves, set().curves};
      for (int curve = 0; curve < data.curves(); ++curve) {
        for (int part = 0; part < curve_parts; ++part) {
          if (set().slots[curve][part] != slot) continue;
          step = std::max(step, 1e-9 * std::abs(set().curves[curve][part]));
          moved[0][curve][part] -= step;
          moved[1][curve][part] += step;
        }
      }
      slopes(slot, 0) = (function(moved[1]) - function(moved[0])) / (2 * step);
    }
    return slopes;
  }

  /// To first order, an estimate with this gradient is a combination of the means, whose df the fit knows.
  Contrast in_means(const Matrix& slopes) const {
    const Matrix weights = data.whitening.backward(product(found.fit.at.slopes, product(found.covariance, slopes)));
    Contrast contrast;
    for (int mean = 0; mean < weights.rows; ++mean) contrast.push_back({mean, weights(mean, 0)});
    return contrast;
  }

  double df_of(const Matrix& slopes) const {
    return data.means ? data.means->combine(in_means(slopes)).df.value_or(found.error.df) : found.error.df;
  }

  /// For the test that all the curves have these parts in common.
  CurveError error_between(const std::vector<int>& parts) const {
    if (!data.means) return found.error;
    std::vector<Contrast> contrasts;
    for (int curve = 1; curve < data.curves(); ++curve) {
      for (const int part : parts) {
        if (set().slots[curve][part] == set().slots[0][part]) continue;
        contrasts.push_back(
            in_means(gradient([&](const std::vector<Curve>& all) { return all[curve][part] - all[0][part]; })));
      }
    }
    const std::optional<FTest> joint = data.means->test_jointly(contrasts);
    return {found.error.dispersion, joint ? joint->error_df : found.error.df};
  }

  /// With limits that are symmetric on the scale of the link.
  CurveFigure figure(CurveQuantity name, int curve, Link link, const OfCurves& function) const {
    CurveFigure made{.parameter = name, .level = data.levels[curve], .estimate = function(set().curves)};
    const Matrix slopes = gradient(function);
    const double variance = quadratic_form(found.covariance, slopes)(0, 0);
    const bool is_bounded = link != Link::identity && link != Link::log;
    if (!(variance > 0) || (link != Link::identity && made.estimate <= 0) || (is_bounded && made.estimate >= 1))
      return made;
    made.se = std::sqrt(variance);
    const double centre = to_link(link, made.estimate);
    const double reach = t_critical((1 - confidence) / 2, df_of(slopes)) * *made.se / from_link(link, centre).slope;
    made.lower = from_link(link, centre - reach).mean;
    if (const double upper = from_link(link, centre + reach).mean; std::isfinite(upper)) made.upper = upper;
    return made;
  }

  CurveFigure of_one(CurveQuantity name, int curve, Link link, const OfCurve& function) const {
    return figure(name, curve, link, [&](const std::vector<Curve>& curves) { return function(curves[curve]); });
  }

  CurveFigure dose(CurveQuantity name, int curve, Link link, const OfCurve& function) const {
    CurveFigure made = of_one(name, curve, link, function);
    const std::vector<double> doses = data.doses_of(curve);
    // A sigmoid is drawn on the logarithm of the dose, where 0 is no neighbour of the others.
    const double lowest = doses[is_sigmoid(set().form) && doses[0] == 0 ? 1 : 0];
    made.is_outside = made.estimate > 0 && (made.estimate < lowest || made.estimate > doses.back());
    return made;
  }
};

CurveQuantity name_of_part(CurveForm form, int part, bool rises) {
  using enum CurveQuantity;
  if (is_sigmoid(form)) return std::array{rises ? lower : upper, rises ? upper : lower, ed50, slope}[part];
  return std::array{intercept, plateau, form == CurveForm::mitscherlich ? rate : join, slope}[part];
}

void add_parameters(const CurveJudge& judge, int curve, std::vector<CurveFigure>& figures) {
  const CurveForm form = judge.set().form;
  const bool rises = judge.rises(curve);
  const auto name = [&](int part) { return name_of_part(form, part, rises); };
  const bool is_end_first = is_sigmoid(form) && !rises;
  for (const int end : {is_end_first ? curve_end : curve_start, is_end_first ? curve_start : curve_end})
    figures.push_back(
        judge.of_one(name(end), curve, judge.response_link(), [&](const Curve& own) { return own[end]; }));
  if (form == CurveForm::mitscherlich) {
    figures.push_back(judge.of_one(name(log_position), curve, Link::log,
                                   [](const Curve& own) { return std::exp(-own[log_position]); }));
    return;
  }
  figures.push_back(
      judge.dose(name(log_position), curve, Link::log, [](const Curve& own) { return std::exp(own[log_position]); }));
  figures.push_back(judge.of_one(CurveQuantity::slope, curve, Link::identity, [&](const Curve& own) {
    if (is_sigmoid(form)) return (rises ? 1 : -1) * std::exp(own[log_slope]);
    return (form == CurveForm::linear_plateau ? 1 : 2) * (own[curve_end] - own[curve_start]) /
           std::exp(own[log_position]);
  }));
}

void add_optimum(const CurveJudge& judge, int curve, double price_ratio, std::vector<CurveFigure>& figures) {
  const CurveForm form = judge.set().form;
  const auto best = [&](const Curve& own) { return best_paying_dose(form, own, price_ratio); };
  // A linear plateau's optimum is its join, and so has the same limits.
  const Link link = form == CurveForm::linear_plateau ? Link::log : Link::identity;
  CurveFigure& dose = figures.emplace_back(judge.dose(CurveQuantity::optimum, curve, link, best));
  if (dose.lower) dose.lower = std::max(0.0, *dose.lower);
  figures.push_back(judge.of_one(CurveQuantity::response, curve, judge.response_link(),
                                 [&](const Curve& own) { return curve_at(form, own, best(own)); }));
}

DrawnCurve drawn(const CurveJudge& judge, int curve) {
  const CurveForm form = judge.set().form;
  const std::vector<double> tried = judge.data.doses_of(curve);
  const double low = tried[0] > 0 ? tried[0] : is_sigmoid(form) ? tried[1] / 1.5 : 0;
  std::set<double> doses{0};
  for (int step = 0; step <= drawn_doses; ++step) {
    const double along = 1.0 * step / drawn_doses;
    doses.insert(is_sigmoid(form) ? low * std::pow(tried.back() / low, along) : low + (tried.back() - low) * along);
  }
  DrawnCurve made{judge.data.levels[curve], judge.rises(curve), {doses.begin(), doses.end()}};
  for (const double dose : doses) {
    const CurveFigure at = judge.of_one(CurveQuantity::response, curve, judge.response_link(),
                                        [&](const Curve& own) { return curve_at(form, own, dose); });
    made.fitted.push_back(at.estimate);
    made.lower.push_back(at.lower.value_or(at.estimate));
    made.upper.push_back(at.upper.value_or(at.estimate));
  }
  return made;
}

std::vector<CurveTest> differences_between(const CurveJudge& judge) {
  const CurveFit& separate = judge.found.fit;
  const auto test = [&](const std::vector<int>& parts) -> std::optional<FTest> {
    const std::optional<CurveFit> common = fit_with_common(judge.data, separate, parts);
    if (!common || common->parameters >= separate.parameters) return {};
    return judge.error_between(parts).test(common->at.deviance - separate.at.deviance,
                                           separate.parameters - common->parameters);
  };
  std::vector<CurveTest> tests{{{}, test(indices(0, curve_parts))}};
  const std::vector<int> curves = indices(0, judge.data.curves());
  if (std::ranges::any_of(curves, [&](int curve) { return judge.rises(curve) != judge.rises(0); })) return tests;
  for (int part = 0; part < curve_parts; ++part) {
    std::set<int> slots;
    for (const CurveSlots& own : separate.set.slots) slots.insert(own[part]);
    if (slots.size() > 1 && !slots.contains(held))
      tests.push_back({name_of_part(separate.set.form, part, judge.rises(0)), test({part})});
  }
  return tests;
}

void check_curve_options(const CurveOptions& options, const DoseData& data) {
  check_confidence(options.confidence);
  limits::require(limits::effective_doses, static_cast<double>(options.percents.size()), say("Ask for fewer."));
  for (const double percent : options.percents) {
    if (!(percent > 0 && percent < 100))
      throw Error(say("An effective dose makes a part of the change. Give percentages above 0 and below 100."));
  }
  if (options.lower && options.upper && *options.lower >= *options.upper)
    throw Error(say("The lower limit of the curve is not below its upper limit. Change one of them."));
  for (const std::optional<double>& limit : {options.lower, options.upper}) {
    if (limit && data.family && (*limit < 0 || (*limit > 1 && data.is_proportion()))) {
      throw Error(say("The response cannot be {limit}. Give a limit of at least 0, and for a proportion of at most 1.",
                      *limit));
    }
  }
  if (options.price_ratio && !(*options.price_ratio > 0))
    throw Error(
        say("The price ratio must be above 0. Divide the cost of a unit of dose by the price of a unit of response."));
  if (options.price_ratio && data.frame->model.scale.kind != ScaleKind::identity)
    throw Error(
        say("A price is for the response as it was measured. Analyse it on that scale, or clear the price ratio."));
}

Messages notes_on(const DoseData& data, const CurveSet& set) {
  Messages notes;
  if (!data.control.empty()) notes.push_back(say("Every curve starts from the control, {level}.", data.control));
  const auto has_free_start = [](const CurveSlots& slots) { return slots[curve_start] != held; };
  if (data.is_proportion() && is_sigmoid(set.form) && std::ranges::any_of(set.slots, has_free_start)) {
    notes.push_back(
        say("The natural response at dose 0 is estimated, and effective doses are counted from it, as by Abbott's "
            "formula."));
  }
  if (data.frame->model.scale.kind != ScaleKind::identity)
    notes.push_back(say("The curve, and the shares of its change, are on the scale of the analysis."));
  return notes;
}

}  // namespace

CurveStudy study_curves(const Analysis& analysis, const CurveOptions& options) {
  const DoseData data = dose_data(*analysis.table, *analysis.fit, options.dose, options.form);
  check_curve_options(options, data);
  const SoundCurves found = sound_curves(data, options.form, {options.lower, options.upper});
  const CurveJudge judge{data, found, options.confidence};
  CurveStudy study{.dose = data.column,
                   .factors = data.curves() > 1 || !data.control.empty() ? data.factors : std::vector<std::string>{},
                   .control = data.control,
                   .is_of_means = data.means.has_value(),
                   .lack_of_fit = lack_of_curve_fit(data, found),
                   .dispersion = found.error.dispersion,
                   .df = found.error.df,
                   .notes = notes_on(data, judge.set())};
  study.notes.insert(study.notes.end(), found.notes.begin(), found.notes.end());
  std::set<double> percents{10, 50, 90};
  percents.insert(options.percents.begin(), options.percents.end());
  for (int curve = 0; curve < data.curves(); ++curve) {
    add_parameters(judge, curve, study.parameters);
    for (const double percent : percents) {
      const auto dose = [&](const Curve& own) { return dose_at_share(options.form, own, percent / 100); };
      study.effective_doses.push_back(judge.dose(CurveQuantity::effective_dose, curve, Link::log, dose));
      study.effective_doses.back().percent = percent;
    }
    if (curve > 0 && judge.rises(curve) == judge.rises(0)) {
      study.potencies.push_back(judge.figure(
          CurveQuantity::potency, curve, Link::log,
          [&](const std::vector<Curve>& all) { return std::exp(all[0][log_position] - all[curve][log_position]); }));
    }
    if (options.price_ratio && judge.rises(curve)) add_optimum(judge, curve, *options.price_ratio, study.optima);
    study.curves.push_back(drawn(judge, curve));
    const Curve& values = judge.set().curves[curve];
    const CurveSlots& slots = judge.set().slots[curve];
    study.values.push_back({{values.begin(), values.end()}, {slots.begin(), slots.end()}});
  }
  if (options.price_ratio && std::ssize(study.optima) < 2 * data.curves())
    study.notes.push_back(
        say("A curve that falls has no economic optimum: the price is for a response that is gained."));
  if (data.curves() > 1) study.differences = differences_between(judge);
  for (int run = 0; run < data.runs.size(); ++run)
    study.runs.push_back({data.frame->rows[run], data.runs.curve[run], data.runs.dose[run], data.runs.y[run]});
  return study;
}

}  // namespace runsheet
