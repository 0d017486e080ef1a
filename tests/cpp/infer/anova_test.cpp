#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/means/means.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/variance/cases.hpp"
#include "support/analysis_of.hpp"
#include "support/messages.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// Every combination of the levels, the first column changing fastest, with an irregular response y.
Table crossed(const std::vector<std::pair<std::string, std::string>>& factors) {
  Table table;
  int runs = 1;
  for (const auto& [name, levels] : factors) runs *= static_cast<int>(split(levels, ' ').size());
  std::size_t stride = 1;
  for (const auto& [name, list] : factors) {
    const std::vector<std::string> levels = split(list, ' ');
    table.columns.push_back({name});
    for (int run = 0; run < runs; ++run) table.columns.back().cells.push_back(levels[run / stride % levels.size()]);
    stride *= levels.size();
  }
  table.columns.push_back({"y"});
  for (int run = 0; run < runs; ++run) table.columns.back().cells.push_back(text(run * run * 37 % 101));
  return table;
}

std::string skeleton(const Anova& anova) {
  std::vector<std::string> rows;
  for (const AnovaRow& row : anova.rows)
    rows.push_back(text(row.term == "residual" ? row.stratum : row.term, " ", row.df));
  return join(rows, ", ");
}

Anova anova_of(const Table& table, const Model& model, SumsOfSquares kind = SumsOfSquares::adjusted) {
  return overview(analysis_of(table, model, Method::fixed), kind).anova;
}

TEST(SplitPlot, TestsVarietiesAgainstWholePlotError) {
  // Yates (1937), table 75. The pooled error would give an F of 3.5 for varieties.
  const Anova anova = anova_of(example("yates-oats-split-plot"), oats_model);
  EXPECT_EQ(skeleton(anova), "block 5, variety 2, block:whole_plot 10, nitrogen 3, variety:nitrogen 6, units 45");
  EXPECT_TRUE(
      agree(each(anova.rows, &AnovaRow::ss), {15875.27778, 1786.361111, 6013.305556, 20020.5, 321.75, 7968.75}));
  EXPECT_NEAR(*anova.row("block:whole_plot", "variety").f, 1.4853404, 1e-7);
  EXPECT_NEAR(*anova.strata[1].variance_ratio, 3.39574902, 1e-7);
}

TEST(Blocks, GiveMontgomerysTables) {
  const Anova graft = anova_of(example("montgomery-vascular-graft-rcbd"), graft_model);
  const AnovaRow& pressure = graft.row("units", "pressure");
  EXPECT_TRUE(agree(each(graft.rows, &AnovaRow::ss), {192.2520833, 178.17125, 109.88625}));
  EXPECT_TRUE(agree({*pressure.f, *pressure.p, *pressure.critical, *graft.strata[0].variance_ratio},
                    {8.107076636, 0.00191629973, 3.287382105, 5.248666234}));

  const Anova ignored = anova_of(example("montgomery-vascular-graft-blocks-ignored"), {"yield", "pressure"});
  EXPECT_TRUE(agree({*ignored.rows[1].ss, *ignored.rows[0].f, *ignored.rows[0].p, *ignored.total_ss},
                    {302.1383333, 3.931339398, 0.02344796015, 480.3095833}));

  const Anova latin =
      anova_of(example("montgomery-rocket-propellant-latin-square"), {"burning_rate", "formulation", "batch+operator"});
  EXPECT_TRUE(agree(each(latin.rows, &AnovaRow::ss), {68, 150, 330, 128}));
  EXPECT_TRUE(agree({*latin.rows[2].f, *latin.rows[2].p, *latin.total_ss}, {7.734375, 0.00253650179, 676}));

  const Anova graeco = anova_of(example("montgomery-rocket-propellant-graeco-latin"),
                                {"burning_rate", "formulation", "batch+operator+assembly"});
  EXPECT_TRUE(agree(each(graeco.rows, &AnovaRow::ss), {68, 150, 62, 330, 66}));
  EXPECT_TRUE(agree({*graeco.rows[3].f, *graeco.rows[3].p}, {10, 0.003343621399}));
}

TEST(IncompleteBlocks, AreAnalysedInBothOrders) {
  const Table catalyst = example("montgomery-catalyst-bibd");
  const Anova anova = anova_of(catalyst, catalyst_model);
  const AnovaRow& row = anova.row("units", "catalyst");
  EXPECT_TRUE(agree({*row.ss, *anova.strata[0].ss, *anova.rows.back().ss, *row.f, *row.p, *row.efficiency},
                    {22.75, 55, 3.25, 11.66666667, 0.01073866484, 8.0 / 9}));
  const Anova reversed = anova_of(catalyst, {"reaction_time", "batch", "catalyst"});
  EXPECT_TRUE(agree({*reversed.strata[0].ss, *reversed.row("units", "batch").ss, *reversed.row("units", "batch").f},
                    {11.66666667, 66.08333333, 33.88888889}));
}

