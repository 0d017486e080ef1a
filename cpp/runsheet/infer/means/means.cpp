#include "runsheet/infer/means/means.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/own_units.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

void add_raw_means(const MeanSet& set, std::vector<Mean>& means) {
  for (auto mean = means.begin(); const PlainMean& plain : plain_means(set)) {
    mean->runs = static_cast<int>(std::min(std::round(plain.runs), 2e9));
    (mean++)->raw = plain.mean;
  }
}

ReferenceCurve reference_curve(double centre, const Sed& sed) {
  ReferenceCurve curve;
  const double df = std::min(sed.df, 1e6);
  for (int step = -40; step <= 40; ++step) {
    const double t = step / 10.0;
    curve.x.push_back(centre + t * sed.sed / std::sqrt(2));
    curve.height.push_back(std::pow(1 + t * t / df, -(df + 1) / 2));
  }
  return curve;
}

/// Names an interaction of these factors that lies wholly between blocks although its factors vary within them.
void note_confounding(const MeanSet& set, MeansTable& table) {
  if (!set.fit->has(Feature::sums_of_squares)) return;
  const std::shared_ptr<const Strata> fit = set.fit->strata();
  const Frame& frame = set.fit->frame();
  for (int index = 0; index < frame.terms.size(); ++index) {
    const int stratum = fit->stratum_of(index);
    const auto varies_within = [&](int variable) {
      return has(set.variables, variable) &&
             !is_nested(frame.blocks[stratum].runs, frame.variables[variable].factor.runs);
    };
    if (stratum == fit->units() || frame.terms[index].variables.size() < 2 ||
        !std::ranges::all_of(frame.terms[index].variables, varies_within))
      continue;
    table.notes.push_back(
        say("{term} is confounded with {blocks}, so some differences of these means hold block differences too. Pool "
            "it to take it as zero.",
            frame.terms[index].name, fit->stratum_name(stratum)));
    return;
  }
}

/// A margin that is a term of the model has that term's name.
std::vector<TermName> margins_of(const MeanSet& set) {
  const Frame& frame = set.fit->frame();
  const std::size_t count = set.variables.size();
  std::vector<TermName> margins;
  for (unsigned chosen = 0; count >= 2 && count <= 3 && chosen + 1 < 1U << count; ++chosen) {
    Component kept;
    for (std::size_t i = 0; i < count; ++i) {
      if (chosen >> i & 1) kept.push_back(set.variables[i]);
    }
    const auto is_kept = [&](const Term& term) { return std::ranges::is_permutation(term.variables, kept); };
    const auto fitted = std::ranges::find_if(frame.terms, is_kept);
    margins.push_back(fitted == frame.terms.end() ? component_name(frame, kept) : fitted->name);
  }
  std::ranges::stable_sort(margins, std::greater{}, [](const TermName& margin) { return margin.atoms().size(); });
  return margins;
}

void add_capitals(const MeanSet& set, ComparisonOptions options, MeansTable& table) {
  if (options.within.empty() || table.comparisons.letters.empty() ||
      set.fit->structure().has_nested_factor(set.variables))
    return;
  Component rest;
  for (const int place : other_places(set, set.places_of(options.within))) rest.push_back(set.variables[place]);
  options.within = component_name(set.fit->frame(), rest);
  options.procedure = table.comparisons.procedure;
  const bool is_by_ranges = options.procedure == Procedure::duncan || options.procedure == Procedure::snk;
  if (is_by_ranges && mean_families(set, options.within)[0].means.size() > limits::range_test_means.most) return;
  const Comparisons across = compare_means(set, options);
  for (int i = 0; i < set.size() && across.obstacle.empty(); ++i) table.means[i].capitals = across.letters[i];
}

Message errors_in_words(const Fit& fit) {
  const std::optional<Covariance> in_time = fit.has(Feature::covariance) ? fit.errors().covariance : std::nullopt;
  if (in_time == Covariance::unstructured)
    return say("Each time has its own spread in these errors, and each pair of times its own correlation.");
  if (fit.account().df_method == DfMethod::corrected) {
    return say(
        "The subjects are too few to give each time its own spread, so these errors are averages over the "
        "times, on corrected degrees of freedom.");
  }
  if (fit.frame().blocks.empty()) return {};
  return fit.has(Feature::variances)
             ? say("Standard errors of means include the variation between blocks, which are taken as random.")
             : say("Standard errors of means take replicate blocks as fixed.");
}

void carry_back(const FitScale& scale, double factor, Mean& mean) {
  const auto original = [&](std::optional<double> value) {
    const std::optional<double> back = scale.original(value);
    return back ? std::optional(*back * factor) : back;
  };
  mean.original = original(mean.mean);
  mean.original_lower = original(scale.reverses_order() ? mean.upper : mean.lower);
  mean.original_upper = original(scale.reverses_order() ? mean.lower : mean.upper);
  if (!mean.se) return;
  const double step = scale.reverses_order() ? -*mean.se : *mean.se;
  mean.original_below = original(*mean.mean - step);
  mean.original_above = original(*mean.mean + step);
}

}  // namespace

