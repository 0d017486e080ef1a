#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/adequacy.hpp"
#include "runsheet/infer/surface/canonical.hpp"
#include "runsheet/infer/surface/equation.hpp"
#include "runsheet/infer/surface/optimum.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/stats/distributions.hpp"
#include "support/analysis_of.hpp"
#include "support/plan_values.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

std::vector<double> from_rsm(const std::string& key) {
  const Table table = csv_table(project_file("tests/reference/surfaces.csv"));
  const std::vector<std::string>& keys = table.columns[0].cells;
  return numbers_in(split(table.columns[1].cells.at(std::ranges::find(keys, key) - keys.begin()), ' '));
}

Analysis helicopters(const std::string& terms = "(A+R+W+L)^2+I(A^2)+I(R^2)+I(W^2)+I(L^2)") {
  return analysis_of(csv_table(project_file("tests/reference/helicopter.csv")),
                     {.response = "ave", .treatments = terms, .blocks = "block", .numeric = {"A", "R", "W", "L"}});
}

/// The plan with a response that is a function of A and B, plus a little noise.
Analysis simulated(Plan plan, double (*truth)(double, double), double sd = 0.01) {
  Random random(3);
  Column results{"y", {}};
  const std::vector<double> a = values_of(plan, "A");
  const std::vector<double> b = values_of(plan, "B");
  for (std::size_t i = 0; i < a.size(); ++i)
    results.cells.push_back(number_text(truth(a[i], b[i]) + sd * random.normal(), 10));
  plan.runs.columns.push_back(results);
  plan.model.response = "y";
  return analysis_of(plan.runs, plan.model);
}

void expect_as_rsm(const Surface& surface, const std::string& prefix, StationaryKind kind) {
  SCOPED_TRACE(prefix);
  std::vector<SurfaceTerm> terms = surface_equation(surface);
  std::ranges::stable_partition(terms, [](const SurfaceTerm& term) { return !term.term.id().starts_with("I("); });
  EXPECT_TRUE(agree(each(terms, &SurfaceTerm::coded), from_rsm(prefix + "coded")));
  EXPECT_TRUE(agree(each(terms, &SurfaceTerm::se), from_rsm(prefix + "se")));
  EXPECT_TRUE(agree(each(terms, &SurfaceTerm::real), from_rsm(prefix + "real"), 1e-7));
  const LackOfFit lack = lack_of_fit(surface.analysis());
  EXPECT_TRUE(agree({1.0 * lack.df, lack.ss, *lack.f, *lack.p, 1.0 * lack.pure_df, lack.pure_ss},
                    from_rsm(prefix + "lack of fit")));
  const Canonical shape = *canonical_analysis(surface, 0.95);
  EXPECT_EQ(shape.kind, kind);
  EXPECT_TRUE(agree(shape.coded, from_rsm(prefix + "stationary")));
  EXPECT_TRUE(agree(shape.eigenvalues, from_rsm(prefix + "eigenvalues")));
}

TEST(Surfaces, AgreeWithRsmOnAMaximumInBlocksAndOnASaddleWithout) {
  const auto expect = [](const std::string& name, const Model& model, StationaryKind kind) {
    const Surface surface(analysis_of(csv_table(project_file("tests/reference/" + name + ".csv")), model), {});
    expect_as_rsm(surface, name + " ", kind);
    for (const int i : {0, 1}) {
      EXPECT_NEAR(surface.axes()[i].coded(ridge_point(surface, 1, -1)[i]), from_rsm(name + " ridge")[i], 2e-3);
    }
  };
  expect("reaction", {"Yield", "Time*Temp+I(Time^2)+I(Temp^2)", "Block", {"Time", "Temp"}}, StationaryKind::maximum);
  expect("emissions", {"y", "Ethanol*Ratio+I(Ethanol^2)+I(Ratio^2)", "", {"Ethanol", "Ratio"}}, StationaryKind::saddle);
}