TEST(NatrellasBlocks, GiveHerSumsOfSquares) {
  const auto sums = [](const std::string& name, const Model& model) {
    const Anova anova = anova_of(example("natrella-" + name), model);
    std::vector<double> figures = each(anova.strata, &StratumTotal::ss);
    figures.back() = *anova.row("units", model.treatments).ss;
    figures.insert(figures.end(), {*anova.rows.back().ss, *anova.total_ss});
    return figures;
  };
  EXPECT_TRUE(agree(sums("resistor-gain-rcbd", {"gain", "test_set", "resistor"}),
                    {927.6645833, 5.597083333, 13.46791667, 946.7295833}));
  EXPECT_TRUE(agree(sums("reference-cells-latin-square", {"reading", "day", "cell+thermometer"}),
                    {805, 182.5, 70, 43.5, 1101}));
  EXPECT_TRUE(agree(sums("resistor-noise-bibd", {"log_noise", "shape", "plate"}),
                    {0.3473666667, 0.4650583333, 0.068475, 0.8809}));
  EXPECT_TRUE(agree(sums("resistor-noise-bibd", {"log_noise", "plate", "shape"}),
                    {0.3835666667, 0.4288583333, 0.068475, 0.8809}));
  EXPECT_TRUE(agree(sums("nickel-chain-block", {"nickel", "rod", "plate"}), {1377.333333, 422, 118.6666667, 1918}));
  EXPECT_TRUE(agree(sums("thermometers-youden", {"reading", "thermometer", "set+order"}),
                    {627.1428571, 15.52380952, 2640, 15.14285714, 3297.809524}));
}

TEST(UnbalancedData, HaveTheSumsOfSquaresOfCar) {
  Table oats = losing(example("yates-oats-split-plot"), {5, 6, 30, 71});
  const Model model{"yield", "variety*nitrogen"};
  EXPECT_TRUE(agree(each(anova_of(oats, model).rows, &AnovaRow::ss), from_r("oats.type2.ss")));
  EXPECT_TRUE(agree(each(anova_of(oats, model, SumsOfSquares::type3).rows, &AnovaRow::ss), from_r("oats.type3.ss")));

  for (std::string& dose : oats.columns[5].cells)
    dose = dose == "0.2" ? "1" : dose == "0.4" ? "3" : dose == "0.6" ? "8" : "0";
  const Anova anova = anova_of(oats, model);
  std::vector<AnovaPart> parts = anova.rows[1].parts;
  parts.insert(parts.end(), anova.rows[2].parts.begin(), anova.rows[2].parts.end());
  EXPECT_TRUE(agree(each(parts, &AnovaPart::ss), from_r("oats.parts.ss")));
  EXPECT_EQ(parts[3].term, "variety:linear");
}

TEST(PolynomialParts, OfAnInteractionAreYatessProducts) {
  const Anova anova = anova_of(example("yates-sugar-beet-3x3x3-partial-confounding"), {"sugar", "D*S*N", "rep/block"});
  const std::vector<AnovaPart>& parts = anova.row("units", "D:S").parts;
  ASSERT_EQ(parts.size(), 4);
  EXPECT_EQ(parts[1].term, "quadratic:linear");
  EXPECT_TRUE(agree({*parts[0].ss, *parts[1].ss}, {27.09375, 46.56125}));
}

TEST(Totals, WithTheirReplicationGiveSumsOfSquaresPerPlot) {
  const Model model{.response = "total",
                    .treatments = "previous*current",
                    .replication = "plots",
                    .totals = true,
                    .error = {{6.3, 24}}};
  const Anova anova = anova_of(example("yates-hay-factorial-totals"), model);
  EXPECT_TRUE(agree(each(anova.rows, &AnovaRow::ss), {115.8538889, 402.2005556, 22.83777778}));
  EXPECT_TRUE(agree({*anova.rows[0].f, *anova.rows[0].error_df}, {115.8538889 / 2 / 6.3, 24}));
}

TEST(Accuracy, ThirteenConstantDigitsCostNothing) {
  // Groups of 1000 alternate 0.1 above and below means of .3, .4 and .5.
  Table table{{{"group"}, {"y"}}};
  for (int run = 0; run < 3000; ++run) {
    table.columns[0].cells.push_back(text(run % 3));
    table.columns[1].cells.push_back(text("1000000000000.", 2 + run % 3 + 2 * (run / 3 % 2)));
  }
  EXPECT_TRUE(agree(each(anova_of(table, {"y", "group"}).rows, &AnovaRow::ss), {20, 30}, 1e-14));
}

