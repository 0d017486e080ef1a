// R's figures are from tests/reference/curves.R.
#include "runsheet/infer/curves/curves.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "support/analysis_of.hpp"
#include "support/messages.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;
using enum CurveForm;
using Quantity = CurveQuantity;

const Model weeds{.response = "weight", .treatments = "origin*dose", .blocks = "bench"};
const Model by_dose{.response = "y", .treatments = "dose"};
const Model killed{.response = "y", .treatments = "dose", .distribution = {DistributionKind::binomial, {}, "40"}};

CurveStudy curves_of(const Table& table, const Model& model, CurveOptions options) {
  if (options.dose.empty()) options.dose = "dose";
  return study_curves(analysis_of(table, model), options);
}

CurveStudy maize_curve(CurveForm form, std::optional<double> price_ratio = {}) {
  return curves_of(example("made-up-nitrogen-plateau"), {"yield", "nitrogen", "block"},
                   {.dose = "nitrogen", .form = form, .price_ratio = price_ratio});
}

CurveFigure parameter_of(const CurveStudy& study, Quantity wanted, const std::string& level = "") {
  for (const CurveFigure& each : study.parameters) {
    if (each.parameter == wanted && each.level == level) return each;
  }
  throw std::out_of_range(level);
}

void expect_figure(const CurveFigure& found, double estimate, double se) {
  EXPECT_NEAR(found.estimate, estimate, 1e-5 * std::abs(estimate));
  EXPECT_NEAR(found.se.value_or(0), se, 1e-4 * se);
}

/// The doses are used again until the results run out.
Table dosed(const std::vector<double>& doses, const std::vector<double>& results) {
  std::string csv = "block,dose,y\n";
  for (std::size_t run = 0; run < results.size(); ++run)
    csv += text(run / doses.size(), ',', doses[run % doses.size()], ',', number_text(results[run], 14), '\n');
  return csv_table(csv);
}

TEST(Curves, FitsACurveForEachLevelInBlocksAsNlsDoes) {
  const CurveStudy study = curves_of(example("made-up-herbicide-curves"), weeds, {});
  expect_figure(parameter_of(study, Quantity::lower, "hedge"), 1.1213460404, 0.1273170080);
  expect_figure(parameter_of(study, Quantity::upper, "field"), 9.2869276370, 0.1213349039);
  expect_figure(parameter_of(study, Quantity::ed50, "field"), 231.7605769066, 15.9927091617);
  expect_figure(parameter_of(study, Quantity::slope, "hedge"), -1.4950152999, 0.1188303209);
  EXPECT_EQ(study.df, 45);
  const std::vector<double> ratios{112.887607, 1.18793721, 0.210059543, 195.112876, 0.103493602};
  ASSERT_EQ(study.differences.size(), ratios.size());
  for (std::size_t i = 0; i < ratios.size(); ++i) EXPECT_NEAR(study.differences[i].test.value().f, ratios[i], 1e-5);
  EXPECT_EQ(study.differences[1].parameter, Quantity::upper);
  EXPECT_NEAR(study.lack_of_fit.value().f, 0.663781937, 1e-7);
  EXPECT_EQ(study.lack_of_fit.value().error_df, 39);
  EXPECT_NEAR(study.potencies.at(0).lower.value(), 0.206115266, 1e-6);
  EXPECT_NEAR(study.potencies.at(0).upper.value(), 0.302613564, 1e-6);
}

TEST(Curves, FitsPlateausAsNlsDoes) {
  const CurveStudy quadratic = maize_curve(quadratic_plateau, 0.006);
  expect_figure(parameter_of(quadratic, Quantity::join), 162.4889796655, 7.7716721724);
  expect_figure(quadratic.optima.at(0), 148.2685480651, 6.4100327424);
  expect_figure(parameter_of(maize_curve(mitscherlich), Quantity::rate), 0.0151932115, 0.00136919124);
  // From another start, nls stops at a join of 122, which fits worse.
  expect_figure(parameter_of(maize_curve(linear_plateau), Quantity::join), 100.9663536776, 4.3228068907);
}

