#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/precision/economy.hpp"
#include "runsheet/infer/precision/power.hpp"
#include "runsheet/infer/precision/prediction_variance.hpp"
#include "runsheet/plan/surface/advisor.hpp"
#include "runsheet/stats/distributions.hpp"
#include "support/analysis_of.hpp"
#include "support/plan_values.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

using Texts = std::map<std::string, std::string>;

/// det(X'X / N)^(1/p), from the sheet.
double determinant_root(const Plan& plan, bool squares) {
  std::vector<std::vector<double>> columns{std::vector<double>(row_count(plan.runs), 1)};
  for (const PlanFactor& factor : plan.factors) {
    std::vector<double> values = values_of(plan, factor.name);
    const auto [low, high] = std::ranges::minmax(values);
    for (double& value : values) value = (2 * value - low - high) / (high - low);
    columns.push_back(values);
  }
  Matrix matrix(row_count(plan.runs), 0);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t j = i + (squares || i == 0 ? 0 : 1); j < columns.size(); ++j, ++matrix.columns) {
      for (int run = 0; run < matrix.rows; ++run) matrix.cells.push_back(columns[i][run] * columns[j][run]);
    }
  }
  const Cholesky factor = cholesky(gram(matrix));
  double sum = 0;
  for (int i = 0; i < factor.rank(); ++i) sum += 2 * std::log(factor.lower(i, i));
  return factor.rank() < matrix.columns ? 0 : std::exp(sum / matrix.columns) / matrix.rows;
}

TEST(SurfacePlans, HaveTheTextbookSizesAndEstimateTheQuadratic) {
  const std::vector<int> composite{13, 20, 30, 32, 50, 84, 86, 152, 154};
  const std::vector<int> behnken{15, 27, 46, 54, 62};
  for (int factors = 2; factors <= 10; ++factors) {
    for (const std::string kind : {"composite", "box-behnken"}) {
      if (kind != "composite" && (factors < 3 || factors > 7)) continue;
      const Plan plan = make_plan({kind, {{"factors", text(factors)}}});
      EXPECT_EQ(row_count(plan.runs), kind == "composite" ? composite[factors - 2] : behnken[factors - 3]);
      EXPECT_GT(determinant_root(plan, true), 0) << kind << factors;
    }
  }
}

TEST(SurfacePlans, PlaceTheirAxialRunsAsAsked) {
  const auto levels = [](const std::string& axial) {
    return join(make_plan({"composite", {{"factors", "Time=80,90; Heat=170,180"}, {"axial", axial}}}).factors[0].levels,
                " ");
  };
  EXPECT_EQ(levels("rotatable"), "77.929 80 85 90 92.071");
  EXPECT_EQ(levels("usual"), "80 85 90");
  const auto times = [](std::map<std::string, std::string> options) {
    options["factors"] = "Time=1,10; Heat=20,90";
    return join(make_plan({"composite", options}).factors[0].levels, " ");
  };
  EXPECT_EQ(times({}), "1 5.5 10");
  EXPECT_EQ(times({{"axial", "blocked"}}), "1 5.5 10");
  EXPECT_THAT(refusal([] { make_plan({"optimal", {{"levels", "A=1,100; B=1,2"}, {"model", "log(A)+B"}}}); }),
              HasSubstr("log(A)"));
  EXPECT_EQ(levels("faces"), "80 85 90");
  EXPECT_EQ(levels("inscribed"), "80 81.464 85 88.536 90");
  // Blocks are orthogonal when a square has the same mean in each.
  const Plan plan = make_plan({"composite", {{"axial", "blocked"}}});
  std::map<double, std::pair<double, int>> blocks;
  for (int run = 0; run < row_count(plan.runs); ++run) {
    auto& [sum, count] = blocks[values_of(plan, "block")[run]];
    sum += std::pow(values_of(plan, "A")[run], 2);
    ++count;
  }
  EXPECT_NEAR(blocks.at(1).first / blocks.at(1).second, blocks.at(2).first / blocks.at(2).second, 1e-3);
  EXPECT_THAT(refusal([] { make_plan({"composite", {{"constraints", "A <= 1.5"}}}); }), HasSubstr("hard limits"));
}

