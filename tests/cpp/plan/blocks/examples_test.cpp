#include <gmock/gmock.h>

#include <algorithm>

#include <cmath>

#include "plan/blocks/counting.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/plan/squares/carry_over.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

Analysis analysis_of(const Table& table, const Model& model) {
  return analyze(std::make_shared<Table>(table), model, Method::fixed);
}

double ss_of(const Analysis& analysis, const std::string& stratum, const std::string& term) {
  return analysis.fit->anova(SumsOfSquares::adjusted).row(stratum, term).ss.value();
}

/// With `centred`, each mean less the average of them all.
void expect_means(const Analysis& analysis, const std::string& term, const std::map<std::string, double>& expected,
                  bool centred = false) {
  const MeansTable table = means_table(estimate_means(analysis, term));
  std::map<std::string, double> means;
  double centre = 0;
  for (const Mean& mean : table.means)
    centre += (means[mean.levels[0]] = mean.mean.value()) / static_cast<double>(table.means.size());
  for (const auto& [level, value] : expected)
    EXPECT_NEAR(means.at(level) - (centred ? centre : 0), value, 1e-7) << term << " " << level;
}

TEST(ChainBlocks, GiveNatrellasNickelFigures) {
  // Natrella (1963), section 13-4.3.2, worked exactly.
  const Analysis analysis = analysis_of(example("natrella-nickel-chain-block"), {"nickel", "rod", "plate"});
  EXPECT_NEAR(ss_of(analysis, "plate", "rod"), 1377.333333, 1e-6);
  EXPECT_NEAR(ss_of(analysis, "units", "rod"), 422, 1e-8);
  EXPECT_NEAR(ss_of(analysis, "units", "residual"), 118.6666667, 1e-6);
  EXPECT_NEAR(analysis.fit->anova(SumsOfSquares::adjusted).row("units", "rod").f.value(), 0.8673609208, 1e-9);
  expect_means(
      analysis, "rod",
      {{"1", 4.75}, {"5", 5.916666667}, {"12", 1.333333333}, {"22", 16.33333333}, {"23", 9.5}, {"36", -0.8333333333}});
  expect_means(analysis, "plate", {{"1", 4.666666667}, {"2", 0.5}, {"3", -5.166666667}}, true);
}

TEST(YoudenSquares, GiveNatrellasThermometerFigures) {
  // Natrella (1963), section 13-6.2, worked exactly.
  const Analysis analysis =
      analysis_of(example("natrella-thermometers-youden"), {"reading", "thermometer", "set+order"});
  EXPECT_NEAR(ss_of(analysis, "units", "thermometer"), 2640, 1e-8);
  EXPECT_NEAR(ss_of(analysis, "set", "thermometer"), 627.1428571, 1e-6);
  EXPECT_NEAR(ss_of(analysis, "order", "residual"), 15.52380952, 1e-7);
  EXPECT_NEAR(ss_of(analysis, "units", "residual"), 15.14285714, 1e-7);
  expect_means(analysis, "thermometer", {{"A", 64.23809524}, {"B", 41.80952381}, {"E", 23.66666667}});
  expect_means(analysis, "order", {{"3", 1.19047619}}, true);
  expect_means(analysis, "set", {{"1", -8.857142857}, {"7", 8}}, true);
  // The allowance is q(0.95; 7, 6) = 5.895309339 times the SED over the root of 2, for sets as for thermometers.
  for (const char* term : {"thermometer", "set"}) {
    EXPECT_NEAR(means_table(estimate_means(analysis, term)).seds[0].sed * 5.895309339 / std::sqrt(2), 6.13121426, 1e-7);
  }
}

TEST(BalancedBlocks, GiveNatrellasResistorFigures) {
  // Natrella (1963), section 13-4.2.2, worked exactly.
  const Table table = example("natrella-resistor-noise-bibd");
  const Analysis analysis = analysis_of(table, {"log_noise", "shape", "plate"});
  EXPECT_NEAR(ss_of(analysis, "units", "shape"), 0.4650583333, 1e-9);
  EXPECT_NEAR(ss_of(analysis, "plate", "shape"), 0.3473666667, 1e-9);
  EXPECT_NEAR(ss_of(analysis, "units", "residual"), 0.068475, 1e-9);
  EXPECT_NEAR(ss_of(analysis_of(table, {"log_noise", "plate", "shape"}), "units", "plate"), 0.4288583333, 1e-9);
  expect_means(analysis, "shape", {{"A", 1.52375}, {"B", 1.06875}, {"C", 1.3675}, {"D", 1.02}});
  expect_means(analysis, "plate", {{"1", -0.34375}, {"4", 0.16125}}, true);
}

