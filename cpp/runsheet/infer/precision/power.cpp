#include "runsheet/infer/precision/power.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/precision/whole_plot_terms.hpp"
#include "runsheet/infer/surface/region.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

constexpr int most_replicates = 100'000;
constexpr std::size_t most_power_terms = 200;

/// The variance of a difference, in two parts because they follow the means differently.
struct DifferenceVariance {
  double runs = 0;    ///< For a run variance of 1.
  double blocks = 0;  ///< On the link scale.

  double between(const PowerScale& scale, double mean) const {
    return runs * scale.run_variance() + blocks * scale.block_weight(scale.control, mean);
  }

  double noncentrality(const PowerScale& scale, double change) const {
    const double mean = scale.mean_after(change);
    return std::pow(scale.stabilized(mean) - scale.stabilized(scale.control), 2) / between(scale, mean);
  }

  /// Empty when even a change to the mean's bound falls short.
  std::optional<double> change_for(const PowerScale& scale, double wanted) const {
    double high = scale.room();
    if (noncentrality(scale, high) < wanted) return {};
    double low = 1e-120;
    for (int step = 0; step < 64; ++step) {
      const double middle = std::sqrt(low * high);
      (noncentrality(scale, middle) < wanted ? low : high) = middle;
    }
    return high;
  }
};

/// One term's F test as the plan is replicated.
struct ScalableTest {
  int df;
  double error_df;
  double error_df_per_replicate;
  int replicates;
  double alpha;
  bool one_sided;

  double error_df_at(int count) const { return std::round(error_df + (count - replicates) * error_df_per_replicate); }

  /// `noncentrality` is that of the plan as it stands.
  std::optional<double> power(double noncentrality, int count) const {
    if (error_df_at(count) < 1) return {};
    const double scaled = noncentrality * count / replicates;
    return one_sided && df == 1 ? one_sided_power(scaled, error_df_at(count), alpha)
                                : f_power(scaled, df, error_df_at(count), alpha);
  }

  std::optional<int> replicates_for(double noncentrality, double wanted) const {
    return fewest_that([&](int count) { return power(noncentrality, count).value_or(0) >= wanted; }, 1,
                       most_replicates);
  }

  double noncentrality_for(double wanted, int count) const {
    return solve_rising([&](double noncentrality) { return *power(std::max(noncentrality, 0.0), count); }, wanted, 8,
                        8);
  }
};

void check_power_options(const PowerOptions& options) {
  const auto is_size = [](double value) { return value > 1e-50 && value < 1e50; };
  if (!is_size(options.sd) || !is_size(options.difference)) {
    throw Error(say("Power needs a standard deviation and a difference above 0. Give both in the response's units."));
  }
  if (!(options.gauge_sd >= 0 && options.gauge_sd < 1e50) || options.readings < 1) {
    throw Error(say("The gauge needs a standard deviation of 0 or more, and at least one reading."));
  }
  const auto is_negative = [](const auto& entry) { return entry.second < 0 || entry.second > 1e50; };
  if (is_negative(std::pair(0, options.block_sd.value_or(0))) || std::ranges::any_of(options.block_sds, is_negative)) {
    throw Error(say("A standard deviation between blocks cannot be negative. Give 0 or more."));
  }
  if (std::ranges::any_of(options.means, [](double mean) { return !(std::abs(mean) < 1e50); })) {
    throw Error(say("A true mean is too large to work with. Give the means in larger units."));
  }
  if (!(options.alpha >= 1e-6 && options.alpha <= 0.5 && options.power > options.alpha && options.power <= 0.9999)) {
    throw Error(say("The level of the test must be at most 50%, and the wanted power between that level and 99.99%."));
  }
}

/// The number of like pieces into which the plan divides, or 0 when it does not.
int replicates_in(const Frame& frame) {
  const Partition cells = cells_of(frame, indices(0, static_cast<int>(frame.variables.size())));
  if (std::ranges::any_of(frame.variables, &Variable::numeric)) return 0;
  int common = 0;
  for (const int size : class_sizes(cells)) common = std::gcd(common, size);
  if (frame.blocks.empty()) return common;
  const Partition& top = frame.blocks[0].runs;
  const auto is_inside = [&](const Grouping& block) { return is_nested(block.runs, top); };
  const auto [least, most] = std::ranges::minmax(class_sizes(top));
  const bool divides = least == most && link(top, cells).classes == 1 && is_orthogonal(top, cells);
  return divides && std::ranges::all_of(frame.blocks, is_inside) ? top.classes : 0;
}

