#include "runsheet/critique/halves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/screening.hpp"
#include "runsheet/infer/two_level.hpp"

namespace runsheet {

Halves compare_halves(const Frame& frame, const std::string& word) {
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
  for (std::size_t i = 0; i < design->corner_runs.size(); ++i) {
    unsigned lows = 0;
    for (int factor = 0; factor < design->factors(); ++factor)
      lows |= (design->signs[factor][i] < 0 ? 1U : 0U) << factor;
    ++counts[lows];
    for (unsigned mask = 1; mask < corners; ++mask) {
      effects[mask] += (std::popcount(mask & lows) % 2 ? -2 : 2) * frame.y[design->corner_runs[i]] / runs;
    }
  }
  if (std::ranges::count(counts, counts[0]) != corners) return {};

  const auto name_of = [&](unsigned mask) {
    std::vector<std::string> names;
    for (int factor = 0; factor < design->factors(); ++factor) {
      if (mask >> factor & 1) names.push_back(design->names[factor]);
    }
    return join(names, ":");
  };
  Halves halves{.words = {name_of(corners - 1)}};
  unsigned split = corners - 1;
  for (int factor = 0; factor < design->factors(); ++factor) {
    halves.words.push_back(design->names[factor]);
    if (design->names[factor] == word) split = 1U << factor;
  }
  halves.word = name_of(split);
  for (unsigned mask = 1; mask < corners; ++mask) {
    const unsigned alias = mask ^ split;
    if (std::pair(std::popcount(alias), alias) < std::pair(std::popcount(mask), mask)) continue;
    halves.effects.push_back(
        {name_of(mask), name_of(alias), effects[mask] - effects[alias], effects[mask] + effects[alias]});
  }
  if (const auto margins = lenth_margins({effects.begin() + 1, effects.end()}, 0.95)) {
    halves.radius = std::numbers::sqrt2 * margins->individual;
  }
  return halves;
}

}  // namespace runsheet
