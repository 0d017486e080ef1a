// Methods that Yates (1937) gives for confounded, dummy and variety trials.
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/infer/factorial/components.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/means/block_adjustments.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/means/quality.hpp"
#include "runsheet/infer/means/recovery.hpp"
#include "support/analysis_of.hpp"
#include "support/messages.hpp"
#include "support/random_designs.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

Analysis partly_confounded_potatoes() {
  return analysis_of(example("yates-potatoes-partial-confounding"), {"yield", "N*K*D", "rep/block"});
}

TEST(PartialConfounding, GivesEachBlocksAdjustmentPerPlot) {
  const std::vector<BlockAdjustments> found = adjust_blocks(partly_confounded_potatoes());
  ASSERT_EQ(found.size(), 1);
  // Section 4f prints 2.4 for block I b and 14.5 for III b.
  EXPECT_THAT(found[0].blocks[1].levels, testing::ElementsAre("I", "b"));
  const std::vector<double> amounts = each(found[0].blocks, &BlockAdjustment::adjustment);
  EXPECT_TRUE(agree({amounts[0], amounts[1], amounts[5]}, {-2.375, 2.375, 14.54166667}));
}

TEST(PartialConfounding, GivesTheLeastSignificantEffectForEachStandardError) {
  const std::vector<LeastEffect> least = two_level_effects(partly_confounded_potatoes()).least;
  ASSERT_EQ(least.size(), 2);
  // Section 4e prints 0.411 tons an acre for an interaction. A table of t on 17 df has 2.110 and 2.898.
  EXPECT_NEAR(least[1].at_five_percent * 60 / 2240, 0.412, 5e-4);
  EXPECT_NEAR(least[1].at_one_percent / least[1].at_five_percent, 2.898 / 2.110, 5e-4);
}

TEST(CompleteConfounding, SaysWhichPairsOfMeansHoldBlockDifferences) {
  const Analysis analysis = analysis_of(example("yates-potatoes-confounded"), {"yield", "N*K*D", "rep/block"});
  const MeansTable table = means_table(estimate_means(analysis, "N:K:D"));
  // Section 4c: two combinations share a block just when they differ in two factors.
  EXPECT_EQ(in_english(table.seds.at(1).pairs),
            "differing in just K and D, differing in just N and D or differing in just N and K");
  EXPECT_EQ(table.seds[1].count, 12);
  EXPECT_THAT(in_english(table.notes),
              testing::Contains(testing::HasSubstr("N × K × D is confounded with rep × block")));
  EXPECT_THAT(in_english(means_table(estimate_means(analysis, "N:K")).notes),
              testing::Not(testing::Contains(testing::HasSubstr("confounded"))));
}

TEST(SingleReplicate, EstimatesTheLinearThreeFactorComponentAlone) {
  const Table table = example("yates-sugar-beet-3x3x3-single-replicate");
  const Model slopes{"sugar",
                     "(d_lin+s_lin+n_lin)^2+d_quad+s_quad+n_quad",
                     "block",
                     {"d_lin", "s_lin", "n_lin", "d_quad", "s_quad", "n_quad"}};
  // Section 12c: 0.66 ± 2.78, with a sum of squares of 0.64.
  const LinearTriple triple = split_into_components(analysis_of(table, slopes)).triples.at(0);
  EXPECT_TRUE(agree({triple.effect, *triple.se, triple.ss}, {0.6555555556, 2.779121897, 0.6446296296}));
  const Model factors{"sugar", "(d_lin+s_lin+n_lin)^2", "block"};
  EXPECT_NEAR(split_into_components(analysis_of(table, factors)).triples.at(0).effect, 0.6555555556, 1e-8);
}

