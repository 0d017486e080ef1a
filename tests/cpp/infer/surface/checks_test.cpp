#include "runsheet/infer/surface/checks.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/readings.hpp"
#include "support/analysis_of.hpp"

#include "support/tables.hpp"

namespace runsheet {
namespace {

/// The last two runs, 39 of 50 and 82 of 100, are kept out of the fit.
SurfaceCheck check_of(Model model, const std::vector<int>& rows = {6, 7}) {
  model.response = "good";
  model.treatments = "A+I(A^2)";
  model.numeric = {"A"};
  model.excluded = {6, 7};
  const Table table =
      csv_table("A,good,n\n-1,22,50\n0,38,50\n1,25,50\n-1,24,50\n0,41,50\n1,22,50\n0,39,50\n0,82,100\n");
  return check_runs(surface_fit(analysis_of(table, model)), rows, 0.95).at(0);
}

TEST(ConfirmationRuns, AreReadAsTheFittedRunsWere) {
  const SurfaceCheck shares = check_of({.distribution = {.out_of = "n"}});
  EXPECT_NEAR(shares.observed.value(), (0.78 + 0.82) / 2, 1e-12);
  EXPECT_EQ(shares.agrees, true);

  const SurfaceCheck angles = check_of({.scale = {ScaleKind::arcsine}, .distribution = {.out_of = "n"}});
  const double angle = (std::asin(std::sqrt(0.78)) + std::asin(std::sqrt(0.82))) / 2;
  EXPECT_NEAR(angles.observed.value(), std::pow(std::sin(angle), 2), 1e-12);
  EXPECT_EQ(angles.agrees, true);

  const SurfaceCheck binomial = check_of({.distribution = {.kind = DistributionKind::binomial, .out_of = "n"}});
  EXPECT_NEAR(binomial.observed.value(), 121.0 / 150, 1e-12);

  const SurfaceCheck totals = check_of({.replication = "n", .totals = true});
  EXPECT_NEAR(totals.observed.value(), 121.0 / 150, 1e-12);
  EXPECT_EQ(totals.agrees, true);
}

TEST(ConfirmationRuns, CountOnceEachInWhateverOrderTheyAreNamed) {
  const SurfaceCheck check = check_of({.replication = "n", .totals = true}, {7, 6, 7});
  EXPECT_EQ(check.results, 2);
  EXPECT_NEAR(check.observed.value(), 121.0 / 150, 1e-12);
}

TEST(SurfaceAliases, AreFoundInAFractionThatIsRepeatedManyTimes) {
  std::string csv = "A,B,C,y\n";
  for (int run = 0; run < 4400; ++run) {
    const int a = run % 2 ? 1 : -1;
    const int b = run % 4 > 1 ? 1 : -1;
    csv += text(a, ",", b, ",", a * b, ",", run % 7, "\n");
  }
  const Model model{.response = "y", .treatments = "A+B+C", .numeric = {"A", "B", "C"}};
  const Surface surface(surface_fit(analysis_of(csv_table(csv), model)), {});
  const std::vector<ProductAlias> of_first = product_aliases(surface).at(1);
  ASSERT_EQ(of_first.size(), 1);
  EXPECT_EQ(surface.name_of(of_first[0].product).id(), "B:C");
}

}  // namespace
}  // namespace runsheet
