#include <gmock/gmock.h>

#include <cmath>

#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/surface/optimum.hpp"
#include "runsheet/infer/surface/scheffe.hpp"
#include "runsheet/infer/surface/views.hpp"
#include "support/processes.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

const std::vector<std::string> juices{"orange", "mango", "lime"};

Analysis juice_blends(const std::string& terms, Table table = example("made-up-juice-mixture"),
                      std::vector<std::string> numeric = {}) {
  return analysis_of(std::move(table),
                     {.response = "liking", .treatments = terms, .numeric = std::move(numeric), .mixture = juices});
}

// R's lm with no constant, after dividing each row by its sum, which is 99, 100 or 101.
TEST(Mixtures, HaveScheffesCoefficientsAndOneTermForLinearBlending) {
  const Analysis analysis = juice_blends("(orange+mango+lime)^2");
  const std::vector<BlendCoefficient> found = scheffe_coefficients(analysis, 0.95);
  EXPECT_EQ(found.at(0).term, "orange");
  EXPECT_EQ(found.at(3).term, "orange:mango");
  EXPECT_TRUE(agree(each(found, &BlendCoefficient::estimate),
                    {5.86761171, 4.44437967, 2.65855883, 6.91530702, 2.14152679, -3.30632428}, 1e-7));
  EXPECT_TRUE(agree(each(found, &BlendCoefficient::se),
                    {0.119522556, 0.119522556, 0.119522556, 0.548669726, 0.548669726, 0.548669726}, 1e-7));
  for (const SumsOfSquares kind : {SumsOfSquares::adjusted, SumsOfSquares::sequential}) {
    const AnovaRow linear = overview(analysis, kind).anova.row("units", "blending");
    EXPECT_EQ(linear.df, 2);
    EXPECT_NEAR(*linear.f, 425.33620, 1e-4);
  }
  EXPECT_NEAR(*overview(analysis).anova.row("units", "mango:lime").f, 36.3135659, 1e-6);
}

TEST(Mixtures, CrossTheirLinearBlendingWithAProcessFactor) {
  Table table = example("made-up-juice-mixture");
  Column& chill = table.columns.emplace_back(Column{"z", {}});
  for (int row = 0; row < 17; ++row) chill.cells.emplace_back(row % 2 ? "8" : "4");
  const Analysis analysis = juice_blends("(orange+mango+lime)^2+(orange+mango+lime):z", table, {"z"});
  std::map<std::string, BlendCoefficient> found;
  for (const BlendCoefficient& each : scheffe_coefficients(analysis, 0.95)) found[each.term] = each;
  EXPECT_EQ(found.size(), 9);
  EXPECT_NEAR(*found["orange"].estimate, 6.166308255, 1e-7);
  EXPECT_NEAR(*found["orange:mango"].estimate, 5.439105013, 1e-7);
  EXPECT_NEAR(*found["lime:z"].estimate, -0.289211838, 1e-7);
  EXPECT_NEAR(*found["mango:z"].se, 0.178561719, 1e-7);
  EXPECT_NEAR(*overview(analysis).anova.row("units", "blending:z").f, 1.34861, 1e-5);
  EXPECT_THAT(reduced(analysis).frame().model.pooled, testing::IsSupersetOf({"orange:z", "mango:z", "lime:z"}));
}

TEST(Mixtures, FindTheBestBlendOnTheSimplex) {
  const SurfaceFit fit = surface_fit(juice_blends("(orange+mango+lime)^2"));
  const NamedSetting at = most_desirable({fit}, {{SurfaceAim::maximize}}).outcomes[0].prediction.at;
  // On the edge with no lime, b1 x + b2 (1 - x) + b12 x (1 - x) peaks at 1/2 + (b1 - b2) / (2 b12).
  EXPECT_NEAR(number_at(at, "orange"), 60.290, 0.02);
  EXPECT_NEAR(number_at(at, "mango"), 39.710, 0.02);
  EXPECT_EQ(number_at(at, "lime"), 0);
  const NamedSetting sharp =
      most_desirable({fit}, {{SurfaceAim::maximize}}, {.constraints = "lime >= 20"}).outcomes[0].prediction.at;
  EXPECT_NEAR(number_at(sharp, "lime"), 20, 0.02);
  EXPECT_NEAR(number_at(sharp, "orange") + number_at(sharp, "mango"), 80, 0.03);
}

TEST(Mixtures, AreDrawnWithEachPureBlendAtItsCornerAndAtTheEndOfItsTrace) {
  const Surface surface(surface_fit(juice_blends("(orange+mango+lime)^2")), {});
  const SurfaceGrid grid = surface_grid(surface, "mango", "lime", "orange");
  EXPECT_TRUE(
      agree({grid.value[0], grid.value[grid.side - 1], grid.value.back()}, {5.86761171, 4.44437967, 2.65855883}, 1e-7));
  EXPECT_NEAR(grid.value[grid.side / 2], (5.86761171 + 4.44437967) / 2 + 6.91530702 / 4, 1e-7);
  EXPECT_NEAR(surface_traces(surface, 0.95)[2].value.back(), 2.65855883, 1e-7);
}

TEST(Mixtures, GiveTheSameFitInAnyUnitAndOrder) {
  Random random(1);
  for (int trial = 0; trial < 10; ++trial) {
    Table table = example("made-up-juice-mixture");
    const double unit = std::exp(4 * random.normal());
    for (int i = 0; i < 3; ++i) {
      for (std::string& cell : table.columns[i].cells) cell = number_text(std::stod(cell) * unit, 15);
    }
    std::vector<std::string> order = juices;
    random.shuffle(order);
    for (const BlendCoefficient& each :
         scheffe_coefficients(juice_blends("(" + join(order, "+") + ")^2", table), 0.95)) {
      if (each.term != "lime") continue;
      EXPECT_NEAR(*each.estimate, 2.65855883, 1e-7);
    }
  }
}

TEST(Mixtures, NameTheRowThatDoesNotAddUp) {
  Table table = example("made-up-juice-mixture");
  table.columns[1].cells[3] = "5";
  EXPECT_THAT(refusal([&] { juice_blends("orange+mango+lime", table); }),
              HasSubstr("Row 4: orange, mango and lime add up to 55, and in other rows to 100"));
  table.columns[1].cells[3] = "-50";
  EXPECT_THAT(refusal([&] { juice_blends("orange+mango+lime", table); }), HasSubstr("cannot have the amount -50"));
}

}  // namespace
}  // namespace runsheet
