#include "runsheet/recognize/recognize.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "recognize/made_up.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/plan/plan.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/recognize/naming/structure.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum DesignKind;

TEST(Recognize, NumberedTreatmentsAreNeverASlope) {
  EXPECT_THAT(df_of(crossed({"block", "treatment"}, {3, 30})), ElementsAre(2, 29, 58));
}

TEST(Recognize, BlockLabelsThatStartAgainInEachReplicateAreNewBlocks) {
  const Table table = with_column(crossed({"rep", "variety"}, {3, 24}), "block",
                                  [](int row) { return (row + row / 24 * (row % 24 / 6)) % 6; });
  const Model model = recognize(table).model;
  EXPECT_EQ(model.blocks, "rep/block");
  const Strata fit(make_frame(table, model));
  EXPECT_EQ(fit.frame().blocks[1].runs.classes, 18);
  EXPECT_EQ(fit.anova(SumsOfSquares::sequential).strata[1].df, 15);
  EXPECT_EQ(fit.anova(SumsOfSquares::sequential).row("units", "variety").df, 23);
  EXPECT_EQ(fit.residual_df(fit.units()), 31);
  EXPECT_EQ(name_of(table).kind, alpha);
}

TEST(Recognize, DaysAcrossTwoFactorsAreBlocksHoweverTheyAreWritten) {
  Table table = with_column(crossed({"heat", "feed"}, {4, 4}), "day", [](int row) { return (row + row / 4) % 4; });
  EXPECT_THAT(formulas(table), testing::EndsWith(" in day"));
  for (std::string& cell : table.columns[2].cells) cell[0] += 'A' - '1';
  EXPECT_THAT(formulas(table), testing::EndsWith(" in day"));
}

TEST(Recognize, OffersTheInteractionOfSquaresWithTreatments) {
  const Table squares = with_column(crossed({"square", "row", "column"}, {3, 4, 4}), "treatment",
                                    [](int row) { return (row + row / 4) % 4; });
  EXPECT_EQ(formulas(squares), "treatment in square/(row+column)");
  EXPECT_EQ(formulas(squares, {{"sites", "yes"}}), "square*treatment in square/(row+column)");
}

TEST(Recognize, BlocksLieWithinSites) {
  const Table table = crossed({"site", "block", "variety"}, {3, 4, 5});
  EXPECT_EQ(formulas(table), "site*variety in site/block");
  EXPECT_EQ(in_english(name_of(table).description),
            "Randomized complete blocks: 5 levels of variety in 4 blocks at each of 3 levels of site.");
}

TEST(Recognize, TimesWithinASubjectAreNotCalledRandomized) {
  const auto name_in = [](const std::string& unit) {
    return in_english(name_design(crossed({unit, "time"}, {6, 2}), {.treatments = "time", .blocks = unit}).name);
  };
  EXPECT_EQ(name_in("volunteer"), "Repeated measures");
  EXPECT_EQ(name_in("block"), "Randomized complete blocks");
}

TEST(Recognize, ASingleReplicateKeepsAnErrorTerm) {
  EXPECT_THAT(df_of(crossed({"alloy", "finish"}, {5, 6})), ElementsAre(4, 5, 20));
  EXPECT_EQ(formulas(crossed({"A", "B", "C"}, {3, 3, 3})), "(A+B+C)^2 in ");
  EXPECT_EQ(formulas(crossed({"A", "B", "C", "D"}, {2, 2, 2, 2}), {{"interactions", "2"}}), "(A+B+C+D)^2 in ");
}

TEST(Recognize, AsksWhetherAFactorWentToWholePlots) {
  const Table table = crossed({"block", "irrigation", "variety"}, {4, 2, 3});
  const Recognition found = recognize(table);
  EXPECT_EQ(found.model.blocks, "block");
  EXPECT_THAT(in_english(found.questions.at(0).message), HasSubstr("Was irrigation"));
  EXPECT_EQ(found.alternatives.at(0).model.blocks, "block/irrigation");
  EXPECT_EQ(name_design(table, found.alternatives[0].model).kind, split_plot);
  EXPECT_EQ(name_design(table, recognize(table, {.answers = {{"whole-plots", "strips"}}}).model).kind, strip_plot);
}

TEST(Recognize, SeesWholePlotsInTheOrderOfTheRunsOrTheNames) {
  Table oats = example("yates-oats-split-plot");
  std::erase_if(oats.columns, [](const Column& column) {
    return has(std::vector<std::string>{"whole_plot", "row", "column"}, column.name);
  });
  EXPECT_EQ(formulas(oats), "variety*nitrogen in block/variety");
  EXPECT_EQ(formulas(crossed({"Rep", "MainPlot", "SubPlot"}, {3, 2, 4})), "MainPlot*SubPlot in Rep/MainPlot");
  EXPECT_EQ(formulas(crossed({"heat", "whole_plot", "coat"}, {3, 2, 4})), "heat*coat in heat:whole_plot");
}

