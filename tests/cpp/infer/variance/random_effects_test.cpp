#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/means/recovery.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/series/sites.hpp"
#include "runsheet/infer/variance/expected_squares.hpp"
#include "runsheet/infer/variance/variance_components.hpp"
#include "support/analysis_of.hpp"
#include "support/messages.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// lme4 finds its optimum to about six digits.
constexpr double lme4_tolerance = 2e-5;

void expect_as_in_r(const std::string& key, const Analysis& analysis, const std::string& term) {
  SCOPED_TRACE(key);
  const Overview found = overview(analysis);
  EXPECT_TRUE(agree(each(found.variances, &Variance::variance), from_r(key + ".variance"), lme4_tolerance));
  EXPECT_TRUE(agree(each(found.anova.rows, &AnovaRow::f), from_r(key + ".f"), lme4_tolerance));
  EXPECT_TRUE(agree(each(found.anova.rows, &AnovaRow::error_df), from_r(key + ".df"), lme4_tolerance));
  const MeansTable means = means_table(estimate_means(analysis, term));
  EXPECT_TRUE(agree(each(means.means, &Mean::mean), from_r(key + ".mean"), lme4_tolerance));
  EXPECT_TRUE(agree(each(means.means, &Mean::se), from_r(key + ".se"), lme4_tolerance));
  EXPECT_TRUE(agree(each(means.means, &Mean::df), from_r(key + ".mean_df"), lme4_tolerance));
  EXPECT_TRUE(agree(each(means.comparisons.pairs, &PairComparison::p), from_r(key + ".tukey"), lme4_tolerance));
}

TEST(Reml, EqualsLme4AndPbkrtest) {
  const Analysis oats = analysis_of(losing(example("yates-oats-split-plot"), {5, 6, 30, 71}), oats_model);
  expect_as_in_r("oats", oats, "variety");
  EXPECT_TRUE(agree(each(overview(oats, SumsOfSquares::type3).anova.rows, &AnovaRow::f), from_r("oats.type3.f"),
                    lme4_tolerance));
  const Comparisons within = compare_means(estimate_means(oats, "variety", "nitrogen"), {.within = "nitrogen"});
  EXPECT_TRUE(agree(each(within.pairs, &PairComparison::df), from_r("oats.within.df"), lme4_tolerance));
  EXPECT_TRUE(agree(each(within.pairs, &PairComparison::p), from_r("oats.within.tukey"), lme4_tolerance));
  EXPECT_TRUE(agree(each(predict_random_term(oats, "block").levels, &PredictedLevel::effect),
                    from_r("oats.block.effect"), lme4_tolerance));

  expect_as_in_r("catalyst", analysis_of(example("montgomery-catalyst-bibd"), catalyst_model, Method::mixed),
                 "catalyst");
  expect_as_in_r(
      "youden",
      analysis_of(example("natrella-thermometers-youden"), {"reading", "thermometer", "set+order"}, Method::mixed),
      "thermometer");
  const Model barley{.response = "yield", .treatments = "location*(variety+year)", .random = {"location"}};
  expect_as_in_r("barley", analysis_of(losing(example("daniel-barley-6x5x2"), {3, 17, 44}), barley), "variety");
}

TEST(Reml, LeadsWhenASplitPlotLosesARunAndIgnoresOrder) {
  EXPECT_EQ(analysis_of(example("yates-oats-split-plot"), oats_model).fit->method(), Method::fixed);
  EXPECT_EQ(analysis_of(example("montgomery-catalyst-bibd"), catalyst_model).fit->method(), Method::fixed);
  const Table table = losing(example("yates-oats-split-plot"), {9});
  const Overview first = overview(analysis_of(table, oats_model));
  EXPECT_EQ(first.fit.id, "reml");
  EXPECT_THAT(in_english(first.why),
              HasSubstr("variety can be estimated only between the levels of whole_plot in block"));
  Random random(3);
  const Overview second = overview(analysis_of(select_rows(table, random.permutation(72)), oats_model));
  EXPECT_TRUE(agree(each(second.anova.rows, &AnovaRow::error_df), each(first.anova.rows, &AnovaRow::error_df), 1e-7));
  EXPECT_TRUE(agree(each(second.anova.rows, &AnovaRow::f), each(first.anova.rows, &AnovaRow::f), 1e-7));
}

