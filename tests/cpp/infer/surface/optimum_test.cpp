#include "runsheet/infer/surface/optimum.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "runsheet/infer/claims/claims.hpp"
#include "runsheet/infer/surface/ascent.hpp"
#include "runsheet/infer/surface/equation.hpp"
#include "runsheet/infer/surface/term_search.hpp"
#include "runsheet/plan/family.hpp"
#include "support/processes.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;

const std::vector<std::string> seven_factors{"A", "B", "C", "D", "E", "F", "G"};

/// E = ABC, F = BCD and G = ACD, so that AB = CE = FG; and four centre runs.
Analysis seven_in_sixteen(const Process& process, std::uint64_t seed, const std::string& more = "+I(A^2)") {
  std::string rows = "A,B,C,D,E,F,G\n";
  for (int run = 0; run < 20; ++run) {
    const auto sign = [&](int bit) { return run >= 16 ? 0 : (run >> bit & 1) * 2 - 1; };
    const int a = sign(0);
    const int b = sign(1);
    const int c = sign(2);
    const int d = sign(3);
    rows += text(a, ",", b, ",", c, ",", d, ",", a * b * c, ",", b * c * d, ",", a * c * d, "\n");
  }
  Random random(seed);
  return analysis_of(with_results(csv_table(rows), process, 0.25, random),
                     {.response = "y", .treatments = "(A+B+C+D+E+F+G)^2" + more, .numeric = seven_factors});
}

double curved_process(const NamedSetting& at) {
  const double a = number_at(at, "A");
  const double b = number_at(at, "B");
  return 85 + 3 * a + 2 * b - 4 * a * a - 3 * b * b + 1.5 * a * b;
}

double aliased_process(const NamedSetting& at) {
  return 70 + 5 * number_at(at, "A") + 2 * number_at(at, "C") + 1.5 * number_at(at, "E") -
         3 * number_at(at, "C") * number_at(at, "E");
}

SurfaceOptimum highest(const Analysis& analysis, const OptimumOptions& options = {}) {
  return most_desirable({surface_fit(analysis)}, {{SurfaceAim::maximize}}, options);
}

TEST(Reduction, KeepsAClearAliasStringWholeBesideCurvature) {
  for (const std::string curvature : {"+I(A^2)", ""}) {
    const Analysis analysis = reduced(seven_in_sixteen(curved_process, 1, curvature));
    for (const std::string term : {"A:B", "C:E", "F:G"})
      EXPECT_THAT(analysis.frame().model.pooled, Not(Contains(term)));
    EXPECT_THAT(analysis.frame().model.pooled, testing::IsSupersetOf({"A:E", "B:C", "D:F"}));
    const std::vector<SurfaceTerm> terms = surface_equation(Surface(surface_fit(analysis), {}));
    const SurfaceTerm& product =
        *std::ranges::find(terms, "A:B", [](const SurfaceTerm& each) { return each.term.id(); });
    EXPECT_NEAR(*product.coded, 1.5, 0.2);
    EXPECT_LT(*product.se, 0.1);
    EXPECT_THAT(product.aliases, UnorderedElementsAre("C:E", "F:G"));
    ASSERT_TRUE(terms.back().is_curvature);
    EXPECT_NEAR(*terms.back().coded, 7, 0.4);
  }
}

TEST(Optima, CompareOnlyCornersAndCentreBesideCurvatureThatNoFactorOwns) {
  const Analysis analysis = seven_in_sixteen(curved_process, 1);
  const GoalOutcome best = highest(reduced(analysis)).outcomes[0];
  EXPECT_THAT(best.doubts, Contains(Field(&SurfaceDoubt::kind, DoubtKind::curvature)));
  // The best corner gives 84.5, and the centre 85.
  for (const std::string& factor : seven_factors) EXPECT_EQ(number_at(best.prediction.at, factor), 0);
  EXPECT_NEAR(*best.prediction.value, 85, 0.4);
  const Claims claims = make_claims(analysis, overview(analysis), {});
  EXPECT_THAT(claims.told, Contains(Field(&Claim::kind, ClaimKind::centre)));
  EXPECT_THAT(claims.told, Not(Contains(Field(&Claim::kind, ClaimKind::curve))));
}