TEST(Pitfalls, NumberedTreatmentsAreNeverASlope) {
  EXPECT_EQ(skeleton(anova_of(crossed({{"t", "1 2 3 4 5"}, {"b", "1 2 3 4 5 6"}}), {"y", "t", "b"})),
            "b 5, t 4, units 20");
}

TEST(Pitfalls, AnEmptyCellIsNamedAndItsMeansAreNotEstimable) {
  const Analysis analysis = analysis_of(
      losing(crossed({{"A", "a1 a2"}, {"B", "b1 b2"}, {"C", "c1 c2"}, {"r", "1 2"}}), {8, 16}), {"y", "A*B*C"});
  const MeansTable means = means_table(estimate_means(analysis, "A"));
  EXPECT_TRUE(means.means[0].mean);
  EXPECT_FALSE(means.means[1].mean);
  EXPECT_THAT(in_english(means.means[1].problem), HasSubstr("no run has A = a2, B = b2, C = c2"));
  EXPECT_EQ(overview(analysis).anova.row("units", "A:B:C").df, 0);
}

TEST(Pitfalls, AFactorialPlusAControlSeparatesTheControl) {
  Table table = crossed({{"treatment", "0 1 2 3 4 5 6"}, {"block", "1 2 3"}});
  Column a{"A"};
  Column b{"B"};
  for (const std::string& cell : table.columns[0].cells) {
    a.cells.push_back(cell == "0" ? "none" : text("a", std::stoi(cell) % 3));
    b.cells.push_back(cell == "0" ? "none" : text("b", std::stoi(cell) % 2));
  }
  table.columns.insert(table.columns.begin(), {a, b});
  const Model model{"y", "A*B", "block"};
  const Anova anova = anova_of(table, model);
  EXPECT_EQ(skeleton(anova), "block 2, control 1, A 2, B 1, A:B 2, units 12");
  EXPECT_NEAR(*anova.rows[1].ss + *anova.rows[2].ss + *anova.rows[3].ss + *anova.rows[4].ss,
              *anova_of(table, {"y", "treatment", "block"}).rows[1].ss, 1e-8);
  EXPECT_EQ(skeleton(anova_of(table, model, SumsOfSquares::sequential)), "block 2, A 3, B 1, A:B 2, units 12");
  for (const char* term : {"A", "B", "A:B", "control"}) {
    const MeansTable means = means_table(estimate_means(analysis_of(table, model), term));
    EXPECT_TRUE(agree(each(means.means, &Mean::mean), each(means.means, &Mean::raw))) << term;
  }
}

TEST(Pitfalls, DummyTreatmentsGiveTheirDifferencesToError) {
  // Yates (1937), section 15: three doses of three kinds are seven treatments, not nine.
  const Table table = crossed({{"dose", "0 1 2"}, {"kind", "s m c"}, {"lime", "no yes"}, {"block", "1 2"}});
  const Model model{
      .response = "y", .treatments = "dose*kind*lime", .blocks = "block", .dummies = {{"kind", "dose", "0"}}};
  EXPECT_EQ(skeleton(anova_of(table, model)),
            "block 1, control 1, dose 1, kind 2, lime 1, control:lime 1, dose:kind 2, dose:lime 1, kind:lime 2, "
            "dose:kind:lime 2, units 21");
}

TEST(Pitfalls, AConfoundedInteractionAppearsInTheBlockStratum) {
  const Anova anova = anova_of(example("yates-potatoes-confounded"), {"yield", "N*K*D", "rep/block"});
  EXPECT_EQ(anova.row("rep:block", "N:K:D").df, 1);
  EXPECT_THAT(in_english(anova.notes), Contains("N × K × D is confounded with block in rep."));
}

TEST(Pitfalls, ALostRunOfAnUnreplicatedFactorialNamesWhatIsEntangled) {
  const Analysis analysis = analysis_of(losing(example("daniel-drill-2x2x2x2"), {7}), {"advance", "A*B*C*D"});
  EXPECT_THAT(
      in_english(overview(analysis).anova.notes),
      Contains(AllOf(HasSubstr("A × B × C × D has no degrees"), HasSubstr("separated from A, B, C, D, A × B"))));
  const Effects effects = two_level_effects(analysis);
  EXPECT_TRUE(effects.effects.front().estimate);
  EXPECT_FALSE(effects.effects.back().estimate);
}

