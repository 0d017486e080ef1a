#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/fit/choice.hpp"
#include "support/correlated_data.hpp"
#include "support/dense_reml.hpp"

namespace runsheet {
namespace {

using oracle::Values;
using testing::HasSubstr;

std::shared_ptr<const Fit> leading_fit(const Table& table, const Model& model, std::optional<Method> method = {}) {
  return choose_fit(*fit_frame(make_frame(table, model)), method).fit;
}

Values values_in(const Table& table, const std::string& name) {
  Values values;
  for (const std::string& cell : column_named(table, name).cells) values.push_back(std::stod(cell));
  return values;
}

/// The mean, and each factor's levels after its first.
oracle::Dense additive_columns(const Table& table, const std::vector<std::string>& factors) {
  oracle::Dense columns(row_count(table), Values{1});
  for (const std::string& name : factors) {
    const Partition levels = as_factor(column_named(table, name)).runs;
    for (std::size_t run = 0; run < columns.size(); ++run) {
      for (int level = 1; level < levels.classes; ++level) columns[run].push_back(levels.of[run] == level);
    }
  }
  return columns;
}

/// The variances, and then the correlations of neighbours.
Values parameters_of(const Fit& fit) {
  Values parameters;
  for (const VarianceParameter& each : fit.variances()) parameters.push_back(each.variance);
  for (const Correlation& each : fit.errors().correlations) parameters.push_back(each.correlation);
  return parameters;
}

/// False, with nothing tested, where a parameter is at a bound. The first factor has three levels or more.
bool expect_equal_to_dense(const Fit& fit, const oracle::DenseModel& dense, const Values& parameters) {
  const std::vector<Correlation> correlations = fit.errors().correlations;
  if (has(parameters, 0.0) || std::ranges::any_of(correlations, &Correlation::is_at_bound)) return false;
  const double deviance = oracle::restricted_deviance(dense, parameters);
  EXPECT_NEAR(*fit.errors().deviance, deviance, 1e-7);
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    for (const double step : {-1e-4, 1e-4}) {
      Values moved = parameters;
      moved[k] += step * std::max(0.1, std::abs(moved[k]));
      EXPECT_GT(oracle::restricted_deviance(dense, moved), deviance - 1e-11) << "parameter " << k;
    }
  }
  Values weights(dense.columns[0].size());
  weights[2] = 1;
  const oracle::DenseEstimate wanted = oracle::dense_estimate(dense, parameters, weights);
  const Estimate found = fit.estimate(std::array{LinearFunction{{0, {{0, -1}, {2, 1}}}}}).at(0);
  EXPECT_NEAR(*found.value, wanted.value, 1e-8);
  EXPECT_NEAR(*found.se / wanted.se, 1, 1e-5);
  EXPECT_NEAR(*found.df / wanted.df, 1, 1e-4);
  const Values surprises = oracle::dense_surprises(dense, parameters);
  for (int run = 0; const double own : fit.run_statistics().unexpected) {
    if (std::isfinite(own)) {
      EXPECT_NEAR(own, surprises[run], 1e-6);
    }
    ++run;
  }
  return true;
}

/// Most seeds must give a maximum inside the bounds.
void for_seeds(int count, const std::function<bool(Random&)>& is_compared) {
  int compared = 0;
  for (int seed = 1; seed <= count; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    compared += is_compared(random);
  }
  EXPECT_GE(2 * compared, count);
}

const Model in_time{.response = "y", .treatments = "group+time", .blocks = "subject", .repeated = "time"};
const Model in_field{.response = "y", .treatments = "variety", .spatial = {"row", "col"}};

TEST(Covariance, UnequalVariancesEqualTheDenseFit) {
  for_seeds(6, [](Random& random) {
    const Table table = wandering_subjects(random, 12, 3, 4, 0.1);
    const auto fit =
        leading_fit(table, {.response = "y", .treatments = "group+time", .blocks = "subject", .variance_by = "group"});
    const Values subject = values_in(table, "subject");
    const Values group = values_in(table, "group");
    const auto covariance = [&](const Values& at, int i, int j) {
      return at[0] * (subject[i] == subject[j]) + (i == j) * at[static_cast<int>(group[i])];
    };
    return expect_equal_to_dense(*fit, {values_in(table, "y"), additive_columns(table, {"group", "time"}), covariance},
                                 parameters_of(*fit));
  });
}

TEST(Covariance, PowerEqualsTheDenseFitAtUnevenTimesWithGaps) {
  for_seeds(8, [](Random& random) {
    const Table table = wandering_subjects(random, 12, 3, 5, 0.15);
    Model model = in_time;
    model.covariance = Covariance::power;
    const bool is_by_group = random.below(2) == 0;
    if (is_by_group) model.variance_by = "group";
    const auto fit = leading_fit(table, model);
    const Values subject = values_in(table, "subject");
    const Values group = values_in(table, "group");
    const Values time = values_in(table, "time");
    const auto covariance = [&](const Values& at, int i, int j) {
      const auto variance = [&](int run) { return at[is_by_group ? static_cast<int>(group[run]) - 1 : 0]; };
      return (subject[i] == subject[j]) * std::sqrt(variance(i) * variance(j)) *
             std::pow(at.back(), std::abs(time[i] - time[j]));
    };
    return expect_equal_to_dense(*fit, {values_in(table, "y"), additive_columns(table, {"group", "time"}), covariance},
                                 parameters_of(*fit));
  });
}

TEST(Covariance, UnstructuredEqualsTheDenseFitWithGaps) {
  for_seeds(6, [](Random& random) {
    const Table table = wandering_subjects(random, 21, 3, 4, 0.1);
    const auto fit = leading_fit(table, in_time);
    EXPECT_EQ(fit->errors().covariance, Covariance::unstructured);
    const Values subject = values_in(table, "subject");
    const std::vector<int> time = as_factor(column_named(table, "time")).runs.of;
    Values parameters = parameters_of(*fit);
    const auto place = [](int a, int b) {
      return a == b ? a : 4 + std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b);
    };
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b < a; ++b) parameters[place(a, b)] *= std::sqrt(parameters[a] * parameters[b]);
    }
    const auto covariance = [&](const Values& at, int i, int j) {
      return (subject[i] == subject[j]) * at[place(time[i], time[j])];
    };
    return expect_equal_to_dense(*fit, {values_in(table, "y"), additive_columns(table, {"group", "time"}), covariance},
                                 parameters);
  });
}