TEST(QualityAndQuantity, SplitsAsSection15cSays) {
  Random random(5);
  Table table = full_cross({3, 3, 3}, 2);
  add_column(table, "y", [&](int run) { return run % 3 * (1 + run / 3 % 3) + random.normal(); });
  const Analysis analysis =
      analysis_of(table, {.response = "y", .treatments = "A*B*C", .blocks = "rep", .dummies = {{"B", "A", "0"}}});
  const Quality quality = analyze_quality(analysis).value();

  // Totals of six plots each, by dose and kind.
  double totals[3][3] = {};
  for (int run = 0; run < 54; ++run) totals[run % 3][run / 3 % 3] += std::stod(table.columns.back().cells[run]);
  const auto among_kinds = [&](double first, double second) {
    std::vector<double> values;
    for (int kind = 0; kind < 3; ++kind) values.push_back(first * totals[1][kind] + second * totals[2][kind]);
    const double mean = (values[0] + values[1] + values[2]) / 3;
    for (double& value : values) value = (value - mean) / 30;
    return values;
  };
  const Anova anova = analysis.strata().anova(SumsOfSquares::adjusted);
  const auto ss_of = [&](int test) {
    return quality.tests.at(test).test->f * quality.tests[test].test->df * *anova.rows.back().ms;
  };
  EXPECT_TRUE(agree(each(quality.effects, &QualityEffect::effect), among_kinds(1, 2)));
  EXPECT_TRUE(
      agree({ss_of(0), ss_of(1)}, {30 * sum_of_squares(among_kinds(1, 2)), 30 * sum_of_squares(among_kinds(2, -1))}));
  EXPECT_TRUE(agree({ss_of(2) + ss_of(3)}, {*anova.row("units", "B:C").ss + *anova.row("units", "A:B:C").ss}));
  EXPECT_EQ(quality.tests[2].test->df, 4);
  EXPECT_FALSE(analyze_quality(analysis_of(table, {"y", "A*B*C", "rep"})));
}

TEST(GraecoLatinVarieties, HaveYatessVariancesAndCombineTheStrataByPrecision) {
  constexpr int side = 7;
  Random random(6);
  Table table = full_cross({2, side, side}, 1);
  const auto variety = [](int run) { return run % 2 * side + (run / 2 + (1 + run % 2) * (run / 2 / side)) % side; };
  add_column(table, "variety", variety);
  double of_cell = 0;
  add_column(table, "y", [&](int run) {
    if (run % 2 == 0) of_cell = 2 * random.normal();
    return 0.3 * variety(run) + of_cell + random.normal();
  });
  const Model model{"y", "variety", "B*C"};
  const Analysis by_strata = analysis_of(table, model, Method::fixed);
  const Analysis by_reml = analysis_of(table, model, Method::mixed);
  const Recovery recovery = recover_information(by_strata, by_reml, "variety");

  // Section 16i: 2/p times the two errors weighted 1 : 1 within an alphabet, and p − 1 : p + 1 between.
  const double cells = *by_strata.strata().error(2).variance;
  const double plots = *by_strata.strata().error(3).variance;
  const auto sed = [&](double first, double second) {
    return std::sqrt(2.0 / side * (first * cells + second * plots) / (first + second));
  };
  EXPECT_TRUE(agree(recovery.raw_seds, {sed(side - 1, side + 1), sed(1, 1)}));

  // Varieties 1 and 0, from the table of the cells' sums and from that of their differences.
  const std::vector<std::string>& y = table.columns.back().cells;
  double by_sums = 0;
  double by_differences = 0;
  for (int run = 0; run < row_count(table); run += 2) {
    const int sign = (variety(run) == 1) - (variety(run) == 0);
    by_sums += sign * (std::stod(y[run]) + std::stod(y[run + 1])) / side;
    by_differences += sign * (std::stod(y[run]) - std::stod(y[run + 1])) / side;
  }
  const std::vector<double> variances = each(by_reml.fit->variances(), &VarianceParameter::variance);
  const double within = variances.back();
  const double between = within + 2 * variances.at(2);
  EXPECT_NEAR(*recovery.means[1].intra_block - *recovery.means[0].intra_block, by_differences, 1e-9);
  EXPECT_NEAR(*recovery.means[1].combined - *recovery.means[0].combined,
              (by_sums / between + by_differences / within) / (1 / between + 1 / within), 1e-7);
}

}  // namespace
}  // namespace runsheet
