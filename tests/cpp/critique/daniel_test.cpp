// Daniel (1976), chapters 4 to 8, 12 and 16. Figures are his, recomputed from his data to more digits.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "runsheet/core/english.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/checks/scales.hpp"
#include "runsheet/critique/diagnostics/halves.hpp"
#include "runsheet/table/numbers.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using enum FindingKind;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Analysis analysis_of(const Table& table, const Model& model) {
  return analyze(std::make_shared<const Table>(table), model);
}
Analysis daniel(const std::string& name, const Model& model) { return analysis_of(example("daniel-" + name), model); }

Subject runs_of(const Analysis& analysis) { return subject_of(analysis, {}); }

std::vector<FindingKind> kinds_in(const Review& review) {
  std::vector<FindingKind> kinds;
  for (const Finding& finding : review.findings) kinds.push_back(finding.kind);
  return kinds;
}

double maximum_normed_residual(const Subject& subject) {
  return std::abs(subject.left.raw(subject.left.largest())) / std::sqrt(subject.left.ss());
}

Gain tukey_gain(const Subject& subject) { return subject.left.gain({squared_fit(subject, subject.left)}); }

double tukey_f(const Subject& subject) {
  const double ss = tukey_gain(subject).ss;
  return ss * (subject.left.df() - 1) / (subject.left.ss() - ss);
}

TEST(Daniel, TheLettuceHasOneCellTooHigh) {
  const Analysis analysis = daniel("lettuce-3x3", {"plants", "phosphate+nitrogen"});
  const Subject subject = runs_of(analysis);
  EXPECT_NEAR(maximum_normed_residual(subject), 0.6501062194, 1e-9);
  EXPECT_NEAR(extreme_of(subject).gain.ss, 4556.25, 1e-7);
  EXPECT_NEAR(subject.left.without(8).ss(), 235.0833333, 1e-6);
  EXPECT_NEAR(tukey_gain(subject).ss, 1936.879347, 1e-6);
  EXPECT_NEAR(tukey_f(subject), 2.035639064, 1e-8);
  const Review review = review_data(analysis);
  ASSERT_THAT(kinds_in(review), ElementsAre(one_cell_interaction));
  EXPECT_NEAR(*review.findings[0].size, 101.25, 1e-9);
  EXPECT_NEAR(*review.findings[0].p, 0.042, 5e-4);
}

TEST(Daniel, TheAirPollutionTableIsTooSmallToShowItsScale) {
  const Analysis analysis = daniel("air-pollution-3x3", {"index", "city_size+year"});
  EXPECT_NEAR(maximum_normed_residual(runs_of(analysis)), 0.5914739994, 1e-9);
  EXPECT_NEAR(tukey_f(runs_of(analysis)), 6.908609796, 1e-8);
  EXPECT_THAT(kinds_in(review_data(analysis)), IsEmpty());
  EXPECT_EQ(std::ranges::min(compare_scales(analysis).ladder, {}, &ScaleTried::scaled_ss).name, "√index");
}

TEST(Daniel, TheCompostCellShowsOnlyAgainstTheOutsideError) {
  Model model{"response", "row_factor+column_factor"};
  EXPECT_THAT(kinds_in(review_data(daniel("compost-3x3", model))), IsEmpty());
  model.error = OutsideError{6.56, 24};
  const Analysis analysis = daniel("compost-3x3", model);
  EXPECT_NEAR(std::sqrt(extreme_of(runs_of(analysis)).gain.ss / 6.56), 3.429315521, 1e-8);
  EXPECT_NEAR(tukey_f(runs_of(analysis)), 4.380166893, 1e-8);
  EXPECT_THAT(kinds_in(review_data(analysis)), ElementsAre(one_cell_interaction));
}

