#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "plan/blocks/counting.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/plan/blocks/bounds.hpp"
#include "runsheet/plan/blocks/information.hpp"
#include "runsheet/plan/blocks/interchange.hpp"
#include "runsheet/plan/blocks/lift.hpp"
#include "runsheet/plan/blocks/properties.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

BlockLayout random_layout(Random& random) {
  const int treatments = 6 + random.below(15);
  const int size = 3 + random.below(3);
  const int reps = 3 + random.below(4);
  const int kind = random.below(4);
  if (kind < 2) return block_layout(treatments, size, reps, kind == 0);
  if (kind == 2) return row_column_layout(treatments + 4, size, reps);
  std::vector<int> replications;
  int plots = 0;
  for (int treatment = 0; treatment < treatments; ++treatment)
    plots += replications.emplace_back(2 + random.below(reps));
  return block_layout(replications, even_shares(plots, plots / size));
}

Plan plan_of(const BlockLayout& layout, const Allocation& allocation) {
  return {.runs = {{numbered("a", layout.groupings[0].of), numbered("b", layout.groupings.back().of),
                    numbered("treatment", allocation)}},
          .model = {.treatments = "treatment", .blocks = "a+b"}};
}

TEST(Interchange, TracksTheEfficiencyThatTheAnalysisFinds) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const BlockLayout layout = random_layout(random);
    const Allocation start = random_allocation(layout, random);
    Thermostat thermostat;
    const Annealed annealed = anneal(layout, start, {2e6, {0.3, 0.05}}, thermostat, random);
    const Plan plan = plan_of(layout, annealed.best);
    EXPECT_TRUE(fills(layout, annealed.best));
    EXPECT_THAT(sizes_of(plan, "a:treatment"), ElementsAre(1));
    EXPECT_NEAR(efficiency_of(annealed.loss, layout.treatments()), analysed_efficiency(plan), 1e-8);
    EXPECT_LE(annealed.loss, information_of(layout, start).loss + 1e-9);
    EXPECT_GE(annealed.loss, least_loss(layout) - 1e-9);
  }
}

TEST(Properties, GiveTheStandardErrorsThatTheAnalysisGives) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const BlockLayout layout = random_layout(random);
    Thermostat thermostat;
    const Allocation allocation = anneal(layout, random_allocation(layout, random), {1e6}, thermostat, random).best;
    const Plan plan = plan_of(layout, allocation);
    const std::vector<double> variances = difference_variances(information_of(layout, allocation), layout);
    const std::vector<LinearFunction> difference{{{0, {{1, 1}, {4, -1}}}}};
    const std::vector<Weighted> alone{{0, 1}};
    EXPECT_NEAR(variances[layout.treatments() + 4],
                Strata(make_frame(plan.runs, plan.model)).estimate(difference).unscaled_variance(alone), 1e-8);
  }
}

TEST(Properties, GiveTheAssociateClassesOfASimpleLattice) {
  // Yates (1937), section 17a: with r = 2, the variances are (p + 1)/p in a block and (p + 2)/p otherwise.
  const Plan plan = planned("lattice", "treatments=25 reps=2 sites=2");
  const BlockProperties properties = block_properties(plan.runs, plan.model).value();
  ASSERT_TRUE(properties.associate_classes);
  ASSERT_EQ(properties.classes.size(), 2);
  EXPECT_EQ(properties.classes[0].pairs, 25 * 8 / 2);
  EXPECT_NEAR(properties.classes[0].least_sed, std::sqrt(6.0 / 5), 1e-10);
  EXPECT_NEAR(properties.classes[1].most_sed, std::sqrt(7.0 / 5), 1e-10);
  EXPECT_NEAR(properties.bound, 0.75, 1e-10);
}

TEST(Properties, DescribePastedDesigns) {
  EXPECT_TRUE(
      block_properties(example("natrella-thermometers-youden"), {.treatments = "thermometer", .blocks = "set+order"})
          ->is_balanced());
  EXPECT_FALSE(block_properties(example("natrella-nickel-chain-block"), {.treatments = "rod", .blocks = "plate"})
                   ->associate_classes);
  const Plan complete = planned("latin", "");
  EXPECT_FALSE(block_properties(complete.runs, complete.model));
}