TEST(SurfacePlans, OfBoxAndBehnkenHaveOrthogonalBlocks) {
  const std::vector<int> sizes{27, 46, 54, 62};
  for (int factors = 4; factors <= 7; ++factors) {
    const Plan plan = make_plan({"box-behnken", {{"factors", text(factors)}, {"blocked", "true"}}});
    ASSERT_EQ(row_count(plan.runs), sizes[factors - 4]);
    // Blocks of one size are orthogonal when every column of the quadratic has the same total in each.
    std::vector<std::vector<double>> columns{std::vector<double>(row_count(plan.runs), 1)};
    for (const PlanFactor& factor : plan.factors) columns.push_back(values_of(plan, factor.name));
    const std::vector<double> blocks = values_of(plan, "block");
    for (const std::vector<double>& a : columns) {
      for (const std::vector<double>& b : columns) {
        std::map<double, double> totals;
        for (std::size_t run = 0; run < blocks.size(); ++run) totals[blocks[run]] += a[run] * b[run];
        ASSERT_EQ(totals.size(), factors == 4 ? 3 : 2);
        for (const auto& [block, total] : totals) EXPECT_EQ(total, totals[1]) << factors;
      }
    }
  }
  EXPECT_THAT(refusal([] { make_plan({"box-behnken", {{"blocked", "true"}}}); }), HasSubstr("no orthogonal blocks"));
}

TEST(PartialTables, SpreadTheirCellsEvenlyAndTakeNoneTwice) {
  for (const auto& [rows, columns, count] : {std::array{7, 7, 21}, {8, 6, 24}, {6, 6, 24}, {4, 3, 11}, {33, 31, 96}}) {
    const Plan plan =
        make_plan({"partial-table", {{"rows", text(rows)}, {"columns", text(columns)}, {"cells", text(count)}}});
    const Strata fit(make_frame(plan.runs, plan.model));
    EXPECT_EQ(cells_of(fit.frame(), {0, 1}).classes, count);
    EXPECT_EQ(fit.residual_df(0), count - rows - columns + 1);
    for (const int factor : {0, 1}) {
      const auto [least, most] = std::ranges::minmax(class_sizes(cells_of(fit.frame(), {factor})));
      EXPECT_LE(most - least, 1) << rows << " by " << columns;
    }
    // Seven rows in threes have a balanced plan, with an efficiency factor of 7/9.
    if (rows == 7) {
      EXPECT_NEAR(*plan_economy(fit, {"A", "B"}).efficiency, 7.0 / 9, 1e-9);
    }
  }
  const Plan repeated = make_plan({"partial-table", {{"repeats", "true"}}});
  EXPECT_EQ(Strata(make_frame(repeated.runs, repeated.model)).residual_df(0), 21);
}

TEST(OptimalPlans, ReachTheBestKnownDeterminants) {
  for (const int seed : {1, 5}) {
    const auto found = [seed](const std::string& levels, const std::string& model, int runs) {
      const Texts options{{"levels", levels}, {"model", model}, {"runs", text(runs)}};
      return determinant_root(make_plan({"optimal", options, {}, seed}), model == "quadratic");
    };
    // The records are given to five decimals.
    EXPECT_GE(found("3,3,3", "quadratic", 14), 0.46304 - 5e-6);
    EXPECT_GE(found("2,2,2,2,2,2,2", "interactions", 34), 0.92233 - 5e-6);
    EXPECT_GE(found("3,3,3,3,3,3", "quadratic", 40), 0.51079 - 5e-6);
  }
}

TEST(OptimalPlans, FindAnOrthogonalArrayWhereThereIsOne) {
  const Texts options{{"levels", "2,2,2,2,2,2,2,2,2,2,2"}, {"model", "linear"}, {"runs", "12"}};
  EXPECT_NEAR(*make_plan({"optimal", options}).facts[0].value, 1, 1e-6);
}