TEST(Covariance, AFieldWithGapsEqualsTheDenseFitWithAndWithoutANugget) {
  for (const bool has_nugget : {false, true}) {
    for_seeds(8, [&](Random& random) {
      const Table table = patchy_fields(random, 1, 3, 8, 0.6, 0.1);
      Model model = in_field;
      model.spatial_model = has_nugget ? SpatialModel::ar1_nugget : SpatialModel::ar1;
      const auto fit = leading_fit(table, model);
      const Values row = values_in(table, "row");
      const Values col = values_in(table, "col");
      const auto covariance = [&](const Values& at, int i, int j) {
        return at[0] * std::pow(at[1 + has_nugget], std::abs(row[i] - row[j])) *
                   std::pow(at[2 + has_nugget], std::abs(col[i] - col[j])) +
               (has_nugget && i == j ? at[1] : 0);
      };
      return expect_equal_to_dense(*fit, {values_in(table, "y"), additive_columns(table, {"variety"}), covariance},
                                   parameters_of(*fit));
    });
  }
}

TEST(Covariance, EachSiteHasItsOwnField) {
  for_seeds(4, [](Random& random) {
    const Table table = patchy_fields(random, 3, 2, 7, 0, 0.05);
    Model model = in_field;
    model.treatments = "variety+site";
    model.spatial_model = SpatialModel::ar1;
    const auto fit = leading_fit(table, model);
    const Values site = values_in(table, "site");
    const Values row = values_in(table, "row");
    const Values col = values_in(table, "col");
    const auto covariance = [&](const Values& at, int i, int j) {
      const auto own = static_cast<int>(site[i]);
      return (site[i] == site[j]) * at[own - 1] * std::pow(at[1 + 2 * own], std::abs(row[i] - row[j])) *
             std::pow(at[2 + 2 * own], std::abs(col[i] - col[j]));
    };
    return expect_equal_to_dense(
        *fit, {values_in(table, "y"), additive_columns(table, {"variety", "site"}), covariance}, parameters_of(*fit));
  });
}