TEST(Daniel, OneCottonCellGivesOneFindingThoughThreeTestsPass) {
  const Analysis analysis = daniel("cotton-7x4", {"log_yield", "centre+variety"});
  const Subject subject = runs_of(analysis);
  EXPECT_NEAR(maximum_normed_residual(subject), 0.6516580085, 1e-9);
  EXPECT_NEAR(extreme_of(subject).gain.ss, 221.3412698, 1e-6);
  EXPECT_NEAR(subject.left.without(15).ss() / 17, 6.690009337, 1e-8);
  const Review review = review_data(analysis);
  ASSERT_THAT(kinds_in(review), ElementsAre(one_cell_interaction));
  EXPECT_EQ(review.findings[0].level, FindingLevel::warning);
}

TEST(Daniel, OneFillerAndOneSugarCaneGoTheirOwnWay) {
  Subject rubber =
      runs_of(daniel("rubber-5x4", {.response = "wear", .treatments = "filler+rubber", .error = {{9.6, 24}}}));
  EXPECT_THAT(in_english(check_lines(rubber).findings.at(0).message), HasSubstr("filler = A2"));
  EXPECT_NEAR(rubber.left.ss() / 3, 135.1875, 1e-8);
  EXPECT_THAT(check_bad_values(rubber).findings, IsEmpty());

  const Analysis cane =
      daniel("sugar-cane-3x3", {.response = "yield", .treatments = "variety+nitrogen", .error = {{175.64, 24}}});
  const Review review = review_data(cane);
  ASSERT_THAT(kinds_in(review), ElementsAre(line_interaction, too_good_fit));
  EXPECT_THAT(review.findings[0].rows, ElementsAre(6, 7, 8));
  // That P is of what the line leaves, which no table shows, so the review does not quote it.
  EXPECT_FALSE(review.findings[1].p);
  Subject rest = runs_of(cane);
  check_lines(rest);
  EXPECT_NEAR(*check_closeness(rest).findings.at(0).p, 1 - 0.9787275024, 1e-9);
}

TEST(Daniel, TwoBarleyYearsChangedPlacesAndTrebiHoldsTheInteraction) {
  const Analysis analysis = daniel("barley-6x5x2", {"yield", "(location+variety+year)^2"});
  const Extreme extreme = extreme_of(runs_of(analysis));
  EXPECT_EQ(extreme.places, 30);
  EXPECT_NEAR(2 * std::abs(runs_of(analysis).left.raw(extreme.unit)), 39.29333333, 1e-7);
  const Review review = review_data(analysis);
  ASSERT_THAT(kinds_in(review), ElementsAre(interchanged_pair, line_interaction));
  EXPECT_THAT(in_english(review.findings[1].message), HasSubstr("variety = T"));
  // It shows only after the exchange, which the user has not made, so it comes with no figures.
  EXPECT_FALSE(review.findings[1].p);

  Table table = *analysis.table;
  const std::vector<int>& rows = review.findings[0].cures[0].exchanged;
  std::swap(table.columns.back().cells[rows.at(0)], table.columns.back().cells[rows.at(1)]);
  EXPECT_NEAR(runs_of(analysis_of(table, review.findings[0].cures[0].model)).left.ss() / 20, 81.54608333, 1e-7);
}

TEST(Daniel, TheOatsAreClean) {
  const Analysis analysis = daniel("oats-8x5-rcbd", {"yield", "variety", "block"});
  EXPECT_NEAR(runs_of(analysis).left.ss(), 37433.3, 1e-6);
  EXPECT_THAT(kinds_in(review_data(analysis)), IsEmpty());
}