TEST(Optima, CreditTheLikeliestAliasAndHoldWhicheverIsReal) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Analysis full = seven_in_sixteen(aliased_process, seed);
    for (const Analysis& analysis : {full, reduced(full)}) {
      const GoalOutcome best = highest(analysis).outcomes[0];
      EXPECT_EQ(aliased_process(best.prediction.at), 78.5);
      EXPECT_NEAR(*best.prediction.value, 78.5, 1);
      ASSERT_THAT(best.rivals, Not(IsEmpty()));
      const AliasRival& rival = best.rivals[0];
      EXPECT_EQ(rival.term, "C:E");
      EXPECT_EQ(rival.alias, "A:B");
      // The run that decides gives 75.5, and would give 81.5 were A:B the real one.
      EXPECT_EQ(aliased_process(rival.best), 75.5);
      EXPECT_NEAR(rival.own_there, 75.5, 1);
      EXPECT_NEAR(rival.alias_there, 81.5, 1);
    }
  }
}

TEST(Optima, RememberTheAliasesOfFactorsThatWereLeftOut) {
  const Analysis full = seven_in_sixteen(aliased_process, 1);
  Model model = full.frame().model;
  model.treatments = "A+C*E";
  const SurfaceFit fit = surface_fit(full.of(model, {}), full.frame().model.treatments);
  EXPECT_EQ(most_desirable({fit}, {{SurfaceAim::maximize}}).outcomes[0].rivals.at(0).alias, "A:B");
  model = full.frame().model;
  model.pooled = {"A:B", "F:G"};
  EXPECT_THAT(highest(full.of(model, {})).outcomes[0].rivals, IsEmpty());
}

Analysis with_gas(const std::string& formula, const Process& process) {
  Random random(4);
  const Plan plan =
      make_plan({"factorial", {{"levels", "T=140,180; P=2,4; S=100,300; Gas=air,argon,helium"}, {"reps", "2"}}});
  return analysis_of(with_results(plan.runs, process, 0.1, random), {.response = "y", .treatments = formula});
}

/// Argon is best only where T is high, and helium is best on average.
double gas_process(const NamedSetting& at) {
  const double t = (number_at(at, "T") - 160) / 20;
  return 50 + t + number_at(at, "P") + (at.at("Gas") == "argon" ? 4 * t : at.at("Gas") == "helium" ? 2 : 0);
}

TEST(Optima, SearchOverWordedFactorsUnlessTheyAreHeld) {
  const Analysis analysis = with_gas("(T+P+S+Gas)^2", gas_process);
  const SurfaceOptimum best = highest(analysis);
  const NamedSetting& at = best.outcomes[0].prediction.at;
  EXPECT_THAT((std::vector{at.at("T"), at.at("P"), at.at("Gas")}), ElementsAre("180", "4", "argon"));
  EXPECT_NEAR(*best.outcomes[0].prediction.value, 59, 0.2);
  EXPECT_NEAR(*highest(analysis, {.held = {{"Gas", "air"}}}).outcomes[0].prediction.value, 55, 0.2);
}

TEST(Optima, OfAFullFactorialAreItsBestCellWithThatCellsInterval) {
  const Table table = csv_table("a,b,y\np,u,1\np,u,3\np,v,4\np,v,6\nq,u,9\nq,u,11\nq,v,2\nq,v,4\nr,u,5\nr,u,7\n");
  // The cell r, v was never run. The error variance is 2 on 5 df, so a mean of two has a standard error of 1.
  const SurfacePrediction best =
      highest(analysis_of(table, {.response = "y", .treatments = "a*b"})).outcomes[0].prediction;
  EXPECT_EQ(best.at, (NamedSetting{{"a", "q"}, {"b", "u"}}));
  EXPECT_TRUE(agree(best.interval, {10 - 2.570581836, 10 + 2.570581836}));
}

TEST(Optima, GiveTheGainOverTodayAndTheCapability) {
  const Table table = csv_table("a,b,y\np,u,1\np,u,3\np,v,4\np,v,6\nq,u,9\nq,u,11\nq,v,2\nq,v,4\n");
  const SurfaceFit fit = surface_fit(analysis_of(table, {.response = "y", .treatments = "a*b"}));
  const GoalOutcome best =
      most_desirable({fit}, {{SurfaceAim::maximize, 7}}, {.today = {{"a", "p"}, {"b", "v"}}}).outcomes[0];
  // The variance is 2 on 4 df, and t is 2.776.
  EXPECT_NEAR(*best.gain, 5, 1e-9);
  EXPECT_TRUE(agree(best.gain_interval, {5 - 2.776445105 * std::sqrt(2), 5 + 2.776445105 * std::sqrt(2)}));
  EXPECT_NEAR(*best.cpk, 3 / (3 * std::sqrt(2)), 1e-9);
  EXPECT_NEAR(*best.today->cpk, -2 / (3 * std::sqrt(2)), 1e-9);
}

