#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/family.hpp"
#include "support/plan_values.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

using MixtureOptions = std::map<std::string, std::string>;

Plan mixture_of(const MixtureOptions& options) { return make_plan({"mixture", options}); }

std::multiset<std::string> blends_in(const Plan& plan) {
  std::multiset<std::string> blends;
  for (int run = 0; run < row_count(plan.runs); ++run) {
    std::vector<std::string> cells;
    for (const std::string& name : plan.model.mixture) cells.push_back(column_named(plan.runs, name).cells[run]);
    blends.insert(join(cells, " "));
  }
  return blends;
}

std::multiset<std::string> listed_blends(const std::string& list) {
  const std::vector<std::string> blends = split(list, ',');
  return {blends.begin(), blends.end()};
}

/// log det(X'X) of Scheffé's quadratic in the real proportions; very low when it is singular.
double scheffe_log_determinant(const std::vector<std::string>& blends) {
  Matrix rows(static_cast<int>(blends.size()), 6);
  for (int run = 0; run < rows.rows; ++run) {
    const std::vector<double> x = numbers_in(split(blends[run], ' '));
    for (int i = 0; i < 3; ++i) {
      rows(run, i) = x[i];
      rows(run, 3 + i) = x[i] * x[(i + 1) % 3];
    }
  }
  const Cholesky factored = cholesky(gram(rows));
  double sum = factored.rank() < 6 ? -1e9 : 0;
  for (int j = 0; j < factored.rank(); ++j) sum += 2 * std::log(factored.lower(j, j));
  return sum;
}

const std::string flare_bounds = "x1=0.4,0.6; x2=0.1,0.5; x3=0.1,0.5; x4=0.03,0.08";

TEST(MixturePlans, HaveAsManyBlendsAsScheffeCounted) {
  // (q + m - 1)! / (m! (q - 1)!) in a lattice, and 2^q - 1 in a centroid plan.
  EXPECT_EQ(blends_in(mixture_of({{"ingredients", "5"}, {"degree", "3"}, {"checks", "none"}})).size(), 35);
  EXPECT_EQ(blends_in(mixture_of({{"ingredients", "5"}, {"blends", "centroid"}, {"checks", "none"}})).size(), 31);
  const Plan plan = mixture_of({{"total", "60"}, {"repeats", "3"}});
  EXPECT_EQ(blends_in(plan), listed_blends("60 0 0,0 60 0,0 0 60,60 0 0,0 60 0,0 0 60,30 30 0,30 0 30,0 30 30,20 20 20,"
                                           "40 10 10,10 40 10,10 10 40"));
  EXPECT_EQ(plan.model.treatments, "(A+B+C)^2");
  EXPECT_EQ(plan.model.numeric, plan.model.mixture);
}

TEST(MixturePlans, FitALatticeAboveLowerBounds) {
  EXPECT_EQ(blends_in(mixture_of({{"ingredients", "A=0.2,1; B=0.4,1; C=0.2,1"}, {"checks", "none"}})),
            listed_blends("0.4 0.4 0.2,0.2 0.6 0.2,0.2 0.4 0.4,0.3 0.5 0.2,0.3 0.4 0.3,0.2 0.5 0.3"));
}

TEST(MixturePlans, FindTheVerticesOfAFlare) {
  // McLean and Anderson's bounds leave a box-like solid: 8 vertices, 12 edges and 6 faces.
  MixtureOptions options{
      {"ingredients", flare_bounds}, {"blends", "vertices"}, {"checks", "centre"}, {"model", "linear"}};
  const Plan plan = mixture_of(options);
  EXPECT_EQ(blends_in(plan), listed_blends("0.4 0.1 0.47 0.03,0.4 0.1 0.42 0.08,0.6 0.1 0.27 0.03,0.6 0.1 0.22 0.08,"
                                           "0.4 0.47 0.1 0.03,0.4 0.42 0.1 0.08,0.6 0.27 0.1 0.03,0.6 0.22 0.1 0.08,"
                                           "0.5 0.2225 0.2225 0.055"));
  EXPECT_THAT(in_english(plan.facts.at(1).text), HasSubstr("x1 >= 0.4; x1 <= 0.6; x2 >= 0.1;"));
  options["degree"] = "3";
  EXPECT_EQ(blends_in(mixture_of(options)).size(), 8 + 12 + 6 + 1);
}

