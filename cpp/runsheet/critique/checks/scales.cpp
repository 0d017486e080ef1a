#include "runsheet/critique/checks/scales.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/likelihood.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Over a narrower ratio of largest to smallest, every usual power is within 5% of its range of a straight line.
constexpr double least_scale_ratio = 1.2;
constexpr double unfit = std::numeric_limits<double>::infinity();

/// A replacement that no scale could take gives way to the value as given.
Variate as_measured(const Subject& subject) {
  Variate values;
  for (int run = 0; run < subject.count(); ++run) {
    const double value = subject.measured(subject.y[run]);
    values.push_back(value > 0 ? value : subject.measured(subject.given[run]));
  }
  return values;
}

CheckObstacle scale_obstacle(const Subject& subject, const Variate& values) {
  const auto [low, high] = std::ranges::minmax(values);
  if (subject.left.df() < 3) return CheckObstacle::too_few_residuals;
  if (subject.frame().model.error) return CheckObstacle::outside_error;
  if (!(low >= 0)) return CheckObstacle::negative_values;
  return high < least_scale_ratio * low ? CheckObstacle::narrow_range : CheckObstacle::none;
}

/// 1 for counts with zeros, and half of the least positive value for other data with zeros.
double shift_for_zeros(const Variate& values) {
  if (std::ranges::min(values) > 0) return 0;
  if (std::ranges::all_of(values, [](double value) { return std::abs(value - std::round(value)) < 1e-9; })) return 1;
  double least = unfit;
  for (const double value : values) least = value > 0 ? std::min(least, value) : least;
  return *parse_number(number_text(least / 2));
}

/// The most familiar first.
std::vector<Scale> usual_scales(const std::string& response, const Variate& values) {
  using enum ScaleKind;
  const double shift = shift_for_zeros(values);
  std::vector<Scale> scales{{}, {log, shift}, {square_root, shift}, {reciprocal, shift}};
  const std::string name = lower_case(response);
  // Not prose: words by which a heading is recognised.
  const bool says_percent = std::ranges::any_of(std::vector<std::string>{"%", "percent", "per cent", "pct"},
                                                [&](const auto& word) { return name.find(word) != name.npos; });

  const double high = std::ranges::max(values);
  if (high <= 1 || (says_percent && high <= 100)) {
    for (const ScaleKind kind : {logit, arcsine}) scales.push_back({.kind = kind, .whole = high <= 1 ? 1.0 : 100.0});
  }
  scales.push_back({power, shift, -0.5});
  scales.push_back({power, shift, 2});
  return scales;
}

/// The values on a scale, over the geometric mean of its slope; empty where that does not exist. `omitted` is a run
/// that takes no part.
Variate normalised(const Scale& scale, const Variate& values, int omitted = -1) {
  // Many runs share few values, as they are recorded in steps, so the latest are remembered.
  struct Known {
    double value = NAN;
    double scaled = 0;
    double log_slope = 0;
  };
  std::vector<Known> latest(std::bit_ceil(std::min<std::size_t>(values.size(), 8192)));
  Variate scaled(values.size());
  double sum = 0;
  for (int run = 0; run < values.size(); ++run) {
    const double value = values[run];
    Known& known = latest[(std::bit_cast<std::uint64_t>(value) * 0x9e3779b97f4a7c15 >> 40) & (latest.size() - 1)];
    if (known.value != value) known = {value, to_scale(scale, value), log_slope(scale, value)};
    scaled[run] = known.scaled;
    sum += run == omitted ? 0 : known.log_slope;
  }
  const double slope = std::exp(sum / (static_cast<double>(values.size()) - (omitted >= 0)));
  for (const double first = scaled[0]; double& value : scaled) value = (value - first) / slope;
  // Their squares must neither overflow nor all vanish, as they do when a shift swamps the values.
  const bool exists = std::isfinite(sum) && std::ranges::all_of(scaled, [](double z) { return std::abs(z) < 1e140; }) &&
                      std::ranges::any_of(scaled, [](double z) { return std::abs(z) > 1e-140; });
  return exists ? scaled : Variate{};
}

double scaled_ss(const Residuals& fit, const Scale& scale, const Variate& values, int omitted = -1) {
  const Variate scaled = normalised(scale, values, omitted);
  return scaled.empty() ? unfit : sum_of_squares(fit.of(scaled));
}

double acceptable_ratio(int df) { return 1 + f_critical(0.05, 1, df) / df; }

double least_scaled_ss(const Residuals& fit, const std::vector<Scale>& scales, const Variate& values) {
  double least = unfit;
  for (const Scale& scale : scales) least = std::min(least, scaled_ss(fit, scale, values));
  return least;
}

/// The main effects alone, where on some scale they do as well as the working equation does on the present one.
const Residuals& scale_basis(const Subject& subject, const std::vector<Scale>& scales, const Variate& values) {
  if (!subject.of_main_effects || subject.of_main_effects->df() < 3) return subject.left;
  const double now = scaled_ss(subject.left, subject.frame().model.scale, values) / subject.left.df();
  const double simple = least_scaled_ss(*subject.of_main_effects, scales, values) / subject.of_main_effects->df();
  return simple <= now ? *subject.of_main_effects : subject.left;
}

