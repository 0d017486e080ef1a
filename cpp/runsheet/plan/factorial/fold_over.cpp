#include "runsheet/plan/factorial/fold_over.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_fold_overs = 6;

/// Sets of factors to reverse, no two of which give the same runs, and none the runs already made.
std::vector<std::vector<int>> distinct_reversals(const DefiningRelation& relation) {
  std::vector<std::vector<int>> sets{indices(0, relation.factors)};
  for (int a = 0; a < relation.factors; ++a) sets.push_back({a});
  for (int a = 0; a < relation.factors && relation.factors <= 32; ++a) {
    for (int b = a + 1; b < relation.factors; ++b) sets.push_back({a, b});
  }
  for (int bits = 1; relation.generators.size() <= 10 && bits < 1 << relation.generators.size(); ++bits) {
    sets.emplace_back();
    for (std::size_t g = 0; g < relation.generators.size(); ++g) {
      if (bits >> g & 1) sets.back().push_back(relation.generators[g].factors.back());
    }
  }
  std::set<std::vector<bool>> seen{std::vector<bool>(relation.generators.size())};
  std::erase_if(sets, [&](const std::vector<int>& set) {
    std::vector<bool> changed;
    for (const Word& word : relation.generators) {
      changed.push_back(std::ranges::count_if(word.factors, [&](int factor) { return has(set, factor); }) % 2 != 0);
    }
    return !seen.insert(changed).second;
  });
  return sets;
}

}  // namespace

void add_fold_overs(NextStages& result, const StagePlanner& planner, const std::vector<Tangle>& tangles) {
  const TwoLevelDesign& design = planner.design();
  struct Ranked {
    std::vector<int> reversed;
    NextStage stage;
    std::array<int, 5> merit{};
  };
  std::vector<Ranked> ranked;
  for (const std::vector<int>& reversed : distinct_reversals(design.relation)) {
    Ranked& next = ranked.emplace_back(Ranked{reversed});
    for (const Tangle& tangle : tangles) {
      std::array<std::vector<const Word*>, 2> sides;
      for (const Word& word : tangle.words) {
        sides[std::ranges::count_if(word.factors, [&](int factor) { return has(reversed, factor); }) % 2].push_back(
            &word);
      }
      const auto pairs = static_cast<int>(sides[0].size() * sides[1].size());
      next.stage.pairs += pairs;
      next.merit[2] += tangle.stands_out ? pairs : 0;
      for (const auto& side : sides) {
        if (pairs == 0 || side.size() > 1) continue;
        next.stage.freed.push_back(design.term_name(*side[0]));
        next.merit[3] += side[0]->length() == 1;
        if (!tangle.stands_out) continue;
        next.stage.settled.push_back(next.stage.freed.back());
        // An interaction of factors that matter is the likeliest meaning of a string.
        for (const Tangle& other : tangles) {
          next.merit[1] +=
              other.stands_out && other.words[0].length() == 1 && has(side[0]->factors, other.words[0].factors[0]);
        }
        ++next.merit[0];
      }
    }
    next.merit[4] = 1000 * static_cast<int>(next.stage.freed.size()) + std::min(next.stage.pairs, 999);
  }
  std::ranges::stable_sort(ranked, std::greater{}, &Ranked::merit);
  ranked.resize(std::min(ranked.size(), most_fold_overs));
  for (auto& [reversed, stage, merit] : ranked) {
    std::vector<std::vector<int>> both = design.signs;
    for (int factor = 0; factor < design.factors(); ++factor) {
      for (const int sign : design.signs[factor]) both[factor].push_back(has(reversed, factor) ? -sign : sign);
      if (has(reversed, factor)) stage.reversed.push_back(design.names[factor]);
    }
    stage.resolution = resolution(find_defining_relation(both));
    stage.plan = planner.fold_over(reversed, design.factors() <= 24);
    stage.plan.name = reversed.size() == design.factors() ? say("Fold-over on all factors")
                                                          : say("Fold-over on {factors}", and_list(stage.reversed));
    result.stages.push_back(std::move(stage));
  }
  if (std::ranges::all_of(design.relation.generators, [](const Word& word) { return word.length() % 2 == 0; })) {
    result.notes.push_back(
        say("Reversing every sign would only repeat these runs, because every defining word has an even number of "
            "letters."));
  }
}

void add_mirror_image(NextStages& result, const StagePlanner& planner) {
  const TwoLevelDesign& design = planner.design();
  std::multiset<std::vector<int>> runs;
  std::multiset<std::vector<int>> mirrored;
  for (std::size_t run = 0; run < design.corner_runs.size(); ++run) {
    std::vector<int> signs;
    for (const std::vector<int>& factor : design.signs) signs.push_back(factor[run]);
    runs.insert(signs);
    for (int& sign : signs) sign = -sign;
    mirrored.insert(signs);
  }
  if (runs != mirrored && std::ldexp(1.0, design.factors()) > 2.0 * static_cast<double>(runs.size())) {
    NextStage stage{StageKind::fold_over, planner.fold_over(indices(0, design.factors()), false), design.names, 4,
                    design.main_effects};
    stage.plan.name = say("Fold-over on all factors");
    result.stages.push_back(std::move(stage));
  }
}

}  // namespace runsheet
