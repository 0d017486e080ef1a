#include <gmock/gmock.h>

#include <set>

#include "support/factorial_counting.hpp"

namespace runsheet::counting {
namespace {

std::size_t kinds_of_reading(const Plan& plan, const std::vector<std::string>& columns) {
  const Codes groups = groups_of(plan, columns);
  return std::set(groups.begin(), groups.end()).size();
}

TEST(GaugePlans, GiveEachOperatorEveryPartInANewOrderForEachTrial) {
  const Plan plan = plan_of("gauge", "parts=10 operators=Ann,Bo,Cy trials=2");
  EXPECT_EQ(row_count(plan.runs), 60);
  EXPECT_EQ(kinds_of_reading(plan, {"part", "operator", "trial"}), 60);
  const std::vector<std::string>& parts = column_named(plan.runs, "part").cells;
  std::set<std::vector<std::string>> orders;
  for (auto first = parts.begin(); first != parts.end(); first += 10) {
    EXPECT_EQ(std::set(first, first + 10).size(), 10);
    orders.emplace(first, first + 10);
  }
  EXPECT_EQ(orders.size(), 6);
  EXPECT_EQ(plan.model.treatments, "part*operator");
  EXPECT_THAT(plan.model.random, testing::ElementsAre("part", "operator"));
}

TEST(GaugePlans, NestedGiveEachPartToOneOperator) {
  const Plan plan = plan_of("gauge", "parts=5 nested=true");
  EXPECT_EQ(kinds_of_reading(plan, {"part"}), 15);
  EXPECT_EQ(kinds_of_reading(plan, {"part", "operator"}), 15);
  EXPECT_EQ(kinds_of_reading(plan, {"part", "trial"}), 45);
  EXPECT_EQ(plan.model.treatments, "operator/part");
}

}  // namespace
}  // namespace runsheet::counting