TEST(BalancedBlocks, GiveMontgomerysCatalystFigures) {
  // Montgomery, Design and Analysis of Experiments, tables 4.24 and 4.26.
  const Analysis analysis = analysis_of(example("montgomery-catalyst-bibd"), {"reaction_time", "catalyst", "batch"});
  EXPECT_NEAR(ss_of(analysis, "units", "catalyst"), 22.75, 1e-9);
  EXPECT_NEAR(ss_of(analysis, "units", "residual"), 3.25, 1e-9);
  EXPECT_NEAR(analysis.fit->anova(SumsOfSquares::adjusted).row("units", "catalyst").p.value(), 0.01073866484, 1e-10);
  expect_means(analysis, "catalyst", {{"1", 71.375}, {"4", 75}});
  EXPECT_NEAR(means_table(estimate_means(analysis, "catalyst")).seds[0].sed, 0.6982120022, 1e-9);
}

TEST(Crossovers, RecoverDirectAndCarriedOverEffects) {
  // Treatment t adds 2t, and leaves t - 2.5 behind for the next period. Subjects and periods add 0 on average.
  Plan plan = planned("crossover", "treatments=4 subjects=8");
  Column response{"y", {}};
  for (int run = 0; run < 32; ++run) {
    const std::string& before = column_named(plan.runs, "carry_over").cells[run];
    const double carried = before == "none" ? 0 : std::stod(before) - 2.5;
    response.cells.push_back(text(50 + 2 * std::stod(column_named(plan.runs, "treatment").cells[run]) + carried +
                                  (std::floor(run / 4.0) - 3.5) + 3 * (run % 4 - 1.5)));
  }
  plan.runs.columns.push_back(response);
  plan.model.response = "y";
  const Analysis analysis = analyze(std::make_shared<Table>(plan.runs), plan.model);
  EXPECT_EQ(analysis.fit->method(), Method::fixed);
  expect_means(analysis, "treatment", {{"1", 52}, {"2", 54}, {"4", 58}});
  const MeanSet carried = estimate_means(analysis, "carry_over");
  const std::vector<std::string>& levels = carried.factor(0).levels;
  const auto index = [&](const char* level) {
    return static_cast<int>(std::ranges::find(levels, level) - levels.begin());
  };
  EXPECT_NEAR(std::abs(carried.estimates.difference(index("4"), index("1")).value.value()), 3, 1e-9);
}

TEST(Crossovers, GetTheirCarryOverFromPastedRowsInAnyOrder) {
  const Table table = csv_table("cow,Period,diet\nb,2,oats\na,1,oats\nb,1,hay\na,2,hay\n");
  const CrossoverColumns columns = crossover_columns({.treatments = "diet", .blocks = "Period+cow"}).value();
  EXPECT_THAT(carry_over(table, columns).cells, testing::ElementsAre("hay", "none", "none", "oats"));
  EXPECT_THAT(refusal([&] { carry_over(select_rows(table, {0, 1, 3}), columns); }),
              testing::HasSubstr("cow b, Period 1"));
  EXPECT_FALSE(crossover_columns({.treatments = "diet", .blocks = "row+column"}));
}

TEST(CarryOver, TakesWordedPeriodsInTheirTrueOrderWhenTheFirstSubjectLacksOne) {
  const CrossoverColumns columns{"cow", "period", "diet"};
  const Table table = csv_table("cow,period,diet\na,I,hay\na,III,rye\nb,I,oats\nb,II,rye\nb,III,hay\n");
  EXPECT_THAT(refusal([&] { carry_over(table, columns); }), testing::HasSubstr("cow a, period II"));
  const Table dated = csv_table("cow,period,diet\na,2024-05-08,rye\na,2024-05-01,hay\n");
  EXPECT_THAT(carry_over(dated, columns).cells, testing::ElementsAre("hay", "none"));
  const Table sorted = csv_table("cow,period,diet\na,II,hay\nb,I,hay\na,I,rye\nb,II,rye\n");
  EXPECT_THAT(refusal([&] { carry_over(sorted, columns); }), testing::HasSubstr("Number them"));
}

}  // namespace
}  // namespace runsheet