TEST(Pitfalls, AnExactFitHasNoFTest) {
  const Table table = csv_table("A,B,y\n-1,-1,0\n0,-1,-1\n1,-1,0\n-1,0,1\n0,0,0\n1,0,1\n-1,1,2\n0,1,1\n1,1,2");
  const Analysis analysis =
      analysis_of(table, {.response = "y", .treatments = "A*B+I(A^2)+I(B^2)", .numeric = {"A", "B"}});
  const Anova anova = overview(analysis).anova;
  for (const AnovaRow& row : anova.rows) EXPECT_FALSE(row.f);
  EXPECT_EQ(anova.rows.back().ss, 0);
  EXPECT_THAT(in_english(anova.notes), Contains(HasSubstr("fits exactly")));
  EXPECT_NEAR(*means_table(estimate_means(analysis, "")).means[0].mean, 0, 1e-14);
}

TEST(Pitfalls, RealAndCodedUnitsGiveTheSameTable) {
  const Model model{.response = "y", .treatments = "A*B+I(A^2)", .numeric = {"A", "B"}};
  const Anova coded = anova_of(losing(crossed({{"A", "-1 0 1"}, {"B", "-1 1"}, {"r", "1 2"}}), {1}), model);
  const Anova real =
      anova_of(losing(crossed({{"A", "100000 100001 100002"}, {"B", "0.001 0.003"}, {"r", "1 2"}}), {1}), model);
  EXPECT_TRUE(agree(each(real.rows, &AnovaRow::ss), each(coded.rows, &AnovaRow::ss)));
}

TEST(Aliases, MergeIntoTheFirstTermsRowWithTheirSign) {
  const Anova anova = anova_of(csv_table("A,B,C,y\n0,0,0,1\n1,0,1,4\n0,1,1,9\n1,1,0,3"), {"y", "A*B*C"});
  EXPECT_EQ(skeleton(anova), "A 1, B 1, C 1, A:B:C 0");
  EXPECT_THAT(anova.rows[2].aliases, ElementsAre("-A:B"));
  EXPECT_THAT(in_english(anova.notes), Contains(HasSubstr("A × B × C is the same in every run")));
}

TEST(Pooling, TakesTheTermsThatContainAPooledOneToo) {
  const Model model{.response = "advance", .treatments = "A*B*C", .pooled = {"A:B"}};
  EXPECT_EQ(skeleton(anova_of(example("daniel-drill-2x2x2x2"), model)), "A 1, B 1, C 1, A:C 1, B:C 1, units 10");
}

TEST(Effects, AreMeanAtHighLessMeanAtLow) {
  // Yates (1937), the beans: totals of -125, 251.2 and 139.8 over 16, and a standard error of 51.24 for a total.
  const Effects found = two_level_effects(
      analysis_of(example("yates-beans-single-replicate-confounded"), {"yield", "(S+D+N+P+K)^2", "block"}));
  EXPECT_TRUE(
      agree({*found.effects[0].estimate, *found.effects[1].estimate, *found.effects[8].estimate, *found.effects[0].se},
            {-125.0 / 16, 251.2 / 16, 139.8 / 16, 51.24030865 / 16}));
}

TEST(Cases, EqualMontgomerysDiagnostics) {
  const Table graft = example("montgomery-vascular-graft-rcbd");
  const Cases cases = case_statistics(analysis_of(graft, graft_model));
  int row = 0;
  while (column_named(graft, "batch").cells[row] != "3" || column_named(graft, "pressure").cells[row] != "8500") ++row;
  EXPECT_TRUE(agree({cases.residual.values[row], cases.leverage.values[row], cases.standardized.values[row],
                     cases.cooks_distance.values[row], cases.studentized.values[row]},
                    {4.179166667, 0.375, 1.953096203, 0.2543056519, 2.185051102}));
}

TEST(BadInput, IsRefusedWithTheCure) {
  const auto refused = [](const std::string& csv, const Model& model) {
    return refusal([&] { analysis_of(csv_table(csv), model); });
  };
  EXPECT_THAT(refused("t,y\na,1\nb,1", {"y", "t"}), HasSubstr("no variation to analyse"));
  EXPECT_THAT(refused("t,y\na,1\na,2", {"y", "t"}), HasSubstr("has the one level \"a\""));
  EXPECT_THAT(refused("t,y\na,1\n,2\n,3", {"y", "t"}), HasSubstr("Rows 2 and 3 have no t"));
  EXPECT_THAT(refused("t,y\na,1\nb,x", {"y", "t"}), HasSubstr("\"x\" is not a number"));
  EXPECT_THAT(refused("t,y\na,1\nb,2", {"y", "t+y"}), HasSubstr("is the response"));
  EXPECT_THAT(refused("t,y\na,1\nb,2", {"y", "u"}), HasSubstr("No column is called \"u\""));
  EXPECT_THAT(refused("t,y\na,0\nb,2", {.response = "y", .scale = {ScaleKind::log}}),
              HasSubstr("log10(y) does not exist for 0"));
}

}  // namespace
}  // namespace runsheet