TEST(Covariance, SmallFieldsAlwaysSettleAndHoldTheirLevel) {
  constexpr int trials = 600;
  Model model = in_field;
  model.blocks = "rep";
  int claimed = 0;
  for (int seed = 1; seed <= trials; ++seed) {
    Random random(seed);
    const Table table = patchy_fields(random, 1, 1 + seed % 3, 8, std::array{0.3, 0.3, 1.0, 10.0}[seed % 4]);
    const auto fit = leading_fit(table, model);
    claimed += fit->anova(SumsOfSquares::adjusted).rows[0].p.value() < 0.05;
    ASSERT_TRUE(fit->estimate(std::array{LinearFunction{{0, {{0, -1}, {2, 1}}}}}).at(0).se) << seed;
  }
  EXPECT_NEAR(claimed, 0.05 * trials, 0.03 * trials);
}

TEST(Covariance, ResultsDoNotDependOnTheUnitsOfTheResponseOrOfTime) {
  Random random(1);
  Table table = wandering_subjects(random, 10, 2, 6, 0.1);
  const AnovaRow before = leading_fit(table, in_time)->anova(SumsOfSquares::adjusted).rows[1];
  for (std::string& cell : table.columns[3].cells) cell += "e-40";
  for (std::string& cell : table.columns[2].cells) cell += "e4";
  const auto fit = leading_fit(table, in_time);
  EXPECT_EQ(fit->errors().covariance, Covariance::power);
  EXPECT_NEAR(*fit->anova(SumsOfSquares::adjusted).rows[1].f / *before.f, 1, 1e-6);
}

TEST(Covariance, TwoGroupsWithTheirOwnVariancesGiveWelchsTest) {
  const Table table = csv_table("g,y\na,1\na,3\na,2\na,2.5\na,1.5\nb,9\nb,2\nb,5\n");
  const AnovaRow row = leading_fit(table, {.response = "y", .treatments = "g", .variance_by = "g"})
                           ->anova(SumsOfSquares::adjusted)
                           .rows[0];
  // The variances of the two means are 0.625 / 5 and (37 / 3) / 3.
  const double variance = 0.125 + 37.0 / 9;
  EXPECT_NEAR(*row.f, 100.0 / 9 / variance, 1e-7);
  EXPECT_NEAR(*row.error_df, variance * variance / (0.125 * 0.125 / 4 + std::pow(37.0 / 9, 2) / 2), 1e-6);
}

TEST(Covariance, WhatCannotBeEstimatedIsRefusedWithItsCause) {
  const auto refused = [](const std::string& csv, const Model& model) {
    return refusal([&] { leading_fit(csv_table(csv), model); });
  };
  const Model by_group{.response = "y", .treatments = "g", .variance_by = "g"};
  EXPECT_THAT(refused("g,y\na,1\na,3\na,2\nb,9\n", by_group), HasSubstr("The results at b leave no spread"));
  EXPECT_THAT(refused("g,y\na,1\na,3\na,2\nb,9\nb,9\n", by_group), HasSubstr("The results at b leave no spread"));
  EXPECT_THAT(refused("variety,row,col,y\n1,1,1,4\n2,1,2,5\n1,2,1,7\n2,1,2,3\n", in_field),
              HasSubstr("Rows 2 and 4 of the table are both at row 1, col 2"));
  EXPECT_THAT(refused("subject,group,time,y\n1,1,1,4\n1,2,1,5\n2,1,2,7\n2,2,2,3\n", in_time),
              HasSubstr("No subject is measured at more than one time"));
}

}  // namespace
}  // namespace runsheet
