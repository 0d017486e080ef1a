// The expected figures are R's, from tests/reference/critique.R.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include <numbers>
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"

#include "runsheet/critique/checks/scales.hpp"
#include "runsheet/critique/diagnostics/assumptions.hpp"
#include "runsheet/critique/diagnostics/ranges.hpp"
#include "runsheet/stats/normal_range.hpp"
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
  }
}

TEST(Ranges, OfPairsFollowTheHalfNormal) {
  EXPECT_NEAR(expected_range(2), 2 * std::numbers::inv_sqrtpi, 1e-12);
  EXPECT_NEAR(expected_range(3), 3 * std::numbers::inv_sqrtpi, 1e-12);
  const Table table = csv_table("lot,y\na,1\na,4\nb,5\nb,6\nc,9\n");
  for (const Model& model : {Model{"y", "lot"}, Model{"y", "1", "lot"}}) {
    const Ranges ranges = group_ranges(fitted(table, model));
    ASSERT_EQ(ranges.groups.size(), 2);
    EXPECT_EQ(ranges.groups[0].label, "lot = a");
    // The wider of two stands at 75%, where the size of a standard normal value is 1.150349.
    EXPECT_NEAR(ranges.groups[0].expected_sd * *ranges.d2, 1.15034938 * std::sqrt(2.0) * ranges.sd, 1e-7);
    EXPECT_NEAR(ranges.groups[0].normal_score, -0.67448975, 1e-8);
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
