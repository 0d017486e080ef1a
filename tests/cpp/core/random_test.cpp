#include "runsheet/core/random.hpp"

#include <gtest/gtest.h>

#include <map>

namespace runsheet {

TEST(Random, FollowsThePublishedGenerator) {
  // The reference xoshiro256** seeded by SplitMix64 from 0.
  Random random(0);
  EXPECT_EQ(random.bits(), 0x99ec5f36cb75f2b4U);
  EXPECT_EQ(random.bits(), 0xbf6e1f784956452aU);
}

TEST(Random, DrawsEveryOrderEquallyOften) {
  Random random(1);
  std::map<std::vector<int>, int> counts;
  for (int i = 0; i < 24000; ++i) ++counts[random.permutation(4)];
  ASSERT_EQ(counts.size(), 24);
  double chi_square = 0;
  for (const auto& [order, count] : counts) chi_square += (count - 1000.0) * (count - 1000.0) / 1000;
  EXPECT_LT(chi_square, 49.7);  // The 0.1% point on 23 df.
}

TEST(Random, NormalDrawsHaveUnitVariance) {
  Random random(2);
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < 40000; ++i) {
    const double z = random.normal();
    sum += z;
    squares += z * z;
  }
  EXPECT_NEAR(sum / 40000, 0, 0.02);
  EXPECT_NEAR(squares / 40000, 1, 0.03);
}

}  // namespace runsheet
