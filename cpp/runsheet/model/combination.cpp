#include "runsheet/model/combination.hpp"

#include <map>

#include "runsheet/core/text.hpp"

namespace runsheet {

Factor combination_of(const std::vector<Factor>& factors, int runs, std::string_view joint) {
  std::map<std::vector<int>, std::vector<int>> cells;
  for (int run = 0; run < runs; ++run) {
    std::vector<int> levels;
    for (const Factor& factor : factors) levels.push_back(factor.runs.of[run]);
    cells[levels].push_back(run);
  }
  std::vector<std::string> names;
  for (const Factor& factor : factors) names.push_back(factor.name);
  Factor all{.name = join(names, joint), .runs = {0, std::vector<int>(runs)}};
  for (const auto& [levels, members] : cells) {
    for (std::size_t i = 0; i < factors.size(); ++i) names[i] = factors[i].levels[levels[i]];
    all.levels.push_back(join(names, joint));
    for (const int run : members) all.runs.of[run] = all.runs.classes;
    ++all.runs.classes;
  }
  return all;
}

}  // namespace runsheet