PowerScale scale_for_power(const PowerOptions& options) {
  if (options.outcome.kind != Outcome::measurement) return power_scale(options.outcome, options.means);
  return {.treated = options.difference,
          .dispersion = options.sd * options.sd + options.gauge_sd * options.gauge_sd / options.readings};
}

/// On the link scale.
double sd_between_blocks(const PowerOptions& options, const std::string& name) {
  if (options.outcome.kind != Outcome::measurement) return std::sqrt(std::log1p(std::pow(options.outcome.block_cv, 2)));
  const auto named = options.block_sds.find(name);
  return named != options.block_sds.end() ? named->second : options.block_sd.value_or(options.sd);
}

class PowerCalculator {
 public:
  PowerCalculator(const Strata& fit, const PowerOptions& options)
      : fit_(fit), frame_(fit.frame()), options_(options), pieces_(replicates_in(frame_)), axes_(region_axes(frame_)) {
    for (int stratum = 0; stratum <= fit.units(); ++stratum) {
      double variance = 0;
      for (const Grouping& block : frame_.blocks) {
        if (stratum == fit.units() || !is_nested(block.runs, frame_.blocks[stratum].runs)) continue;
        const double sd = sd_between_blocks(options, block.name);
        variance += sd * sd * frame_.runs() / block.runs.classes;
      }
      block_variances_.push_back(variance);
    }
    for (int term = 0; term < frame_.terms.size(); ++term) is_mixed_ |= fit.stratum_of(term) != fit.units();
  }

  int replicates() const { return std::max(pieces_, 1); }
  bool copies() const { return pieces_ == 0; }

  ScalableTest test_of(int term, const PowerScale& scale) const {
    const int stratum = fit_.stratum_of(term);
    double df = fit_.residual_df(stratum);
    for (int other = 0; other < frame_.terms.size(); ++other) df += fit_.term_df(stratum, other);
    // New runs, or new blocks, bring the top stratum a df for their own mean too.
    const bool is_outside = stratum == fit_.units() && frame_.model.error;
    const bool is_chi_square = scale.is_yes_or_no() && !is_mixed_;
    return {fit_.term_df(stratum, term),
            is_chi_square ? std::numeric_limits<double>::infinity() : fit_.error(stratum).df,
            is_outside ? 0 : (df + (stratum == 0)) / replicates(),
            replicates(),
            options_.alpha,
            options_.one_sided};
  }

  /// The variance of the term's least precise difference.
  std::optional<DifferenceVariance> difference_variance(const Term& term, const PowerScale& scale) const {
    const Variable& first = frame_.variables[term.variables[0]];
    const bool is_main_effect = term.variables.size() == 1 && !first.numeric && first.levels() <= limits::means.most;
    const Estimates estimates =
        estimates_of(is_main_effect ? level_functions(term.variables[0]) : std::vector(1, corner_contrast(term)), 0, 1);
    std::optional<DifferenceVariance> largest;
    const auto consider = [&](std::span<const Weighted> weights) {
      if (!estimates.combine(weights).value) return;
      const DifferenceVariance own{estimates.unscaled_variance(weights),
                                   std::max(0.0, estimates.covariance(weights, weights))};
      if (own.runs <= 0) return;
      if (!largest || own.between(scale, scale.treated) > largest->between(scale, scale.treated)) largest = own;
    };
    if (!is_main_effect) consider(std::array{Weighted{0, 1}});
    for (int i = 0; i < estimates.size(); ++i) {
      for (int j = 0; j < i; ++j) consider(std::array{Weighted{i, 1}, Weighted{j, -1}});
    }
    return largest;
  }