Evidence power_profile(const Residuals& fit, const Variate& values) {
  Evidence profile{EvidenceShape::profile, say("Box-Cox profile"), say("Power (1 as measured, 0 logs)"),
                   say("log10 of the scaled residual SS")};
  const double shift = shift_for_zeros(values);
  double least = unfit;
  for (int tenths = -20; tenths <= 20; ++tenths) {
    const double ss = scaled_ss(fit, {ScaleKind::power, shift, tenths / 10.0}, values);
    if (!(ss > 0 && ss < unfit)) continue;
    profile.points.push_back({tenths / 10.0, std::log10(ss)});
    least = std::min(least, ss);
  }
  if (least < unfit) profile.limit = std::log10(least * acceptable_ratio(fit.df()));
  return profile;
}

double scale_p(double now, double then, int df) {
  return then < now && now < unfit ? f_upper((now - then) / (then / (df - 1)), 1, df - 1) : 1;
}

/// Empty when the formula has no interactions.
std::string main_effects_in(const std::string& treatments) {
  const Formula formula = parse_formula(treatments);
  std::vector<std::string> mains;
  for (const std::vector<int>& term : formula.terms) {
    if (term.size() == 1) mains.push_back(term_formula(formula, term));
  }
  return mains.size() < formula.terms.size() ? sum_of(mains) : "";
}

/// The fit with each two-factor interaction that it lacks and has room for, by name.
std::vector<std::pair<TermName, Residuals>> with_each_interaction(const Subject& subject, const Residuals& fit) {
  std::vector<std::pair<TermName, Residuals>> fits;
  const auto count = static_cast<int>(subject.classifiers.size());
  for (const Classifier& a : subject.classifiers) {
    for (const Classifier& b : subject.classifiers) {
      if (a.is_block() || b.variable <= a.variable) continue;
      const Partition cells = cross(a.units, b.units);
      if (!is_affordable(subject, count * count / 2 * cells.classes)) continue;
      Residuals wider = fit;
      wider.absorb(indicators_of(cells));
      if (wider.df() > 0 && wider.df() < fit.df()) fits.emplace_back(a.name * b.name, std::move(wider));
    }
  }
  return fits;
}

Message scale_label(const Scale& scale, const std::string& response) {
  if (scale.kind == ScaleKind::identity) return say("Go back to the scale as measured");
  return scale == Scale{ScaleKind::log} ? say("Take logs") : say("Analyse {scale}", scale_name(scale, response));
}

Message simpler_label(const Scale& scale, const std::string& response) {
  if (scale.kind == ScaleKind::identity) return say("Go back to the scale as measured and drop the interactions");
  return scale == Scale{ScaleKind::log} ? say("Take logs and drop the interactions")
                                        : say("Analyse {scale} and drop the interactions", scale_name(scale, response));
}

}  // namespace

std::optional<Subject> on_scale(const Subject& subject, const Model& model) {
  const Variate values = as_measured(subject);
  const auto is_placed = [&](double value) { return std::isfinite(to_scale(model.scale, value)); };
  const Frame& frame = subject.frame();
  if (!std::ranges::all_of(frame.y, [&](double y) { return is_placed(subject.measured(y)); })) return {};
  const auto fit = std::make_shared<const Strata>(make_frame(*subject.table, model));
  Variate given;
  Variate replaced;
  for (int run = 0; run < subject.count(); ++run) {
    given.push_back(to_scale(model.scale, subject.measured(subject.given[run])) - fit->frame().origin);
    replaced.push_back(to_scale(model.scale, values[run]) - fit->frame().origin);
  }
  Subject rescaled = refitted(subject, fit, given, replaced);
  rescaled.charge += std::log(usual_scales(model.response, values).size() - 1);
  return rescaled;
}

