#include "runsheet/infer/means/seds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/differences.hpp"
#include "runsheet/infer/means/entries.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_listed_seds = 5;

/// The pairs that have one standard error.
struct SedGroup {
  double sed;
  double df;
  int count = 0;
  std::vector<unsigned> patterns;  ///< In each, a bit for every factor at which the two means agree.
  std::vector<int> in_all;         ///< The means that are in every one of the pairs.
};

struct SedTally {
  std::vector<SedGroup> groups;
  SedGroup smallest{HUGE_VAL, 0};
  SedGroup largest{0, 0};
  SedGroup sum{0, 0};  ///< Of the variances, and of the reciprocals of the df.

  /// The differences of one mean from those before it.
  [[gnu::noinline]] void add(const MeanSet& set, int mean, const std::vector<Difference>& differences) {
    for (int other = 0; other < mean; ++other) {
      const Difference& pair = differences[other];
      if (pair.se == 0) continue;
      if (pair.se < smallest.sed) smallest = {pair.se, pair.df, 1};
      if (pair.se > largest.sed) largest = {pair.se, pair.df, 1};
      sum.sed += pair.se * pair.se;
      sum.df += 1 / pair.df;
      ++sum.count;
      if (groups.size() > most_listed_seds) continue;
      auto group =
          std::ranges::find_if(groups, [&](const SedGroup& known) { return std::abs(known.sed / pair.se - 1) < 1e-8; });
      if (group == groups.end()) group = groups.insert(group, {.sed = pair.se, .df = pair.df, .in_all = {mean, other}});
      std::erase_if(group->in_all, [&](int each) { return each != mean && each != other; });
      unsigned pattern = 0;
      for (std::size_t k = 0; k < set.variables.size(); ++k)
        pattern |= static_cast<unsigned>(set.cells[mean][k] == set.cells[other][k]) << k;
      if (!has(group->patterns, pattern)) group->patterns.push_back(pattern);
      ++group->count;
    }
  }
};

Message factors_in_words(const MeanSet& set, unsigned pattern) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < set.variables.size(); ++i) {
    if (pattern >> i & 1) names.push_back(set.factor(i).name);
  }
  return and_list(names);
}

/// Empty where nothing tells its pairs from those of another group.
Message group_name(const MeanSet& set, const std::vector<SedGroup>& groups, const SedGroup& group) {
  if (groups.size() == 1)
    return 2.0 * group.count < set.size() * (set.size() - 1.0) ? say("comparable pairs") : say("all pairs");
  const auto is_of_one_mean = [&](const SedGroup& each) {
    return each.count == set.size() - 1 && each.in_all.size() == 1;
  };
  if (groups.size() == 2 && std::ranges::any_of(groups, is_of_one_mean) && groups[0].patterns == groups[1].patterns)
    return is_of_one_mean(group) ? say("pairs with {level}", set.label(group.in_all[0])) : say("other pairs");
  // "Same A" would mislead if some pairs with the same A were among the other pairs.
  const auto overlaps_rest = [&](unsigned pattern) {
    return std::ranges::any_of(groups, [&](const SedGroup& rest) {
      return has(rest.patterns, 0U) &&
             std::ranges::any_of(rest.patterns, [&](unsigned own) { return (own & pattern) == pattern; });
    });
  };
  const bool is_exact = std::ranges::any_of(group.patterns, overlaps_rest);
  Messages names;
  for (const unsigned pattern : group.patterns) {
    const auto has_it = [&](const SedGroup& other) { return has(other.patterns, pattern); };
    if (std::ranges::count_if(groups, has_it) > 1) return {};
    const auto is_wider = [&](unsigned other) { return other != pattern && (other & pattern) == other; };
    if (is_exact) {
      names.push_back(say("differing in just {factors}", factors_in_words(set, ~pattern)));
    } else if (std::ranges::none_of(group.patterns, is_wider)) {
      names.push_back(say("same {factors}", factors_in_words(set, pattern)));
    }
  }
  return has(group.patterns, 0U) ? say("other pairs") : or_list(names);
}

}  // namespace

std::vector<Sed> distinct_seds(const MeanSet& set, double confidence) {
  SedTally tally;
  Differences differences(set.estimates);
  const std::vector<int> all = indices(0, set.size());
  for (int i = 0; i < set.size(); ++i) tally.add(set, i, differences.from(i, std::span(all).first(i)));
  auto& [groups, smallest, largest, sum] = tally;
  const auto row = [&](const Message& name, const SedGroup& group, bool is_average = false) {
    return Sed{name,
               group.count,
               group.sed,
               group.df,
               group.sed * t_critical((1 - confidence) / 2, group.df),
               is_average,
               group.sed / std::numbers::sqrt2};
  };
  std::ranges::sort(groups, {}, &SedGroup::sed);
  std::vector<Sed> seds;
  for (const SedGroup& group : groups) seds.push_back(row(group_name(set, groups, group), group));
  const auto is_named = [](const Sed& sed) { return !sed.pairs.empty(); };
  if (groups.size() <= most_listed_seds && std::ranges::all_of(seds, is_named)) return seds;
  const SedGroup average{std::sqrt(sum.sed / sum.count), sum.count / sum.df, sum.count};
  const bool are_counted = groups.size() <= most_listed_seds;
  return {row(say("smallest"), are_counted ? groups.front() : smallest), row(say("average"), average, true),
          row(say("largest"), are_counted ? groups.back() : largest)};
}

std::vector<Sed> average_alone(const MeanSet& set, double confidence) {
  const std::optional<Estimate> found = average_sed(set);
  if (!found) return {};
  const double sed = *found->se;
  return {{say("average"), static_cast<int>(set.size() * (set.size() - 1.0) / 2), sed, *found->df,
           sed * t_critical((1 - confidence) / 2, *found->df), true, sed / std::numbers::sqrt2}};
}

}  // namespace runsheet