TEST(Curves, GivesWholePlotsTheirOwnError) {
  Table table = example("made-up-herbicide-curves");
  const std::vector<double> plots{0.5, -0.4, -0.6, 0.3, 0.2, 0.7, -0.3, -0.5};
  for (int row = 0; std::string& cell : table.columns[3].cells) cell = text(std::stod(cell) + plots[row++ / 7]);
  const CurveStudy study = curves_of(table, {"weight", "origin*dose", "bench/origin"}, {});
  EXPECT_TRUE(study.is_of_means);
  expect_figure(parameter_of(study, Quantity::ed50, "hedge"), 57.8813748254, 3.971441515);
  expect_figure(parameter_of(study, Quantity::upper, "field"), 9.3119276330, 0.334919047);
  // The ED50 is a comparison within whole plots, which have 36 df.
  const CurveFigure ed50 = parameter_of(study, Quantity::ed50, "hedge");
  EXPECT_NEAR(std::log(ed50.upper.value() / ed50.estimate) * ed50.estimate / ed50.se.value(), 2.028094, 1e-4);
  EXPECT_NEAR(study.differences.at(3).test.value().error_df, 36, 1e-4);
}

TEST(Curves, SeldomFindsThatEqualCurvesOnWholePlotsDiffer) {
  Random random(2);
  std::array<int, 5> found{};
  for (int trial = 0; trial < 400; ++trial) {
    std::string csv = "block,kind,dose,y\n";
    for (int plot = 0; plot < 8; ++plot) {
      const double ground = random.normal();
      for (const double dose : {0, 3, 10, 30, 100, 300})
        csv += text(plot / 2, ",k", plot % 2, ',', dose, ',', ground + 10 * dose / (dose + 20) + 0.4 * random.normal(),
                    '\n');
    }
    const CurveStudy study = curves_of(csv_table(csv), {"y", "kind*dose", "block/kind"}, {});
    for (std::size_t i = 0; i < found.size(); ++i) found[i] += study.differences.at(i).test.value().p < 0.05;
  }
  // 20 are expected, with a standard deviation of 4.4.
  EXPECT_THAT(found, testing::Each(testing::AllOf(testing::Ge(7), testing::Le(33))));
}

TEST(Curves, CountsSamplesOfAPlotAsOnePlot) {
  const Table plots = example("made-up-nitrogen-plateau");
  std::string csv = "block,dose,y\n";
  for (std::size_t row = 0; row < 28; ++row) {
    for (const double part : {-0.01, 0.0, 0.01}) {
      csv += text(plots.columns[0].cells[row], ',', plots.columns[1].cells[row], ',',
                  std::stod(plots.columns[2].cells[row]) + part, '\n');
    }
  }
  const CurveStudy samples = curves_of(csv_table(csv), {"y", "dose", "block/dose"}, {.form = quadratic_plateau});
  const CurveStudy whole = maize_curve(quadratic_plateau);
  const FTest misfit = whole.lack_of_fit.value();
  EXPECT_NEAR(samples.lack_of_fit.value().f, misfit.f, 1e-6);
  EXPECT_NEAR(samples.lack_of_fit.value().error_df, 18, 1e-6);
  // The error of the plots is then pure, where nls pools it with the lack of fit.
  expect_figure(parameter_of(samples, Quantity::join), 162.4889796655,
                7.7716721724 / std::sqrt((18 + 4 * misfit.f) / 22));
}

TEST(Curves, FitsProportionsAsGlmDoes) {
  Model model = killed;
  model.blocks = "block";
  const std::vector<double> dead{2, 9, 17, 33, 38, 5, 10, 27, 31, 40};
  const CurveStudy study = curves_of(dosed({1, 2, 4, 8, 16}, dead), model, {.form = probit});
  expect_figure(parameter_of(study, Quantity::slope), 1.160535574, 0.0931537181);
  expect_figure(study.effective_doses.at(2), std::exp(2.37729904), std::exp(2.37729904) * 0.1075080688);
  EXPECT_NEAR(study.dispersion, 0.947000349, 1e-6);

  // A control in which none died adds nothing.
  model = killed;
  model.distribution.dispersion = Dispersion::one;
  const CurveStudy first = curves_of(dosed({0, 1, 2, 4, 8, 16}, {0, 2, 9, 17, 33, 38}), model, {});
  expect_figure(parameter_of(first, Quantity::ed50), std::exp(1.40453134), std::exp(1.40453134) * 0.0938797751);
  EXPECT_EQ(first.lack_of_fit.value().df, 3);
  EXPECT_NEAR(3 * first.lack_of_fit.value().f, 1.23040983, 1e-6);
  EXPECT_EQ(curves_of(dosed({0, 1, 2, 4, 8, 16}, {0, 2, 9, 17, 33, 38}), killed, {}).df, 3);
}