Verdict check_scale(Subject& subject) {
  if (!subject.is_lowest()) return no_meaning();
  const Variate values = as_measured(subject);
  if (const CheckObstacle obstacle = scale_obstacle(subject, values); obstacle != CheckObstacle::none)
    return hindered(obstacle);
  Model model = subject.frame().model;
  const std::vector<Scale> scales = usual_scales(model.response, values);
  const Residuals& basis = scale_basis(subject, scales, values);
  const double now = scaled_ss(basis, model.scale, values);
  const double least = least_scaled_ss(basis, scales, values);
  if (subject.left.ss() <= subject.least_variance() || scale_p(now, least, basis.df()) >= subject.level) return {};

  // One wild value also asks for another scale, so the case must stand without the largest residual.
  const int wildest = basis.largest();
  const Residuals rest = basis.without(wildest);
  for (const Scale& scale : scales) {
    const double then = scaled_ss(basis, scale, values);
    if (!(then <= least * acceptable_ratio(basis.df()))) continue;
    const double p = scale_p(now, then, basis.df());
    const double p_rest =
        scale_p(scaled_ss(rest, model.scale, values, wildest), scaled_ss(rest, scale, values, wildest), rest.df());
    if (std::max(p, p_rest) >= subject.level || scale == subject.frame().model.scale) continue;
    const bool simplifies = &basis != &subject.left;
    const std::string name = scale_name(scale, model.response);
    const Message saving = rough_percent(1 - then / now);
    model.scale = scale;
    std::optional<Subject> rescaled = on_scale(subject, model);
    if (!rescaled) continue;
    Finding finding{
        .kind = FindingKind::transformation,
        .level = FindingLevel::warning,
        .title = scale.kind == ScaleKind::log ? say("Logs fit better") : say("Another scale fits better"),
        .message = simplifies
                       ? say("The main effects alone leave {share} less unexplained in {scale} than in {present}, when "
                             "the two are put on an equal footing. Interactions on the present scale may be due only "
                             "to the scale.",
                             saving, name, response_name(subject))
                       : say("The model leaves {share} less unexplained in {scale} than in {present}, when the two are "
                             "put on an equal footing. Patterns in the residuals may be due only to the scale.",
                             saving, name, response_name(subject)),
        .p = std::max(p, p_rest),
        .evidence = power_profile(basis, values),
        .cures = {{scale_label(scale, model.response), model}}};
    if (const std::string mains = main_effects_in(model.treatments); simplifies && !mains.empty()) {
      Cure simpler{simpler_label(scale, model.response), model};
      simpler.model.treatments = mains;
      finding.cures.insert(finding.cures.begin(), simpler);
    }
    subject = std::move(*rescaled);

    return {.findings = {finding}, .cause = say("a change of scale to {scale}", name)};
  }
  return {};
}

ScaleComparison compare_scales(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  const Subject subject = subject_of(analysis, {});
  const Variate values = as_measured(subject);
  ScaleComparison result{.obstacle = scale_obstacle(subject, values)};
  if (result.obstacle != CheckObstacle::none) return result;
  const bool is_simple = subject.of_main_effects && subject.of_main_effects->df() >= 3;
  const Residuals& basis = is_simple ? *subject.of_main_effects : subject.left;
  result.basis = is_simple           ? ScaleBasis::main_effects
                 : subject.is_pruned ? ScaleBasis::larger_terms
                                     : ScaleBasis::model;
  result.shift = shift_for_zeros(values);

  std::vector<Scale> scales = usual_scales(frame.model.response, values);
  const double low = std::ranges::min(values);
  if (low > 0) scales.push_back({ScaleKind::log, -*parse_number(number_text(low / 2, 1))});
  if (!has(scales, frame.model.scale)) scales.push_back(frame.model.scale);
  const double least = least_scaled_ss(basis, scales, values);
  const auto wider_fits = with_each_interaction(subject, basis);
  for (const Scale& scale : scales) {
    Variate scaled = normalised(scale, values);
    if (scaled.empty()) continue;
    const double ss = sum_of_squares(basis.of(scaled));
    sweep_out(whole(frame.runs()), frame.weights, scaled);
    const double total = weighted_squares(scaled, frame.weights);
    ScaleTried& tried =
        result.ladder.emplace_back(ScaleTried{scale, scale_name(scale, frame.model.response), ss, 1 - ss / total,
                                              ss <= least * acceptable_ratio(basis.df())});
    double least_square = unfit;
    for (const auto& [name, wider] : wider_fits) {
      const double left = sum_of_squares(wider.of(scaled));
      if (left / wider.df() >= least_square) continue;
      least_square = left / wider.df();
      tried.added = name;
      tried.r_squared_added = 1 - left / total;
    }
  }

  result.profile = power_profile(basis, values);
  if (result.profile.points.empty()) return {.obstacle = CheckObstacle::exact_fit};
  const auto height = [&](int hundredths) {
    return std::log10(scaled_ss(basis, {ScaleKind::power, result.shift, hundredths / 100.0}, values));
  };
  int best = static_cast<int>(std::lround(100 * std::ranges::min(result.profile.points, {}, &EvidencePoint::y).x));
  for (const int step : {-1, 1}) {
    while (std::abs(best + step) <= 200 && height(best + step) < height(best)) best += step;
  }
  result.best_power = best / 100.0;
  const double limit = height(best) + std::log10(acceptable_ratio(basis.df()));
  result.profile.limit = limit;
  const auto crossing = [&](int outside) -> std::optional<double> {
    if (height(outside) <= limit) return {};
    int inside = best;
    while (std::abs(outside - inside) > 1) {
      const int middle = std::midpoint(inside, outside);
      (height(middle) <= limit ? inside : outside) = middle;
    }
    return inside / 100.0;
  };
  result.lower = crossing(-200);
  result.upper = crossing(200);
  return result;
}

}  // namespace runsheet
