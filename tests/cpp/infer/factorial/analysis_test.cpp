// The worked examples of Yates (1937), Cameron (1955), Natrella (1963) and Daniel (1976). The figures are theirs,
// carried to full precision.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/components.hpp"
#include "runsheet/infer/factorial/corners.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "support/factorial_counting.hpp"
#include "support/responses.hpp"
#include "support/tables.hpp"

namespace runsheet::counting {
namespace {

using testing::ElementsAre;

/// The texts' figures are all from within blocks.
Analysis fitted(const std::string& name, const Model& model) {
  return analyze(shared(example(name)), model, Method::fixed);
}
Anova anova_of(const Analysis& analysis) { return analysis.strata().anova(SumsOfSquares::sequential); }

/// The sum of the sums of squares within blocks of the terms with from `least` to `most` factors.
double ss_of_orders(const Anova& anova, int least, int most) {
  double sum = 0;
  for (const AnovaRow& row : anova.rows) {
    const auto order = std::ssize(row.term.atoms());
    if (row.stratum == "units" && row.term != "residual" && order >= least && order <= most) sum += row.ss.value_or(0);
  }
  return sum;
}

double block_ss(const Anova& anova) { return *anova.total_ss - *anova.strata.back().ss; }

/// Checks sums of sign times response, written "A=42 B:C=-6". A term may be any word of its alias string.
void expect_contrast_sums(const std::string& name, const std::string& response, const std::string& factors,
                          const std::string& sums) {
  SCOPED_TRACE(name);
  const auto table = shared(example(name));
  const Screening screening = screen_effects(table, {response, factors}, "");
  for (const std::string& entry : split(sums, ' ')) {
    const std::string term = split(entry, '=')[0];
    int found = 0;
    for (const ScreenedEffect& effect : screening.strata.at(0).effects) {
      const int sign = effect.term == term || has(effect.aliases, term) ? 1 : has(effect.aliases, "-" + term) ? -1 : 0;
      if (sign == 0) continue;
      ++found;
      EXPECT_NEAR(sign * effect.estimate * row_count(*table) / 2, std::stod(split(entry, '=')[1]), 1e-8) << term;
    }
    EXPECT_EQ(found, 1) << term;
  }
}

SingleDf part_of(const Components& components, const std::string& term, const std::vector<int>& degrees) {
  for (const SingleDf& part : components.single) {
    if (part.term == term && part.degrees == degrees) return part;
  }
  throw std::out_of_range(term);
}

}  // namespace

TEST(Contrasts, MatchTheBooksUnderAnyOfTheirAliases) {
  expect_contrast_sums("natrella-flame-factorial", "inches_burned", "A+B+C+D",
                       "A=-12.9 B=2.5 A:B=-3.5 C=-0.9 B:C=1.3 D=-0.9 A:D=-2.5 A:B:D=-1.9 A:B:C:D=0.1");
  expect_contrast_sums("natrella-flame-half-fraction", "inches_burned", "A+B+C+D",
                       "A=-6.8 B=0.8 C:D=-2 C=-1.4 B:D=-0.2 B:C=-0.6 D=-0.2");
  expect_contrast_sums("yates-beans-single-replicate-confounded", "yield", "S+D+N+P+K",
                       "S=-125 D=251.2 K=121.6 S:K=139.8 S:D:P=-187.2 S:D:N:P:K=76.4");
  expect_contrast_sums("daniel-beans-even-half", "yield", "S+D+N+P+K",
                       "S=-87 D=177 S:D=79 N=55 P=-25 D:P=45 S:D:P=-129 N:K=129 D:N:P=-59 S:D:N:P=-65");
  expect_contrast_sums("daniel-beans-odd-half", "yield", "S+D+N+P+K",
                       "S=-41 D=75 S:D=1 S:P=43 D:P=-53 S:D:P=-59 N:P=-53 D:N:P=77 K=55");
  expect_contrast_sums("daniel-beans-half-2to5-blocks", "yield", "S+D+N+P+K",
                       "S=-24.3 D=86.9 K=69.5 S:K=64.9 D:K=-72.3 S:D:P=-142.9");
  expect_contrast_sums("daniel-davies-five-factor-quarter-fraction", "yield", "A+B+C+D+E",
                       "A=5.3 C:D=-5.3 B=23.7 A:B=0.7 C=56.3 A:C=-1.1 D=1.1 B:C=10.9 A:B:C=-14.1 B:D=14.1");
  expect_contrast_sums("daniel-davies-four-factor-half-fraction", "y", "A+B+C+D",
                       "A=42 B=56 C=6 D=-4 A:B=-2 A:C=12 B:C=-6");
  expect_contrast_sums("daniel-johnson-leone-even-half", "y", "A+B+C+D+E",
                       "A=16 D=14 E=-14 B:C=24 A:B:C=18 C=-6 A:B:D=-6");
  expect_contrast_sums("daniel-johnson-leone-odd-half", "y", "A+B+C+D+E",
                       "A=20 D=22 E=-28 B:C=-6 A:B:C=-4 C=-16 A:B:D=14");
  expect_contrast_sums("daniel-mangolds-even-half", "yield", "S+P+K+N+D",
                       "S=247 P=1 K=47 S:K=71 N=137 S:N=-27 K:N=13 S:P:N=3 S:P:K:N=-141");
  expect_contrast_sums("daniel-mangolds-odd-half", "yield", "S+P+K+N+D",
                       "S=287 P=-35 K=-31 S:K=55 N=77 S:N=99 K:N=89 S:P:N=-13 D=151");
  expect_contrast_sums("daniel-penicillin-even-half", "yield", "A+B+C+D+E",
                       "A=-298 B=-58 A:B=-104 C=228 A:C=-134 D=-26 A:D=-124 A:B:D=122 B:C:D=-84 E=-398");
  expect_contrast_sums("daniel-penicillin-odd-half", "yield", "A+B+C+D+E",
                       "A=-264 B=76 A:B=-86 C=286 A:C=-60 B:C=116 D=58 C:E=-214 A:E=0 E=-270");
}

TEST(Effects, CarryTheirWholeSignedStrings) {
  const Analysis analysis = fitted("daniel-davies-five-factor-quarter-fraction",
                                   {.response = "yield", .treatments = "A+B+C+D+E", .error = OutsideError{1}});
  EXPECT_THAT(effect_of(analysis, "A").aliases, ElementsAre("B:E", "-C:D", "-A:B:C:D:E"));
  EXPECT_FIGURE(*effect_of(analysis, "A").se * 4, 2.8284271);
}

TEST(Effects, MatchNatrellasThresholds) {
  const Analysis pooled = fitted("natrella-flame-factorial", {"inches_burned", "(A+B+C+D)^2"});
  EXPECT_FIGURE(*anova_of(pooled).row("units", "residual").ms, 0.064625);
  EXPECT_FIGURE(*effect_of(pooled, "A").estimate, -1.6125);
  EXPECT_FIGURE(8 * (*effect_of(pooled, "A:D").upper + 0.3125), 2.6139165);
  const Effect half =
      effect_of(fitted("natrella-flame-half-fraction",
                       {.response = "inches_burned", .treatments = "(A+B+C+D)^2", .error = OutsideError{0.0408, 24}}),
                "A");
  EXPECT_FIGURE(4 * (*half.upper - *half.estimate), 1.1791347);
}

TEST(Effects, MatchYatesPotatoesInCompleteBlocks) {
  const Analysis analysis = fitted("yates-potatoes-factorial-rcbd", {"yield", "N*K*D", "block"});
  const Anova anova = anova_of(analysis);
  constexpr double tons = 60.0 / 2240;
  EXPECT_FIGURE(block_ss(anova), 774.09375);
  EXPECT_FIGURE(ss_of_orders(anova, 1, 3), 458717.97);
  EXPECT_FIGURE(*anova.row("units", "residual").ss, 7287.6563);
  EXPECT_FIGURE(*anova.row("units", "K").ss, 161170.03);
  EXPECT_FIGURE(*anova.row("units", "K:D").ss, 13986.281);
  EXPECT_FIGURE(16 * *effect_of(analysis, "N").estimate, 333);
  EXPECT_FIGURE(16 * *effect_of(analysis, "N:K:D").upper + 63, 219.15026);
  EXPECT_FIGURE(tons * *effect_of(analysis, "D").estimate, 5.000558);
  EXPECT_FIGURE(tons * *effect_of(analysis, "K:D").estimate, -1.1199777);
  EXPECT_FIGURE(tons * *effect_of(analysis, "D").se, 0.17641785);
  const auto two = corner_means(analysis, {"K", "D"});
  EXPECT_FIGURE(tons * (*two[2].fitted - *two[0].fitted), 6.1205357);
  EXPECT_FIGURE(tons * (*two[3].fitted - *two[1].fitted), 3.8805804);
  EXPECT_FIGURE(tons * *two[3].fitted, 11.651786);
  const auto three = corner_means(analysis, {"N", "K", "D"});
  EXPECT_FIGURE(tons * (*three[7].fitted - *three[0].fitted), 9.2544643);
}

TEST(Effects, MatchYatesCompleteConfounding) {
  const Anova anova = anova_of(fitted("yates-potatoes-confounded", {"yield", "N*K*D", "rep/block"}));
  EXPECT_FIGURE(*anova.row("rep:block", "N:K:D").ss, 124.03125);
  EXPECT_FIGURE(*anova.row("rep:block", "residual").ss, 421.84375);
  EXPECT_FIGURE(ss_of_orders(anova, 1, 3), 458593.94);
  EXPECT_FIGURE(*anova.row("units", "residual").ms, 381.43403);
  const auto corners =
      corner_means(fitted("yates-potatoes-confounded", {"yield", "(N+K+D)^2", "rep/block"}), {"N", "K", "D"});
  EXPECT_FIGURE(*corners[7].observed * 60 / 2240, 12.100446);
  EXPECT_FIGURE(*corners[7].fitted * 60 / 2240, 12.153181);
  EXPECT_FIGURE(*corners[0].fitted * 60 / 2240, 2.7932478);
}

TEST(Effects, HaveTheirOwnErrorsUnderPartialConfounding) {
  const Analysis analysis = fitted("yates-potatoes-partial-confounding", {"yield", "N*K*D", "rep/block"});
  const Anova anova = anova_of(analysis);
  EXPECT_FIGURE(block_ss(anova), 4498.9688);
  EXPECT_FIGURE(ss_of_orders(anova, 1, 1), 443453.09);
  EXPECT_FIGURE(ss_of_orders(anova, 2, 3), 13404.375);
  EXPECT_FIGURE(*anova.row("units", "residual").ss, 5423.2813);
  for (const auto& [term, total] : {std::pair{"N:K", 26}, {"N:D", 208}, {"K:D", -526}, {"N:K:D", -33}}) {
    EXPECT_FIGURE(12 * *effect_of(analysis, term).estimate, total);
    EXPECT_FIGURE(*effect_of(analysis, term).se * 60 / 2240, 0.19531438);
  }
  EXPECT_FIGURE(*effect_of(analysis, "K").se * 60 / 2240, 0.16914721);
  const Estimate potash_with_dung = estimate_means(analysis, "K:D").estimates.difference(3, 1);
  EXPECT_FIGURE(*potash_with_dung.value * 60 / 2240, 2.6277902);
  EXPECT_FIGURE(*potash_with_dung.se * 60 / 2240, 0.25837663);
  EXPECT_FIGURE(4 * *corner_means(analysis, {"N", "K", "D"})[7].fitted, 1811.0833);
}

TEST(Effects, MatchYatesBeansAndSquares) {
  const Analysis beans = fitted("yates-beans-single-replicate-confounded", {"yield", "(S+D+N+P+K)^2", "block"});
  EXPECT_FIGURE(block_ss(anova_of(beans)), 1476.4325);
  EXPECT_FIGURE(ss_of_orders(anova_of(beans), 1, 2), 4921.205);
  EXPECT_FIGURE(*anova_of(beans).row("units", "residual").ss, 1066.6375);
  EXPECT_FIGURE(16 * *effect_of(beans, "S").se, 51.240309);
  EXPECT_FIGURE(*corner_means(beans, {"S", "D", "K"})[7].observed * 40 / 112, 25.303571);
  const Analysis quasi = fitted("yates-sugar-beet-quasi-latin", {"yield", "N*P*K", "square/(row+column)"});
  EXPECT_FIGURE(ss_of_orders(anova_of(quasi), 1, 3), 1145.6563);
  EXPECT_FIGURE(*anova_of(quasi).row("units", "residual").ss, 3460.6563);
  EXPECT_FIGURE(16 * *effect_of(quasi, "N:P").estimate, -147);
  EXPECT_FIGURE(16 * *effect_of(quasi, "N").se, 92.295929);
  const Anova interlaced =
      anova_of(fitted("yates-sugar-beet-interlaced-squares", {"yield", "N*P*K", "square/(row+column)"}));
  EXPECT_FIGURE(*interlaced.row("square", "N:P:K").ss, 442.53125);
  EXPECT_FIGURE(ss_of_orders(interlaced, 1, 3), 2694.9375);
  EXPECT_FIGURE(*interlaced.row("units", "residual").ss, 3859.375);
}

TEST(Effects, MatchYatesThreeByTwoByTwo) {
  const Analysis analysis = fitted("yates-potatoes-3x2x2-blocks-of-6", {"yield", "N*M*P", "block"});
  const Anova anova = anova_of(analysis);
  EXPECT_FIGURE(block_ss(anova), 24938.917);
  EXPECT_FIGURE(ss_of_orders(anova, 1, 3), 26302.067);
  EXPECT_FIGURE(*anova.row("units", "residual").ms, 334.93509);
  EXPECT_FIGURE(*anova.row("units", "M:P").ss, 40.5);
  EXPECT_FIGURE(*anova.row("units", "N:M:P").ss, 283.73333);
  EXPECT_FIGURE(*anova.row("units", "N:M:P").efficiency, 5 / 9.0);
  EXPECT_FIGURE(*effect_of(analysis, "M:P").estimate, 2.25);
  EXPECT_FIGURE(*estimate_means(analysis, "M:P").estimates.at(3).value * 65 / 2240, 6.2174789);
  EXPECT_FIGURE(*estimate_means(analysis, "N:M:P").estimates.at(3).value * 65 / 2240, 6.3861049);
}

TEST(Components, MatchCameronsTable) {
  const Components parts = split_into_components(fitted("cameron-random-numbers-factorial", {"y", "A*B*C*D"}));
  EXPECT_FIGURE(*part_of(parts, "A", {1}).ss, 770.0625);
  EXPECT_FIGURE(*part_of(parts, "A:B:C", {1, 1, 1}).ss, 855.5625);
  EXPECT_FIGURE(*part_of(parts, "A:B:C:D", {1, 1, 1, 1}).ss, 27.5625);
  // Cameron takes low minus high, which reverses the sign of an odd order.
  EXPECT_FIGURE(*part_of(parts, "A:C:D", {1, 1, 1}).total / 8, -26.875);
  EXPECT_FIGURE(*part_of(parts, "A:C", {1, 1}).total / 8, 10.125);
  double sum = 34875.5625;
  for (const SingleDf& part : parts.single) sum += *part.ss;
  EXPECT_FIGURE(sum, 47011);
}

TEST(Components, HaveCameronsDivisorsForFourByThreeByTwo) {
  const Plan plan = plan_of("factorial", "levels=4,3,2");
  const auto table = with_response(plan, [](const auto& x, int) { return x[0] * x[0] * x[1]; });
  const Components parts = split_into_components(analyze(table, with_y(plan.model)));
  ASSERT_EQ(parts.single.size(), 23);
  EXPECT_FIGURE(*part_of(parts, "A", {1}).divisor, 120);
  EXPECT_FIGURE(*part_of(parts, "B", {2}).divisor, 48);
  EXPECT_FIGURE(*part_of(parts, "A:B", {3, 1}).divisor, 80);
  EXPECT_FIGURE(*part_of(parts, "A:B:C", {1, 2, 1}).divisor, 240);
  EXPECT_FIGURE(*part_of(parts, "A:B", {2, 1}).estimate, (1 - 4 - 9 + 16) * (3 - 1));
  EXPECT_FIGURE(*part_of(parts, "A:B", {3, 1}).estimate, 0);
}

TEST(Components, GiveYatesIAndJFromTotals) {
  const Analysis hay =
      fitted("yates-hay-factorial-totals",
             {.response = "total", .treatments = "current*previous", .replication = "plots", .totals = true});
  const Components parts = split_into_components(hay);
  ASSERT_EQ(parts.modular.size(), 2);
  EXPECT_EQ(parts.modular[0].letter, "I");
  EXPECT_THAT(parts.modular[0].totals, testing::Pointwise(testing::DoubleNear(1e-9), {274.4, 274.2, 277.7}));
  EXPECT_THAT(parts.modular[1].totals, testing::Pointwise(testing::DoubleNear(1e-9), {262.2, 283.4, 280.7}));
  EXPECT_FIGURE(*parts.modular[0].ss + *parts.modular[1].ss, 22.837778);
  EXPECT_FIGURE(*anova_of(hay).row("units", "current").ss, 402.20056);
  const Anova forage =
      anova_of(fitted("yates-forage-factorial-totals",
                      {.response = "total", .treatments = "vetches*nitrogen", .replication = "plots", .totals = true}));
  EXPECT_FIGURE(*forage.row("units", "vetches").ss, 60313.92);
  EXPECT_FIGURE(*forage.row("units", "vetches:nitrogen").ss, 5717.52);
}

TEST(Components, GiveWXYZFromTheirClearReplicates) {
  const Analysis analysis = fitted("yates-sugar-beet-3x3x3-partial-confounding", {"sugar", "D*S*N", "rep/block"});
  const Components parts = split_into_components(analysis);
  const std::vector<ModularComponent> three(parts.modular.end() - 4, parts.modular.end());
  EXPECT_EQ(text(three[0].letter, three[0].word, three[2].letter, three[2].word), "WDS²N²YDSN²");
  EXPECT_FIGURE(*three[0].ss + *three[1].ss, 94.227407);
  EXPECT_FIGURE(*three[2].ss + *three[3].ss, 44.285926);
  EXPECT_FIGURE(*three[3].information, 0.5);
  EXPECT_FIGURE(*three[0].f, *three[0].ss / 2 / (295.31111 / 22));
  EXPECT_FIGURE(*part_of(parts, "D", {1}).estimate, -3.0611111);
  EXPECT_FIGURE(*part_of(parts, "D", {1}).se, 1.2212577);
  EXPECT_FIGURE(*part_of(parts, "D", {2}).estimate, -1.8388889);
  EXPECT_FIGURE(*part_of(parts, "D:S", {1, 1}).total, 25.5);
  EXPECT_FIGURE(*part_of(parts, "D:S", {2, 1}).ss, 46.56125);
  EXPECT_FIGURE(*part_of(parts, "D:S:N", {1, 1, 1}).estimate / 4, 0.0375);
  EXPECT_FIGURE(*part_of(parts, "D:S:N", {1, 1, 1}).se / 4, 2.2435936);
  EXPECT_FIGURE(*estimate_means(analysis, "D:S:N").estimates.at(0).value, 42.45);
  const Analysis smooth = fitted("yates-sugar-beet-3x3x3-partial-confounding", {"sugar", "(D+S+N)^2", "rep/block"});
  EXPECT_FIGURE(*estimate_means(smooth, "D:S:N").estimates.at(0).value, 40.909259);
}

TEST(Components, MatchYatesSingleReplicate) {
  const Components parts =
      split_into_components(fitted("yates-sugar-beet-3x3x3-single-replicate", {"sugar", "(D+S+N)^2", "block"}));
  std::vector<double> by_degree(5);
  double curvatures = 0;
  for (const SingleDf& part : parts.single) {
    (part.degrees == std::vector{2} ? curvatures
                                    : by_degree[part.degrees[0] + (part.degrees.size() > 1 ? part.degrees[1] : 0)]) +=
        *part.ss;
  }
  EXPECT_FIGURE(curvatures, 51.417222);
  EXPECT_THAT(by_degree,
              testing::Pointwise(testing::DoubleNear(1e-5), {0.0, 301.12278, 57.874167, 68.189444, 15.225278}));
  EXPECT_FIGURE(*part_of(parts, "S", {2}).total, -40.7);
  EXPECT_FIGURE(*part_of(parts, "D:N", {1, 1}).total, -19.4);
}

TEST(ReverseYates, GivesDanielsFittedValues) {
  const Analysis analysis = fitted("daniel-davies-four-factor-half-fraction", {"y", "A+B"});
  EXPECT_FIGURE(*corner_means(analysis, {"A", "B"})[3].fitted, 131.25);
  EXPECT_FIGURE(*anova_of(analysis).row("units", "residual").ms, 5.9);
}

}  // namespace runsheet::counting