TEST(Daniel, TheDrillNeedsLogsAndItsCornerIsNotCondemned) {
  for (const char* treatments : {"A+B+C+D", "(A+B+C+D)^2", "A*B*C*D"}) {
    const Review review = review_data(daniel("drill-2x2x2x2", {"advance", treatments}));
    ASSERT_THAT(kinds_in(review), ElementsAre(transformation)) << treatments;
    EXPECT_EQ(review.findings[0].level, FindingLevel::warning);
    EXPECT_EQ(review.findings[0].cures.at(0).model.scale, Scale{ScaleKind::log});
  }
  Subject raw = runs_of(daniel("drill-2x2x2x2", {.response = "advance", .treatments = "A+B+C+D"}));
  for (const Finding& finding : check_bad_values(raw).findings) EXPECT_THAT(finding.cures, IsEmpty());

  const ScaleComparison scales = compare_scales(daniel("drill-2x2x2x2", {"advance", "A*B*C*D"}));
  const std::vector r_squared{0.8878249907, 0.985440003, 0.9568111907, 0.9160802471, 0.9681451354};
  for (std::size_t i = 0; i < r_squared.size(); ++i) EXPECT_NEAR(scales.ladder[i].r_squared, r_squared[i], 1e-9);
  EXPECT_THAT(kinds_in(review_data(daniel("drill-log-2x2x2x2", {"log_advance", "A+B+C+D+C:D"}))),
              ElementsAre(spread_grows_with_level));
}

TEST(Daniel, ABadValueIsFoundEvenInASaturatedPlan) {
  for (const char* treatments : {"A+B+C", "A*B*C"}) {
    const Review review = review_data(daniel("artificial-bad-value-2x2x2", {"y", treatments}));
    ASSERT_THAT(kinds_in(review), ElementsAre(bad_value));
    EXPECT_THAT(review.findings[0].rows, ElementsAre(1));
    EXPECT_NEAR(*review.findings[0].size, 50, 1e-9);
  }
}

TEST(Daniel, TheMangoldsBadValueShowsInTheWorkingEquation) {
  const Analysis analysis = daniel("mangolds-2to5-blocks", {"yield", "(S+P+K+N+D)^2", "block"});
  const Subject subject = runs_of(analysis);
  EXPECT_NEAR(subject.left.ss() / subject.left.df(), 9549.875, 1e-7);
  EXPECT_NEAR(subject.left.raw(subject.left.largest()), 292.75, 1e-9);
  EXPECT_THAT(kinds_in(review_data(analysis)), ElementsAre(bad_value));
}

TEST(Daniel, PenicillinScattersMoreAtHighEWhichHidesABadValue) {
  const Review review = review_data(daniel("penicillin-2to5-blocks", {"yield", "A+C+E+C:E", "week"}));
  ASSERT_THAT(kinds_in(review), ElementsAre(dispersion_effect, bad_value, large_interaction));
  EXPECT_THAT(review.findings[1].rows, ElementsAre(15));
  EXPECT_EQ(review.findings[0].cures.at(0).model.treatments, "A+C");
  EXPECT_EQ(review.findings[0].cures[0].model.excluded.size(), 16);
  EXPECT_NEAR(*review_data(daniel("penicillin-low-e-2x2x2x2", {"yield", "A+C"})).findings.at(0).size, -47.76923077,
              1e-7);
  EXPECT_THAT(kinds_in(review_data(daniel("penicillin-high-e-2x2x2x2", {"yield", "A", "week"}))), IsEmpty());
}

TEST(Daniel, TheBeansHaveAFertileStripAndOneLowCombination) {
  const Analysis analysis = daniel("beans-2to5-blocks", {"yield", "(S+D+N+P+K)^2", "block"});
  const Review review = review_data(analysis, {.positions = {"row", "column"}});
  EXPECT_EQ(review.findings.at(0).kind, field_pattern);
  EXPECT_THAT(in_english(review.findings[0].message), HasSubstr("column = 3"));
  const auto odd = std::ranges::find(review.findings, one_combination_differs, &Finding::kind);
  ASSERT_NE(odd, review.findings.end());
  EXPECT_THAT(in_english(odd->message), HasSubstr("46.84 with S = 1 and K = -1"));

  // Table 12.1 gives the contrast sum of D as 177 in the even half and 75 in the odd.
  const Halves halves = compare_halves(analysis.frame(), "");
  EXPECT_EQ(halves.effects.size(), 15);
  const HalfEffects& dung = *std::ranges::find(halves.effects, TermName("D"), &HalfEffects::term);
  EXPECT_NEAR(8 * dung.low, 177, 2);
  EXPECT_NEAR(8 * dung.high, 75, 2);
}