TEST(OptimalPlans, PutHalfOfTheRunsAtTheCentreToPredictACurve) {
  const Texts options{{"levels", "A=0,10"}, {"runs", "12"}};
  EXPECT_EQ(std::ranges::count(values_of(make_plan({"optimal", options}), "A"), 5), 4);
  Texts for_prediction = options;
  for_prediction["criterion"] = "I";
  const Plan plan = make_plan({"optimal", for_prediction});
  EXPECT_EQ(std::ranges::count(values_of(plan, "A"), 5), 6);
  // The variance is (2 - 2x^2 + 4x^4) / 12.
  const std::vector<double> fractions = variance_fractions(Strata(make_frame(plan.runs, plan.model)), "", "");
  EXPECT_NEAR(fractions.front(), 1.75 / 12, 1e-4);
  EXPECT_NEAR(fractions.back(), 4.0 / 12, 1e-2);
  EXPECT_NEAR(*plan.facts[1].value, 32.0 / 15 / 12, 2e-3);
}

TEST(OptimalPlans, KeepToTheRulesAndTheWholePlots) {
  const Plan plan = make_plan({"optimal",
                               {{"levels", "Heat=100,200; Time=1,5; Gas=air,argon"},
                                {"constraints", "Heat + 20 Time <= 260"},
                                {"forbid", "Gas = air & Time > 4"},
                                {"hard", "1"},
                                {"blocks", "5"},
                                {"runs", "15"}}});
  std::set<std::pair<double, double>> plots;
  for (int run = 0; run < 15; ++run) {
    const double heat = values_of(plan, "Heat")[run];
    const double time = values_of(plan, "Time")[run];
    EXPECT_LE(heat + 20 * time, 260 + 1e-9);
    EXPECT_FALSE(time > 4 && column_named(plan.runs, "Gas").cells[run] == "air");
    plots.emplace(values_of(plan, "whole_plot")[run], heat);
  }
  EXPECT_EQ(plots.size(), 5);
  const auto refused = [](const Texts& options) { return refusal([&] { make_plan({"optimal", options}); }); };
  EXPECT_THAT(refused({{"runs", "9"}}), HasSubstr("at least 10 runs"));
  EXPECT_THAT(refused({{"constraints", "A*B < 1"}}), HasSubstr("cannot be read"));
  EXPECT_THAT(refused({{"constraints", "A > 3"}}), HasSubstr("No combination"));
  EXPECT_THAT(refused({{"model", "A+B+Z"}}), HasSubstr("not a factor"));
}

TEST(OptimalPlans, CompleteAHalfFraction) {
  const Plan plan =
      make_plan({"optimal", {{"model", "interactions"}, {"runs", "4"}, {"made", "1,1,1; 1,-1,-1; -1,1,-1; -1,-1,1"}}});
  for (int run = 0; run < 8; ++run) {
    EXPECT_EQ(values_of(plan, "A")[run] * values_of(plan, "B")[run] * values_of(plan, "C")[run], run < 4 ? 1 : -1);
  }
}

TEST(Advisor, ReckonsPowerFromTheLowToTheHighAndNotBetweenAxialRuns) {
  // A slope of one standard deviation has a noncentrality of 8 + 2 sqrt(8), on 9 error df.
  const Advice advice = advise({.purpose = Purpose::optimize, .factors = std::vector<PlanFactor>(3)});
  const auto plan = std::ranges::find(advice.plans, say("Rotatable central composite plan"), &AdvisedPlan::name);
  ASSERT_NE(plan, advice.plans.end());
  EXPECT_NEAR(*plan->power, f_power(8 + 2 * std::sqrt(8.0), 1, 9, 0.05), 1e-3);
  const Plan made = make_plan(plan->request);
  EXPECT_NEAR(*study_power(Strata(make_frame(made.runs, made.model)), {}).terms[0].power, *plan->power, 1e-12);
}

