// Two-level designs with few runs: which effects stand out, curvature, trend and aliasing.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/aliasing.hpp"
#include "runsheet/infer/factorial/corners.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/factorial/trend.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "support/factorial_counting.hpp"
#include "support/messages.hpp"
#include "support/responses.hpp"
#include "support/tables.hpp"

namespace runsheet::counting {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Lenth, MatchesThePublishedExample) {
  // Lenth (1989), on the welding data of Taguchi and Wu: PSE = 0.225, ME = 0.58, SME = 1.17.
  const auto margins = lenth_margins(
      {0.13, -0.15, 0.30, 0.15, 0.40, -0.03, 0.37, 0.40, -0.05, 0.42, 0.13, 0.13, -0.37, 2.15, 3.10}, 0.95);
  EXPECT_NEAR(margins->pseudo_se, 0.225, 1e-12);
  EXPECT_NEAR(margins->individual, 0.225 * 2.570582, 1e-6);
  EXPECT_NEAR(margins->simultaneous, 0.225 * 5.218651, 1e-6);
  EXPECT_FALSE(lenth_margins({0, 0, 0, 0, 5}, 0.95));
}

TEST(Lenth, SeldomFindsAnythingInPureNoise) {
  Random random(5);
  int alarms = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::vector<double> effects(15);
    for (double& effect : effects) effect = std::abs(random.normal());
    alarms += std::ranges::max(effects) > lenth_margins(effects, 0.95)->simultaneous;
  }
  EXPECT_GT(alarms, 5);
  EXPECT_LT(alarms, 50);
}

TEST(Screening, ChoosesTermsWithTheirMarginsAndKeepsTheOthersOnShow) {
  const Plan plan = plan_of("fraction", "factors=8 runs=16");
  Random random(3);
  const auto table =
      with_response(plan, [&](const auto& x, int) { return 9 * x[0] + 7 * x[0] * x[2] + random.normal(); });
  const Screening first = screen_effects(table, with_y(plan.model), "");
  ASSERT_EQ(first.strata.size(), 1);
  EXPECT_TRUE(first.strata[0].saturated);
  EXPECT_EQ(first.clear_formula, "A+C+A:C");
  const Screening second = screen_effects(table, {"y", first.clear_formula}, plan.model.treatments);
  const std::vector<ScreenedEffect>& effects = second.strata[0].effects;
  ASSERT_EQ(effects.size(), 15);
  EXPECT_TRUE(second.strata[0].saturated);
  EXPECT_EQ(effects[0].toggled, "C");
  EXPECT_EQ(effects[1].toggled, "A+C");
  EXPECT_EQ(std::ranges::count(effects, true, &ScreenedEffect::in_model), 3);
  // Taking a string out of the full model leaves exactly one df for error.
  EXPECT_EQ(analyze(table, {"y", first.strata[0].effects[1].toggled}).strata().residual_df(0), 1);
}

TEST(Screening, NamesAStringAfterTheInteractionOfActiveFactorsWithItsOwnSign) {
  const Plan plan = plan_of("fraction", "factors=7 generators=E=-ABC,F=BCD,G=ACD");
  Random random(6);
  const auto table =
      with_response(plan, [&](const auto& x, int) { return 9 * x[4] + 7 * x[2] * x[4] + 0.1 * random.normal(); });
  const Screening screening = screen_effects(table, with_y(plan.model), "");
  EXPECT_TRUE(screening.strata[0].saturated);
  const ScreenedEffect& second = screening.strata[0].effects[1];
  EXPECT_EQ(second.term, "C:E");
  EXPECT_NEAR(second.estimate, 14, 0.2);
  EXPECT_EQ(second.aliases[0], "-A:B");
  EXPECT_GT(second.normal, 0);
  EXPECT_EQ(screening.clear_formula, "C+E+C:E");
}

TEST(Screening, JudgesEachStratumOfASplitPlotApart) {
  const Plan plan = plan_of("split-plot-fraction", "whole=3 sub=2 runs=32");
  Random random(4);
  std::vector<double> plots(8);
  for (double& plot : plots) plot = 20 * random.normal();
  const auto table =
      with_response(plan, [&](const auto& x, int run) { return plots[run / 4] + 3 * x[3] + random.normal(); });
  const Screening screening = screen_effects(table, with_y(plan.model), "");
  ASSERT_EQ(screening.strata.size(), 2);
  EXPECT_EQ(screening.strata[0].effects.size(), 7);
  EXPECT_EQ(screening.strata[1].effects.size(), 24);
  EXPECT_EQ(screening.clear_formula, "D");
}

TEST(Screening, NamesWhatALostRunCosts) {
  Model model{"y", "A*B*C*D"};
  model.excluded = {5};
  const Screening screening = screen_effects(shared(example("cameron-random-numbers-factorial")), model, "");
  EXPECT_EQ(screening.strata[0].effects.size(), 14);
  EXPECT_THAT(in_english(screening.notes), Contains(HasSubstr("cannot separate A × B × C × D")));
}