TEST(Daniel, InteractionsAreReadAsSimpleEffectsOrOddCombinations) {
  const Review cement = review_data(
      daniel("cement-2x2x2-centre",
             {.response = "time", .treatments = "B*C+centre", .numeric = {"B", "C", "centre"}, .error = {{144}}}));
  ASSERT_THAT(kinds_in(cement), ElementsAre(large_interaction));
  EXPECT_THAT(in_english(cement.findings[0].message), HasSubstr("by -121 with B = -1, but by -26 with B = 1"));
  const Review grafts = review_data(daniel("bud-take-2x2-rcbd-missing", {"bud_take", "A*B", "block"}));
  ASSERT_THAT(kinds_in(grafts), ElementsAre(one_combination_differs));
  EXPECT_THAT(in_english(grafts.findings[0].message), HasSubstr("72 with A = -1 and B = -1"));
  const Review half = review_data(daniel("beans-half-2to5-blocks", {"yield", "D+K+S:K+D:K", "block", {"S", "D", "K"}}));
  EXPECT_THAT(kinds_in(half), ElementsAre(one_combination_differs, large_interaction));
}

TEST(Daniel, JohnsonAndLeonesTwoCellsAreFoundWhateverTheModel) {
  for (const char* treatments : {"A*B*C*D*E", "(A+B+C+D+E)^3", "(A+B+C+D+E)^2", "A+B+C+D+E", "A*D*E"}) {
    const Review review = review_data(daniel("johnson-leone-five-factor", {"y", treatments}));
    const auto odd = std::ranges::find(review.findings, one_combination_differs, &Finding::kind);
    ASSERT_NE(odd, review.findings.end()) << treatments;
    EXPECT_THAT(in_english(odd->message),
                HasSubstr("5 with A = 1, D = 1 and E = -1, and -4 with A = -1, D = -1 and E = 1"));
    EXPECT_EQ(odd->rows.size(), 8);
  }
}

TEST(Daniel, DaviesModelIsJudgedAgainstHisKnownErrorByItsOwnResidual) {
  const auto kinds = [](const char* treatments) {
    const Model model{.response = "yield", .treatments = treatments, .error = {{1}}};
    return kinds_in(review_data(daniel("davies-five-factor-quarter-fraction", model)));
  };
  EXPECT_THAT(kinds("A+B+C+D+E"), testing::Contains(lack_of_fit));
  EXPECT_THAT(kinds("A+B+C+D+E+B:C+C:E"), testing::Not(testing::Contains(lack_of_fit)));
}

TEST(Daniel, NineEqualContrastsOfTwelveRunsAreTracedToOneInteraction) {
  // Section 13.2: an interaction adds a third of itself to each of the nine other columns.
  const std::string signs = "++-+++---+-";
  Random random(4);
  std::string csv = "A,B,C,D,E,F,G,H,J,K,L,y\n";
  for (int run = 0; run < 12; ++run) {
    const auto sign = [&](int factor) { return run < 11 && signs[(factor + run) % 11] == '+' ? 1 : -1; };
    for (int factor = 0; factor < 11; ++factor) csv += text(sign(factor), ",");
    csv += text(50 + 6 * sign(0) * sign(2) + random.normal(), "\n");
  }
  const Review review = review_data(analysis_of(csv_table(csv), {"y", "A+B+C+D+E+F+G+H+J+K+L"}));
  const auto found = std::ranges::find(review.findings, omitted_interaction, &Finding::kind);
  ASSERT_NE(found, review.findings.end());
  EXPECT_THAT(in_english(found->message), HasSubstr("A depends on C"));
}

