#include "runsheet/stats/studentized.hpp"

#include <cmath>
#include <numbers>

#include "runsheet/stats/distributions.hpp"
#include "support/reference.hpp"

namespace runsheet {

TEST(StudentizedRange, EqualsPtukey) {
  const std::vector<double> wanted = from_r("range.upper");
  std::size_t next = 0;
  for (const double df : {3.0, 12.5, 60.0, HUGE_VAL}) {
    for (const int means : {2, 5, 20}) {
      // On 3 df ptukey itself is good to only about five decimals, as the next test shows for two means.
      for (const double q : {1.0, 3.5, 6.0})
        EXPECT_NEAR(Studentized::range(means).upper(q, df), wanted[next++], df < 5 ? 2e-5 : 1e-7);
    }
  }
}

TEST(StudentizedRange, OfTwoMeansIsStudentsT) {
  for (const double df : {0.7, 1.0, 3.0, 45.0, 1e5}) {
    for (const double q : {0.01, 1.0, 6.0, 25.0}) {
      const double t = q / std::numbers::sqrt2;
      EXPECT_TRUE(agree({Studentized::range(2).upper(q, df), Studentized::largest_t({0.5}).upper(t, df)},
                        std::vector(2, t_two_sided(t, df))));
    }
  }
}

TEST(StudentizedRange, KeepsItsDigitsInFarTailsAndOnFewDf) {
  const auto upper = [](double q, int means, double df) { return Studentized::range(means).upper(q, df); };
  EXPECT_TRUE(
      agree({upper(5, 4, 1.5), upper(20, 4, 30), upper(14, 6, 200), upper(7, 1000, 1700)}, from_r("range.far"), 1e-7));
}

TEST(StudentizedRange, IsSmoothWhereManyDfCallForInterpolation) {
  // The tail on a million df is the tail for a known variance, which is not interpolated, plus a term in 1 / df.
  for (const int means : {3, 30, 100, 1000}) {
    const Studentized range = Studentized::range(means);
    for (const double q : {2.0, 4.0, 6.5, 8.0}) {
      EXPECT_TRUE(agree({2 * range.upper(q, 2e6) - range.upper(q, 1e6)}, {range.upper(q, HUGE_VAL)}, 1e-7));
    }
  }
}

TEST(StudentizedRange, FarOutIsTheSumOverPairs) {
  for (const int means : {3, 100, 2500}) {
    for (const double q : {22.9, 23.1}) {
      const double pairs = means * (means - 1.0) * normal_upper(q / std::numbers::sqrt2);
      EXPECT_NEAR(Studentized::range(means).upper(q, HUGE_VAL) / pairs, 1, 1e-10);
    }
  }
}

TEST(Studentized, CriticalValuesEqualThePrintedTables) {
  // Natrella's q(0.95; 4, 6) and q(0.95; 6, 15); Dunnett (1964), 3 treatments and 15 df, 9 treatments and 10 df.
  EXPECT_NEAR(Studentized::range(4).critical(0.05, 6), 4.89559925, 1e-6);
  EXPECT_NEAR(Studentized::range(6).critical(0.05, 15), 4.594734833, 1e-6);
  EXPECT_NEAR(Studentized::largest_t(std::vector(3, std::sqrt(0.5))).critical(0.05, 15), 2.61, 0.005);
  EXPECT_NEAR(Studentized::largest_t(std::vector(9, std::sqrt(0.5))).critical(0.05, 10), 3.24, 0.005);
}

}  // namespace runsheet
