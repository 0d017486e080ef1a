#include "runsheet/infer/means/simple_effects.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/means.hpp"

namespace runsheet {

std::vector<SimpleEffect> simple_effects(const MeanSet& set) {
  std::vector<SimpleEffect> effects;
  for (int place = 0; place < set.variables.size() && set.variables.size() > 1; ++place) {
    const std::vector<int> others = other_places(set, {place});
    Component by;
    for (const int other : others) by.push_back(set.variables[other]);
    const auto lies_in_it = [&](int variable) {
      return has(set.fit->structure().parents()[variable], set.variables[place]);
    };
    if (std::ranges::any_of(by, lies_in_it)) continue;
    for (const MeanFamily& family : mean_families(set, others)) {
      if (family.means.size() < 2) continue;
      SimpleEffect& effect =
          effects.emplace_back(SimpleEffect{set.factor(place).name, component_name(set.fit->frame(), by), family.name});
      const std::vector<Contrast> contrasts = equality_contrasts(set, family);
      const std::optional<FTest> test = contrasts.empty() ? std::nullopt : set.estimates.test_jointly(contrasts);
      if (!test) continue;
      effect.df = test->df;
      effect.f = test->f;
      effect.error_df = test->error_df;
      effect.p = test->p;
      effect.ss = contrast_squares(set, contrasts);
      if (effect.ss) effect.ms = *effect.ss / test->df;
      if (effect.ss && test->f > 1e-20) effect.error_ms = *effect.ms / test->f;
    }
  }
  return effects;
}

}  // namespace runsheet