TEST(Daniel, HalfOfTheVarietyByDateInteractionIsOneCell) {
  const Review review = review_data(daniel("variety-date-two-way", {"score", "variety+date"}));
  EXPECT_EQ(review.findings.at(0).kind, one_cell_interaction);
  EXPECT_THAT(in_english(review.findings[0].message), HasSubstr("variety = 7, date = 1"));
  // Daniel's round revision removes 46%, and the best one can remove no less.
  const Subject subject = runs_of(daniel("variety-date-two-way", {"score", "variety+date"}));
  EXPECT_GT(extreme_of(subject).gain.ss, 0.46 * subject.left.ss());
}

TEST(Montgomery, TheGraftsAreAdditive) {
  const Analysis analysis = analysis_of(example("montgomery-vascular-graft-rcbd"), {"yield", "pressure", "batch"});
  EXPECT_NEAR(tukey_f(runs_of(analysis)), 0.02512537221, 1e-10);  // tests/reference/critique.R
}

/// A 4 x 3 x 3 table, with columns A, B, C and order.
Table made_table(const std::function<double(int a, int b, int c, double error)>& response) {
  Random random(5);
  std::string csv = "A,B,C,order,y\n";
  for (int run = 0; run < 36; ++run) {
    const double y = response(run % 4, run / 4 % 3, run / 12, random.normal());
    csv += text(run % 4, ",", run / 4 % 3, ",", run / 12, ",", run + 1, ",", number_text(y, 7), "\n");
  }
  return csv_table(csv);
}

TEST(Checks, EachFindsItsOwnFault) {
  const auto first_kind = [](const Table& table, const Model& model) {
    return review_data(analysis_of(table, model)).findings.at(0).kind;
  };
  EXPECT_EQ(
      first_kind(made_table([](int a, int b, int, double e) { return (a - 0.5) * (b - 3) * 4 + e / 4; }), {"y", "A+B"}),
      non_additivity);
  EXPECT_EQ(first_kind(made_table([](int a, int b, int, double e) { return 4 * ((a + b) % 3) + e; }), {"y", "A+B"}),
            omitted_interaction);
  EXPECT_EQ(first_kind(made_table([](int a, int b, int, double e) { return a + b + 9 * (a == 1 && b == 2) + e; }),
                       {"y", "A*B"}),
            one_cell_interaction);
  const Table rounded = made_table([](int a, int, int, double e) { return 5 * std::round(100 + a + e); });
  EXPECT_THAT(kinds_in(review_data(analysis_of(rounded, {"y", "A"}))), testing::Contains(coarse_rounding));
  const Table unblocked = made_table([](int, int b, int, double e) { return 30 * b + e; });
  EXPECT_THAT(kinds_in(review_data(analysis_of(unblocked, {"y", "A"}))), testing::Contains(too_good_fit));
}

TEST(Checks, RoundingIsCoarseFromAQuarterOfTheStandardDeviation) {
  const auto kinds_with = [](double steps_in_sd) {
    const Table table = made_table([&](int, int, int, double e) { return std::round(100 + steps_in_sd * e); });
    return kinds_in(review_data(analysis_of(table, {"y", "A"})));
  };
  EXPECT_THAT(kinds_with(3), testing::Contains(coarse_rounding));
  EXPECT_THAT(kinds_with(6), testing::Not(testing::Contains(coarse_rounding)));
}

TEST(Checks, SimpleEffectsAreNotQuotedAtCornersThatWereNeverRun) {
  const auto kinds_with = [](double axial) {
    Random random(2);
    std::string csv = "A,B,y\n";
    for (int run = 0; run < 27; ++run) {
      const double reach = run % 3 == 1 || run / 3 % 3 == 1 ? axial : 1;
      const double a = reach * (run % 3 - 1);
      const double b = reach * (run / 3 % 3 - 1);
      csv += text(a, ",", b, ",", number_text(100 + 2 * a + 5 * b + 3 * a * b + random.normal() / 4, 7), "\n");
    }
    return kinds_in(review_data(analysis_of(csv_table(csv), {"y", "A*B+I(A^2)+I(B^2)", "", {"A", "B"}})));
  };
  EXPECT_THAT(kinds_with(1), testing::Contains(large_interaction));
  EXPECT_THAT(kinds_with(1.4), testing::Not(testing::Contains(large_interaction)));
}