TEST(Reml, OfBalancedDataIsTheAnalysisByStrata) {
  // Random strip plots, with variances from tiny to huge. Where a moment estimate is negative, REML's is 0.
  int interior = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const int reps = 2 + random.below(4);
    std::vector<double> noise(200);
    for (double& value : noise) value = random.normal();
    const double size = std::pow(10, random.below(4) - 1);
    Table table{{{"rep"}, {"a"}, {"b"}, {"y"}}};
    for (int run = 0; run < reps * 12; ++run) {
      const std::vector codes{run / 12, run / 4 % 3, run % 4};
      for (int i = 0; i < 3; ++i) table.columns[i].cells.push_back(text(codes[i]));
      const double blocks = 3 * noise[codes[0]] + noise[10 + run / 4] + noise[50 + 4 * codes[0] + codes[2]];
      table.columns[3].cells.push_back(number_text(size * blocks + noise[100 + run], 12));
    }
    SCOPED_TRACE(seed);
    const Model model{"y", "a*b", "rep/(a*b)"};
    const Overview reml = overview(analysis_of(table, model, Method::mixed));
    const ExpectedSquares moments = expected_squares(analysis_of(table, model).strata());
    const std::vector<double> wanted = each(moments.variances, &MomentEstimate::variance);
    if (std::ranges::min(wanted) < 0) {
      EXPECT_EQ(std::ranges::min(each(reml.variances, &Variance::variance)), 0);
      continue;
    }
    ++interior;
    EXPECT_TRUE(agree(each(reml.variances, &Variance::variance), wanted, 1e-5));
    std::vector<AnovaRow> rows = overview(analysis_of(table, model)).anova.rows;
    std::erase_if(rows, [](const AnovaRow& row) { return !row.f; });
    EXPECT_TRUE(agree(each(reml.anova.rows, &AnovaRow::f), each(rows, &AnovaRow::f), 1e-5));
    EXPECT_TRUE(agree(each(reml.anova.rows, &AnovaRow::error_df), each(rows, &AnovaRow::error_df), 1e-5));
  }
  EXPECT_GT(interior, 15);
}

TEST(Reml, TurnsToSatterthwaiteForLargeProblems) {
  Random random(1);
  Table table{{{"plot"}, {"t"}, {"y"}}};
  for (int plot = 0; plot < 1600; ++plot) {
    const double shared = random.normal();
    for (int run = 0; run < 2; ++run) {
      table.columns[0].cells.push_back(text(plot));
      table.columns[1].cells.push_back(text("t", plot % 4));
      table.columns[2].cells.push_back(text(shared + random.normal()));
    }
  }
  const Overview reml = overview(analysis_of(table, {"y", "t", "plot"}, Method::mixed));
  const AnovaRow exact = overview(analysis_of(table, {"y", "t", "plot"})).anova.rows[0];
  EXPECT_EQ(reml.fit.df_method, DfMethod::satterthwaite);
  EXPECT_TRUE(agree({*reml.anova.rows[0].f, *reml.anova.rows[0].error_df}, {*exact.f, 1596}, 1e-6));
}

TEST(VarianceComponents, EqualMontgomerys) {
  const Analysis graft = analysis_of(example("montgomery-vascular-graft-random-blocks"), graft_model, Method::mixed);
  const std::vector<VarianceComponent> found = variance_components(graft).components;
  EXPECT_TRUE(agree({found[0].variance, found[1].variance, *found[0].ratio, *found[0].share, *found[0].se, *found[1].se,
                     found[0].covariances[1], *found[1].lower, *found[1].upper, *overview(graft).anova.rows[0].f},
                    {7.781166667, 7.32575, 1.062166559, 0.5150731177, 6.116214951, 2.674985684, -1.788887102,
                     3.997550913, 17.5477215, 8.107076636},
                    1e-6));
  EXPECT_GT(*found[0].lower, 0);  // The printed Wald limit is -4.2.
}