  double stated_noncentrality(const Term& term, const PowerScale& scale) const {
    const Variable& variable = frame_.variables[term.variables[0]];
    if (term.variables.size() > 1 || variable.levels() != options_.means.size()) {
      throw Error(
          term.variables.size() > 1
              ? say("True means are given for a main effect, one for each level. {term} is an interaction.", term.name)
              : say("True means are given for a main effect, one for each level. {term} has {levels, plural, one {# "
                    "level} other {# levels}}.",
                    term.name, variable.levels()));
    }
    const auto [least, most] = std::ranges::minmax(options_.means);
    const Estimates estimates =
        estimates_of(level_functions(term.variables[0]), scale.run_variance(), scale.block_weight(least, most));
    Matrix covariance(variable.levels() - 1, variable.levels() - 1);
    Matrix differences(covariance.rows, 1);
    const auto from_first = [](int level) { return std::array{Weighted{level + 1, 1}, Weighted{0, -1}}; };
    for (int i = 0; i < covariance.rows; ++i) {
      differences(i, 0) = scale.stabilized(options_.means[i + 1]) - scale.stabilized(options_.means[0]);
      for (int j = 0; j < covariance.rows; ++j) covariance(i, j) = estimates.covariance(from_first(i), from_first(j));
    }
    return sum_of_squares(cholesky(covariance).forward(differences).cells);
  }

 private:
  Estimates estimates_of(const std::vector<LinearFunction>& functions, double run_variance, double block_weight) const {
    Estimates estimates = fit_.estimate(functions);
    for (Estimates::Source& source : estimates.sources)
      source.variance = run_variance + block_weight * block_variances_[source.stratum];
    return estimates;
  }

  std::vector<LinearFunction> level_functions(int variable) const {
    std::vector<LinearFunction> functions;
    for (int level = 0; level < frame_.variables[variable].levels(); ++level)
      functions.push_back({{variable, {{1.0 * level, 1}}}});
    return functions;
  }

  LinearFunction corner_contrast(const Term& term) const {
    LinearFunction function;
    for (const int index : term.variables) {
      const Variable& variable = frame_.variables[index];
      const double weight = function.empty() ? 1 : 0.5;
      const double corner = variable.numeric ? corner_distance(axes_, variable) : 1;
      if (variable.power % 2 == 0) {
        function.push_back({index, {{-corner, weight / 2}, {0, -weight}, {corner, weight / 2}}});
      } else {
        const double high = variable.numeric ? corner : variable.levels() - 1;
        // The first level of a factor beside a control may be that control.
        const double low = variable.numeric ? -corner : fit_.structure().parents()[index].empty() ? 0 : high - 1;
        function.push_back({index, {{low, -weight}, {high, weight}}});
      }
    }
    return function;
  }

  const Strata& fit_;
  const Frame& frame_;
  const PowerOptions& options_;
  int pieces_;
  std::vector<RegionAxis> axes_;
  std::vector<double> block_variances_;  ///< What blocks add to each stratum's variance, on the link scale.
  bool is_mixed_ = false;                ///< Some term is tested above units.
};

void add_curves(PowerStudy& study, const TermPower& term, const ScalableTest& test,
                const DifferenceVariance& variance) {
  const PowerScale& scale = study.scale;
  const int needed = term.replicates.value_or(2 * study.replicates);
  std::set<int> counts{study.replicates, needed, 2 * study.replicates};
  std::erase_if(counts, [&](int count) { return test.error_df_at(count) < 1; });
  if (counts.empty()) return;
  const std::optional<double> surest = variance.change_for(scale, test.noncentrality_for(0.98, *counts.begin()));
  const double widest = std::min(scale.room(), std::max(1.2 * scale.change(), surest.value_or(scale.room())));
  for (const int count : counts) {
    PowerCurve& curve = study.by_difference.emplace_back(PowerCurve{count});
    for (int i = 0; i <= 60; ++i) {
      curve.x.push_back(widest * i / 60);
      curve.power.push_back(*test.power(variance.noncentrality(scale, curve.x.back()), count));
    }
  }
  const int last = std::max({needed + needed / 2, study.replicates + 2, 6});
  for (int count = 1; count <= last; count += 1 + last / 60) {
    const std::optional<double> power = test.power(*term.noncentrality, count);
    if (!power) continue;
    study.by_replicates.x.push_back(count);
    study.by_replicates.power.push_back(*power);
  }
}

/// `replication` is the number of runs behind each of the chosen term's means.
void add_cautions(PowerStudy& study, const Frame& frame, const PowerOptions& options, double replication) {
  const PowerScale& scale = study.scale;
  const double sd = sd_between_blocks(options, "");
  study.block_range = {scale.shifted(-sd), scale.shifted(sd)};
  const auto is_rare = [&](double mean) {
    return (scale.kind == Outcome::count ? mean : std::min(mean, 1 - mean)) * scale.trials * replication < 5;
  };
  study.is_sparse =
      std::ranges::any_of(options.means.empty() ? std::vector{scale.control, scale.treated} : options.means, is_rare);
  const auto is_small = [&](const Grouping& block) { return frame.runs() < 5 * block.runs.classes; };
  study.has_small_blocks = scale.is_yes_or_no() && std::ranges::any_of(frame.blocks, is_small);
}

}  // namespace