TEST(MixturePlans, KeepTheirTotalAndBoundsAsPrinted) {
  Random random(3);
  for (int trial = 0; trial < 40; ++trial) {
    const int count = 3 + trial % 4;
    std::vector<std::string> bounds;
    std::vector<std::pair<int, int>> ranges;
    for (int i = 0; i < count; ++i) {
      ranges.emplace_back(random.below(15), 35 + random.below(40));
      bounds.push_back(text("x", i, "=", ranges[i].first, ",", ranges[i].second));
    }
    const Plan plan = mixture_of({{"ingredients", join(bounds, ";")},
                                  {"total", "100"},
                                  {"decimals", "1"},
                                  {"blends", trial % 5 == 0 ? "optimal" : "vertices"}});
    for (const std::string& blend : blends_in(plan)) {
      const std::vector<double> amounts = numbers_in(split(blend, ' '));
      long long tenths = 0;
      for (int i = 0; i < count; ++i) {
        EXPECT_NEAR(10 * amounts[i], std::round(10 * amounts[i]), 1e-9);
        EXPECT_TRUE(amounts[i] >= ranges[i].first && amounts[i] <= ranges[i].second) << blend;
        tenths += std::llround(10 * amounts[i]);
      }
      EXPECT_EQ(tenths, 1000) << blend;
    }
  }
}

TEST(MixturePlans, AreOptimalWhereTheOptimumIsKnown) {
  // The lattice is D-optimal for the quadratic, and the centroid plan for the special cubic.
  EXPECT_EQ(blends_in(mixture_of({{"ingredients", "4"}, {"runs", "10"}})),
            blends_in(mixture_of({{"ingredients", "4"}, {"checks", "none"}})));
  EXPECT_EQ(blends_in(mixture_of({{"model", "cubic"}, {"runs", "7"}})),
            blends_in(mixture_of({{"blends", "centroid"}, {"checks", "none"}})));

  const std::string hexagon = "A=0.1,0.6; B=0.15,0.5; C=0.1,0.55";
  const std::multiset<std::string> classical = blends_in(mixture_of({{"ingredients", hexagon}, {"checks", "centre"}}));
  const std::vector<std::string> candidates(classical.begin(), classical.end());
  ASSERT_EQ(candidates.size(), 13);
  double best = -1e9;
  for (unsigned chosen = 0; chosen < 1U << 13; ++chosen) {
    std::vector<std::string> blends;
    for (int i = 0; i < 13; ++i) {
      if ((chosen >> i & 1) != 0) blends.push_back(candidates[i]);
    }
    if (blends.size() == 8) best = std::max(best, scheffe_log_determinant(blends));
  }
  const std::multiset<std::string> found = blends_in(mixture_of({{"ingredients", hexagon}, {"runs", "8"}}));
  EXPECT_GE(scheffe_log_determinant({found.begin(), found.end()}), best - 1e-6);
}

TEST(MixturePlans, TakeProcessFactors) {
  const Plan crossed = mixture_of({{"process", "z=150,180; Pan=tin,glass"}, {"checks", "none"}});
  EXPECT_EQ(row_count(crossed.runs), 6 * 4);
  EXPECT_EQ(crossed.model.treatments, "(A+B+C)^2+(A+B+C):z+(A+B+C):Pan");
  EXPECT_THAT(crossed.model.numeric, testing::ElementsAre("A", "B", "C", "z"));
  // Ten coefficients for the blend, and four for the process.
  EXPECT_EQ(row_count(mixture_of({{"ingredients", flare_bounds}, {"process", "z=1,2"}}).runs), 14 + 5);
}

TEST(MixturePlans, RefuseWithTheCure) {
  const auto refused = [](const MixtureOptions& options) { return refusal([&] { mixture_of(options); }); };
  EXPECT_THAT(refused({{"ingredients", "A=0.5,1; B=0.4,1; C=0.2,1"}}), HasSubstr("lower bounds add up to 1.1"));
  EXPECT_THAT(refused({{"ingredients", "A=0,0.3; B=0,0.3; C=0,0.4"}}), HasSubstr("upper bounds add up to 1,"));
  EXPECT_THAT(refused({{"ingredients", "A=10,60; B; C"}}), HasSubstr("100 for per cent"));
  EXPECT_THAT(refused({{"ingredients", "A=much,little; B; C"}}), HasSubstr("needs two numbers"));
  EXPECT_THAT(refused({{"ingredients", flare_bounds}, {"blends", "lattice"}}), HasSubstr("Choose extreme vertices"));
  EXPECT_THAT(refused({{"ingredients", flare_bounds}, {"decimals", "1"}}), HasSubstr("0.03 cannot be written"));
  EXPECT_THAT(refused({{"decimals", "0"}}), HasSubstr("more decimals"));
  EXPECT_THAT(refused({{"runs", "5"}}), HasSubstr("6 coefficients"));
}

}  // namespace
}  // namespace runsheet