TEST(ExpectedSquares, GiveDanielsBatchComponentAndItsLimits) {
  const Model model{.response = "y", .treatments = "batch", .random = {"batch"}};
  const Analysis plastic = analysis_of(example("daniel-plastic-stage-1-nested"), model);
  const ExpectedSquares found = expected_squares(plastic.strata(), 0.9);
  const MomentEstimate& batch = found.variances[0];
  EXPECT_THAT(found.lines[0].multipliers, ElementsAre(4, 1));
  EXPECT_TRUE(agree({*batch.variance, *batch.df, *batch.lower, *batch.upper, found.lines[0].test->f},
                    {26.78571429, 2.435104842, 26.78571429 / 2.796476413, 26.78571429 / 0.07996649589, 2.842751843}));
  EXPECT_THAT(in_english(found.notes), ElementsAre(HasSubstr("Gaylor and Hopper")));
  // In balanced data the heritability of a mean is 1 - 1/F.
  EXPECT_NEAR(*predict_random_term(plastic, "batch").heritability, 1 - 1 / 2.842751843, 1e-6);
}

TEST(ExpectedSquares, OfASplitPlotNeedNoData) {
  Model model = oats_model;
  model.response.clear();
  const ExpectedSquares found = expected_squares(analysis_of(example("yates-oats-split-plot"), model).strata());
  EXPECT_THAT(found.lines[0].multipliers, ElementsAre(12, 4, 1));
  EXPECT_THAT(found.lines[1].multipliers, ElementsAre(0, 4, 1));
  EXPECT_THAT(found.lines[3].multipliers, ElementsAre(0, 0, 1));
  EXPECT_FALSE(expected_squares(analysis_of(example("montgomery-catalyst-bibd"), catalyst_model).strata()).balanced);
}

TEST(Recovery, EqualsMontgomerysInterBlockAnalysis) {
  const Analysis strata = analysis_of(example("montgomery-catalyst-bibd"), catalyst_model);
  const std::vector<RecoveredMean> means = recover_information(strata, strata.by(Method::mixed), "catalyst").means;
  const double mean = 72.5;
  EXPECT_TRUE(agree({*means[0].inter_block - mean, *means[3].inter_block - mean, *means[0].combined - mean,
                     *means[3].combined - mean},
                    {10.5, -6.5, -1.086885246, 2.470491803}, 1e-7));
}

TEST(Sites, HaveTheirErrorsComparedAndThenCombine) {
  Table table = example("yates-oats-split-plot");
  Column site{"site"};
  for (const std::string& block : table.columns[0].cells) site.cells.push_back(text((std::stoi(block) - 1) / 2));
  table.columns.push_back(site);
  const Analysis analysis = analysis_of(table, {"yield", "variety*nitrogen", "site/block"});
  EXPECT_EQ(site_columns(analysis).at(0), "site");
  const Sites sites = compare_sites(analysis, "site");
  EXPECT_TRUE(
      agree({sites.bartlett->statistic, 1.0 * sites.bartlett->df, sites.bartlett->p}, from_r("sites.bartlett")));

  // With sites fixed the error is the pooled one. With sites random it is the interaction with sites.
  const Anova fixed = overview(analysis_of(table, sites.fixed)).anova;
  EXPECT_EQ(fixed.row("site:block", "site").error_df, 3);
  EXPECT_EQ(fixed.row("units", "variety").error_df, 33);
  const Analysis random = analysis_of(table, sites.random);
  EXPECT_EQ(random.fit->method(), Method::mixed);
  const std::vector<ExpectedSquare> lines = expected_squares(random.strata()).lines;
  const FTest test = *std::ranges::find(lines, TermName("variety"), &ExpectedSquare::term)->test;
  EXPECT_TRUE(
      agree({test.f, test.error_df}, {*fixed.row("units", "variety").ms / *fixed.row("units", "site:variety").ms, 4}));
}

}  // namespace
}  // namespace runsheet
