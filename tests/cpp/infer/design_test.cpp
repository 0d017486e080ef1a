#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/missing_values.hpp"
#include "runsheet/infer/means/other_tests.hpp"
#include "runsheet/infer/means/randomization_test.hpp"
#include "runsheet/infer/precision/power.hpp"
#include "runsheet/infer/variance/fit_summary.hpp"
#include "support/analysis_of.hpp"
#include "support/messages.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

TEST(MissingValues, EqualMontgomerysApproximateAnalysis) {
  const MissingValues found =
      estimate_missing_values(analysis_of(example("montgomery-vascular-graft-rcbd-missing"), graft_model));
  const std::vector<AnovaRow>& rows = found.filled->rows;
  EXPECT_TRUE(agree({*found.values.at(0).value, *rows[0].ss, *rows[1].ss, *rows[2].ss, *rows[2].ms,
                     *found.filled->total_ss, *rows[1].f, *rows[1].p},
                    {91.08, 189.522, 166.1438, 101.696, 7.264, 457.3618, 7.624073054, 0.002919634416}));
}

TEST(MissingValues, OfAWholeTreatmentCannotBeEstimated) {
  const Table table = csv_table("b,t,y\n1,a,1\n1,b,3\n1,c,\n2,a,2\n2,b,\n2,c,\n3,a,4\n3,b,8\n3,c,");
  const MissingValues found = estimate_missing_values(analysis_of(table, {"y", "t", "b"}));
  EXPECT_TRUE(agree(each(found.values, &EstimatedValue::value), {-999, 5, -999, -999}));
  EXPECT_FALSE(found.filled);
}

TEST(FitSummary, EqualsMontgomerysFigure) {
  const FitSummary found = fit_summary(analysis_of(example("montgomery-vascular-graft-rcbd"), graft_model).strata());
  EXPECT_TRUE(agree({*found.strata.back().cv, found.r_squared, *found.r_squared_within, *found.adjusted_r_squared,
                     *found.press, *found.predicted_r_squared, *found.adequate_precision},
                    {0.03014184705, 0.771217869, 0.618526683, 0.5422320196, 281.3088, 0.02342830858, 9.758939117}));
}

TEST(Gains, EqualThoseOfMontgomeryAndYates) {
  const auto last_gain = [](const std::string& name, const Model& model) {
    return grouping_gains(analysis_of(example(name), model)).back();
  };
  const GroupingGain blocks = last_gain("montgomery-vascular-graft-rcbd", graft_model);
  EXPECT_TRUE(agree({blocks.gain, *blocks.corrected_gain}, {1.924, 1.873}, 3e-4));
  const GroupingGain split = last_gain("yates-oats-split-plot", oats_model);
  EXPECT_TRUE(
      agree({split.merged_error, 1 / *split.upper_gain, 1 / split.gain}, {254.2191919, 2.365401884, 0.6965773591}));
  const GroupingGain beans = last_gain("yates-beans-single-replicate-confounded", {"yield", "(S+D+N+P+K)^2", "block"});
  EXPECT_TRUE(agree({beans.merged_error, beans.gain}, {121.7356638, 1.483693972}));
  EXPECT_NEAR(last_gain("yates-sugar-beet-3x3x3-partial-confounding", {"sugar", "D*S*N", "rep/block"}).gain,
              1.5304581966, 1e-8);
  const GroupingGain incomplete = last_gain("montgomery-catalyst-bibd", catalyst_model);
  EXPECT_NEAR(*incomplete.net_gain, (3 * (0.65 + 3 * 8.016666667) + 8 * 0.65) / 11 / 0.65 * 8 / 9, 1e-5);
}

TEST(RandomizationTest, OfPairsIsTheSignTest) {
  // Of the 32 ways to turn five pairs, only the actual one and its mirror give so large an F.
  const Table table = csv_table("b,t,y\n1,a,1\n1,b,3\n2,a,20\n2,b,23\n3,a,5\n3,b,6\n4,a,40\n4,b,44\n5,a,9\n5,b,11");
  const RandomizationTest found = randomization_test(analysis_of(table, {"y", "t", "b"}), {}, 1, 3999);
  EXPECT_NEAR(found.log10_permutations, std::log10(32 * 120), 1e-9);
  EXPECT_NEAR(found.terms[0].p, 2.0 / 32, 3 * found.terms[0].p_se);
}