TEST(Checks, AFactorThatSeldomChangesCanBeTakenAsWholePlots) {
  const Table table = made_table([](int a, int, int, double e) { return a + e; });
  const Review review = review_data(analysis_of(table, {"y", "A*B"}), {.order = "order"});
  const auto finding = std::ranges::find(review.findings, plot_splitting, &Finding::kind);
  ASSERT_NE(finding, review.findings.end());
  const Cure& cure = finding->cures.at(0);
  Table split = table;
  split.columns.push_back(*cure.added);
  EXPECT_EQ(analysis_of(split, cure.model).strata().residual_df(0), 6);  // Nine stretches of three levels.
}

TEST(Checks, FindingsDoNotDependOnUnitsAndWeightsAreCounted) {
  Table table =
      made_table([](int a, int b, int c, double e) { return a + b + e + 9 * (a + b + c == 2 && a * b == 1); });
  const Finding plain = review_data(analysis_of(table, {"y", "A+B+C"})).findings.at(0);
  for (std::string& cell : table.columns.back().cells) cell = number_text(1e9 + 1000 * *parse_number(cell), 16);
  table.columns.push_back({"plots", std::vector<std::string>(36, "4")});
  const Finding moved =
      review_data(analysis_of(table, {.response = "y", .treatments = "A+B+C", .replication = "plots"})).findings.at(0);
  EXPECT_THAT(moved.rows, ElementsAre(5));
  EXPECT_NEAR(*moved.size, 1000 * *plain.size, 1e-3);
  EXPECT_NEAR(*moved.p / *plain.p, 1, 1e-6);
}

TEST(Checks, AnyModelOfAnyFewRunsIsReviewedWithoutFault) {
  const std::vector<Model> models{{"y", "1"},
                                  {"y", "A*B*C"},
                                  {"y", "A*B", "C/A"},
                                  {"y", "A*B", "C/(A+B)"},
                                  {"y", "A", "B+C"},
                                  {"y", "A/B"},
                                  {"y", "(A+B+C)^2+I(A^2)", "", {"A", "B", "C"}},
                                  {"y", "A+B", "", {}, {"order"}},
                                  {.response = "y", .treatments = "A*B", .error = {{1}}}};
  Random random(3);
  int reviewed = 0;
  for (int trial = 0; trial < 450; ++trial) {
    const double step = trial % 5 == 0 ? 1 : 0.01;
    Table table = made_table([&](int a, int b, int, double) {
      return step * std::round(std::abs(a * b + (trial % 7 ? 1 : 0) * std::pow(random.normal(), 3)) / step);
    });
    for (int column = 0; column < 3 && trial % 2; ++column) {
      for (std::string& cell : table.columns[column].cells) cell = cell == "0" ? "0" : "1";
    }
    Model model = models[trial % models.size()];
    model.excluded = random.permutation(36);
    model.excluded.resize(trial % 4 ? random.below(33) : 0);
    std::optional<Analysis> analysis;
    refusal([&] { analysis = analysis_of(table, model); });
    if (!analysis) continue;
    ++reviewed;
    for (const Finding& finding : review_data(*analysis, {trial % 3 ? "" : "order", {"order"}}).findings) {
      EXPECT_TRUE(finding.p.value_or(0) >= 0 && finding.p.value_or(0) < 0.05) << trial;
      EXPECT_THAT(in_english(finding.message), testing::Not(testing::ContainsRegex("\\b(nan|inf)\\b"))) << trial;
    }
    EXPECT_LE(std::abs(compare_scales(*analysis).best_power), 2);
  }
  EXPECT_GT(reviewed, 350);
}

}  // namespace
}  // namespace runsheet
