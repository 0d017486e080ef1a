#include "runsheet/plan/family.hpp"

#include <gmock/gmock.h>

#include "runsheet/core/text.hpp"
#include "runsheet/model/frame.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

std::vector<std::vector<std::string>> sheet_of(const Plan& plan) {
  std::vector<std::vector<std::string>> cells;
  for (const Column& column : plan.runs.columns) cells.push_back(column.cells);
  return cells;
}

TEST(Families, GiveFromTheirDefaultsAPlanThatTheSeedFixes) {
  for (const Family& family : all_families()) {
    SCOPED_TRACE(family.form.kind);
    const Plan plan = make_plan({.kind = family.form.kind, .seed = 7});
    EXPECT_EQ(plan.runs.columns[0].name, "run");
    EXPECT_FALSE(plan.name.empty());
    EXPECT_EQ(make_frame(plan.runs, plan.model).runs(), row_count(plan.runs));
    EXPECT_EQ(sheet_of(plan), sheet_of(make_plan({.kind = family.form.kind, .seed = 7})));
  }
}

TEST(Options, TakeTheUsersNamesLevelsAndUnits) {
  const Plan plan = make_plan({"split-plot", {{"whole", "Oven heat (°C)=150, 180"}, {"sub", "Flour=rye,wheat; 3"}}});
  ASSERT_EQ(plan.factors.size(), 3);
  EXPECT_EQ(plan.factors[0].unit, "°C");
  EXPECT_THAT(plan.factors[0].levels, ElementsAre("150", "180"));
  EXPECT_THAT(plan.factors[2].levels, ElementsAre("1", "2", "3"));
  EXPECT_EQ(plan.model.treatments, "`Oven heat`*Flour*C");
}

TEST(Options, SplitAPastedListByLines) {
  const Plan plan = make_plan({"randomized", {{"treatments", "Smith, early\r\nVictory\r\n\r\n"}, {"reps", "1"}}});
  EXPECT_THAT(column_named(plan.runs, "treatment").cells, UnorderedElementsAre("Smith, early", "Victory"));
}

TEST(Options, ReadAPastedListWithItsHeadingOrInLinesOfNames) {
  const auto entries = [](const std::string& list) {
    return make_plan({"randomized", {{"treatments", list}}}).factors[0];
  };
  EXPECT_EQ(entries("Entry\nAda\nBo\nCy").name, "Entry");
  EXPECT_THAT(entries("Entry\nAda\nBo\nCy").levels, ElementsAre("Ada", "Bo", "Cy"));
  EXPECT_EQ(entries("Treatment\nControl").size(), 2);
  EXPECT_EQ(entries("a, b, c\nd, e, f\ng").size(), 7);
  EXPECT_EQ(entries("N, P, K\nN, P, lime").size(), 2);
  EXPECT_THAT(refusal([&] { entries("EU,NA,SA"); }), HasSubstr("\"NA\" would be read back"));
}

TEST(Options, AreNamedInARefusalByTheirLabels) {
  EXPECT_EQ(refusal([] { make_plan({"latin", {{"squares", "x"}}}); }),
            "Squares: \"x\" will not do. Give a whole number from 1 to 100000.");
  for (const Family& family : all_families()) {
    for (const PlanOption& option : family.form.options) {
      if (option.kind == OptionKind::text) continue;
      EXPECT_THAT(refusal([&] { make_plan({family.form.kind, {{option.name, "x=-1"}}}); }),
                  testing::Not(HasSubstr("--")))
          << family.form.kind << " " << option.name;
    }
  }
}

TEST(Options, RefuseWithTheCure) {
  const auto refused = [](const std::string& kind, const std::map<std::string, std::string>& options) {
    return refusal([&] { make_plan({kind, options}); });
  };
  EXPECT_THAT(refused("latn", {}), HasSubstr("Choose from"));
  EXPECT_THAT(refused("latin", {{"size", "4"}}), HasSubstr("no option --size. It takes --treatments"));
  EXPECT_THAT(refused("latin", {{"treatments", "1"}}), HasSubstr("Give a whole number from 2"));
  EXPECT_THAT(refused("latin", {{"treatments", "1,2,1.0"}}), HasSubstr("listed more than once"));
  EXPECT_THAT(refused("latin", {{"treatments", "row=a,b,c"}}), HasSubstr("two columns called \"row\""));
  EXPECT_THAT(refused("randomized", {{"reps", "2.5"}}), HasSubstr("Give a whole number"));
  EXPECT_THAT(refused("randomized", {{"reps", "90000"}}), HasSubstr("the limit is 100,000"));
}

TEST(Families, RefuseWhatIsTooLargeBeforeTheySearch) {
  const auto refused = [](const PlanRequest& request) { return refusal([&] { search_plan(request); }); };
  EXPECT_THAT(refused({"blocks", {{"treatments", "3000"}, {"block-size", "10"}, {"sites", "20"}}}),
              HasSubstr("runs in a plan"));
  EXPECT_THAT(refused({"split-plot", {{"whole", "900"}, {"block-size", "10"}, {"sub", "40"}}}),
              HasSubstr("runs in a plan"));
  EXPECT_THAT(refused({"blocks", {{"treatments", "3000"}, {"block-size", "10"}, {"group-reps", "2"}}}),
              HasSubstr("do not fit"));
  const std::string levels = join(std::vector<std::string>(20, "3"), ",");
  EXPECT_THAT(refused({"optimal", {{"levels", levels}, {"runs", "600"}, {"blocks", "100"}, {"hard", "10"}}}),
              HasSubstr("too long"));
}

}  // namespace
}  // namespace runsheet
