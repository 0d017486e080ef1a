#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "runsheet/critique/review.hpp"
#include "support/correlated_data.hpp"

namespace runsheet {
namespace {

const Model subjects_in_time{.response = "y", .treatments = "group*time", .blocks = "subject", .repeated = "time"};

std::vector<Finding> warnings_on(const Table& table, const Model& model) {
  std::vector<Finding> findings = review_data(analyze(std::make_shared<Table>(table), model)).findings;
  std::erase_if(findings, [](const Finding& each) { return each.level != FindingLevel::warning; });
  return findings;
}

TEST(ErrorChecks, SmallNoisyGroupsAreNotTakenForABadValue) {
  const std::vector<Finding> found = warnings_on(example("made-up-enzyme-unequal"), {"enzyme", "treatment"});
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].kind, FindingKind::dispersion_effect);
  EXPECT_EQ(found[0].cures.at(0).model.variance_by, "treatment");
}

TEST(ErrorChecks, ABadValueInASmallGroupIsNotTakenForItsSpread) {
  Random random(1);
  std::string csv = "g,y\n";
  for (int run = 0; run < 30; ++run)
    csv += text(run < 18 ? 0 : run / 6, ',', 50 + random.normal() + 12 * (run == 20), '\n');
  const std::vector<Finding> found = warnings_on(csv_table(csv), {"y", "g"});
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].kind, FindingKind::bad_value);
}

TEST(ErrorChecks, ANoisySiteIsOfferedItsOwnError) {
  const std::vector<Finding> found =
      warnings_on(example("made-up-maize-series"), {"yield", "site*hybrid", "site/block"});
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].cures.at(0).model.variance_by, "site");
}

TEST(ErrorChecks, ASplitPlotInTimeIsOfferedTheCorrection) {
  const std::vector<Finding> found = warnings_on(example("made-up-lambs-repeated"), {"weight", "diet*week", "lamb"});
  const auto serial = std::ranges::find(found, FindingKind::serial_correlation, &Finding::kind);
  ASSERT_NE(serial, found.end());
  EXPECT_EQ(serial->cures.at(0).model.repeated, "week");
}

TEST(ErrorChecks, APatchyFieldIsOfferedItsGround) {
  const std::vector<Finding> found = warnings_on(example("made-up-wheat-patchy-field"), {"yield", "variety", "rep"});
  ASSERT_EQ(found.size(), 1);
  EXPECT_THAT(found[0].cures.at(0).model.spatial, testing::ElementsAre("row", "col"));
}

TEST(ErrorChecks, ASlipAmongRepeatedMeasuresIsFound) {
  Table table = example("made-up-lambs-repeated");
  table.columns[3].cells[37] = text(std::stod(table.columns[3].cells[37]) + 5);
  const std::vector<Finding> found =
      warnings_on(table, {.response = "weight", .treatments = "diet*week", .blocks = "lamb", .repeated = "week"});
  ASSERT_EQ(found.size(), 1);
  EXPECT_THAT(found[0].rows, testing::ElementsAre(37));
  EXPECT_NEAR(found[0].size.value(), 5, 1.5);
}

TEST(ErrorChecks, FewCleanExperimentsDrawAWarning) {
  constexpr int trials = 200;
  int in_time = 0;
  int in_field = 0;
  int in_groups = 0;
  for (int seed = 1; seed <= trials; ++seed) {
    Random random(seed);
    in_time +=
        !warnings_on(wandering_subjects(random, 12 + seed % 12, 2, 4, seed % 2 * 0.08), subjects_in_time).empty();
    in_field += !warnings_on(patchy_fields(random, 1, 2, 8, 0.4),
                             {.response = "y", .treatments = "variety", .blocks = "rep", .spatial = {"row", "col"}})
                     .empty();
    std::string csv = "g,y\n";
    for (int run = 0; run < 30; ++run)
      csv += text(run < 18 ? 0 : run / 6, ',', 50 + random.normal() + 0.04 * run, '\n');
    in_groups += !warnings_on(csv_table(csv), {"y", "g"}).empty();
  }
  // Two standard errors above 5%.
  EXPECT_THAT((std::array{in_time, in_field, in_groups}), testing::Each(testing::Le(0.08 * trials)));
}

}  // namespace
}  // namespace runsheet
