#include "runsheet/infer/surface/climb.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr int start_count = 2000;
constexpr std::size_t climb_count = 6;

bool is_continuous(const SearchSpace& space, const RegionAxis& axis) { return axis.numeric() && !space.at_corners; }

double any_choice(const RegionAxis& axis, Random& random) {
  if (!axis.numeric()) return random.below(static_cast<int>(axis.levels.size()));
  return random.below(2) ? axis.high : axis.low;
}

/// What one ingredient gains, another loses.
void trade(const SearchSpace& space, double reach, Random& random, Setting& setting) {
  const std::vector<int>& all = space.surface->ingredients();
  const int gains = all[random.below(static_cast<int>(all.size()))];
  const int loses = all[random.below(static_cast<int>(all.size()))];
  if (gains == loses || !has(space.free, gains) || !has(space.free, loses)) return;
  const RegionAxis& up = space.surface->axes()[gains];
  const RegionAxis& down = space.surface->axes()[loses];
  const double amount =
      std::min({reach * (up.half + down.half) * random.uniform(), up.high - setting[gains], setting[loses] - down.low});
  setting[gains] += amount;
  setting[loses] -= amount;
}

/// `reach` is in coded units. Choices change at the first reaches alone, and seldom, so as not to undo the other steps.
Setting step_from(const SearchSpace& space, Setting setting, double reach, Random& random) {
  const auto count = static_cast<int>(space.free.size());
  const bool was_centre = space.at_corners && std::ranges::any_of(space.free, [&](int i) {
                            return space.surface->axes()[i].numeric() && setting[i] == space.surface->axes()[i].centre;
                          });
  for (const int i : space.free) {
    const RegionAxis& axis = space.surface->axes()[i];
    if (axis.in_mixture) {
      trade(space, reach, random, setting);
    } else if (is_continuous(space, axis)) {
      const double step = reach * axis.half * (2 * random.uniform() - 1);
      if (random.below(3) > 0) setting[i] = std::clamp(setting[i] + step, axis.low, axis.high);
    } else if (reach > 0.1 && (random.below(count) < 2 || (was_centre && axis.numeric()))) {
      setting[i] = any_choice(axis, random);
    }
  }
  if (!space.at_corners) space.surface->pull_in(setting, space.free);
  return setting;
}

}  // namespace

std::vector<Setting> starting_settings(const SearchSpace& space) {
  const std::vector<Setting>& runs = space.surface->runs();
  Random random(1);
  std::vector<Setting> starts;
  for (int count = 0; count < start_count; ++count) {
    const bool is_run = count < runs.size();
    const Setting& one = runs[is_run ? count : random.below(static_cast<int>(runs.size()))];
    const Setting& other = runs[random.below(static_cast<int>(runs.size()))];
    const double share = is_run ? 1 : random.uniform();
    const bool is_centre = !is_run && count % 8 == 0;
    Setting start = space.start;
    for (const int i : space.free) {
      const RegionAxis& axis = space.surface->axes()[i];
      if (axis.in_mixture || (is_run && !space.at_corners)) {
        start[i] = share * one[i] + (1 - share) * other[i];
      } else if (is_continuous(space, axis)) {
        start[i] = axis.low + (axis.high - axis.low) * random.uniform();
      } else {
        start[i] = is_centre && axis.numeric() ? axis.centre : any_choice(axis, random);
      }
    }
    if (!is_run && !space.surface->ingredients().empty()) start = step_from(space, start, 1, random);
    if (!space.at_corners) space.surface->pull_in(start, space.free);
    if (space.allows(start)) starts.push_back(std::move(start));
  }
  return starts;
}

Setting climb(const SearchSpace& space, std::vector<Setting> starts, const SettingScore& score) {
  Random random(1);
  std::vector<std::pair<double, Setting>> found;
  for (Setting& start : starts) {
    const double height = score(start);
    found.emplace_back(height, std::move(start));
  }
  std::ranges::sort(found, std::greater());
  // Each combination of levels has a hill of its own, so the climbs start from different ones first.
  std::vector<Setting> seen;
  const auto others = std::ranges::stable_partition(found, [&](const auto& each) {
    Setting choices = each.second;
    for (const int i : space.surface->numeric()) choices[i] = 0;
    if (seen.size() == climb_count || has(seen, choices)) return false;
    seen.push_back(std::move(choices));
    return true;
  });
  found.erase(others.begin() + std::min(others.size(), climb_count - 1), others.end());
  const auto is_free_number = [&](int i) { return is_continuous(space, space.surface->axes()[i]); };
  const int reaches = std::ranges::any_of(space.free, is_free_number) ? 20 : 4;
  for (auto& [height, best] : found) {
    for (int shrinks = 0; shrinks < reaches; ++shrinks) {
      for (int trial = 0; trial < 30 * space.free.size(); ++trial) {
        const Setting next = step_from(space, best, std::pow(0.6, shrinks), random);
        const double reached = score(next);
        if (!(reached > height) || !space.allows(next)) continue;
        height = reached;
        best = next;
      }
    }
  }
  return std::ranges::max(found).second;
}

}  // namespace runsheet
