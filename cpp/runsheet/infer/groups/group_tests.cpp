#include "runsheet/infer/groups/group_tests.hpp"

#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/variance/variance_components.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/ranks.hpp"
#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

constexpr int most_units_needed = 10'000'000;

double conversion_for(const Frame& frame, const GroupTestOptions& options) {
  check_confidence(options.confidence);
  check_unit_factor(options.unit_factor);
  if (!(std::abs(options.hypothesis.value) < 1e100))
    throw Error(say("The value to test against is too large. Give it in the response's units."));
  return frame.model.scale.kind == ScaleKind::identity ? options.unit_factor : 1;
}

GroupTest student_test(GroupTestKind kind, double estimate, double se, double df, const GroupTestOptions& options) {
  const auto [alternative, value] = options.hypothesis;
  const double t = (estimate - value) / se;
  GroupTest test{kind, estimate, se, t, df, {}, p_toward(alternative, t_upper(t, df), t_upper(-t, df))};
  const double margin = se * t_critical(tail_beyond(alternative, options.confidence), df);
  if (alternative != Alternative::less) test.lower = estimate - margin;
  if (alternative != Alternative::greater) test.upper = estimate + margin;
  return test;
}

std::optional<GroupTest> own_t_test(const Fit& fit, const TwoGroups& groups, const GroupTestOptions& options) {
  const double factor = conversion_for(fit.frame(), options);
  const bool is_alone = groups.layout == GroupLayout::one_sample;
  // The mean of a population varies with the units that were drawn, so they are random.
  const std::shared_ptr<const Fit> used =
      is_alone && !groups.unit.empty() ? fit.by(Method::mixed) : fit.shared_from_this();
  const LinearFunction function = is_alone ? LinearFunction{} : LinearFunction{{groups.variable, {{0, -1}, {1, 1}}}};
  const Estimate found = used->estimate(std::span(&function, 1)).at(0);
  if (!found.se) return {};
  const GroupTestKind kind = is_alone                               ? GroupTestKind::one_sample_t
                             : groups.layout == GroupLayout::paired ? GroupTestKind::paired_t
                                                                    : GroupTestKind::t;
  return student_test(kind, factor * *found.value, factor * *found.se, *found.df, options);
}

Sample converted(Sample sample, double factor) {
  for (double& value : sample.values) value *= factor;
  sample.mean *= factor;
  if (sample.variance) *sample.variance *= factor * factor;
  return sample;
}

class GroupTester {
 public:
  GroupTester(const GroupTestOptions& options, GroupTests& result) : options_(options), result_(result) {}

  /// `origin` is what the values lack.
  void test_one(const Sample& sample, SpreadSource source, double origin) {
    const auto [alternative, value] = options_.hypothesis;
    if (!sample.values.empty())
      add(GroupTestKind::wilcoxon, signed_rank_test(sample.values, value - origin, alternative, options_.confidence),
          origin);
    if (sample.variance.value_or(0) == 0) return;
    add_sigma(source, "", *sample.variance, sample.count - 1);
    add_sizes(std::sqrt(*sample.variance), sample.count - 1, 1);
  }

  void test_two(const Sample& earlier, const Sample& later) {
    const auto [alternative, value] = options_.hypothesis;
    if (earlier.variance && later.variance) test_spreads(earlier, later);
    if (!earlier.values.empty())
      add(GroupTestKind::mann_whitney,
          rank_sum_test(earlier.values, later.values, value, alternative, options_.confidence), 0);
    double squares = 0;
    for (int level = 0; const Sample* sample : {&earlier, &later}) {
      if (!sample->variance && sample->count > 1) return;
      squares += (sample->count - 1) * sample->variance.value_or(0);
      add_sigma(SpreadSource::group, result_.levels[level++], sample->variance.value_or(0), sample->count - 1);
    }
    const double df = earlier.count + later.count - 2;
    if (squares == 0) return;
    add_sigma(SpreadSource::pooled, "", squares / df, df);
    add_sizes(std::sqrt(squares / df), df, 2);
  }

 private:
  double tail() const { return (1 - options_.confidence) / 2; }

  void test_spreads(const Sample& earlier, const Sample& later) {
    const double first = *earlier.variance / earlier.count;
    const double second = *later.variance / later.count;
    if (first + second == 0) return;
    const double share = first / (first + second);
    const double df = 1 / (share * share / (earlier.count - 1) + (1 - share) * (1 - share) / (later.count - 1));
    result_.tests.push_back(
        student_test(GroupTestKind::welch, later.mean - earlier.mean, std::sqrt(first + second), df, options_));
    if (first == 0 || second == 0) return;
    const double f = *later.variance / *earlier.variance;
    const double top = later.count - 1;
    const double bottom = earlier.count - 1;
    result_.tests.push_back({GroupTestKind::variance_ratio,
                             f,
                             {},
                             f,
                             top,
                             bottom,
                             p_toward(Alternative::two_sided, f_upper(f, top, bottom), f_lower(f, top, bottom)),
                             f / f_critical(tail(), top, bottom),
                             f * f_critical(tail(), bottom, top)});
  }