TEST(Bound, HoldsOverEveryDesignOfASmallSize) {
  const BlockLayout layout = block_layout(6, 2, 3, true);
  Allocation allocation{0, 1, 2, 3, 4, 5, 1, 2, 3, 4, 5, 0, 0, 1, 2, 3, 4, 5};
  double least = 1e9;
  // Any two replicates that share no block are these first two, but for the names of the treatments.
  while (std::next_permutation(allocation.begin() + 12, allocation.end()))
    least = std::min(least, information_of(layout, allocation).loss);
  EXPECT_LE(least_loss(layout), least + 1e-10);
  EXPECT_NEAR(efficiency_of(least, 6), 5.0 / 9, 1e-10);
}

TEST(Lift, FindsTheFanoPlaneAndATripleLattice) {
  Random random(1);
  const BlockLayout plane = block_layout(7, 3, 3, false);
  EXPECT_NEAR(efficiency_of(information_of(plane, allocation_of(plane, lift({{0, 0, 0}}, {7}, 1e5, random))).loss, 7),
              7.0 / 9, 1e-10);
  // No cyclic group of order 4 gives it.
  const BlockLayout lattice = block_layout(16, 4, 3, true);
  const Blocks blocks = lift(Blocks(3, {0, 1, 2, 3}), {2, 2}, 1e6, random);
  EXPECT_NEAR(efficiency_of(information_of(lattice, allocation_of(lattice, blocks)).loss, 16), 10.0 / 13, 1e-10);
}

TEST(Search, ReachesTheRecords) {
  // Rodney Edmondson's blocksdesign 4.9 reaches 0.73016 and 0.83933, as the best of three seeds.
  EXPECT_GT(analysed_efficiency(planned("blocks", "treatments=24 block-size=4 reps=3 resolvable")), 0.73015);
  EXPECT_GT(analysed_efficiency(planned("blocks", "treatments=36 block-size=6 reps=4 resolvable")), 0.83925);
}

TEST(Search, GoesOnFromAShorterOneToTheSamePlan) {
  PlanRequest request{"blocks", {{"treatments", "8"}, {"block-size", "2"}, {"reps", "3"}}};
  double merit = 0;
  for (const char* effort : {"1", "2"}) {
    request.options["effort"] = effort;
    do {
      request.search = search_plan(request);
      EXPECT_GE(request.search->merit, std::exchange(merit, request.search->merit));
      EXPECT_NEAR(analysed_efficiency(make_plan(request)), merit, 1e-9);
    } while (request.search->done < request.search->rounds);
  }
  const Plan in_rounds = make_plan(request);
  request.search.reset();
  EXPECT_EQ(column_named(in_rounds.runs, "treatment").cells, column_named(make_plan(request).runs, "treatment").cells);
}

/// The best of the search's first round, which is quick.
Plan first_round(PlanRequest request) {
  request.search = search_plan(request);
  return make_plan(request);
}

TEST(Search, TakesUnequalBlocksAndReplication) {
  const Plan uneven = first_round({"blocks", {{"treatments", "23"}, {"block-size", "5"}, {"resolvable", "true"}}});
  EXPECT_THAT(sizes_of(uneven, "block"), ElementsAre(4, 5));
  EXPECT_TRUE(cross_evenly(uneven, "rep", "treatment"));
  const Plan listed =
      first_round({"blocks", {{"treatments", "a,b,c,d"}, {"block-sizes", "2,3,3,4"}, {"replications", "4,2,3,3"}}});
  EXPECT_EQ(std::ranges::count(column_named(listed.runs, "treatment").cells, "a"), 4);
  EXPECT_EQ(std::ranges::count(column_named(listed.runs, "block").cells, "1"), 2);
  EXPECT_THAT(sizes_of(listed, "block:treatment"), ElementsAre(1));
  EXPECT_THAT(
      sizes_of(first_round({"blocks", {{"treatments", "3"}, {"block-size", "4"}, {"reps", "4"}}}), "block:treatment"),
      ElementsAre(1, 2));
}