TEST(RandomizationTest, OfASplitPlotKeepsWholePlotsWhole) {
  // Shuffling sub-plots across whole plots would not keep the mean of F near that of F(2, 10), 1.25.
  const RandomizationTest found =
      randomization_test(analysis_of(example("yates-oats-split-plot"), oats_model), {}, 1, 999);
  EXPECT_NEAR(found.terms[0].p, found.terms[0].normal_p, 0.05);
  EXPECT_EQ(found.terms[1].p, 0.001);
  std::vector<double> fs = found.terms[0].fs;
  for (double& f : fs) f = std::round(f * 1e6);
  std::ranges::sort(fs);
  // Six blocks of three whole plots allow 6^5 groupings, so a thousand draws repeat some.
  EXPECT_LT(std::ranges::unique(fs).begin() - fs.begin(), 980);
}

TEST(OtherTests, EqualThoseOfR) {
  const auto rounded = [](Table table, double unit) {
    for (std::string& cell : table.columns.back().cells)
      cell = cell.empty() ? "" : text(std::nearbyint(std::stod(cell) / unit));
    return table;
  };
  const Table lost = example("montgomery-vascular-graft-rcbd-missing");
  const OtherTest welch = welch_test(make_frame(lost, {"yield", "pressure"}));
  EXPECT_TRUE(agree({*welch.statistic, 1.0 * welch.df, *welch.error_df, *welch.p}, from_r("graft.welch")));
  const OtherTest kruskal = kruskal_wallis_test(make_frame(rounded(lost, 1), {"yield", "pressure"}));
  EXPECT_TRUE(agree({*kruskal.statistic, 1.0 * kruskal.df, *kruskal.p}, from_r("graft.kruskal")));
  const OtherTest friedman =
      friedman_test(make_frame(rounded(example("montgomery-vascular-graft-rcbd"), 3), graft_model));
  EXPECT_TRUE(agree({*friedman.statistic, 1.0 * friedman.df, *friedman.p}, from_r("graft.friedman")));
  EXPECT_THAT(in_english(friedman_test(make_frame(lost, graft_model)).problem), HasSubstr("every treatment once"));
  EXPECT_THAT(in_english(welch_test(make_frame(lost, graft_model)).problem), HasSubstr("ignore the blocks"));
}

TEST(Power, OfBlocksEqualsTheNoncentralF) {
  // Montgomery's example 4.2, whose chart readings of 0.45 and 0.6 are far too low.
  const Strata plan(make_frame(example("montgomery-vascular-graft-rcbd"), {"", "pressure", "batch"}));
  const PowerStudy study = study_power(plan, {.difference = 6, .sd = 3, .power = 0.7});
  const TermPower& pressure = study.terms[0];
  EXPECT_TRUE(agree({*pressure.noncentrality, *pressure.power, study.by_replicates.power.at(3)},
                    {12, 0.7238400344, 0.6056284013}));
  EXPECT_EQ(pressure.replicates, 6);
  EXPECT_NEAR(*study_power(plan, {.difference = *pressure.detectable, .sd = 3}).terms[0].power, 0.7, 1e-9);
  EXPECT_NEAR(*study_power(plan, {.sd = 3, .means = {0, 0, 6, 6}}).terms[0].noncentrality, 6 * 36.0 / 9, 1e-9);
}

TEST(Power, OfASplitPlotUsesEachTermsStratum) {
  const Strata plan(make_frame(example("yates-oats-split-plot"), {"", oats_model.treatments, oats_model.blocks}));
  const PowerStudy study = study_power(plan, {.difference = 20, .sd = 13, .block_sd = 10});
  EXPECT_TRUE(
      agree({study.by_replicates.power.begin(), study.by_replicates.power.begin() + 11}, from_r("power.variety")));
  EXPECT_TRUE(agree({*study.terms[1].power}, from_r("power.nitrogen")));
  EXPECT_EQ(study.terms[0].replicates, 9);
  EXPECT_EQ(study.terms[0].runs, 108);
}

}  // namespace
}  // namespace runsheet