  void add(GroupTestKind kind, const std::optional<RankTest>& found, double origin) {
    if (!found) return;
    GroupTest test{.test = kind,
                   .estimate = origin + found->shift,
                   .statistic = found->statistic,
                   .p = found->p,
                   .is_exact = found->is_exact};
    if (found->lower) test.lower = origin + *found->lower;
    if (found->upper) test.upper = origin + *found->upper;
    result_.tests.push_back(test);
    result_.sizes.push_back({EffectSizeKind::rank_biserial, found->correlation});
  }

  void add_sigma(SpreadSource source, const std::string& level, double variance, double df) {
    if (variance == 0) return;
    SigmaInterval& made = result_.sigmas.emplace_back(SigmaInterval{source, level, std::sqrt(variance), df});
    if (const std::optional<double> limit = variance_limit(variance, df, tail())) made.lower = std::sqrt(*limit);
    if (const std::optional<double> limit = variance_limit(variance, df, 1 - tail())) made.upper = std::sqrt(*limit);
  }

  void add_sizes(double sd, double df, int groups) {
    const GroupTest& own = result_.tests[0];
    const auto upper_area = [&](double shift) { return noncentral_t_upper(own.statistic, *own.df, shift); };
    const auto limit = [&](double area) { return solve_rising(upper_area, area, own.statistic, 4) * *own.se / sd; };
    const EffectSize d{EffectSizeKind::cohen_d, own.statistic * *own.se / sd, limit(tail()), limit(1 - tail())};
    std::vector sizes{d};
    if (df > 1) {
      const double unbiased = std::exp(std::lgamma(df / 2) - std::lgamma((df - 1) / 2)) / std::sqrt(df / 2);
      sizes.push_back({EffectSizeKind::hedges_g, unbiased * d.value, unbiased * *d.lower, unbiased * *d.upper});
    }
    result_.sizes.insert(result_.sizes.begin(), sizes.begin(), sizes.end());
    add_powers(sd, groups);
  }

  double power_at(double shift, double df) const {
    const double alpha = 1 - options_.confidence;
    return options_.hypothesis.alternative == Alternative::two_sided ? f_power(shift * shift, 1, df, alpha)
                                                                     : one_sided_power(shift * shift, df, alpha);
  }

  std::optional<int> units_for(double power, double size, int groups) const {
    const auto suffices = [&](int count) {
      return power_at(size * std::sqrt(1.0 * count / groups), groups * (count - 1.0)) >= power;
    };
    return fewest_that(suffices, 2, most_units_needed);
  }

  void add_powers(double sd, int groups) {
    const GroupTest& own = result_.tests[0];
    const std::optional<double> difference = options_.difference;
    if (difference && !(*difference > 0 && *difference < 1e100))
      throw Error(say("The difference worth finding must be above 0. Give its size, in the response's units."));
    if (difference) result_.power = power_at(*difference / *own.se, *own.df);
    const auto power_of = [&](double shift) { return shift > 0 ? power_at(shift, *own.df) : 0; };
    for (const double power : {0.8, 0.9, 0.95}) {
      result_.powers.push_back({power, *own.se * solve_rising(power_of, power, 3, 3),
                                difference ? units_for(power, *difference / sd, groups) : std::nullopt});
    }
  }

  const GroupTestOptions& options_;
  GroupTests& result_;
};

}  // namespace

std::optional<GroupTest> model_t_test(const Fit& fit, const GroupTestOptions& options) {
  const std::optional<TwoGroups> groups = as_two_groups(fit);
  return groups ? own_t_test(fit, *groups, options) : std::nullopt;
}

std::optional<GroupTests> test_groups(const Fit& fit, const GroupTestOptions& options) {
  const std::optional<TwoGroups> groups = as_two_groups(fit);
  if (!groups) return {};
  const Frame& frame = fit.frame();
  GroupTests result{
      .layout = groups->layout, .unit = groups->unit, .pairs = static_cast<int>(groups->differences.count)};
  if (groups->variable >= 0) {
    result.factor = frame.variables[groups->variable].column;
    result.levels = frame.variables[groups->variable].factor.levels;
  }
  const std::optional<GroupTest> own = own_t_test(fit, *groups, options);
  if (!own) return result;
  result.tests.push_back(*own);
  if (frame.model.error) return result;
  const double factor = conversion_for(frame, options);
  GroupTester tester(options, result);
  if (groups->layout == GroupLayout::one_sample) {
    tester.test_one(converted(groups->samples[0], factor), SpreadSource::group, factor * frame.origin);
  } else if (groups->layout == GroupLayout::paired) {
    tester.test_one(converted(groups->differences, factor), SpreadSource::differences, 0);
  } else if (groups->layout == GroupLayout::independent) {
    tester.test_two(converted(groups->samples[0], factor), converted(groups->samples[1], factor));
  }
  return result;
}

}  // namespace runsheet
