#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/arrays.hpp"
#include "support/factorial_counting.hpp"
#include "support/tables.hpp"

namespace runsheet::counting {
namespace {

using testing::HasSubstr;

Anova skeleton_of(const Plan& plan) { return Strata(make_frame(plan.runs, plan.model)).anova(SumsOfSquares::adjusted); }

double efficiency_of(const Anova& anova, const std::string& term) {
  return anova.row("units", term).efficiency.value_or(1);
}

void expect_orthogonal_main_effects(const Plan& plan) {
  const auto levels = levels_of(plan);
  for (std::size_t a = 0; a < levels.size(); ++a) {
    ASSERT_EQ(std::ranges::max(levels[a]) + 1, plan.factors[a].size());
    for (std::size_t b = 0; b < a; ++b) ASSERT_TRUE(proportional(levels[a], levels[b])) << a << " and " << b;
  }
}

double inner(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

TEST(Confounding, LosesNoMoreThanThePublishedBlocksAndSquares) {
  for (const auto& row : published("confounding")) {
    SCOPED_TRACE(row[0] + ": " + row[2]);
    const Plan plan = plan_of(row[1], row[2]);
    const auto levels = levels_of(plan);
    std::vector<std::string> names;
    int treatments = 1;
    for (const PlanFactor& factor : plan.factors) {
      names.push_back(factor.name);
      treatments *= factor.size();
    }
    const Codes cells = groups_of(plan, names);
    EXPECT_THAT(class_sizes(partition_by(cells)), testing::Each(cells.size() / treatments));
    EXPECT_TRUE(proportional(cells, groups_of(plan, {"rep"})));
    std::vector<double> lost = lost_by_order(levels, groups_of(plan, {"block", "square", "row"}));
    const std::vector<double> columns = lost_by_order(levels, groups_of(plan, {"square", "column"}));
    const std::vector<double> squares = lost_by_order(levels, groups_of(plan, {"square"}));
    for (int order = 0; order < 3; ++order) lost[order] += columns[order] - squares[order];
    EXPECT_TRUE(no_worse(lost, numbers(row[3]))) << testing::PrintToString(lost) << " against " << row[3];
  }
}

TEST(Confounding, BalancesMixedFactorialsAsYatesDoes) {
  // Yates (1937), sections 13a, 13f, 13g and 14b.
  const Anova small = skeleton_of(plan_of("factorial", "levels=3,2,2 reps=3 block-size=6"));
  EXPECT_NEAR(efficiency_of(small, "B:C"), 8 / 9.0, 1e-9);
  EXPECT_NEAR(efficiency_of(small, "A:B:C"), 5 / 9.0, 1e-9);
  const Anova middle = skeleton_of(plan_of("factorial", "levels=3,3,2 reps=4 block-size=6"));
  EXPECT_NEAR(efficiency_of(middle, "A:B"), 7 / 8.0, 1e-9);
  EXPECT_NEAR(efficiency_of(middle, "A:B:C"), 5 / 8.0, 1e-9);
  const Anova large = skeleton_of(plan_of("factorial", "levels=3,3,3,2 reps=8 block-size=6"));
  EXPECT_NEAR(efficiency_of(large, "B:C"), 7 / 8.0, 1e-9);
  EXPECT_NEAR(efficiency_of(large, "A:B:C"), 3 / 4.0, 1e-9);
  EXPECT_NEAR(efficiency_of(skeleton_of(plan_of("factorial", "levels=4,4 reps=3 block-size=4")), "A:B"), 2 / 3.0, 1e-9);
  EXPECT_NEAR(efficiency_of(skeleton_of(plan_of("factorial", "levels=3,3,3 reps=4 block-size=9")), "A:B:C"), 0.75,
              1e-9);
}

TEST(Confounding, SharesTheLossEvenlyAtTwoLevels) {
  // Yates (1937), sections 4d and 5.
  const std::vector<std::tuple<std::string, int, double>> plans{
      {"levels=2,2,2 reps=4 block-size=4 confounding=balanced", 2, 0.75},
      {"levels=2,2,2 reps=4 block-size=4 confound=ABC;AB;AC;BC", 2, 0.75},
      {"levels=2,2,2,2,2 reps=5 block-size=8", 3, 0.8},
      {"levels=2,2,2,2,2,2 reps=5 block-size=4", 2, 0.8},
      {"levels=2,2,2,2,2,2 reps=10 block-size=8", 3, 0.8}};
  for (const auto& [options, order, kept] : plans) {
    for (const AnovaRow& row : skeleton_of(plan_of("factorial", options)).rows) {
      if (row.stratum != "units" || std::ssize(row.term.atoms()) != order) continue;
      EXPECT_NEAR(*row.efficiency, kept, 1e-9) << options << " " << row.term.id();
    }
  }
}

TEST(Confounding, TakesTheUsersWordsInPseudoFactors) {
  EXPECT_EQ(in_english(plan_of("factorial", "levels=2,2,2,2,2 confound=ABC,CDE").facts[0].text), "ABC, CDE and ABDE");
  EXPECT_EQ(skeleton_of(plan_of("factorial", "levels=4,4 confound=A_2B_2")).row("block", "A:B").df, 1);
  EXPECT_THAT(refusal([] { plan_of("factorial", "confound=AB,BC,AC"); }), HasSubstr("semicolon"));
  EXPECT_THAT(refusal([] { plan_of("factorial", "block-size=3"); }), HasSubstr("2, 4 and 8"));
  EXPECT_THAT(in_english(plan_of("factorial", "levels=2,2,2,2 block-size=4").notes[0]), HasSubstr("wholly"));
}

TEST(Confounding, ThreeCompleteBlocksKeepEveryInteraction) {
  const Anova anova = skeleton_of(plan_of("factorial", "levels=2,2,3 reps=3"));
  EXPECT_EQ(anova.row("units", "A:B:C").df, 2);
  EXPECT_EQ(anova.row("units", "residual").df, 22);
}

TEST(Confounding, PutsAnInteractionBetweenWholePlots) {
  // Yates (1937), table 78.
  const Anova anova = skeleton_of(plan_of("factorial", "levels=6,2,2,2 reps=2 block-size=4 hard=1"));
  EXPECT_EQ(anova.row("rep:whole_plot", "B:C:D").df, 1);
  EXPECT_EQ(anova.row("rep:whole_plot", "residual").df, 11);
  EXPECT_EQ(anova.row("units", "residual").df, 36);
}

TEST(Confounding, MatchesDanielsSmallBlocks) {
  for (const auto& row : published("small-blocks")) {
    SCOPED_TRACE(row[0]);
    const Plan plan = plan_of(row[1], row[2]);
    const auto levels = levels_of(plan);
    const std::vector<double> printed = numbers(row[3]);
    std::vector<std::vector<double>> columns;
    for (int a = 0; a < levels.size(); ++a) {
      columns.push_back(signs_of(levels, {a}));
      for (int b = 0; b < a && printed.size() > levels.size(); ++b) columns.push_back(signs_of(levels, {a, b}));
    }
    const std::vector<double> ours = variances(columns, indicators(groups_of(plan, {"block"})));
    ASSERT_EQ(ours.size(), printed.size());
    double excess = 0;
    for (std::size_t i = 0; i < ours.size(); ++i) excess += ours[i] * row_count(plan.runs) - 1 / printed[i];
    EXPECT_LT(excess, 1e-6);
  }
  for (const auto& [pairs, error] : {std::pair{12, 4}, {18, 10}, {36, 28}}) {
    EXPECT_EQ(skeleton_of(plan_of("small-blocks", text("plan=3x3-", pairs))).row("units", "residual").df, error);
  }
}

TEST(Squares, APlaidSquareHasItsFactorsOnWholeLines) {
  const Plan plan = plan_of("quasi-latin", "levels=3,3,3,3 on-rows=A on-columns=B");
  EXPECT_TRUE(is_nested(partition_by(groups_of(plan, {"row"})), partition_by(groups_of(plan, {"A"}))));
  EXPECT_TRUE(is_nested(partition_by(groups_of(plan, {"column"})), partition_by(groups_of(plan, {"B"}))));
  EXPECT_EQ(skeleton_of(plan).row("units", "A:B").df, 4);
  EXPECT_EQ(skeleton_of(plan_of("interlaced", "")).row("units", "residual").df, 12);
}

TEST(Screening, HasAHadamardMatrixForEveryMultipleOfFour) {
  for (int runs = 4; runs <= 100; runs += 4) {
    SCOPED_TRACE(runs);
    const Plan plan = plan_of("plackett-burman", text("factors=", runs - 1));
    EXPECT_EQ(row_count(plan.runs), runs);
    expect_orthogonal_main_effects(plan);
  }
}

TEST(Screening, TheMirrorImageClearsMainEffects) {
  const auto levels = levels_of(plan_of("plackett-burman", "mirror=true"));
  for (int i = 0; i < 11 * 11 * 11; ++i) {
    ASSERT_EQ(inner(signs_of(levels, {i % 11}), signs_of(levels, {i / 11 % 11, i / 121})), 0);
  }
}

TEST(Screening, BuildsTheMainEffectPlans) {
  for (const auto& row : published("main-effects")) {
    SCOPED_TRACE(row[1]);
    expect_orthogonal_main_effects(plan_of("array", row[1]));
  }
  // Taguchi's arrays: runs, and the numbers of factors at 2, 3, 4 and 5 levels.
  const std::vector<std::array<int, 5>> arrays{
      {9, 0, 4, 0, 0},  {12, 11, 0, 0, 0},  {16, 0, 0, 5, 0},  {18, 1, 7, 0, 0},  {25, 0, 0, 0, 6}, {27, 0, 13, 0, 0},
      {32, 1, 0, 9, 0}, {36, 11, 12, 0, 0}, {36, 3, 13, 0, 0}, {50, 1, 0, 0, 11}, {54, 1, 25, 0, 0}};
  for (const auto& array : arrays) {
    std::vector<std::string> sizes;
    for (int levels = 2; levels <= 5; ++levels) sizes.insert(sizes.end(), array[levels - 1], text(levels));
    SCOPED_TRACE(join(sizes, ","));
    const Plan plan = plan_of("array", text("levels=", join(sizes, ","), " runs=", array[0]));
    expect_orthogonal_main_effects(plan);
    for (const Codes& factor : levels_of(plan)) {
      const std::vector<int> counts = class_sizes(partition_by(factor));
      EXPECT_EQ(std::ranges::min(counts), std::ranges::max(counts));
    }
  }
}

TEST(Screening, DefinitiveMainEffectsAreClearOfAllSecondOrderTerms) {
  for (const int factors : {4, 6, 7, 10, 16, 21}) {
    const Plan plan = plan_of("definitive", text("factors=", factors));
    std::vector<std::vector<double>> columns;
    for (const Codes& factor : levels_of(plan)) {
      columns.emplace_back();
      for (const int level : factor) columns.back().push_back(level - 1);
    }
    EXPECT_EQ(row_count(plan.runs), factors == 4 ? 13 : factors == 21 ? 49 : 2 * (factors + factors % 2) + 1);
    for (int a = 0; a < factors; ++a) {
      for (int b = 0; b <= a; ++b) {
        EXPECT_EQ(inner(columns[a], columns[b]), a == b ? row_count(plan.runs) - 3 : 0);
        std::vector<double> product = columns[a];
        for (std::size_t run = 0; run < product.size(); ++run) product[run] *= columns[b][run];
        for (const auto& column : columns) ASSERT_EQ(inner(column, product), 0);
      }
    }
  }
  EXPECT_EQ(row_count(plan_of("definitive", "factors=A;B;C;D;E;F=x,y").runs), 14);
}

TEST(TrendRobust, IsAsGoodAsDanielAndWilcoxonsOrders) {
  for (const auto& row : published("trend-orders")) {
    SCOPED_TRACE(row[1]);
    const Plan plan = plan_of("trend-robust", row[1]);
    const auto levels = levels_of(plan);
    const int runs = row_count(plan.runs);
    std::vector<std::vector<double>> trends(3);
    for (int run = 0; run < runs; ++run) {
      for (int power = 0; power < 3; ++power) trends[power].push_back(std::pow(run - (runs - 1) / 2.0, power));
    }
    const Formula formula = parse_formula(plan.model.treatments);
    std::vector<std::vector<double>> columns;
    int free = 0;
    for (std::vector<int> term : formula.terms) {
      if (term[0] < 2) continue;
      for (int& atom : term) atom -= 2;
      columns.push_back(signs_of(levels, term));
      free += term.size() == 1 && inner(columns.back(), trends[1]) == 0 && inner(columns.back(), trends[2]) == 0;
    }
    EXPECT_GE(free, std::stoi(row[2]));
    const std::vector<double> ours = variances(columns, trends);
    ASSERT_FALSE(ours.empty());
    EXPECT_GE(1 / (runs * std::ranges::max(ours)), std::stod(row[3]) - 1e-6);
    int changes = 0;
    for (const Codes& factor : levels) {
      for (int run = 1; run < runs; ++run) changes += factor[run] != factor[run - 1];
    }
    EXPECT_EQ(plan.facts.back().value, changes);
  }
}

}  // namespace runsheet::counting
