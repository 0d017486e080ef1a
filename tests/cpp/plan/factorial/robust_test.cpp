#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "runsheet/plan/family.hpp"
#include "support/factorial_counting.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

int combinations_in(const Plan& plan, const std::vector<std::string>& columns) {
  const counting::Codes groups = counting::groups_of(plan, columns);
  return static_cast<int>(std::set(groups.begin(), groups.end()).size());
}

TEST(RobustPlans, MeetEveryInnerRunWithEveryOuterRun) {
  const Plan plan = make_plan({"robust", {{"control", "A=1,2,3; B=1,2,3; C=1,2,3; D=a,b,c"}, {"noise", "M; N; O"}}});
  EXPECT_EQ(row_count(plan.runs), 9 * 4);
  EXPECT_EQ(combinations_in(plan, {"A", "B", "C", "D", "whole_plot"}), 9);
  EXPECT_EQ(combinations_in(plan, {"M", "N", "O"}), 4);
  EXPECT_EQ(combinations_in(plan, {"whole_plot", "M", "N"}), 36);
  EXPECT_EQ(combinations_in(plan, {"B", "D"}), 9);
  EXPECT_EQ(plan.model.treatments, "(A+B+C+D)*(M+N+O)");
  EXPECT_EQ(plan.model.blocks, "whole_plot");
  EXPECT_THAT(plan.model.noise, testing::ElementsAre("M", "N", "O"));

  const Plan mixed = counting::plan_of("robust", "control=5 inner-runs=16 noise=1 layout=randomized");
  EXPECT_EQ(combinations_in(mixed, {"A", "B", "C", "D"}), 16);
  EXPECT_EQ(mixed.model.blocks, "");
  EXPECT_THAT(refusal([] { counting::plan_of("robust", "inner-runs=9"); }), HasSubstr("only 8 combinations"));
  EXPECT_THAT(refusal([] { counting::plan_of("robust", "control=5 inner-runs=4"); }), HasSubstr("Inner runs: "));
}

TEST(RobustPlans, CombinedKeepControlByNoiseInteractionsClear) {
  for (const auto& [controls, noises] : {std::pair(3, 2), std::pair(4, 3), std::pair(7, 1), std::pair(6, 3)}) {
    const Plan plan = make_plan(
        {"robust", {{"control", std::to_string(controls)}, {"noise", std::to_string(noises)}, {"layout", "combined"}}});
    const std::vector<counting::Codes> levels = counting::levels_of(plan);
    const int count = controls + noises;
    EXPECT_LT(row_count(plan.runs), 1 << count);
    for (int c = 0; c < controls; ++c) {
      for (int n = controls; n < count; ++n) {
        const std::vector<double> own = counting::signs_of(levels, {c, n});
        for (int pair = 0; pair < count * count; ++pair) {
          const int a = pair / count;
          const int b = pair % count;
          if (a > b || (a == c && b == n)) continue;
          const std::vector<double> other = counting::signs_of(levels, a == b ? std::vector{a} : std::vector{a, b});
          EXPECT_EQ(std::inner_product(own.begin(), own.end(), other.begin(), 0.0), 0);
        }
      }
    }
  }
}

}  // namespace
}  // namespace runsheet
