#include "runsheet/critique/diagnostics/halves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_split_blocks = 16;

}  // namespace

Halves compare_halves(const Frame& frame, const std::string& word, double confidence) {
  check_confidence(confidence);
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design || design->factors() < 3 || design->factors() > 8 || !frame.weights.empty()) return {};
  for (const Grouping& block : frame.blocks) {
    for (const Variable& variable : frame.variables) {
      if (!variable.numeric && is_nested(block.runs, variable.factor.runs)) return {};
    }
  }
  const unsigned corners = 1U << design->factors();
  const auto runs = static_cast<double>(design->corner_runs.size());
  std::vector<double> effects(corners);
  std::vector<int> counts(corners);
  std::vector<unsigned> lows_of;
  for (std::size_t i = 0; i < design->corner_runs.size(); ++i) {
    unsigned lows = 0;
    for (int factor = 0; factor < design->factors(); ++factor)
      lows |= (design->signs[factor][i] < 0 ? 1U : 0U) << factor;
    ++counts[lows];
    lows_of.push_back(lows);
    for (unsigned mask = 1; mask < corners; ++mask) {
      effects[mask] += (std::popcount(mask & lows) % 2 ? -2 : 2) * frame.y[design->corner_runs[i]] / runs;
    }
  }
  if (std::ranges::count(counts, counts[0]) != corners) return {};

  const auto name_of = [&](unsigned mask) {
    Word product;
    for (int factor = 0; factor < design->factors(); ++factor) {
      if (mask >> factor & 1) product.factors.push_back(factor);
    }
    return design->term_name(product);
  };
  std::vector<unsigned> offered{corners - 1};
  for (int factor = 0; factor < design->factors(); ++factor) offered.push_back(1U << factor);
  for (const Grouping& block : frame.blocks) {
    for (unsigned mask = 1; mask < corners && block.runs.classes <= most_split_blocks; ++mask) {
      Partition sides{2, std::vector<int>(frame.runs())};
      for (std::size_t i = 0; i < lows_of.size(); ++i) {
        sides.of[design->corner_runs[i]] = std::popcount(mask & lows_of[i]) % 2;
      }
      if (is_nested(block.runs, sides) && !has(offered, mask)) offered.push_back(mask);
    }
  }
  Halves halves;
  unsigned split = corners - 1;
  for (const unsigned mask : offered) {
    if (halves.words.emplace_back(name_of(mask)) == word) split = mask;
  }
  halves.word = name_of(split);
  for (unsigned mask = 1; mask < corners; ++mask) {
    const unsigned alias = mask ^ split;
    if (std::pair(std::popcount(alias), alias) < std::pair(std::popcount(mask), mask)) continue;
    halves.effects.push_back(
        {name_of(mask), name_of(alias), effects[mask] - effects[alias], effects[mask] + effects[alias]});
  }
  if (const std::optional<OutsideError>& error = frame.model.error) {
    halves.t = t_critical((1 - confidence) / 2, error->df.value_or(std::numeric_limits<double>::infinity()));
    halves.radius = *halves.t * std::sqrt(8 * error->variance / runs);
  } else if (const auto margins = lenth_margins({effects.begin() + 1, effects.end()}, confidence)) {
    halves.t = margins->individual / margins->pseudo_se;
    halves.radius = std::numbers::sqrt2 * margins->individual;
  }
  return halves;
}

}  // namespace runsheet