TEST(Optima, SayWhenTheModelLacksAClearInteraction) {
  const GoalOutcome best = highest(with_gas("T+P+S+Gas", gas_process)).outcomes[0];
  const auto doubt = std::ranges::find(best.doubts, DoubtKind::omitted, &SurfaceDoubt::kind);
  ASSERT_NE(doubt, best.doubts.end());
  EXPECT_THAT(doubt->terms, ElementsAre("T:Gas"));
}

TEST(SteepestAscent, TakesTheBestLevelAndLeavesInertFactorsAtTheirCentres) {
  const SurfaceFit fit = surface_fit(with_gas("(T+P+S+Gas)^2", gas_process));
  const SteepestPath path = steepest_path(fit, {}, 1, 1, {}, 0.95);
  EXPECT_THAT(path.still, ElementsAre("S"));
  for (const SurfacePrediction& point : path.points) {
    EXPECT_EQ(point.at.at("Gas"), "argon");
    EXPECT_EQ(point.at.at("S"), "200");
  }
  // With argon the coded slopes are 5 and 1.
  EXPECT_NEAR(number_at(path.points[0].at, "T"), 160 + 20 * 5 / std::sqrt(26), 0.2);
}

TEST(RobustSettings, HoldTheMeanOnTargetWithTheLeastSpread) {
  Random random(2);
  const Plan plan = make_plan({"factorial", {{"levels", "A=-1,1; B=-1,1; M=-1,1; N=-1,1"}, {"reps", "2"}}});
  const Process process = [](const NamedSetting& at) {
    const double a = number_at(at, "A");
    return 20 + 2 * a + 3 * number_at(at, "B") + (1 - 2 * a) * number_at(at, "N") + 0.3 * number_at(at, "M");
  };
  const Analysis analysis = analysis_of(with_results(plan.runs, process, 0.02, random),
                                        {.response = "y", .treatments = "(A+B)*(M+N)", .noise = {"M", "N"}});
  const GoalOutcome best =
      most_desirable({surface_fit(analysis)}, {{.aim = SurfaceAim::target, .target = 22}}).outcomes[0];
  // N has no effect at A = 1/2, and B = 1/3 then gives 22. M passes on 0.3 everywhere.
  EXPECT_NEAR(number_at(best.prediction.at, "A"), 0.5, 0.02);
  EXPECT_NEAR(number_at(best.prediction.at, "B"), 1.0 / 3, 0.02);
  EXPECT_NEAR(*best.prediction.value, 22, 0.01);
  EXPECT_NEAR(*best.noise_sd, 0.3, 0.02);
  EXPECT_FALSE(best.prediction.at.contains("N"));
}

TEST(TermSearch, FindsTheSquareAndTheInteractionOfADefinitiveScreeningPlan) {
  // Made from 4 heat + 3 pH + 2.5 enzyme - 6 pH² + 3 heat × enzyme, with an SD of 0.4.
  const std::vector<std::string> factors{"heat", "time", "pH", "enzyme", "stir", "salt"};
  const Analysis analysis = analysis_of(example("made-up-extraction-screening"),
                                        {.response = "yield", .treatments = join(factors, "+"), .numeric = factors});
  EXPECT_TRUE(needs_term_search(analysis));
  EXPECT_THAT(search_terms(analysis).models[0].terms,
              UnorderedElementsAre("heat", "pH", "enzyme", "I(pH^2)", "heat:enzyme"));
  EXPECT_FALSE(needs_term_search(surface_fit(seven_in_sixteen(aliased_process, 1)).plane));
}

TEST(TermSearch, RecoversMostSparseModelsAndSeldomClaimsATermInPureNoise) {
  const std::vector<std::string> factors{"heat", "time", "pH", "enzyme", "stir", "salt"};
  Table runs = example("made-up-extraction-screening");
  runs.columns.pop_back();
  Random random(5);
  int recovered = 0;
  int claimed = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const auto search = [&](const Process& process) {
      return search_terms(analysis_of(with_results(runs, process, 1, random),
                                      {.response = "y", .treatments = join(factors, "+"), .numeric = factors}));
    };
    const TermSearch found = search([](const NamedSetting& at) {
      const double acidity = number_at(at, "pH") - 6;
      const double enzyme = number_at(at, "enzyme") - 2;
      return 4 * acidity + 3 * enzyme + 4 * acidity * enzyme;
    });
    recovered += testing::Value(found.models[0].terms, UnorderedElementsAre("pH", "enzyme", "pH:enzyme"));
    const TermSearch idle = search([](const NamedSetting&) { return 0; });
    claimed += !idle.terms.empty() && idle.terms[0].probability > 0.9;
  }
  EXPECT_GE(recovered, 14);
  EXPECT_LE(claimed, 2);
}

}  // namespace
}  // namespace runsheet
