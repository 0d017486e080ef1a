#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

namespace runsheet {

/// Where a best setting is sought.
struct SearchSpace {
  const Surface* surface = nullptr;
  Setting start;  ///< Its values hold for the axes that are not `free`.
  std::vector<int> free;
  bool at_corners = false;  ///< Numeric factors are each at an end, or all at their centres.
  std::function<bool(const Setting&)> allows;
};

using SettingScore = std::function<double(const Setting&)>;

/// The runs and many random settings, as far as they are allowed.
std::vector<Setting> starting_settings(const SearchSpace& space);

/// The best few of the starts, each improved by random steps that shrink, and the best of those. There is a start.
Setting climb(const SearchSpace& space, std::vector<Setting> starts, const SettingScore& score);

}  // namespace runsheet
