// The expected figures are R's, from tests/reference/critique.R.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/assumptions.hpp"
#include "runsheet/critique/scales.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

Analysis fitted(const Table& table, const Model& model) { return analyze(std::make_shared<const Table>(table), model); }

TEST(ShapiroWilk, AgreesWithRInEachRangeOfSizes) {
  const auto expect = [](const std::optional<ShapiroWilk>& test, double w, double p) {
    EXPECT_NEAR(test.value().w, w, 1e-8);
    EXPECT_NEAR(test.value().p, p, 1e-7);
  };
  expect(shapiro_wilk({1, 2, 4}), 0.9642857143, 0.6368868450);
  expect(shapiro_wilk({9, 2, 4, 8, 1}), 0.9009632693, 0.4152324299);
  expect(shapiro_wilk({1, 2, 4, 8, 9, 11, 20, 41}), 0.7994047868, 0.02820857287);
  expect(test_assumptions(fitted(example("montgomery-vascular-graft-rcbd"), {"yield", "pressure", "batch"})).normality,
         0.9563109130, 0.3688716087);
  EXPECT_FALSE(shapiro_wilk({3, 3, 3}));
}

TEST(Levene, AgreesWithRWhetherBatchesAreTreatmentsOrBlocks) {
  for (const Model& model : {Model{"y", "batch"}, Model{"y", "1", "batch"}}) {
    const Assumptions found = test_assumptions(fitted(example("daniel-plastic-batches-nested"), model));
    ASSERT_EQ(found.spreads.size(), 1);
    EXPECT_NEAR(found.spreads[0].f_means, 3.85893, 1e-5);
    EXPECT_NEAR(found.spreads[0].f_medians, 3.00436, 1e-5);
    EXPECT_NEAR(found.spreads[0].p_medians, 0.00034953, 1e-8);
    double variance = 0;
    for (const GroupSpread& group : found.groups) variance += group.sd * group.sd / 22;
    EXPECT_NEAR(variance, 23.39393939, 1e-7);  // Daniel (1976), section 16.2.
  }
}

TEST(BoxCox, GivesTheDrillsBestPowerAndItsInterval) {
  const ScaleComparison scales = compare_scales(fitted(example("daniel-drill-2x2x2x2"), {"advance", "A+B+C+D"}));
  EXPECT_NEAR(scales.best_power, -0.0523, 0.005);
  EXPECT_NEAR(*scales.lower, -0.3039, 0.01);
  EXPECT_NEAR(*scales.upper, 0.1957, 0.01);
}

TEST(BoxCox, ProportionsThatAddOnTheLogitScaleAreBestOnIt) {
  Random random(2);
  std::string csv = "A,B,percent\n";
  for (int run = 0; run < 30; ++run) {
    const double logit = run % 6 + std::floor(run / 6.0) - 4.5 + 0.1 * random.normal();
    csv += text(run % 6, ",", run / 6, ",", 100 / (1 + std::exp(-logit)), "\n");
  }
  const Analysis analysis = fitted(csv_table(csv), {"percent", "A+B"});
  const Scale logit{.kind = ScaleKind::logit, .whole = 100};
  EXPECT_EQ(std::ranges::min(compare_scales(analysis).ladder, {}, &ScaleTried::scaled_ss).scale, logit);
  EXPECT_EQ(review_data(analysis).findings.at(0).cures.at(0).model.scale, logit);
}

}  // namespace
}  // namespace runsheet
