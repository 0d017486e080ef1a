#include "runsheet/plan/factorial/next_stage.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "support/factorial_counting.hpp"
#include "support/tables.hpp"

namespace runsheet::counting {
namespace {

using testing::Contains;
using testing::Field;
using testing::HasSubstr;

NextStages stages_after(const Table& table, const NextStageRequest& request) {
  return next_stages(std::make_shared<Table>(table), request);
}

Plan both_stages(const Plan& first, const Plan& second) {
  Plan both = second;
  for (Column& column : both.runs.columns) {
    const Column* earlier = find_column(first.runs, column.name);
    const std::vector<std::string> cells =
        earlier ? earlier->cells : std::vector<std::string>(row_count(first.runs), "1");
    column.cells.insert(column.cells.begin(), cells.begin(), cells.end());
  }
  return both;
}

std::vector<Word> words_in(const std::string& spaced) {
  std::vector<Word> words;
  for (const std::string& letters : split(spaced, ' ')) {
    if (!letters.empty()) words.emplace_back();
    for (const char letter : letters) words.back().factors.push_back(letter - 'A');
  }
  return words;
}

}  // namespace

TEST(NextStage, TheMirrorImageLeadsAtResolutionThree) {
  const Plan first = plan_of("fraction", "factors=7 runs=8");
  const NextStage best = stages_after(first.runs, {first.model}).stages.at(0);
  EXPECT_EQ(best.reversed.size(), 7);
  EXPECT_EQ(best.plan.model.blocks, "stage");
  EXPECT_EQ(column_named(best.plan.runs, "run").cells.front(), "9");
  EXPECT_EQ(word_counts(levels_of(both_stages(first, best.plan)), 4), numbers("0 0 0 7"));
}

TEST(NextStage, TheMirrorImageLeadsWhereItAloneClearsEveryMainEffectThatStandsOut) {
  Plan first = plan_of("fraction", "factors=7 runs=8 generators=D=AB,E=AC,F=BC,G=ABC");
  const auto levels = levels_of(first);
  Column y{"y", {}};
  for (int run = 0; run < 8; ++run) {
    y.cells.push_back(text(9 * signs_of(levels, {0})[run] + 8 * signs_of(levels, {1})[run] +
                           7 * signs_of(levels, {3})[run] + 0.01 * run * run));
  }
  first.runs.columns.push_back(y);
  first.model.response = "y";
  EXPECT_EQ(stages_after(first.runs, {first.model}).stages.at(0).reversed.size(), 7);
}

TEST(NextStage, OffersOnlyFoldOversThatAddRuns) {
  const Plan first = plan_of("fraction", "factors=8 runs=16");
  const NextStages next = stages_after(first.runs, {first.model});
  EXPECT_THAT(next.notes, Contains(Field(&Message::key, HasSubstr("would only repeat these runs"))));
  for (const NextStage& stage : next.stages) {
    if (stage.kind == StageKind::split) continue;
    const std::vector<std::string> runs = run_labels(levels_of(both_stages(first, stage.plan)));
    EXPECT_EQ(std::set(runs.begin(), runs.end()).size(), stage.kind == StageKind::rest        ? 256
                                                         : stage.kind == StageKind::fold_over ? 32
                                                                                              : 24);
  }
  EXPECT_EQ(next.stages[0].freed.size(), 7);
}

TEST(NextStage, FollowsTheDataAndRecoversTheTrueInteraction) {
  Plan first = plan_of("fraction", "factors=8 runs=16 block-size=8");
  Random random(2);
  const auto measure = [&](Plan& plan, double drift) {
    const auto levels = levels_of(plan);
    Column y{"y", {}};
    for (int run = 0; run < row_count(plan.runs); ++run) {
      y.cells.push_back(
          text(drift + 8 * signs_of(levels, {5})[run] + 6 * signs_of(levels, {5, 6})[run] + 0.1 * random.normal()));
    }
    plan.runs.columns.push_back(y);
    plan.model.response = "y";
  };
  measure(first, 0);
  NextStage best = stages_after(first.runs, {first.model}).stages.at(0);
  EXPECT_THAT(best.reversed, testing::ElementsAre("F"));
  measure(best.plan, 50);
  const Plan both = both_stages(first, best.plan);
  EXPECT_EQ(both.model.blocks, "stage/block");
  for (const Effect& effect : two_level_effects(analyze(std::make_shared<Table>(both.runs), both.model)).effects) {
    EXPECT_NEAR(*effect.estimate, effect.term == "F" ? 16 : effect.term == "F:G" ? 12 : 0, 0.2) << effect.term.id();
  }
}

TEST(NextStage, SplitsStringsAsWellAsDaniel) {
  // Daniel (1976), 14.2 and 14.3: the fraction, the words to split, others in the model, runs, and his variance.
  const std::vector<std::tuple<std::string, std::string, std::string, int, double>> plans{
      {"factors=3 generators=I=-ABC", "A BC", "", 1, 0.375},
      {"factors=3 generators=I=-ABC", "A BC", "", 2, 0.1875},
      {"factors=4 generators=I=ABCD", "AB CD", "A C", 1, 0.375},
      {"factors=4 generators=I=ABCD", "AB CD", "A C", 2, 0.15625},
      {"factors=4 generators=I=ABCD", "AB CD", "A C", 4, 0.09375},
      {"factors=4 generators=I=ABCD", "AB AC AD BC BD CD", "A B C D", 8, 0.0625},
      {"factors=8 generators=ABCD,ABEF,ABGH,ACEG", "AB CD EF GH", "A C E G", 8, 25 / 256.0}};
  for (const auto& [options, split, others, runs, printed] : plans) {
    std::vector<Codes> levels = levels_of(plan_of("fraction", options));
    const int before = static_cast<int>(levels[0].size());
    std::vector<Codes> signs = levels;
    for (Codes& factor : signs) std::ranges::replace(factor, 0, -1);
    const SplittingRuns found = splitting_runs(signs, words_in(split), words_in(others), runs);
    for (std::size_t factor = 0; factor < levels.size(); ++factor) {
      for (const int sign : found.signs[factor]) levels[factor].push_back(sign > 0);
    }
    Codes stages(before);
    stages.resize(before + runs, runs > 1);
    std::vector<std::vector<double>> nuisance = indicators(stages);
    std::vector<std::vector<double>> columns;
    for (const Word& word : words_in(others)) nuisance.push_back(signs_of(levels, word.factors));
    for (const Word& word : words_in(split)) columns.push_back(signs_of(levels, word.factors));
    double mean = 0;
    for (const double variance : variances(columns, nuisance)) mean += variance / static_cast<double>(columns.size());
    EXPECT_NEAR(found.variance, mean, 1e-9) << split << " in " << runs;
    EXPECT_LE(found.variance, printed + 1e-9) << split << " in " << runs;
  }
}

TEST(NextStage, TheSplittingRunsLeaveEveryTermOfTheirModelEstimable) {
  const Table table = example("daniel-davies-five-factor-quarter-fraction");
  const NextStages next = stages_after(table, {{"yield", "A+B+C+D+E"}, "", "B:C"});
  const auto stage = std::ranges::find(next.stages, StageKind::split, &NextStage::kind);
  ASSERT_NE(stage, next.stages.end());
  EXPECT_THAT(stage->freed, testing::ElementsAre("B:C", "D:E"));
  const Plan both = both_stages({.runs = table}, stage->plan);
  for (const Effect& effect : two_level_effects(analyze(std::make_shared<Table>(both.runs), both.model)).effects) {
    EXPECT_TRUE(effect.unscaled_variance && effect.stratum == "units") << effect.term.id();
  }
}

TEST(NextStage, TakesTheStringToSplitInAnyFormThatThePageWrites) {
  const Table table = example("daniel-davies-five-factor-quarter-fraction");
  for (const char* typed : {"B × C", "BC", "E:D"}) {
    const NextStages next = stages_after(table, {{"yield", "A+B+C+D+E"}, "", typed});
    const auto stage = std::ranges::find(next.stages, StageKind::split, &NextStage::kind);
    ASSERT_NE(stage, next.stages.end());
    EXPECT_THAT(stage->freed, testing::ElementsAre("B:C", "D:E")) << typed;
  }
}

TEST(NextStage, MirrorsAPlackettBurmanPlanOnce) {
  const Plan first = plan_of("plackett-burman", "");
  const Plan both = both_stages(first, stages_after(first.runs, {first.model}).stages.at(0).plan);
  EXPECT_EQ(row_count(both.runs), 24);
  EXPECT_TRUE(stages_after(both.runs, {both.model}).stages.empty());
}

namespace {

/// Of the groups, the main effects and the two-factor interactions.
int second_order_rank(const Plan& plan, const std::string& groups = "stage") {
  const std::vector<Codes> levels = levels_of(plan);
  std::vector<std::vector<double>> columns = indicators(groups_of(plan, {groups}));
  for (int a = 0; a < std::ssize(levels); ++a) {
    for (int b = 0; b <= a; ++b) columns.push_back(signs_of(levels, a == b ? std::vector{a} : std::vector{a, b}));
  }
  Matrix matrix(row_count(plan.runs), 0);
  for (const std::vector<double>& column : columns)
    matrix.cells.insert(matrix.cells.end(), column.begin(), column.end());
  matrix.columns = static_cast<int>(columns.size());
  return cholesky(gram(matrix)).rank();
}

}  // namespace

TEST(NextStage, FollowsASplitPlotWithinItsBudgetAndInWholePlots) {
  const Plan first = plan_of("split-plot-fraction", "whole=1 sub=5 runs=16 whole-plots=4");
  const NextStages next = stages_after(first.runs, {.model = first.model, .budget = 8});
  std::set<StageKind> kinds;
  for (const NextStage& stage : next.stages) {
    kinds.insert(stage.kind);
    EXPECT_LE(row_count(stage.plan.runs), 8);
    const Plan both = both_stages(first, stage.plan);
    EXPECT_EQ(both.model.blocks, "stage/whole_plot");
    const auto classes = [&](const std::vector<std::string>& columns) {
      const Codes groups = groups_of(both, columns);
      return std::set(groups.begin(), groups.end()).size();
    };
    EXPECT_EQ(classes({"whole_plot"}), classes({"whole_plot", "A", "stage"}));
    EXPECT_GE(classes({"whole_plot"}), 6);
  }
  EXPECT_THAT(kinds, testing::ElementsAre(StageKind::half_fold_over, StageKind::split));

  // The mean, the stage, 6 main effects and 15 interactions.
  const NextStages larger = stages_after(first.runs, {.model = first.model, .budget = 12});
  const auto optimal = std::ranges::find(larger.stages, StageKind::optimal, &NextStage::kind);
  ASSERT_NE(optimal, larger.stages.end());
  EXPECT_EQ(second_order_rank(both_stages(first, optimal->plan)), 23);
}

TEST(NextStage, HalfAFoldOverSeparatesAsMuchAsTheWhole) {
  const Plan first = plan_of("fraction", "factors=7 runs=16");
  const NextStages next = stages_after(first.runs, {first.model});
  const auto half = std::ranges::find(next.stages, StageKind::half_fold_over, &NextStage::kind);
  ASSERT_NE(half, next.stages.end());
  EXPECT_EQ(row_count(half->plan.runs), 8);
  // The mean, the stage, 7 main effects, 7 strings, and the 6 interactions of the reversed factor.
  EXPECT_EQ(second_order_rank(both_stages(first, half->plan)), 22);
  EXPECT_EQ(second_order_rank(both_stages(first, next.stages[0].plan)), 22);
}

TEST(NextStage, HalfAFoldOverLosesNothingToBlocks) {
  int halves = 0;
  for (const char* options : {"factors=6 runs=16 block-size=8", "factors=7 runs=16 block-size=4",
                              "factors=8 runs=16 block-size=8", "factors=7 runs=32 block-size=8"}) {
    const Plan first = plan_of("fraction", options);
    const NextStages next = stages_after(first.runs, {first.model});
    for (const NextStage& half : next.stages) {
      if (half.kind != StageKind::half_fold_over) continue;
      const Plan& all = std::ranges::find(next.stages, half.reversed, &NextStage::reversed)->plan;
      const auto within_blocks = [&](const Plan& stage) {
        const Plan both = both_stages(first, stage);
        return second_order_rank(both, "block") - as_factor(column_named(both.runs, "block")).runs.classes;
      };
      EXPECT_EQ(within_blocks(half.plan), within_blocks(all)) << options;
      ++halves;
    }
  }
  EXPECT_GT(halves, 0);
}

TEST(NextStage, FitsInteractionsAfterAnIrregularPlanWhereTheyCanBeTold) {
  const Plan five = plan_of("plackett-burman", "factors=5 runs=12");
  const Plan both = both_stages(five, stages_after(five.runs, {five.model}).stages.at(0).plan);
  EXPECT_EQ(second_order_rank(both), 2 + 5 + 10);
  EXPECT_EQ(both.model.treatments, "(A+B+C+D+E)^2");
  const Plan eleven = plan_of("plackett-burman", "");
  EXPECT_THAT(stages_after(eleven.runs, {eleven.model}).notes,
              Contains(Field(&Message::key, HasSubstr("partly aliased"))));
}

}  // namespace runsheet::counting