TEST(Search, BlocksThatLackATreatmentAreNotCalledComplete) {
  const auto name_for = [](const char* size, const char* replications) {
    return in_english(
        first_round({"blocks", {{"treatments", "3"}, {"block-size", size}, {"replications", replications}}}).name);
  };
  EXPECT_THAT(name_for("3", "6,3,3"), testing::ContainsRegex("[Ii]ncomplete blocks"));
  EXPECT_EQ(name_for("4", "8,4,4"), "Extended complete blocks");
}

TEST(Search, ConnectsTheSparsestLayout) {
  // Pairs with two replicates link the treatments only as one ring, whose efficiency factor is 3/(t + 1).
  EXPECT_NEAR(analysed_efficiency(first_round({"blocks", {{"treatments", "60"}, {"block-size", "2"}, {"reps", "2"}}})),
              3.0 / 61, 1e-8);
}

TEST(Search, PutsEveryCheckInEveryBlockOfAPartlyReplicatedTrial) {
  const Plan plan =
      first_round({"augmented", {{"treatments", "30"}, {"checks", "Ace"}, {"twice", "10"}, {"blocks", "5"}}});
  const std::vector<std::string>& given = column_named(plan.runs, "treatment").cells;
  EXPECT_THAT(sizes_of(plan, "block"), ElementsAre(9));
  EXPECT_THAT(sizes_of(plan, "block:treatment"), ElementsAre(1));
  for (const auto& [name, times] : {std::pair{"Ace", 5}, {"10", 2}, {"11", 1}})
    EXPECT_EQ(std::ranges::count(given, name), times);
}

TEST(Balance, IsExplainedWhereItCannotBeHad) {
  const auto note = [](int t, int k, int r) {
    return in_english(sentences(
        first_round({"blocks", {{"treatments", text(t)}, {"block-size", text(k)}, {"reps", text(r)}}}).notes));
  };
  EXPECT_THAT(note(8, 3, 3), HasSubstr("cannot be shared equally among the other 7. The nearest balanced plans have 7 "
                                       "treatments in blocks of 3 with 3 replicates"));
  EXPECT_THAT(note(7, 3, 4), HasSubstr("28 runs do not divide into blocks of 3"));
  EXPECT_THAT(note(16, 6, 3), HasSubstr("Fisher's inequality"));
  EXPECT_THAT(note(22, 7, 7), HasSubstr("Bruck–Ryser–Chowla"));
  EXPECT_THAT(note(43, 7, 7), HasSubstr("Bruck–Ryser–Chowla"));
  EXPECT_THAT(note(15, 5, 7), HasSubstr("Hall and Connor"));
  EXPECT_EQ(note(7, 3, 3), "");
}

TEST(Plans, ThatCannotBeMadeAreRefusedWithTheCure) {
  const auto refused = [](const std::string& kind, const std::string& options) {
    return refusal([&] { planned(kind, options); });
  };
  EXPECT_THAT(refused("blocks", "reps=1"), HasSubstr("Use larger blocks or more replicates"));
  EXPECT_THAT(refused("blocks", "block-sizes=3,3 replications=2,2,2,2,2,2,2"), HasSubstr("Make them agree"));
  EXPECT_THAT(refused("lattice", "treatments=30"), HasSubstr("Use 25 or 36"));
  EXPECT_THAT(refused("lattice", "treatments=36 reps=7"), HasSubstr("Use 2 to 3"));
  EXPECT_THAT(refused("youden", "block-size=7"), HasSubstr("or a Latin square"));
  EXPECT_THAT(refused("crossover", "treatments=3 subjects=9"), HasSubstr("Use 6 or 12"));
  EXPECT_THAT(refused("chain", "link=4"), HasSubstr("links of at most 3"));
  EXPECT_THAT(refused("augmented", "checks=0"), HasSubstr("Add a check"));
  EXPECT_THAT(refused("latin", "field-width=4"), HasSubstr("width of at least 5"));
}

}  // namespace
}  // namespace runsheet