TEST(Curvature, HasOneDfAgainstPureErrorInAnyUnits) {
  for (const char* csv : {"A,B,y\n-1,-1,39.3\n-1,1,40\n1,-1,40.9\n1,1,41.5\n0,0,40.3\n0,0,40.5\n0,0,40.7\n0,0,41.3",
                          "A,B,y\n30,150,39.3\n30,160,40\n40,150,40.9\n40,160,41.5\n35,155,40.3\n35,155,40.5\n35,155,"
                          "40.7\n35,155,41.3"}) {
    for (const char* treatments : {"A*B", "A*B+I(A^2)"}) {
      const Analysis analysis = analyze(shared(csv_table(csv)), {"y", treatments, "", {"A", "B"}});
      const Curvature curvature = find_curvature(analysis).value();
      EXPECT_FIGURE(curvature.difference, 40.7 - 40.425);
      EXPECT_FIGURE(curvature.ss, 4 * 4 * 0.275 * 0.275 / 8);
      EXPECT_EQ(curvature.df, 3);
      EXPECT_FIGURE(*curvature.se, std::sqrt(0.56 / 3 / 2));
      EXPECT_FIGURE(*effect_of(analysis, "A").estimate, 1.55);
    }
  }
}

TEST(Curvature, LeavesTheCornersAlone) {
  const Plan plan = plan_of("fraction", "factors=4 runs=8 centre=3");
  const auto table = with_response(plan, [](const auto& x, int) { return 10 + x[0] + 5 * x[1] * x[1]; });
  const Analysis analysis = analyze(table, with_y(plan.model));
  EXPECT_FIGURE(find_curvature(analysis)->difference, -5);
  EXPECT_FIGURE(*corner_means(analysis, {"A"})[1].fitted, 16);
  EXPECT_EQ(screen_effects(table, with_y(plan.model), "").strata[0].effects.size(), 7);
}

TEST(Trend, IsTakenOutOfEffectsInStandardOrder) {
  Plan plan{.factors = {{"C", {"-1", "1"}}, {"B", {"-1", "1"}}, {"A", {"-1", "1"}}}};
  for (int f = 0; f < 3; ++f) plan.runs.columns.push_back(labelled(plan.factors[f], all_combinations({2, 2, 2})[f]));
  const auto table = with_response(
      plan, [](const auto& x, int run) { return 3 * x[0] + 2 * (run - 3.5) + 0.5 * std::pow(run - 3.5, 2); });
  const TrendAdjustment none = adjust_for_trend(analyze(table, {"y", "A*B*C"}), "", 2);
  EXPECT_THAT(none.notes, Contains(testing::Field(&Message::key, HasSubstr("no room"))));
  // Daniel (1976), 15.1: C has squared correlation 16/21 with time, and BC the same with its square.
  EXPECT_FIGURE(none.effects[2].linear, 16 / 21.0);
  EXPECT_FIGURE(none.effects[5].quadratic, 16 / 21.0);
  const TrendAdjustment trend = adjust_for_trend(analyze(table, {"y", "A+C"}), "", 2);
  EXPECT_FIGURE(*trend.effects[1].unadjusted, 14);
  EXPECT_FIGURE(*trend.effects[1].adjusted, 6);
  EXPECT_FIGURE(*trend.effects[1].efficiency, 0.2);
  EXPECT_FIGURE(*trend.trends[0].estimate, 2);
  EXPECT_FIGURE(*trend.trends[1].estimate, 0.5);
}

TEST(Aliasing, FindsTheRelationAndBlocksOfPastedRuns) {
  const Aliasing aliasing = find_aliasing(make_frame(example("daniel-beans-even-half"), {"", "S+D+N+P+K", "block"}));
  EXPECT_THAT(aliasing.words, ElementsAre("-S:D:N:P:K"));
  std::vector<std::string> confounded;
  for (const AliasRow& row : aliasing.rows) {
    if (!row.blocks.empty()) confounded.push_back(text(row.term, " ", row.aliases.at(0).term));
  }
  EXPECT_THAT(confounded, Contains("N:K S:D:P"));
}

TEST(Aliasing, GivesPlackettBurmansFortyFiveThirds) {
  // Daniel (1976), 13.2.
  const Plan plan = plan_of("plackett-burman", "");
  const Aliasing aliasing = find_aliasing(make_frame(plan.runs, plan.model));
  ASSERT_EQ(aliasing.rows.size(), 11);
  for (const AliasRow& row : aliasing.rows) {
    ASSERT_EQ(row.aliases.size(), 45);
    for (const AliasTerm& alias : row.aliases) EXPECT_FIGURE(std::abs(alias.weight), 1 / 3.0);
  }
  ASSERT_EQ(aliasing.correlations.terms.at(21), "B:C");
  EXPECT_FIGURE(std::abs(aliasing.correlations.values[21]), 1 / 3.0);
  EXPECT_EQ(aliasing.correlations.values[1], 0);
}

}  // namespace runsheet::counting