TEST(Advisor, KeepsToTheBudgetTheBlocksAndTheHardFactors) {
  const std::vector<PlanFactor> six(6);
  const Advice screening = advise({.factors = six, .interactions = "A:B", .budget = 20});
  EXPECT_GE(screening.plans.size(), 2);
  for (const AdvisedPlan& plan : screening.plans)
    EXPECT_LE(row_count(make_plan(plan.request).runs), 20) << in_english(plan.name);
  EXPECT_TRUE(advise({.purpose = Purpose::optimize, .factors = six, .budget = 20}).plans.empty());

  // Two groups need 17 runs each to show a difference of one standard deviation; the next size tried is 20.
  const Advice two = advise({.purpose = Purpose::compare, .factors = {{"Diet", {"a", "b"}}}, .difference = 1});
  EXPECT_EQ(two.plans.at(0).runs, 40);
  EXPECT_NEAR(*two.plans[0].power, 0.869, 1e-3);
  EXPECT_EQ(advise({Purpose::compare, {{"Seed", split("a,b,c,d,e,f,g", ',')}}, {}, "", 3}).plans.at(0).request.kind,
            "blocks");

  const Advice hard = advise({.purpose = Purpose::model, .factors = std::vector<PlanFactor>(3), .hard = {2}});
  EXPECT_FALSE(hard.plans.empty());
  for (const AdvisedPlan& plan : hard.plans) EXPECT_GT(plan.error_df, 0) << in_english(plan.name);
  for (const AdvisedPlan& plan : hard.plans) EXPECT_THAT(make_plan(plan.request).model.blocks, HasSubstr("whole_plot"));
}

TEST(Advisor, SpendsTheBudgetBeforeAskingForMore) {
  const Advice advice = advise({.factors = std::vector<PlanFactor>(4), .hard = {0}, .budget = 32});
  const AdvisedPlan& first = advice.plans.at(0);
  EXPECT_GE(first.power, 0.8);
  for (const Message& note : advice.notes) EXPECT_THAT(in_english(note), testing::Not(HasSubstr("Keep a third")));
  for (const AdvisedPlan& advised : advice.plans) {
    PlanRequest request = advised.request;
    request.seed = 77;
    Plan plan = make_plan(request);
    plan.model.treatments = advised.terms;
    EXPECT_NEAR(*study_power(Strata(make_frame(plan.runs, plan.model)), {}).terms[0].power, *advised.power, 1e-9);
  }
}

TEST(Advisor, PrefersClearMainEffectsAndFillsADayWithSmallerBlocks) {
  for (const auto& [factors, budget] : {std::pair(7, 0), std::pair(7, 24), std::pair(6, 24), std::pair(5, 0)}) {
    const Advice advice = advise({.factors = std::vector<PlanFactor>(factors), .budget = budget});
    EXPECT_EQ(advice.plans.at(0).request.kind, "fraction") << factors << " in " << budget;
  }
  const AdvisedPlan daily = advise({.factors = std::vector<PlanFactor>(7), .block_size = 10, .budget = 24}).plans.at(0);
  EXPECT_THAT(in_english(daily.name), HasSubstr("resolution IV, in 2 blocks of 8"));
}

TEST(PlanPower, OfAHardFactorIsThatOfGeneralizedLeastSquares) {
  // Whole plots of three cannot be balanced for factors at two levels.
  const Plan plan = make_plan({"optimal",
                               {{"levels", "A=-1,1;B=-1,1;C=-1,1;D=-1,1"},
                                {"model", "linear"},
                                {"hard", "1"},
                                {"blocks", "6"},
                                {"runs", "18"}}});
  const std::vector<double> plots = values_of(plan, "whole_plot");
  Matrix covariance = identity(18);
  Matrix columns(18, 5);
  for (int i = 0; i < 18; ++i) {
    for (int j = 0; j < 18; ++j) covariance(i, j) += plots[i] == plots[j];
    for (int j = 0; j < 5; ++j) columns(i, j) = j == 4 ? 1 : values_of(plan, plan.factors[j].name)[i];
  }
  const double variance = cholesky(gram(cholesky(covariance).forward(columns))).inverse()(0, 0);
  const TermPower hard = study_power(Strata(make_frame(plan.runs, plan.model)), {}).terms[0];
  EXPECT_EQ(hard.error_df, 6 - 2);
  EXPECT_NEAR(*hard.noncentrality, 1 / variance, 1e-9);
}