PowerStudy study_power(const Strata& fit, const PowerOptions& options) {
  check_power_options(options);
  const Frame& frame = fit.frame();
  std::vector<int> terms;
  std::vector<std::string> names;
  for (int term = 0; term < frame.terms.size(); ++term) {
    const bool is_wanted = terms.size() < most_power_terms || frame.terms[term].name == options.term;
    if (!is_wanted || fit.term_df(fit.stratum_of(term), term) == 0 || is_covariate(frame, frame.terms[term])) continue;
    terms.push_back(term);
    names.push_back(frame.terms[term].name);
  }
  if (terms.empty()) throw Error(say("The plan has no treatment to test. Add a factor."));
  const PowerCalculator in_strata(fit, options);
  PowerStudy study{in_strata.replicates(),
                   in_strata.copies(),
                   {},
                   frame.terms[terms[options.term.empty() ? 0 : label_place(names, options.term)]].name};
  const PowerScale& scale = study.scale = scale_for_power(options);
  const bool is_measured = scale.kind == Outcome::measurement;
  if (is_measured) study.run_sd = std::sqrt(scale.run_variance());
  const std::optional<WholePlotTerms> whole =
      is_measured && frame.blocks.size() == 1
          ? whole_plot_terms(fit, std::pow(sd_between_blocks(options, frame.blocks[0].name), 2) / scale.run_variance())
          : std::nullopt;
  const std::optional<Strata> whole_fit = whole ? std::optional<Strata>(std::in_place, whole->frame) : std::nullopt;
  const PowerCalculator in_whole_plots(whole_fit ? *whole_fit : fit, options);
  for (const int place : terms) {
    const Term& term = frame.terms[place];
    const bool is_whole = whole && whole->inflation.contains(term.name);
    const PowerCalculator& calculator = is_whole ? in_whole_plots : in_strata;
    const int index = is_whole ? static_cast<int>(std::ranges::find(whole->frame.terms, term.name, &Term::name) -
                                                  whole->frame.terms.begin())
                               : place;
    const double inflation = is_whole ? whole->inflation.at(term.name) : 1;
    const ScalableTest test = calculator.test_of(index, scale);
    TermPower& own =
        study.terms.emplace_back(TermPower{term.name, fit.stratum_name(fit.stratum_of(place)), test.df, test.error_df});
    if (own.stratum != units_stratum && !has(study.upper_strata, own.stratum))
      study.upper_strata.push_back(own.stratum);
    std::optional<DifferenceVariance> variance = calculator.difference_variance(term, scale);
    if (!variance) continue;
    variance = {variance->runs * inflation, variance->blocks * inflation};
    const bool is_stated = term.name == study.term && !options.means.empty();
    const auto noncentrality = [&](const PowerScale& at) {
      return is_stated ? calculator.stated_noncentrality(term, at) / inflation
                       : variance->noncentrality(at, at.change());
    };
    own.noncentrality = noncentrality(scale);
    own.power = test.power(*own.noncentrality, study.replicates);
    if (own.power)
      own.detectable = variance->change_for(scale, test.noncentrality_for(options.power, study.replicates));
    if (own.detectable && !is_measured) own.detectable_mean = scale.mean_after(*own.detectable);
    own.replicates = test.replicates_for(*own.noncentrality, options.power);
    const double runs = 1.0 * own.replicates.value_or(0) * frame.runs() / study.replicates;
    if (own.replicates && runs < 2e9) own.runs = static_cast<int>(runs);
    const auto are_enough = [&](int trials) {
      const PowerScale other = scale.with_trials(trials);
      return calculator.test_of(index, other).power(noncentrality(other), study.replicates).value_or(0) >=
             options.power;
    };
    // A single trial has another test, so it is offered only where it was asked for.
    if (scale.kind == Outcome::proportion)
      own.trials = fewest_that(are_enough, std::min(scale.trials, 2), most_replicates);
    if (term.name != study.term) continue;
    add_curves(study, own, test, *variance);
    if (!is_measured) add_cautions(study, frame, options, 2 / variance->runs);
  }
  return study;
}

}  // namespace runsheet
