#include "runsheet/teach/tables/tail_areas.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/random.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using enum Tabulated;
using enum Tail;

double critical(TailQuestion question) { return look_up_tail(question).point.value; }
double area(TailQuestion question) { return look_up_tail(question).point.area; }

TEST(TailAreas, EqualR) {
  // tests/reference/classroom.R.
  EXPECT_NEAR(critical({normal, both}), 1.959963984540, 1e-9);
  EXPECT_NEAR(area({.distribution = normal, .tail = lower, .value = -3}), 0.001349898032, 1e-11);
  EXPECT_NEAR(critical({.distribution = t, .error_df = 10}), 1.812461122812, 1e-9);
  EXPECT_NEAR(critical({.distribution = t, .tail = lower, .error_df = 10}), -1.812461122812, 1e-9);
  EXPECT_NEAR(area({.distribution = t, .tail = both, .error_df = 7, .value = -2.5}), 0.040992218586, 1e-10);
  EXPECT_NEAR(critical({chi_square, lower, 10}), 3.940299136119, 1e-9);
  EXPECT_NEAR(area({.distribution = chi_square, .df = 12, .error_df = 5, .value = 20}), 0.067085962879, 1e-10);
  EXPECT_NEAR(critical({.distribution = f, .df = 3, .error_df = 15, .area = 0.01}), 5.41696485782, 1e-9);
  EXPECT_NEAR(area({.distribution = f, .tail = lower, .df = 4, .error_df = 9, .value = 0.2}), 0.06792110468, 1e-10);
  EXPECT_NEAR(critical({.distribution = range, .error_df = 15, .groups = 4}), 4.07597372243, 1e-5);
  EXPECT_NEAR(area({.distribution = range, .error_df = 20, .groups = 5, .value = 4.5}), 0.03372949419, 1e-7);
}

TEST(TailAreas, EqualDunnettsTables) {
  // To the two decimals that are printed. tests/reference/classroom.R gives the same.
  EXPECT_NEAR(critical({.distribution = dunnett, .tail = both, .error_df = 15, .groups = 3}), 2.61, 0.005);
  EXPECT_NEAR(critical({.distribution = dunnett, .tail = upper, .error_df = 15, .groups = 3}), 2.24, 0.005);
  EXPECT_NEAR(critical({.distribution = dunnett, .tail = upper, .groups = 2}), 1.92, 0.005);
  EXPECT_NEAR(critical({.distribution = dunnett, .tail = upper, .error_df = 10, .groups = 1}), 1.812461122812, 1e-6);
}

TailQuestion any_question(Random& random) {
  const std::vector<double> dfs{1, 2, 3.5, 8, 30, 400, 1e6};
  TailQuestion question{static_cast<Tabulated>(random.below(6))};
  const Tabulated kind = question.distribution;
  if (random.below(2) == 0 && kind != range) question.tail = kind == chi_square || kind == f ? lower : both;
  question.df = dfs[random.below(7)];
  if (random.below(5) > 0) question.error_df = dfs[random.below(7)];
  question.groups = 2 + random.below(9);
  question.area = std::pow(10, -0.3 - 5 * random.uniform());
  return question;
}

TEST(TailAreas, GoBothWaysAndAreTheAreasUnderTheCurve) {
  Random random(4);
  for (int trial = 0; trial < 120; ++trial) {
    SCOPED_TRACE(trial);
    TailQuestion question = any_question(random);
    const TailAnswer answer = look_up_tail(question);
    const auto area_at = [&](double value) {
      question.value = value;
      return area(question);
    };
    EXPECT_NEAR(area_at(answer.point.value) / question.area, 1, 1e-5);
    ASSERT_TRUE(std::ranges::is_sorted(answer.x));
    ASSERT_TRUE(std::ranges::all_of(answer.density, [](double each) { return each >= 0 && std::isfinite(each); }));

    // From a little past the middle, so that a density that is infinite at 0 stays out.
    const std::size_t from = 125;
    double under = 0;
    for (std::size_t i = from + 1; i < answer.x.size(); ++i) {
      under += (answer.x[i] - answer.x[i - 1]) * (answer.density[i] + answer.density[i - 1]) / 2;
    }
    const double tails = question.tail == both && question.distribution != dunnett ? 2 : 1;
    const double between = std::abs(area_at(answer.x[from]) - area_at(answer.x.back())) / tails;
    EXPECT_NEAR(under, between, 0.02 * between + 1e-9);
  }
}

TEST(TailAreas, RefuseWhatNoTableHas) {
  const auto why = [](const TailQuestion& question) { return refusal([&] { look_up_tail(question); }); };
  using testing::HasSubstr;
  EXPECT_THAT(why({.area = 5}), HasSubstr("For 5%, give 0.05"));
  EXPECT_THAT(why({.area = 0}), HasSubstr("between 0 and 1"));
  EXPECT_THAT(why({.distribution = f, .value = -1}), HasSubstr("no negative values"));
  EXPECT_THAT(why({f, both}), HasSubstr("no such tail"));
  EXPECT_THAT(why({.distribution = t, .error_df = 0}), HasSubstr("degrees of freedom"));
  EXPECT_THAT(why({.distribution = range, .groups = 1}), HasSubstr("1 mean."));
  EXPECT_THAT(why({.distribution = dunnett, .groups = 3, .area = 0.8}), HasSubstr("below 0.75"));
}

}  // namespace
}  // namespace runsheet
