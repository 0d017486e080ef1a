#include "runsheet/stats/counts.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace runsheet {

TEST(NegativeBinomial, HasBothTailsOfPnbinomHoweverSmall) {
  struct Case {
    double count, mean, theta, below, above;
  };
  // R: pnbinom(count - 1, mu = mean, size = theta), and the same at count with lower.tail = FALSE.
  const std::vector<Case> cases{{0, 7.5, 3, 0, 0.97667638483965},
                                {6, 7.5, 3, 0.411840061781838, 0.501426675439447},
                                {12, 7.5, 40, 0.903096620730138, 0.0574767071697411},
                                {2, 150, 5, 2.03942816097458e-07, 0.999999305373167},
                                {180, 150, 0.5, 0.725946009159691, 0.272723350722541},
                                {60, 4, 6, 1, 3.90223885362894e-19},
                                {250, 240, 30, 0.603624667873211, 0.388323348094436},
                                {9, 7.5, HUGE_VAL, 0.661967119141483, 0.223592386980286},
                                {40, 7.5, HUGE_VAL, 1, 1.51648273785647e-17}};
  for (const auto& [count, mean, theta, below, above] : cases) {
    const Tails found = negative_binomial_tails(count, mean, theta);
    EXPECT_NEAR(found.below, below, 1e-9 * below) << count;
    EXPECT_NEAR(found.above, above, 1e-9 * above) << count;
  }
}

}  // namespace runsheet
