#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/claims/factor_view.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/series/sites.hpp"
#include "runsheet/infer/series/stability.hpp"
#include "support/analysis_of.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;

const Model maize{.response = "yield", .treatments = "site*hybrid", .blocks = "site/block"};

/// Entries in a fresh order in each of three replicates, in blocks of ten. Entry 1 is a check, in every block too.
Table many_entries(int entries) {
  Random random(1);
  std::string csv = "rep,block,entry,y\n";
  for (int rep = 0; rep < 3; ++rep) {
    double ground = 0;
    for (int plot = 0; const int entry : random.permutation(entries)) {
      if (plot % 10 == 0) {
        ground = 20 + rep + random.normal();
        csv += text(rep, ',', plot / 10, ",check,", ground + random.normal(), '\n');
      }
      csv += text(rep, ',', plot++ / 10, ",e", entry, ',', ground + entry % 5 + random.normal(), '\n');
    }
  }
  return csv_table(csv);
}

TEST(Series, SitesAreTestedAgainstTheirBlocks) {
  const Analysis analysis = analysis_of(example("made-up-maize-series"), maize);
  const AnovaRow row = overview(analysis).anova.row("site", "site");
  const Estimate gap = estimate_means(analysis, "site").estimates.difference(1, 0);
  EXPECT_TRUE(agree({*row.f, *row.error_df, *gap.se, *gap.df}, from_r("maize.sites")));
}

TEST(Series, EachSitesOwnErrorIsNlmes) {
  Model model = maize;
  model.variance_by = "site";
  const Overview found = overview(analysis_of(losing(example("made-up-maize-series"), {3, 50}), model));
  EXPECT_TRUE(agree(each(found.variances, &Variance::variance), from_r("maize.variances"), 1e-4));
}

TEST(Series, StabilityIsThatOfTheTableOfMeans) {
  const Stability found = study_stability(analysis_of(example("made-up-maize-series"), maize), "site");
  EXPECT_TRUE(agree(each(found.entries, &EntryStability::slope), from_r("maize.slopes")));
  EXPECT_TRUE(agree(each(found.entries, &EntryStability::ecovalence), from_r("maize.ecovalence")));
  EXPECT_TRUE(agree(each(found.ammi, &AmmiAxis::ss), from_r("maize.ammi")));
  EXPECT_THAT(each(found.ammi, &AmmiAxis::df), ElementsAre(13, 11, 9, 7, 5));
  const Biplot& gge = found.gge_biplot;
  const double product = gge.entries[0].x * gge.sites[1].x + gge.entries[0].y * gge.sites[1].y;
  EXPECT_TRUE(agree({gge.shares[0], gge.shares[1], product}, from_r("maize.gge")));
}

TEST(Series, AnEntryThatASiteLacksHasItsLeastSquaresMean) {
  Model model = maize;
  model.random = {"site"};
  const Stability found =
      study_stability(analysis_of(losing(example("made-up-maize-series"), {1, 11, 21}), model), "site");
  EXPECT_EQ(found.gaps, 1);
  EXPECT_TRUE(agree(each(found.entries, &EntryStability::mean), from_r("maize.gaps")));
}

TEST(Series, SitesAndYearsTogetherAreTheEnvironments) {
  Table table = example("made-up-maize-series");
  table.columns.push_back({"year"});
  for (int row = 0; row < 180; ++row) {
    table.columns[0].cells[row] = text("s", row / 60);
    table.columns.back().cells.push_back(text(2020 + row / 30 % 2));
  }
  const Analysis analysis = analysis_of(table, {"yield", "site*year*hybrid", "(site*year)/block"});
  ASSERT_EQ(site_columns(analysis).at(0), "site:year");
  EXPECT_TRUE(agree(each(study_stability(analysis, "site:year").ammi, &AmmiAxis::ss), from_r("maize.ammi")));
  EXPECT_EQ(overview(analysis).anova.row("year", "year").error_df, 12);
}

TEST(Series, AFactorWhoseNameOnlyStartsLikeASiteIsNone) {
  for (const std::string name : {"annealing", "placebo", "anode", "orthophosphate", "farmyard_manure", "location"}) {
    Table table = example("made-up-maize-series");
    std::ranges::find(table.columns, "site", &Column::name)->name = name;
    EXPECT_EQ(site_columns(analysis_of(table, {"yield", name + "*hybrid"})).size(), name == "location") << name;
  }
}

TEST(ManyEntries, EqualThoseWorkedOutTogether) {
  const Table table = many_entries(320);
  for (const Method method : {Method::fixed, Method::mixed}) {
    const Analysis analysis = analysis_of(table, {"y", "entry", "rep/block"}, method);
    const MeanSet set = choose_means(analysis, "entry");
    ASSERT_TRUE(has_many_means(set));
    MeansTable apart = means_table(set);
    compare_with_checks(set, {}, apart);
    const MeanSet joint = with_estimates(analysis, set);
    const MeansTable together = means_table(joint, {.procedure = Procedure::lsd});
    EXPECT_TRUE(agree(each(apart.means, &Mean::mean), each(together.means, &Mean::mean)));
    EXPECT_TRUE(agree(each(apart.means, &Mean::se), each(together.means, &Mean::se)));
    EXPECT_TRUE(agree(each(apart.means, &Mean::df), each(together.means, &Mean::df), 0.02));
    EXPECT_TRUE(agree({apart.seds.at(0).sed}, {together.seds.at(1).sed}));
    EXPECT_THAT(apart.checks, ElementsAre("check"));
    const Estimate gap = joint.estimates.difference(7, 0);
    EXPECT_TRUE(
        agree({apart.means[7].against_checks->difference, *apart.means[7].against_checks->sed}, {*gap.value, *gap.se}));
    const Slice slice = view_of(analysis, 0, {}, {}).slices.at(0);
    EXPECT_EQ(slice.gaps.at(0).high, std::ranges::max(apart.means, {}, &Mean::mean).levels[0]);
  }
}

TEST(ManyEntries, TheTestByProbesIsNearTheExactOne) {
  const Analysis analysis = analysis_of(many_entries(320), {"y", "entry", "rep/block"}, Method::mixed);
  const AnovaRow row = overview(analysis).anova.rows[0];
  const FTest exact = test_of_equality(estimate_means(analysis, "entry")).value();
  EXPECT_TRUE(agree({*row.f}, {exact.f}));
  EXPECT_TRUE(agree({*row.error_df}, {exact.error_df}, 0.01));
}

}  // namespace
}  // namespace runsheet