TEST(Curves, EstimatesNaturalMortality) {
  const CurveStudy study = curves_of(dosed({0, 1, 2, 4, 8, 16}, {4, 6, 12, 20, 33, 38}), killed, {.form = probit});
  EXPECT_NEAR(parameter_of(study, Quantity::lower).estimate, 0.104321878, 1e-6);
  EXPECT_NEAR(parameter_of(study, Quantity::ed50).estimate, 4.122008523, 1e-5);
}

TEST(Curves, LetsCountsWithAnExposureDieAway) {
  const Table table = csv_table(
      "dose,area,y\n0,1,52\n0,2,95\n1,1,44\n1,2,91\n3,1,30\n3,2,47\n9,1,9\n9,2,16\n27,1,1\n27,2,3\n81,1,0\n81,2,0\n");
  Model model = by_dose;
  model.distribution = {.kind = DistributionKind::poisson, .exposure = "area"};
  const CurveStudy study = curves_of(table, model, {});
  EXPECT_NEAR(parameter_of(study, Quantity::upper).estimate, 49.35360175, 1e-4);
  EXPECT_NEAR(parameter_of(study, Quantity::ed50).estimate, 3.34714461, 1e-5);
  EXPECT_THAT(in_english(study.notes), testing::Contains(HasSubstr("taken as 0")));
}

TEST(Curves, StartsEveryCurveFromASharedControl) {
  std::string csv = "source,dose,y\nnone,0,1.9\nnone,0,2.1\n";
  for (const double dose : {20, 40, 80, 160}) {
    for (const double noise : {-0.1, 0.1}) {
      csv += text("urea,", dose, ',', number_text(8 - 6 * std::exp(-dose / 50) + noise, 14), '\n');
      csv += text("manure,", dose, ',', number_text(7 - 5 * std::exp(-dose / 100) + noise, 14), '\n');
    }
  }
  const CurveStudy study = curves_of(csv_table(csv), {"y", "source*dose"}, {.form = mitscherlich});
  EXPECT_EQ(study.control, "none");
  EXPECT_EQ(study.df, 18 - 5);
  EXPECT_NEAR(parameter_of(study, Quantity::intercept, "manure").estimate, 2, 1e-6);
  EXPECT_NEAR(study.potencies.at(0).estimate, 0.5, 1e-6);
}

TEST(Curves, SaysWhyTheDosesDoNotFixACurve) {
  const auto why = [](const std::vector<double>& means, CurveForm form) {
    std::vector<double> results;
    for (const double noise : {-0.1, 0.1}) {
      for (const double mean : means) results.push_back(mean + noise);
    }
    std::vector<double> doses{0, 1, 2, 3, 4, 5};
    doses.resize(means.size());
    return refusal([&] { curves_of(dosed(doses, results), by_dose, {.form = form}); });
  };
  for (const CurveForm form : {log_logistic, probit, linear_plateau, quadratic_plateau, mitscherlich}) {
    EXPECT_THAT(why({1, 2, 3, 4, 5, 6.1}, form), HasSubstr("not levelled off by the highest dose, 5"));
    EXPECT_THAT(why({3, 3.05, 2.95, 3, 3.02, 3}, form), HasSubstr("no better than a level line"));
    EXPECT_THAT(why({1, 6.1, 6, 5.9, 6, 6}, form), HasSubstr("between the doses 0 and 1"));
  }
  EXPECT_THAT(why({1, 3, 4}, log_logistic), HasSubstr("at least 4 levels of dose, and has 3"));
  EXPECT_THAT(refusal([] { curves_of(dosed({1, 2, 4, 8, 16}, {0, 0, 20, 40, 40}), killed, {}); }),
              HasSubstr("between the doses 2 and 8"));
  EXPECT_THAT(refusal([] { curves_of(dosed({-1, 0, 1, 2, 3}, {1, 2, 5, 6, 6.2}), by_dose, {}); }), HasSubstr("Row 1"));
}

TEST(Curves, RefusesProportionsWhosePlotsShareAnError) {
  Model model = killed;
  model.blocks = "block:dose";
  const Table table = csv_table(
      "block,dose,y\n1,1,3\n1,1,5\n1,2,9\n1,2,12\n1,4,22\n1,4,25\n1,8,35\n1,8,33\n"
      "2,1,1\n2,1,2\n2,2,15\n2,2,17\n2,4,18\n2,4,17\n2,8,38\n2,8,39\n");
  EXPECT_THAT(refusal([&] { curves_of(table, model, {}); }), HasSubstr("Add up each plot's counts"));
}