TEST(PlanPower, AddsTheVarianceOfTheGaugeOverItsReadings) {
  const Plan plan = make_plan({"randomized", {{"treatments", "2"}, {"reps", "17"}}});
  // The variance of a run is 0.36 + 2.56 / 4 = 1. R: power.t.test(n = 17, delta = 1, strict = TRUE).
  const PowerOptions options{.difference = 1, .sd = 0.6, .gauge_sd = 1.6, .readings = 4};
  EXPECT_NEAR(*study_power(Strata(make_frame(plan.runs, plan.model)), options).terms[0].power, 0.8070367, 1e-6);
}

TEST(CompositePlans, TakeAnOrthogonalOrATypedAxialDistance) {
  const Plan plan = make_plan({"composite", {{"axial", "orthogonal"}, {"centre", "1"}}});
  const std::vector<double> a = values_of(plan, "A");
  const std::vector<double> b = values_of(plan, "B");
  double products = 0;
  for (std::size_t run = 0; run < a.size(); ++run) products += a[run] * a[run] * b[run] * b[run];
  EXPECT_NEAR(products, sum_of_squares(a) * sum_of_squares(b) / 15, 0.01);
  EXPECT_EQ(std::ranges::max(values_of(make_plan({"composite", {{"distance", "1.5"}}}), "C")), 1.5);
}

TEST(OptimalPlans, NameTheTermThatTheRulesMakeImpossible) {
  const Texts options{{"levels", "Gas=air,argon; Pan=tin,glass; Heat=1,2"},
                      {"model", "interactions"},
                      {"forbid", "Gas = air & Pan = tin"}};
  EXPECT_THAT(refusal([&] { make_plan({"optimal", options}); }), HasSubstr("no way to estimate Gas × Pan"));
}

TEST(OptimalPlans, AddWholePlotsToRunsAlreadyMade) {
  Texts options{
      {"levels", "A=-1,1; B=-1,1"}, {"made", "-1,-1; -1,1; 1,1; 1,-1"}, {"hard", "1"}, {"blocks", "3"}, {"runs", "9"}};
  const Plan plan = make_plan({"optimal", options});
  EXPECT_EQ(plan.model.blocks, "stage/whole_plot");
  const std::vector<double> plots = values_of(plan, "whole_plot");
  const std::vector<double> hard = values_of(plan, "A");
  EXPECT_THAT(plots, testing::ElementsAre(1, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5));
  EXPECT_THAT(std::vector(hard.begin(), hard.begin() + 4), testing::ElementsAre(-1, -1, 1, 1));
  EXPECT_THAT(hard, testing::Contains(0));
  for (std::size_t run = 1; run < hard.size(); ++run)
    EXPECT_TRUE(plots[run] != plots[run - 1] || hard[run] == hard[run - 1]);
  options["made-in"] = "1,1,1,2";
  EXPECT_THAT(refusal([&] { make_plan({"optimal", options}); }),
              HasSubstr("changes within whole plot \"1\", at run 3"));
}

TEST(Advisor, TakesSuspectedTermsAsThePageWritesThem) {
  const std::vector<PlanFactor> factors{
      {"Temperature", {"150", "180"}}, {"Feed rate", {"1", "2"}}, {"Time", {"5", "9"}}, {"Stirrer", {"flat", "bent"}}};
  const auto names = [](const AdviceRequest& request) {
    Messages found;
    for (const AdvisedPlan& plan : advise(request).plans) found.push_back(plan.name);
    return found;
  };
  EXPECT_EQ(names({.factors = factors, .interactions = "Temperature × Feed rate"}),
            names({.factors = factors, .interactions = "Temperature:Feed rate"}));
  const std::vector<PlanFactor> five(5);
  EXPECT_EQ(names({.factors = five, .interactions = "AB"}), names({.factors = five, .interactions = "A:B"}));

  // A square takes three values of its factor.
  const Advice curved = advise({.factors = factors, .interactions = "Time²"});
  EXPECT_FALSE(curved.plans.empty());
  for (const AdvisedPlan& plan : curved.plans) {
    EXPECT_GE(as_factor(column_named(make_plan(plan.request).runs, "Time")).levels.size(), 3);
  }
  EXPECT_THAT(refusal([&] { advise({.factors = factors, .interactions = "Stirrer²"}); }), HasSubstr("no powers"));
}

}  // namespace
}  // namespace runsheet
