#include "runsheet/infer/means/contrasts.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/controls.hpp"

namespace runsheet {
namespace {

Contrast among(const MeanFamily& family, const std::vector<double>& weights, double sign = 1) {
  Contrast contrast;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] != 0) contrast.push_back({family.means[i], sign * weights[i]});
  }
  return contrast;
}

ContrastResult contrast_result(const MeanSet& set, const Contrast& contrast, double confidence) {
  const TestedEstimate found = set.estimates.test(contrast, confidence);
  ContrastResult result{"", {}, found.value, found.se, found.df, found.lower, found.upper, found.t, found.p};
  if (!found.value) return result;
  double gained = 0;
  double lost = 0;
  for (const Weighted& each : contrast) (each.weight > 0 ? gained : lost) += std::abs(each.weight);
  if (std::abs(gained - 1) < 1e-9 && std::abs(lost - 1) < 1e-9)
    result.ratio = as_ratio(set.fit->scale(), *found.value, found.lower, found.upper);
  const double unscaled = set.estimates.unscaled_variance(contrast);
  const auto has_it_all = [&](const Estimates::Source& source) {
    return std::abs(set.estimates.form(source.unscaled, contrast, contrast) / unscaled - 1) < 1e-9;
  };
  if (set.fit->has(Feature::sums_of_squares) && std::ranges::any_of(set.estimates.sources, has_it_all)) {
    result.ss = *found.value * *found.value / unscaled;
  }
  return result;
}

Messages contrast_notes(const Estimates& estimates, const MeanFamily& family,
                        const std::vector<NamedContrast>& contrasts) {
  const auto inner = [&](const NamedContrast& a, const NamedContrast& b) {
    double sum = 0;
    for (const Estimates::Source& source : estimates.sources) {
      sum += source.variance.value_or(1) *
             estimates.form(source.unscaled, among(family, a.weights), among(family, b.weights));
    }
    return sum;
  };
  Messages notes;
  Messages correlated;
  for (std::size_t i = 0; i < contrasts.size(); ++i) {
    double total = 0;
    double size = 0;
    for (const double weight : contrasts[i].weights) {
      total += weight;
      size += std::abs(weight);
    }
    if (std::abs(total) > 1e-9 * size) {
      notes.push_back(
          say("The weights of \"{contrast}\" add to {total}, not 0, so it measures a level and not a comparison.",
              contrasts[i].name, total));
    }
    for (std::size_t j = 0; j < i && correlated.size() < 4; ++j) {
      const double scale = std::sqrt(inner(contrasts[i], contrasts[i])) * std::sqrt(inner(contrasts[j], contrasts[j]));
      if (std::abs(inner(contrasts[i], contrasts[j])) <= 1e-8 * scale) continue;
      correlated.push_back(say("\"{first}\" with \"{second}\"", contrasts[j].name, contrasts[i].name));
    }
  }
  if (correlated.size() > 3) correlated.back() = say("others");
  if (!correlated.empty()) {
    notes.push_back(
        say("These contrasts are not orthogonal ({pairs}). Each test is valid, but they overlap, and their sums of "
            "squares do not add up.",
            and_list(correlated)));
  }
  return notes;
}

std::vector<double> level_values(const MeanSet& set, const std::string& within, const MeanFamily& family) {
  const std::vector<int> fixed = set.places_of(within);
  std::vector<double> values;
  if (set.variables.size() != fixed.size() + 1) return values;
  int place = 0;
  while (has(fixed, place)) ++place;
  for (const int mean : family.means) {
    if (!set.factor(place).values.empty()) values.push_back(set.factor(place).values[set.cells[mean][place]]);
  }
  return values;
}

}  // namespace

Contrasts test_contrasts(const MeanSet& set, const std::string& source, const std::string& within, double confidence) {
  check_confidence(confidence);
  const std::vector<MeanFamily> families = mean_families(set, within);
  Contrasts result{.labels = families[0].labels, .has_control = control_place(families[0].labels, "").has_value()};
  result.contrasts = parse_contrasts(source, result.labels, level_values(set, within, families[0]));
  for (const MeanFamily& family : families) {
    const std::vector<Contrast> differences = differences_in(family);
    if (!within.empty() && !differences.empty())
      result.simple_effects.push_back({verbatim(family.name), set.estimates.test_jointly(differences)});
    if (family.labels != result.labels && !result.contrasts.empty()) {
      throw Error(
          say("The levels differ from one level of {factor} to another, so one contrast cannot serve for all. Type it "
              "for the table of both factors.",
              component_name(set.fit->frame(), variables_named(set.fit->frame(), within))));
    }
  }
  for (const NamedContrast& contrast : result.contrasts) {
    std::vector<Contrast> changes;
    for (const MeanFamily& family : families) {
      result.results.push_back(contrast_result(set, among(family, contrast.weights), confidence));
      result.results.back().within = family.name;
      result.results.back().name = contrast.name;
      if (&family == families.data()) continue;
      Contrast& change = changes.emplace_back(among(family, contrast.weights));
      for (const Weighted& each : among(families[0], contrast.weights, -1)) change.push_back(each);
    }
    if (!changes.empty()) result.interactions.push_back({contrast.name, set.estimates.test_jointly(changes)});
  }
  result.notes = contrast_notes(set.estimates, families[0], result.contrasts);
  return result;
}

}  // namespace runsheet