/// Written apart from the engine's own shapes. Each is halfway at a dose of 30.
double true_share(CurveForm form, double dose) {
  if (form == log_logistic) return dose * dose / (dose * dose + 900);
  if (form == probit) return dose > 0 ? std::erfc(-1.2 * std::log(dose / 30) / std::sqrt(2)) / 2 : 0;
  if (form == linear_plateau) return std::min(dose / 60, 1.0);
  if (form == mitscherlich) return 1 - std::pow(0.5, dose / 30);
  return 1 - std::pow(std::max(0.0, 1 - dose / 30 * (1 - std::sqrt(0.5))), 2);
}

const std::vector<double> spread_doses{0, 10, 20, 40, 80, 120, 200};

TEST(Curves, LimitsHoldTheTrueED50AsOftenAsTheySay) {
  Random random(7);
  for (const CurveForm form : {log_logistic, probit, linear_plateau, quadratic_plateau, mitscherlich}) {
    int held_in = 0;
    int misfits = 0;
    for (int trial = 0; trial < 200; ++trial) {
      const double size = std::pow(10, random.below(9) - 4) * (trial % 2 == 0 ? 1 : -1);
      std::vector<double> results;
      for (int block = 0; block < 4; ++block) {
        for (const double dose : spread_doses)
          results.push_back(size * (5 + block + 10 * true_share(form, dose) + 0.7 * random.normal()));
      }
      const CurveStudy study = curves_of(dosed(spread_doses, results), {"y", "dose", "block"}, {.form = form});
      held_in += study.effective_doses.at(1).lower < 30 && study.effective_doses.at(1).upper > 30;
      misfits += study.lack_of_fit.value().p < 0.05;
    }
    // 190 and 10 are expected, with a standard deviation of 3.
    EXPECT_GE(held_in, 180) << static_cast<int>(form);
    EXPECT_LE(held_in, 198) << static_cast<int>(form);
    EXPECT_LE(misfits, 20) << static_cast<int>(form);
  }
}

TEST(Curves, NoJoinFitsBetterThanALinearPlateausOwn) {
  Random random(3);
  int fitted = 0;
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<double> y;
    for (int run = 0; run < 14; ++run)
      y.push_back(10 * true_share(quadratic_plateau, spread_doses[run % 7]) + random.normal());
    CurveStudy study;
    if (refusal([&] { study = curves_of(dosed(spread_doses, y), by_dose, {.form = linear_plateau}); }) !=
        "(not refused)")
      continue;
    ++fitted;
    for (int join = 1; join <= 200; ++join) {
      double sx = 0, sy = 0, sxx = 0, sxy = 0, syy = 0;
      for (int run = 0; run < 14; ++run) {
        const double x = std::min<double>(spread_doses[run % 7], join);
        sx += x;
        sy += y[run];
        sxx += x * x;
        sxy += x * y[run];
        syy += y[run] * y[run];
      }
      const double left = syy - sy * sy / 14 - std::pow(sxy - sx * sy / 14, 2) / (sxx - sx * sx / 14);
      ASSERT_LE(study.dispersion * study.df, left + 1e-7) << trial << ' ' << join;
    }
  }
  EXPECT_GE(fitted, 98);
}

TEST(Curves, NoDosePaysBetterThanTheOptimum) {
  for (const CurveForm form : {log_logistic, probit, linear_plateau, quadratic_plateau, mitscherlich}) {
    std::vector<double> results;
    for (const double noise : {-0.1, 0.1}) {
      for (const double dose : spread_doses) results.push_back(10 * true_share(form, dose) + noise);
    }
    for (const double ratio : {0.01, 0.05, 0.15, 0.18, 0.5}) {
      const CurveStudy study = curves_of(dosed(spread_doses, results), by_dose, {.form = form, .price_ratio = ratio});
      const auto profit = [&](double dose) { return 10 * true_share(form, dose) - ratio * dose; };
      for (int dose = 0; dose < 400; ++dose) ASSERT_GE(profit(study.optima.at(0).estimate), profit(dose) - 1e-5);
    }
  }
}

}  // namespace
}  // namespace runsheet
