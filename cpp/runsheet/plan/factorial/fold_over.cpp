#include "runsheet/plan/factorial/fold_over.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_fold_overs = 6;
constexpr int most_halved_factors = 16;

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

using SignColumns = std::vector<std::vector<int>>;

/// The runs so far, and after them these corner runs again with some signs reversed.
SignColumns with_folded(const TwoLevelDesign& design, const std::vector<int>& reversed,
                        const std::vector<int>& corners) {
  SignColumns both = design.signs;
  for (int factor = 0; factor < design.factors(); ++factor) {
    for (const int run : corners) both[factor].push_back((has(reversed, factor) ? -1 : 1) * design.signs[factor][run]);
  }
  return both;
}

struct ContrastCounts {
  int distinct = 0;  ///< Columns that differ by more than their sign.
  int rank = 0;
};

/// Of the main effects and the two-factor interactions within blocks, once these corner runs are folded over.
ContrastCounts count_contrasts(const StagePlanner& planner, const std::vector<int>& reversed,
                               const std::vector<int>& corners) {
  const SignColumns signs = with_folded(planner.design(), reversed, corners);
  const std::vector<int> blocks = planner.blocks_with_folded(corners);
  std::map<int, std::size_t> first_in;
  for (std::size_t run = 0; run < blocks.size(); ++run) first_in.emplace(blocks[run], run);
  std::set<std::vector<double>> columns;
  for (std::size_t a = 0; a < signs.size(); ++a) {
    for (std::size_t b = a; b < signs.size(); ++b) {
      const auto at = [&](std::size_t run) { return signs[a][run] * (a == b ? 1 : signs[b][run]); };
      // Differences from the first run of each block span the contrasts within it.
      std::vector<double> column;
      for (std::size_t run = 0; run < blocks.size(); ++run)
        column.push_back((at(run) - at(first_in[blocks[run]])) * at(0));
      if (sum_of_squares(column) > 0) columns.insert(column);
    }
  }
  Matrix matrix(static_cast<int>(blocks.size()), 0);
  for (const std::vector<double>& column : columns)
    matrix.cells.insert(matrix.cells.end(), column.begin(), column.end());
  matrix.columns = static_cast<int>(columns.size());
  return {matrix.columns, cholesky(gram(matrix)).rank()};
}

/// The half of a fold-over in which one factor is at one level (Mee and Peralta, 2000), if there is one that loses no
/// contrast, and so leaves the same aliases as the whole. A hard factor is tried first, since its half keeps whole
/// plots whole.
std::optional<NextStage> half_of(const StagePlanner& planner, NextStage stage, const std::vector<int>& reversed) {
  const TwoLevelDesign& design = planner.design();
  const std::vector<int> corners = indices(0, static_cast<int>(design.corner_runs.size()));
  const int rank = count_contrasts(planner, reversed, corners).rank;
  if (2 * rank > 3 * std::ssize(corners)) return {};
  std::vector<int> factors = indices(0, design.factors());
  std::ranges::stable_sort(factors, {},
                           [&](int factor) { return std::pair(!planner.is_hard(factor), !has(reversed, factor)); });
  for (const int factor : factors) {
    std::vector<int> half = corners;
    std::erase_if(half, [&](int run) { return (design.signs[factor][run] > 0) == has(reversed, factor); });
    if (count_contrasts(planner, reversed, half).rank < rank) continue;
    for (int& run : half) run = design.corner_runs[run];
    const Message name = stage.plan.name;
    stage.kind = StageKind::half_fold_over;
    stage.plan = planner.fold_over(reversed, true, half);
    stage.plan.name = say("{fold_over}, the half with {factor} at {level}", name, design.names[factor],
                          stage.plan.factors[factor].levels[1]);
    return stage;
  }
  return {};
}

}  // namespace

void add_fold_overs(NextStages& result, const StagePlanner& planner, const std::vector<Tangle>& tangles) {
  const TwoLevelDesign& design = planner.design();
  struct Ranked {
    std::vector<int> reversed;
    NextStage stage;
    std::array<int, 5> merit{};
    int main_effects = 0;  ///< Those that it frees, in strings that stand out. They count for most.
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
        next.main_effects += side[0]->length() == 1;
      }
    }
    next.merit[4] = 1000 * static_cast<int>(next.stage.freed.size()) + std::min(next.stage.pairs, 999);
  }
  std::ranges::stable_sort(ranked, std::greater{},
                           [](const Ranked& each) { return std::pair(each.main_effects, each.merit); });
  ranked.resize(std::min(ranked.size(), most_fold_overs));
  const std::vector<int> corners = indices(0, static_cast<int>(design.corner_runs.size()));
  std::vector<NextStage> halves;
  for (auto& [reversed, stage, merit, main_effects] : ranked) {
    for (int factor = 0; factor < design.factors(); ++factor) {
      if (has(reversed, factor)) stage.reversed.push_back(design.names[factor]);
    }
    stage.resolution = resolution(find_defining_relation(with_folded(design, reversed, corners)));
    stage.plan = planner.fold_over(reversed, design.factors() <= 24, indices(0, planner.runs()));
    stage.plan.name = reversed.size() == design.factors() ? say("Fold-over on all factors")
                                                          : say("Fold-over on {factors}", and_list(stage.reversed));
    if (stage.pairs > 0 && design.factors() <= most_halved_factors) {
      if (std::optional<NextStage> half = half_of(planner, stage, reversed)) halves.push_back(*std::move(half));
    }
    result.stages.push_back(std::move(stage));
  }
  result.stages.insert(result.stages.end(), halves.begin(), halves.end());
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
    const std::vector<int> all = indices(0, design.factors());
    // Interactions that are partly aliased cannot be fitted together, and any choice among them would be arbitrary.
    bool fits_interactions = design.factors() <= 24;
    if (fits_interactions) {
      const auto [distinct, rank] = count_contrasts(planner, all, indices(0, static_cast<int>(runs.size())));
      fits_interactions = distinct == rank;
    }
    NextStage stage{StageKind::fold_over, planner.fold_over(all, fits_interactions, indices(0, planner.runs())),
                    design.names, 4, design.main_effects};
    if (!fits_interactions) {
      result.notes.push_back(
          say("After the fold-over, interactions will still be partly aliased with each other, so the model starts "
              "with main effects. “Search for squares and interactions” will then find those that matter."));
    }
    stage.plan.name = say("Fold-over on all factors");
    result.stages.push_back(std::move(stage));
  }
}

}  // namespace runsheet
