#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/infer/errors/field.hpp"
#include "runsheet/infer/errors/repeated.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/table/class_means.hpp"
#include "support/analysis_of.hpp"
#include "support/correlated_data.hpp"
#include "support/reference.hpp"

namespace runsheet {
namespace {

const Model lambs{.response = "weight", .treatments = "diet*week", .blocks = "lamb", .repeated = "week"};
const Model wheat{.response = "yield", .treatments = "variety", .blocks = "rep", .spatial = {"row", "col"}};

Analysis lambs_with(const std::function<void(Model&)>& change, const std::vector<int>& lost = {}) {
  Model model = lambs;
  change(model);
  return analysis_of(losing(example("made-up-lambs-repeated"), lost), model);
}

std::vector<double> test_in(const Analysis& analysis, const std::string& term) {
  const std::vector<AnovaRow> rows = overview(analysis).anova.rows;
  const AnovaRow& row = *std::ranges::find(rows, term, &AnovaRow::term);
  return {row.f.value(), row.error_df.value(), row.p.value()};
}

TEST(RepeatedMeasures, CompleteDataHaveGreenhouseAndGeissersTests) {
  const Anova anova = overview(lambs_with([](Model&) {})).anova;
  const AnovaRow& row = anova.row("units", "diet:week");
  EXPECT_EQ(row.df, 8);
  EXPECT_TRUE(agree({*row.f, *row.uncorrected_p, *row.epsilon, *row.p}, from_r("lambs.corrected")));
  EXPECT_FALSE(anova.row("lamb", "diet").epsilon);
}

TEST(RepeatedMeasures, TreatmentsAreComparedByTheSpreadAtEachTime) {
  const MeanSet set = estimate_means(lambs_with([](Model&) {}), "diet", "week");
  const Estimate last = set.estimates.difference(13, 12);
  EXPECT_TRUE(agree({*last.value, *last.se, *last.df}, from_r("lambs.last"), 1e-6));
}

TEST(RepeatedMeasures, TwoCompleteGroupsGiveHotellingsTest) {
  const Analysis two = lambs_with([](Model& model) {
    model.covariance = Covariance::unstructured;
    for (int row = 0; row < 90; ++row) {
      if (row / 5 % 3 == 2) model.excluded.push_back(row);
    }
  });
  EXPECT_TRUE(agree(test_in(two, "diet:week"), from_r("lambs.hotelling"), 1e-6));
}

TEST(RepeatedMeasures, WithDropoutsTheCovariancesAreNlmes) {
  const std::vector lost{5, 14, 15, 38, 62};
  const Analysis unstructured = lambs_with([](Model&) {}, lost);
  EXPECT_TRUE(agree(each(means_table(estimate_means(unstructured, "diet")).means, &Mean::mean),
                    from_r("lambs.dropouts"), 1e-6));
  const Overview power = overview(lambs_with([](Model& model) { model.covariance = Covariance::power; }, lost));
  EXPECT_TRUE(
      agree({power.variances[0].variance, power.errors->correlations[0].correlation}, from_r("lambs.power"), 1e-4));
  const std::vector<CovarianceFit> fits = compare_covariances(unstructured);
  EXPECT_TRUE(agree({*fits[1].aic - *fits[0].aic, *fits[2].aic - *fits[0].aic}, from_r("lambs.aic"), 1e-5));
}

TEST(RepeatedMeasures, FewSubjectsWithGapsTakeThePowerCovariance) {
  Random random(1);
  const Model model{.response = "y", .treatments = "group*time", .blocks = "subject", .repeated = "time"};
  for (const auto& [subjects, wanted] : {std::pair(9, Covariance::power), {10, Covariance::unstructured}}) {
    const Table table = losing(wandering_subjects(random, subjects, 2, 4), {3});
    EXPECT_EQ(analysis_of(table, model).fit->errors().covariance, wanted);
  }
}

TEST(RepeatedMeasures, DatesAndNumberedLabelsGiveRealDistances) {
  const auto correlation = [](const std::vector<std::string>& labels) {
    Table table = example("made-up-lambs-repeated");
    for (std::size_t row = 0; row < 90; ++row) table.columns[2].cells[row] = labels[row % 5];
    Model model = lambs;
    model.covariance = Covariance::power;
    return analysis_of(table, model).fit->errors().correlations[0].correlation;
  };
  const double in_days = correlation({"0", "1", "3", "30", "61"});
  EXPECT_NEAR(correlation({"2024-02-28", "2024-02-29", "2024-03-02", "2024-03-29", "2024-04-29"}), in_days, 1e-9);
  EXPECT_NEAR(correlation({"0 days", "1 day", "3 days", "30 days", "61 days"}), in_days, 1e-9);
}

TEST(RepeatedMeasures, ABaselineBeforeOneLaterTimeIsTheAnalysisOfCovariance) {
  const Analysis adjusted = lambs_with([](Model& model) {
    model.baseline = true;
    for (int row = 0; row < 90; ++row) {
      if (row % 5 % 4 > 0) model.excluded.push_back(row);
    }
  });
  EXPECT_TRUE(agree(test_in(adjusted, "diet"), from_r("lambs.ancova")));
}

TEST(RepeatedMeasures, ABaselineHasItsOwnSlopeAtEachTime) {
  const Analysis adjusted = lambs_with([](Model& model) { model.baseline = true; });
  const Estimate last = estimate_means(adjusted, "diet", "week").estimates.difference(10, 9);
  EXPECT_TRUE(agree({*last.value, *last.se, *last.df}, from_r("lambs.adjusted"), 1e-6));
}

TEST(RepeatedMeasures, EachSummaryIsAnExperimentOnTheSubjects) {
  const Analysis analysis = lambs_with([](Model&) {}, {5});
  for (const auto& [kind, key, lacking] : {std::tuple(SubjectSummary::slope, "lambs.slope", 0),
                                           {SubjectSummary::change, "lambs.change", 1},
                                           {SubjectSummary::area, "lambs.area", 1}}) {
    const Summarised found = summarise_subjects(analysis, kind);
    EXPECT_EQ(found.lacking, lacking);
    EXPECT_TRUE(agree(test_in(analysis_of(found.table, found.model), "diet"), from_r(key))) << key;
  }
}

TEST(Field, ItsResultsDoNotDependOnHowThePlacesAreWritten) {
  Table table = example("made-up-wheat-patchy-field");
  const std::vector<double> wanted = test_in(analysis_of(table, wheat), "variety");
  for (std::string& cell : table.columns[1].cells) cell = std::string(1, static_cast<char>('A' + std::stoi(cell)));
  for (std::string& cell : table.columns[2].cells) cell = text(100 - 2.5 * std::stoi(cell));
  Random random(1);
  EXPECT_TRUE(agree(test_in(analysis_of(select_rows(table, random.permutation(90)), wheat), "variety"), wanted, 1e-5));
}

TEST(Field, TheFittedGroundFollowsTheSoilAndTheVariogramRises) {
  Random random(2);
  const Table table = patchy_fields(random, 1, 6, 12, 0.3);
  const FieldStudy study =
      study_field(analysis_of(table, {.response = "y", .treatments = "variety", .spatial = {"row", "col"}}));
  // The varieties do nothing, so the results are a constant, the soil, whose variance is 1, and an error of 0.3.
  std::vector<double> left;
  for (const FieldPlotFit& plot : study.fields.at(0).plots)
    left.push_back(std::stod(table.columns[5].cells[plot.row]) - plot.ground);
  sweep_out(whole(row_count(table)), {}, left);
  EXPECT_LT(weighted_squares(left, {}) / row_count(table), 0.3);
  EXPECT_GT(study.gain.gain.value(), 1);
  EXPECT_LT(study.variogram[0].observed, 0.7 * study.variogram[4].observed);
  EXPECT_NEAR(study.variogram[0].fitted, 0.09 + 0.3, 0.15);
}

}  // namespace
}  // namespace runsheet