TEST(Surfaces, AgreeWithRsmOnTheHelicopters) {
  const Surface surface(helicopters(), {});
  expect_as_rsm(surface, "", StationaryKind::saddle);
  for (int i = 0; i < 4; ++i) {
    EXPECT_NEAR(surface.axes()[i].coded(ridge_point(surface, 1.5, 1)[i]), from_rsm("ridge")[i], 2e-3);
    EXPECT_NEAR(surface.axes()[i].coded((*steepest_point(surface, 2, 1))[i]), from_rsm("steepest")[i], 1e-3);
  }
  const SurfacePrediction at = surface.predict({13, 2.26, 1.35, 1.5}, 0.95);
  EXPECT_TRUE(agree({*at.value, at.interval[0], at.interval[1]}, from_rsm("interval")));
  EXPECT_TRUE(agree(at.spread, from_rsm("spread")));
  EXPECT_FALSE(at.outside);
  EXPECT_TRUE(surface.predict({13.6, 3.04, 1.25, 2}, 0.95).outside);
}

TEST(Surfaces, AreReducedWithoutOrphans) {
  // A has no slope to speak of, but its interactions keep it in.
  EXPECT_THAT(reduce_surface(helicopters(), 0.1), testing::ElementsAre("I(L^2)"));
  EXPECT_THAT(reduce_surface(helicopters("A+R+W+L"), 0.1), testing::Contains("A"));
}

TEST(Surfaces, DoNotCreditOneFactorWithTheCurvatureOfCentreRuns) {
  Plan plan = make_plan({"factorial", {{"levels", "A=-1,1; B=-1,1"}, {"centre", "4"}}});
  for (const std::string term : {"centre", "I(A^2)"}) {
    plan.model.treatments = "A*B+" + term;
    const Analysis analysis = simulated(plan, [](double a, double b) { return a + b * b; });
    const Model model = *surface_model(analysis.frame());
    EXPECT_THAT(model.pooled, testing::ElementsAre(term));
    EXPECT_LT(*lack_of_fit(analysis.of(model, {})).p, 1e-3);
  }
}

TEST(Optima, AreFoundInsideTheRegionAndTheLimits) {
  const Plan plan = make_plan({"composite", {{"factors", "2"}}});
  const Analysis hill = simulated(plan, [](double a, double b) { return 9 - (a - 0.5) * (a - 0.5) - b * b; });
  const Analysis slope = simulated(plan, [](double a, double b) { return a + b; });
  const auto a_of = [](const SurfaceOptimum& best) { return std::stod(best.outcomes[0].prediction.at.at("A")); };
  EXPECT_NEAR(a_of(most_desirable({hill}, {{SurfaceAim::maximize}})), 0.5, 0.02);
  EXPECT_NEAR(a_of(most_desirable({slope}, {{SurfaceAim::minimize}})), -1, 0.02);
  const SurfaceOptimum both = most_desirable({hill, slope}, {{SurfaceAim::maximize, 5}, {.high = 0}});
  EXPECT_NEAR(a_of(both), 0.25, 0.05);
  EXPECT_NEAR(*both.outcomes[0].chance, 1, 1e-6);
  EXPECT_NEAR(*both.outcomes[1].chance, 0.5, 0.02);
  EXPECT_EQ(most_desirable({hill}, {{SurfaceAim::maximize, 10}}).desirability, 0);
}

TEST(Forecasts, AllowForANewWholePlot) {
  Plan plan = make_plan({"optimal", {{"levels", "A=-1,1; B=-1,1"}, {"hard", "1"}, {"blocks", "8"}, {"runs", "24"}}});
  Random random(2);
  Column results{"y", {}};
  for (const double plot : values_of(plan, "whole_plot"))
    results.cells.push_back(number_text(10 * std::sin(plot * plot) + 0.1 * random.normal()));
  plan.runs.columns.push_back(results);
  plan.model.response = "y";
  const Surface surface(surface_fit(analysis_of(plan.runs, plan.model)), {});
  EXPECT_GT(std::pow(*surface.forecast({0, 0}, 100).se, 2) - std::pow(*surface.estimate({0, 0}).se, 2), 10);
}

}  // namespace
}  // namespace runsheet
