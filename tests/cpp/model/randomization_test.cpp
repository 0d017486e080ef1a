#include "runsheet/model/randomization.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "runsheet/table/factor.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

/// Draws until each of `expected` permutations should have come 200 times, and tests that they did.
void expect_uniform_over(int expected, const std::string& csv, const std::string& blocks,
                         const Randomization& allowed = {}) {
  const Randomizer randomizer(csv_table(csv), blocks, allowed);
  EXPECT_NEAR(std::exp(randomizer.log_count()), expected, 1e-6);
  Random random(1);
  std::map<std::vector<int>, int> seen;
  for (int draw = 0; draw < 200 * expected; ++draw) ++seen[randomizer.draw(random)];
  EXPECT_EQ(seen.size(), expected);
  for (const auto& [permutation, times] : seen) EXPECT_NEAR(times, 200, 4.5 * std::sqrt(200));
}

const char* const two_by_three = "a,b\n1,1\n1,2\n1,3\n2,1\n2,2\n2,3\n";

TEST(Randomizer, PermutesAllRunsWhenThereAreNoBlocks) { expect_uniform_over(24, "x\n1\n2\n3\n4\n", ""); }

TEST(Randomizer, PermutesCrossedFactorsAsWholes) { expect_uniform_over(2 * 6, two_by_three, "a+b"); }

TEST(Randomizer, PermutesANestedFactorAfreshInEachGroup) {
  expect_uniform_over(2 * 6 * 6, two_by_three, "a/b");
  expect_uniform_over(2 * 6 * 6, two_by_three, "a");
}

TEST(Randomizer, SeesNestingInTheData) { expect_uniform_over(8, "a,b\n1,1\n1,2\n2,3\n2,4\n", "b+a"); }

TEST(Randomizer, LeavesFixedColumnsInOrder) {
  expect_uniform_over(2, two_by_three, "a+b", {.fixed = {"b"}});
  expect_uniform_over(2, two_by_three, "a", {.fixed = {"units"}});
}

TEST(Randomizer, ExchangesOnlyGroupsOfTheSameShape) {
  expect_uniform_over(2 * 2 * 2, "a\n1\n1\n2\n3\n3\n", "a");
  expect_uniform_over(2, "a,b\n1,1\n1,2\n1,3\n2,1\n2,2\n", "a+b");
}

TEST(Randomizer, KeepsEveryGroupingOfAnIrregularLayout) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    std::string csv = "rep,row,column\n";
    for (int cell = 0; cell < 36; ++cell) {
      if (random.below(12) == 0) continue;
      for (const int code : {cell / 18, cell / 6 % 3}) csv += std::to_string(code) + ",";
      csv += std::to_string(cell / 2 % 3) + "\n";
    }
    const Table table = csv_table(csv);
    const Table moved = select_rows(table, Randomizer(table, "rep/(row*column)").draw(random));
    for (const int line : {1, 2}) {
      const auto lines = [line](const Table& runs) {
        return cross(as_factor(runs.columns[0]).runs, as_factor(runs.columns[line]).runs);
      };
      EXPECT_EQ(lines(moved), lines(table));
    }
  }
}

}  // namespace
}  // namespace runsheet