Message why_inestimable(const MeanSet& set, int mean) {
  const Frame& frame = set.fit->frame();
  std::vector<int> fixed(frame.variables.size(), -1);
  Messages settings;
  for (std::size_t i = 0; i < set.variables.size(); ++i) {
    fixed[set.variables[i]] = set.cells[mean][i];
    settings.push_back(verbatim(text(set.factor(i).name, " ", set.levels(mean)[i])));
  }
  const Message levels = comma_list(settings);
  if (set.estimates.is_unbounded(std::array{Weighted{mean, 1}}) && !settings.empty()) {
    return say(
        "The mean of {levels} cannot be estimated: it rests on results at the ends of the scale, which would fit "
        "any mean. Look at the plain average, or at the single combinations.",
        levels);
  }
  for (const Term& term : set.fit->fixed_terms()) {
    const std::vector<std::string> cells = empty_cells(frame, term.variables, 1, fixed);
    if (cells.empty()) continue;
    return settings.empty() ? say("The overall mean cannot be estimated: no run has {cell}.", cells[0])
                            : say("The mean of {levels} cannot be estimated: no run has {cell}.", levels, cells[0]);
  }
  return settings.empty() ? say("The overall mean cannot be estimated: it needs effects that these runs do not "
                                "separate. Leave out an aliased term.")
                          : say("The mean of {levels} cannot be estimated: it needs effects that these runs do not "
                                "separate. Leave out an aliased term.",
                                levels);
}

std::vector<Contrast> equality_contrasts(const MeanSet& set, const MeanFamily& family) {
  constexpr int most_tested = 500;
  std::vector<Contrast> contrasts;
  if (family.means.size() > most_tested) return contrasts;
  for (const MeanFamily& each : comparable_sets(set.estimates, family, comparing_stratum(set))) {
    for (Contrast& difference : differences_in(each)) contrasts.push_back(std::move(difference));
  }
  return contrasts;
}

std::optional<FTest> test_of_equality(const MeanSet& set) {
  const std::vector<Contrast> contrasts = equality_contrasts(set, mean_families(set, "")[0]);
  return contrasts.empty() ? std::nullopt : set.estimates.test_jointly(contrasts);
}

void compare_with_checks(const MeanSet& set, const std::vector<std::string>& named, MeansTable& table) {
  if (set.variables.size() != 1) return;
  const std::vector<int> checks = check_places(set, named);
  for (const int place : checks) table.checks.push_back(set.label(place));
  for (auto mean = table.means.begin(); const std::optional<AgainstChecks>& found : against_checks(set, checks))
    (mean++)->against_checks = found;
}

MeansTable means_table(const MeanSet& set, const ComparisonOptions& options) {
  const double confidence = options.confidence;
  check_confidence(confidence);
  const Frame& frame = set.fit->frame();
  MeansTable table{.term = component_name(frame, set.variables), .margins = margins_of(set), .confidence = confidence};
  for (std::size_t i = 0; i < set.variables.size(); ++i) table.factors.push_back(set.factor(i).name);
  const FitScale scale = set.fit->scale();
  table.are_many = set.estimates.size() == 0;
  if (!scale.is_linked()) table.seds = table.are_many ? average_alone(set, confidence) : distinct_seds(set, confidence);
  const std::vector<TestedEstimate> separate =
      table.are_many ? separate_means(set, confidence) : std::vector<TestedEstimate>{};
  int problems = 0;
  for (int i = 0; i < set.size(); ++i) {
    const TestedEstimate found = table.are_many ? separate[i] : set.estimates.test(i, confidence);
    Mean mean{.levels = set.levels(i),
              .mean = found.value,
              .se = found.se,
              .df = found.df,
              .lower = found.lower,
              .upper = found.upper};
    if (scale.measure() != Measure::difference) carry_back(scale, set.original_factor, mean);
    if (!mean.mean) mean.problem = ++problems <= 50 ? why_inestimable(set, i) : say("This mean cannot be estimated.");
    table.means.push_back(std::move(mean));
  }
  add_raw_means(set, table.means);
  if (!table.are_many) table.comparisons = compare_means(set, options);
  std::vector<double> offsets = set.estimates.offsets;
  for (const TestedEstimate& each : separate) offsets.push_back(each.value.value_or(0));
  double average = 0;
  for (const double offset : offsets) average += offset / set.size();
  if (table.seds.size() == 1 && problems == 0 && !table.are_many) {
    table.reference_curve = reference_curve(set.estimates.origin + average, table.seds[0]);
  }
  for (int i = 0; i < set.size(); ++i) {
    if (problems == 0 && !scale.is_linked()) table.means[i].effect = offsets[i] - average;
    if (!table.comparisons.letters.empty()) table.means[i].letters = table.comparisons.letters[i];
  }
  add_capitals(set, options, table);
  table.notes = set.notes;
  table.avoids_bounds = !set.notes.empty();
  if (set.fit->has(Feature::distribution)) put_in_own_units(set, table);

  if (Message errors = errors_in_words(*set.fit); !errors.empty()) table.notes.push_back(std::move(errors));
  note_confounding(set, table);
  std::vector<std::string> covariates;
  for (const Term& term : frame.terms) {
    if (is_covariate(frame, term)) covariates.push_back(term.name.label());
  }
  if (!covariates.empty()) {
    table.notes.push_back(say("Means are adjusted to the average {covariates}.", and_list(covariates)));
  }
  Component sorted = set.variables;
  std::ranges::sort(sorted);
  const auto is_this = [&](const Term& term) { return std::ranges::is_permutation(term.variables, sorted); };
  if (sorted.size() > 1 && std::ranges::none_of(set.fit->fixed_terms(), is_this)) {
    table.notes.push_back(
        say("{term} is not in the model, so these means are fitted values without that interaction.", table.term));
  }
  return table;
}

}  // namespace runsheet
