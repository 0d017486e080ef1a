#include "runsheet/infer/means/entries.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/controls.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

bool has_many_means(const MeanSet& set) {
  // A mean at the end of its scale has limits and tests only among the others.
  return set.variables.size() == 1 &&
         set.size() > (set.fit->has(Feature::distribution) ? limits::means.most : most_lettered_means);
}

LinearFunction average_of(const MeanSet& set, const std::vector<int>& places) {
  const std::vector<int> all = places.empty() ? indices(0, set.size()) : places;
  Margin margin{set.variables[0]};
  for (const int place : all)
    margin.points.push_back({1.0 * set.cells[place][0], 1.0 / static_cast<double>(all.size())});
  return {margin};
}

std::vector<TestedEstimate> separate_means(const MeanSet& set, double confidence) {
  const double factor = set.estimates.rescaled;
  std::map<double, double> criticals;
  std::vector<TestedEstimate> means;
  for (const auto& [value, se, df] : set.fit->estimate_each(mean_functions(set))) {
    TestedEstimate& mean = means.emplace_back(TestedEstimate{.df = df});
    if (value) mean.value = factor * *value;
    if (!se) continue;
    const auto [critical, is_new] = criticals.try_emplace(*df);
    if (is_new) critical->second = t_critical((1 - confidence) / 2, *df);
    mean.se = factor * *se;
    mean.lower = *mean.value - critical->second * *mean.se;
    mean.upper = *mean.value + critical->second * *mean.se;
  }
  return means;
}

std::optional<Estimate> average_sed(const MeanSet& set) {
  const LinearFunction all = average_of(set);
  double variances = 0;
  double reciprocals = 0;
  for (const Estimate& each : set.fit->estimate_each(mean_functions(set), &all)) {
    if (!each.se) return {};
    variances += *each.se * *each.se;
    reciprocals += 1 / *each.df;
  }
  const double df = set.size() / reciprocals;
  return Estimate{.se = set.estimates.rescaled * std::sqrt(2 * variances / (set.size() - 1)),
                  .df = std::abs(df - std::rint(df)) < 1e-6 ? std::rint(df) : df};
}

std::vector<int> check_places(const MeanSet& set, const std::vector<std::string>& named) {
  const Factor& factor = set.factor(0);
  std::vector<int> places;
  for (const std::string& name : named) {
    if (!has(places, label_place(factor.levels, name))) places.push_back(label_place(factor.levels, name));
  }
  if (!named.empty()) return places;
  const std::vector<int> sizes = class_sizes(factor.runs);
  std::vector<int> sorted = sizes;
  std::ranges::sort(sorted);
  const auto are_few = [&](const auto& is_check) {
    places = indices(0, set.size());
    std::erase_if(places, std::not_fn(is_check));
    return !places.empty() && 4 * places.size() <= sizes.size();
  };
  if (are_few([&](int level) { return sizes[level] >= std::max(3, 2 * sorted[sorted.size() / 2]); }) ||
      are_few([&](int level) { return is_named_as_control(factor.levels[level]); }))
    return places;
  return {};
}

std::vector<std::optional<AgainstChecks>> against_checks(const MeanSet& set, const std::vector<int>& checks) {
  const LinearFunction reference = average_of(set, checks);
  const FitScale scale = set.fit->scale();
  const std::optional<double> level = set.fit->estimate(std::array{reference}).at(0).value;
  const double base = scale.original(level).value_or(0);
  std::vector<std::optional<AgainstChecks>> result;
  for (const auto& [value, se, df] : set.fit->estimate_each(mean_functions(set), &reference)) {
    std::optional<AgainstChecks>& found = result.emplace_back();
    if (!value || !std::isfinite(*value)) continue;
    found = {set.estimates.rescaled * *value};
    if (se) {
      found->sed = set.estimates.rescaled * *se;
      found->p = t_two_sided(*value / *se, *df);
    }
    if (const auto own = base > 0 ? scale.original(*level + *value) : std::nullopt) found->percent = 100 * *own / base;
  }
  return result;
}

}  // namespace runsheet
