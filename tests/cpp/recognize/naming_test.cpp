#include <gmock/gmock.h>

#include "recognize/made_up.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/plan.hpp"
#include "runsheet/recognize/naming/describe.hpp"

namespace runsheet {
namespace {

/// Every combination of these columns' levels once, with a response.
Table crossed_runs(const std::vector<std::string>& names, const std::vector<int>& sizes) {
  Table table;
  const std::vector<std::vector<int>> codes = all_combinations(sizes);
  for (std::size_t at = 0; at < names.size(); ++at) table.columns.push_back(numbered(names[at], codes[at]));
  Column& response = table.columns.emplace_back(Column{"y", {}});
  for (std::size_t run = 0; run < codes[0].size(); ++run) response.cells.push_back(text(run * run % 37, ".5"));
  return table;
}

std::string described(const Table& table, const Model& model, const std::vector<std::string>& unused = {}) {
  return in_english(name_design(table, model, unused).description);
}

TEST(DesignAsRun, CountsTheFactorsThatTheModelLeavesOut) {
  const Table table = crossed_runs({"A", "B", "C", "D"}, {2, 2, 2, 2});
  const DesignName whole_design = name_design(table, {"y", "A*B*C*D"});
  EXPECT_EQ(in_english(whole_design.name), "2⁴ factorial");
  EXPECT_EQ(name_design(table, {"y", "A*C"}, {"B", "D"}).description, whole_design.description);
  EXPECT_EQ(name_design(table, {"y", "A"}, {"B", "C", "D"}).description, whole_design.description);
}

TEST(DesignAsRun, PassesOverRepeatsAndWhatWasOnlyRecorded) {
  Table table = crossed_runs({"A", "B", "Rep"}, {2, 2, 3});
  table.columns.push_back({"Sky", split("sun sun sun rain sun sun sun sun rain sun sun sun", ' ')});
  EXPECT_EQ(described(table, {"y", "A*B"}, {"Rep", "Sky"}), "2 × 2 factorial: A and B, replicated 3 times.");
}

TEST(DesignAsRun, ACovariateAmongTheTreatmentsIsNoFactor) {
  Table table = crossed_runs({"Block", "Variety"}, {2, 3});
  table.columns.push_back({"Start", split("3.1 2.7 4.4 3.8 2.9 3.3", ' ')});
  const Model model{.response = "y", .treatments = "Variety+Start", .blocks = "Block", .covariates = {"Start"}};
  EXPECT_EQ(name_design(table, model).kind, DesignKind::randomized_blocks);
}

TEST(DesignAsRun, CountsReplicatesAtEachSite) {
  Table table = crossed_runs({"Site", "Rep", "Block", "Plot"}, {2, 3, 3, 2});
  Column variety{"Variety", {}};
  for (int run = 0; run < row_count(table); ++run) variety.cells.push_back(text("V", (run % 6 + run / 6) % 6));
  table.columns.push_back(variety);
  EXPECT_THAT(described(table, {"y", "Site*Variety", "Site/Rep/Block"}),
              testing::HasSubstr("6 levels of Variety in 3 replicates at each of 2 levels of Site"));
  EXPECT_THAT(described(table, {"y", "Site*Variety", "Site/Rep"}),
              testing::HasSubstr("in 3 blocks (Rep) at each of 2 levels of Site"));
}

TEST(DesignAsRun, ARunThatIsSetAsideIsNotCalledMissing) {
  const DesignName name = name_design(crossed_runs({"Block", "Variety"}, {4, 3}),
                                      {.response = "y", .treatments = "Variety", .blocks = "Block", .excluded = {2}});
  EXPECT_EQ(name.kind, DesignKind::randomized_blocks);
  EXPECT_EQ(in_english(sentences(name.departures)), "1 run is set aside.");
}

TEST(Naming, CountsBlocksByTheSiteWhenTheSitesAreRandom) {
  const Table table = crossed({"site", "block", "variety"}, {3, 2, 4});
  const Model fixed{"y", "site*variety", "site/block"};
  const Model random{.response = "y", .treatments = "site*variety", .blocks = "site:block", .random = {"site"}};
  EXPECT_EQ(name_design(table, random).description, name_design(table, fixed).description);
}

}  // namespace
}  // namespace runsheet
