// The checks of counts and proportions, by seeded simulation.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "runsheet/critique/review.hpp"
#include "support/draws.hpp"
#include "support/random_designs.hpp"

namespace runsheet {
namespace {

constexpr int count_trials = 120;
const Distribution as_counts{DistributionKind::poisson};
const Distribution out_of_30{.kind = DistributionKind::binomial, .out_of = "30"};

/// A result for a run, given the effect of its treatment and block.
using Draw = std::function<int(Random& random, int run, double effect)>;
using Sought = std::function<bool(const Finding&)>;

/// Of trials of six treatments in blocks, the share that have such a finding.
double share_with(const Sought& test, const Distribution& distribution, const Draw& draw, int blocks = 4) {
  Random random(5);
  int found = 0;
  for (int trial = 0; trial < count_trials; ++trial) {
    Table table = full_cross({6}, blocks);
    add_column(table, "y", [&](int run) {
      return draw(random, run, 0.3 * level_in(table, 0, run) + 0.3 * std::sin(level_in(table, 1, run)));
    });
    const Model model{.response = "y", .treatments = "A", .blocks = "rep", .distribution = distribution};
    found += std::ranges::any_of(
        review_data(analyze(std::make_shared<Table>(table), model), {.try_cures = false}).findings, test);
  }
  return 1.0 * found / count_trials;
}

Sought of_kind(FindingKind kind) {
  return [kind](const Finding& finding) { return finding.kind == kind; };
}

Draw counts_about(double mean, double sd) {
  return [=](Random& random, int /*run*/, double effect) {
    return draw_poisson(random, mean * std::exp(effect + sd * random.normal()));
  };
}

Draw successes_about(double logit, double sd) {
  return [=](Random& random, int /*run*/, double effect) {
    return draw_binomial(random, 30, logit + effect + sd * random.normal());
  };
}

TEST(CountChecks, SeldomWarnOfCleanData) {
  const Sought is_warning = [](const Finding& finding) { return finding.level == FindingLevel::warning; };
  for (const double sd : {0.0, 0.4}) {
    for (const double mean : {0.4, 3.0, 30.0})
      EXPECT_LE(share_with(is_warning, as_counts, counts_about(mean, sd)), 0.05) << mean << " " << sd;
    for (const double logit : {-0.7, 2.0})
      EXPECT_LE(share_with(is_warning, out_of_30, successes_about(logit, sd)), 0.05) << logit << " " << sd;
  }
}

TEST(CountChecks, FindASlipInItsRow) {
  const Sought names_row = [](const Finding& each) {
    return each.kind == FindingKind::bad_value && each.rows == std::vector{8};
  };
  const Draw tenfold = [](Random& random, int run, double effect) {
    return counts_about(10, 0.1)(random, run, effect) * (run == 8 ? 10 : 1);
  };
  const Draw failures_counted = [](Random& random, int run, double effect) {
    const int count = successes_about(1.5, 0.1)(random, run, effect);
    return run == 8 ? 30 - count : count;
  };
  EXPECT_GT(share_with(names_row, as_counts, tenfold), 0.9);
  EXPECT_GT(share_with(names_row, out_of_30, failures_counted), 0.9);
}

TEST(CountChecks, FindTooManyZeros) {
  const Draw with_failures = [](Random& random, int run, double effect) {
    return random.uniform() < 0.2 ? 0 : counts_about(10, 0)(random, run, effect);
  };
  EXPECT_GT(share_with(of_kind(FindingKind::excess_zeros), as_counts, with_failures, 8), 0.8);
  EXPECT_LT(share_with(of_kind(FindingKind::excess_zeros), as_counts, counts_about(0.5, 0.5), 8), 0.05);
}

TEST(CountChecks, FindTooMuchDispersionAndTooLittle) {
  const Distribution pure{.kind = DistributionKind::poisson, .dispersion = Dispersion::one};
  const Sought has_cause = [](const Finding& finding) { return finding.level == FindingLevel::warning; };
  EXPECT_GT(share_with(has_cause, pure, counts_about(20, 0.3)), 0.9);
  EXPECT_GT(share_with(of_kind(FindingKind::overdispersion), pure, counts_about(20, 0.3)), 0.8);
  const Draw even = [](Random& random, int /*run*/, double effect) {
    return static_cast<int>(20 * std::exp(effect)) + random.below(4);
  };
  EXPECT_GT(share_with(of_kind(FindingKind::underdispersion), as_counts, even), 0.9);
  EXPECT_LT(share_with(of_kind(FindingKind::underdispersion), as_counts, counts_about(20, 0)), 0.07);
}

TEST(CountChecks, OfferTheModelForSmallCountsAndNotForRoundedMeasurements) {
  const Sought offers = [](const Finding& finding) {
    return std::ranges::any_of(finding.cures,
                               [](const Cure& cure) { return cure.model.distribution != Distribution{}; });
  };
  const Draw steep = [](Random& random, int /*run*/, double effect) {
    return draw_poisson(random, 0.5 * std::exp(2.5 * effect));
  };
  const Draw rounded = [](Random& random, int /*run*/, double effect) {
    return static_cast<int>(std::lround(9 + 8 * effect + 2.5 * random.normal()));
  };
  EXPECT_GT(share_with(offers, {}, steep), 0.8);
  EXPECT_LT(share_with(offers, {}, rounded), 0.05);
}

}  // namespace
}  // namespace runsheet