TEST(Recognize, SeveralRowsForAPlotAreNeverReplicates) {
  const Table plants = crossed({"block", "variety", "plant"}, {4, 3, 5});
  EXPECT_THAT(df_of(plants), ElementsAre(3, 2, 6, 48));
  EXPECT_THAT(asked(plants), ElementsAre("repeats"));
  EXPECT_EQ(formulas(plants, {{"repeats", "repeated"}}), "variety*plant in block/variety");
  EXPECT_EQ(formulas(plants, {{"repeats", "plots"}}), "variety in block");
  EXPECT_THAT(df_of(crossed({"block", "variety", "rep"}, {4, 3, 5})), ElementsAre(3, 2, 6, 48));
  EXPECT_THAT(df_of(crossed({"diet", "pen", "sample"}, {3, 4, 5})), ElementsAre(2, 9, 48));
  EXPECT_EQ(formulas(crossed({"block", "variety", "date"}, {4, 3, 5})), "variety*date in block/variety");
}

TEST(Recognize, SubjectsMeasuredAgainAreWholePlots) {
  const Table table = with_column(crossed({"subject", "day"}, {12, 4}), "drug", [](int row) { return row / 16; });
  EXPECT_THAT(df_of(table), ElementsAre(2, 9, 3, 6, 27));
}

TEST(Recognize, PositionsBesideBlocksAreOnlyOffered) {
  const Table table = example("yates-potatoes-factorial-rcbd");
  EXPECT_EQ(formulas(table), "N*K*D in block");
  EXPECT_THAT(formulas(table, {{"positions", "yes"}}), HasSubstr("row"));
}

TEST(Recognize, AsksWhetherSquaresShareTheirRows) {
  const Table table = with_column(crossed({"square", "row", "column"}, {2, 3, 3}), "treatment",
                                  [](int row) { return (row + row / 3) % 3; });
  EXPECT_EQ(formulas(table), "treatment in square/(row+column)");
  EXPECT_EQ(formulas(table, {{"shared:row", "yes"}}), "treatment in square/column+row");
  EXPECT_EQ(in_english(name_of(table).name), "3 × 3 Latin square, replicated twice");
}

TEST(Recognize, StructureFindsBlocksThatNoNameGivesAway) {
  EXPECT_EQ(formulas(with_column(crossed({"p", "q"}, {5, 5}), "z", [](int row) { return (row + row / 5) % 5; })),
            "z in p+q");
  const Table fano = listed("p,q 1,1 1,2 1,4 2,2 2,3 2,5 3,3 3,4 3,6 4,4 4,5 4,7 5,5 5,6 5,1 6,6 6,7 6,2 7,7 7,1 7,3");
  EXPECT_EQ(formulas(fano), "q in p");
  EXPECT_EQ(name_of(fano).kind, balanced_incomplete_blocks);
}

TEST(Recognize, NumberedEntriesBesideNamedChecksAreLabels) {
  const Table table = listed("block,entry 1,Ajax 1,1 1,2 1,3 2,4 2,Ajax 2,5 2,6 3,7 3,8 3,Ajax 3,9");
  EXPECT_THAT(recognize(table).model.numeric, IsEmpty());
  EXPECT_EQ(name_of(table).kind, augmented);
}

TEST(Recognize, AChangedRoleKeepsTheNesting) {
  EXPECT_EQ(formulas(crossed({"farm", "strip", "variety"}, {3, 2, 4}), {{"role:strip", "block"}, {"sites", "no"}}),
            "variety in farm/strip");
  EXPECT_EQ(formulas(crossed({"batch", "pressure"}, {6, 4}), {{"role:batch", "treatment"}}), "batch+pressure in ");
}

TEST(Recognize, TellsCovariatesFromOtherResponsesAndFromRecords) {
  Table table = with_column(crossed({"block", "variety"}, {4, 5}), "lodged", [](int row) { return row % 7 == 0; });
  table.columns.insert(table.columns.begin() + 2, {"initial weight", table.columns.back().cells});
  table.columns.push_back({"moisture", table.columns.back().cells});
  const Recognition found = recognize(table);
  EXPECT_EQ(text(found.model.response, " ~ ", found.model.treatments), "y ~ variety");
  EXPECT_THAT(found.model.covariates, ElementsAre("initial weight"));
  EXPECT_EQ(found.roles.back().role, Role::response);
}

TEST(Recognize, CentreRunsGiveCurvatureAndPureError) {
  EXPECT_THAT(df_of(listed("heat,soak 150,30 160,30 150,40 160,40 155,35 155,35 155,35 155,35")),
              ElementsAre(1, 1, 1, 1, 3));
}

TEST(Recognize, AControlIsSetAgainstTheFactorial) {
  std::string lines = "block,treated,source,rate";
  for (const char* block : {"1", "2", "3"}) {
    for (const char* run : {"no,none,0", "yes,a,1", "yes,a,2", "yes,b,1", "yes,b,2", "yes,c,1", "yes,c,2"})
      lines += text(" ", block, ",", run);
  }
  EXPECT_THAT(df_of(listed(lines)), ElementsAre(2, 1, 2, 1, 2, 12));
  EXPECT_EQ(in_english(name_of(listed(lines)).name), "3 × 2 factorial plus a control");
}

TEST(Recognize, SurfacesGetAQuadratic) {
  const Table star = listed("x1,x2 -1,-1 1,-1 -1,1 1,1 -1.414,0 1.414,0 0,-1.414 0,1.414 0,0 0,0 0,0");
  EXPECT_EQ(formulas(star), "x1*x2+I(x1^2)+I(x2^2) in ");
  EXPECT_EQ(in_english(name_of(star).description),
            "Central composite design: x1 and x2, in 4 corner runs, 4 axial runs at ±1.41 and 3 centre runs.");
  EXPECT_EQ(name_of(select_rows(star, {0, 1, 2, 3, 4, 5, 6, 8, 9, 10})).kind, composite);
  const Table edges = listed(
      "a,b,c 1,10,5 3,10,5 1,30,5 3,30,5 1,20,4 3,20,4 1,20,6 3,20,6 2,10,4 2,30,4 2,10,6 2,30,6 2,20,5 2,20,5 2,20,5");
  EXPECT_EQ(name_of(edges).kind, box_behnken);
  EXPECT_EQ(df_of(edges).back(), 5);
}

TEST(Recognize, SamplesWithinSamplesAreNested) {
  const Table table = crossed({"batch", "cask", "test"}, {5, 3, 2});
  EXPECT_THAT(df_of(table), ElementsAre(4, 10, 15));
  EXPECT_EQ(name_of(table).kind, nested);
}

TEST(Recognize, CountsAndProportionsDrawANote) {
  const auto notes = [](const std::string& name, const std::vector<std::string>& cells) {
    return in_english(sentences(recognize({{{"spray", {"a", "a", "b", "b"}}, {name, cells}}}).notes));
  };
  EXPECT_THAT(notes("insects", {"2", "5", "19", "31"}), HasSubstr("square root"));
  EXPECT_THAT(notes("germination %", {"97", "99", "55", "61"}), HasSubstr("logit"));
  EXPECT_THAT(notes("height", {"42", "45", "49", "51"}), IsEmpty());
}

TEST(DesignNames, AreThoseThatTheTextsGive) {
  const std::vector<std::pair<std::string, DesignKind>> kinds{
      {"montgomery-vascular-graft-rcbd-missing", randomized_blocks},
      {"montgomery-catalyst-bibd", balanced_incomplete_blocks},
      {"montgomery-rocket-propellant-latin-square", latin_square},
      {"montgomery-rocket-propellant-graeco-latin", graeco_latin_square},
      {"natrella-thermometers-youden", youden_square},
      {"natrella-nickel-chain-block", chain_block},
      {"yates-oats-split-plot", split_plot}};
  for (const auto& [id, kind] : kinds) EXPECT_EQ(name_of(example(id)).kind, kind) << id;
  EXPECT_EQ(in_english(sentences(name_of(example("yates-beans-single-replicate-confounded")).details)),
            "The blocks confound SDP, SNK and DNPK.");
  EXPECT_EQ(name_of(example("yates-potatoes-partial-confounding")).details.size(), 4);
  EXPECT_EQ(in_english(sentences(name_of(listed("A,B,C -1,-1,-1 1,1,-1 1,-1,1 -1,1,1")).details)),
            "The defining relation is I = −ABC.");
}

TEST(Structure, TheOatsHaveTheTextbookDegreesOfFreedom) {
  const Table table = example("yates-oats-split-plot");
  const Model model = recognize(table).model;
  const auto written = [](const std::vector<HasseNode>& nodes) {
    std::string result;
    for (const HasseNode& node : nodes) {
      result += text(" ", node.classes, ",", node.df);
      for (const int upper : node.above) result += text("^", upper);
    }
    return result;
  };
  const HasseDiagrams diagrams = hasse_diagrams(table, model);
  EXPECT_EQ(written(diagrams.plots), " 1,1 6,5^0 18,12^1 72,54^2");
  EXPECT_EQ(written(diagrams.treatments), " 1,1 3,2^0 4,3^0 12,6^2^1");
  const LayoutMap map = layout_map(table, model);
  ASSERT_EQ(map.plots.size(), 72);
  for (const MapPlot& plot : map.plots) {
    EXPECT_EQ(text(plot.down + 1), column_named(table, "row").cells[plot.row]);
    EXPECT_EQ(text(plot.across + 1), column_named(table, "column").cells[plot.row]);
  }
}

TEST(Recognize, AFaceCentredPlanIsASurfaceEvenWithACornerLost) {
  const std::string runs = "x1,x2 -1,-1 1,-1 -1,1 -1,0 1,0 0,-1 0,1 0,0 0,0 0,0 0,0 0,0";
  EXPECT_EQ(formulas(listed(runs + " 1,1")), "x1*x2+I(x1^2)+I(x2^2) in ");
  EXPECT_EQ(formulas(listed(runs)), "x1*x2+I(x1^2)+I(x2^2) in ");
}

}  // namespace
}  // namespace runsheet
