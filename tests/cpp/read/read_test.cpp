#include <gmock/gmock.h>

#include <algorithm>

#include "read/grids.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/factor.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using Cells = std::vector<std::string>;

/// A column of results beside a column of treatments.
TidyTable read_column(const std::string& name, const Cells& cells, const Answers& answers = {}) {
  Grid grid{{"Block", name}};
  for (const std::string& cell : cells) grid.push_back({text(grid.size() % 2 + 1), cell});
  return read_grid(grid, CellOrigin::text, answers);
}

Cells tidied(const Cells& cells, const std::string& name = "Yield") {
  return read_column(name, cells).table.columns[1].cells;
}

TEST(Numbers, AColumnHasOneConvention) {
  EXPECT_THAT(tidied({"1,234", "1,25", "0,987"}), ElementsAre("1.234", "1.25", "0.987"));
  EXPECT_THAT(tidied({"1,234", "1,250.5", "987"}), ElementsAre("1234", "1250.5", "987"));
  EXPECT_THAT(tidied({"1.234", "1.250,5", "987,1"}), ElementsAre("1234", "1250.5", "987.1"));
  EXPECT_THAT(tidied({"0.125", "1.250", "2.375"}), ElementsAre("0.125", "1.250", "2.375"));
  EXPECT_THAT(tidied({"1 234,5", "1'300", "12"}), ElementsAre("1234.5", "1300", "12"));
  EXPECT_THAT(tidied({"1,23,456", "2,000", "12"}), ElementsAre("123456", "2000", "12"));
}

TEST(Numbers, TheRestOfTheFileDecidesOrElseTheUser) {
  EXPECT_EQ(read_as("Dose|Yield\n0,5|1,234\n0,5|2,345\n1,5|3,456"), "Dose|Yield 0.5|1.234 0.5|2.345 1.5|3.456");
  EXPECT_EQ(read_as("Dose|Yield\n0.5|1,234\n0.5|2,345\n1.5|3,456"), "Dose|Yield 0.5|1234 0.5|2345 1.5|3456");
  EXPECT_THAT(keys_of(read_column("Yield", {"1,234", "2,345"}).remarks.questions), ElementsAre("decimal:Yield"));
  EXPECT_THAT(read_column("Yield", {"1,234", "2,345"}, {{"decimal:Yield", "point"}}).table.columns[1].cells,
              ElementsAre("1234", "2345"));
}

TEST(Numbers, SignsUnitsAndExponentsAreRead) {
  EXPECT_THAT(tidied({"−1.5", "–2", "1,5E−3"}), ElementsAre("-1.5", "-2", "1.5e-3"));
  EXPECT_THAT(tidied({"90.3%", "85 %", "88"}), ElementsAre("90.3", "85", "88"));
  EXPECT_THAT(tidied({"$1,200.50", "-$3", "$7"}), ElementsAre("1200.50", "-3", "7"));
  EXPECT_THAT(tidied({"+", "−", "0", "-"}, "A"), ElementsAre("1", "-1", "0", "-1"));
}

TEST(Numbers, DifferentUnitsAreNeverMixed) {
  const TidyTable read = read_column("Yield", {"900 g", "1.2 kg", "850 g", "700 g"});
  EXPECT_THAT(read.table.columns[1].cells, ElementsAre("900", "1.2 kg", "850", "700"));
  EXPECT_EQ(read.remarks.problems.at(0).line, 3);
  EXPECT_THAT(in_english(read.remarks.problems.at(0).message), HasSubstr("1.2 kg"));
  EXPECT_THAT(tidied({"30 min", "1 h", "30 min", "1 h"}, "Soak"), ElementsAre("30 min", "1 h", "30 min", "1 h"));
}

TEST(Numbers, DatesAndTimesStayLabels) {
  const Cells dates{"2024-05-01", "01/05/2024", "1.5.2024", "12:30"};
  EXPECT_EQ(tidied(dates, "Sown"), dates);
}

TEST(Numbers, TextAmongThemIsKeptAndPointedAt) {
  const TidyTable read = read_column("Yield", {"90.3", "9O.6", "NA", "88.1", "<0.5", "87"});
  EXPECT_THAT(read.table.columns[1].cells, ElementsAre("90.3", "9O.6", "", "88.1", "<0.5", "87"));
  ASSERT_EQ(read.remarks.problems.size(), 2);
  EXPECT_EQ(in_english(read.remarks.problems[0].message),
            R"("9O.6" is not a number. Did you mean 90.6? Correct it or clear the cell.)");
  EXPECT_EQ(read.remarks.problems[0].column, "Yield");
  EXPECT_EQ(read.remarks.problems[0].line, 3);
  EXPECT_THAT(read.remarks.problems[0].rows, ElementsAre(1));
  EXPECT_THAT(read.remarks.problems[1].rows, ElementsAre(4));
  EXPECT_THAT(read_column("Dose", {"Control", "50", "100", "Control", "50", "100"}).remarks.problems, IsEmpty());
}

TEST(Numbers, AMissingCodeIsAQuestion) {
  const TidyTable read = read_column("Yield", {"12", "-999", "14"});
  EXPECT_THAT(read.table.columns[1].cells, ElementsAre("12", "", "14"));
  EXPECT_THAT(keys_of(read.remarks.questions), ElementsAre("missing-code:Yield"));
  EXPECT_THAT(tidied({"-12", "-99", "14"}), ElementsAre("-12", "-99", "14"));
}

TEST(Numbers, ACodeOfNinesIsMissingOnlyWhereNothingIsNearIt) {
  EXPECT_THAT(tidied({"82.7", "9999", "94.3", "86", "9999", "91"}), ElementsAre("82.7", "", "94.3", "86", "", "91"));
  EXPECT_THAT(tidied({"-3.1", "-99", "4.5", "2.2", "999.9", "-1"}), ElementsAre("-3.1", "", "4.5", "2.2", "", "-1"));
  for (const Cells& cells : {Cells{"82", "99", "94", "86", "91"}, Cells{"310", "999", "720", "150", "505"}})
    EXPECT_EQ(tidied(cells), cells);
  const Cells entries{"1", "2", "3", "4", "999"};
  EXPECT_EQ(tidied(entries, "Entry"), entries);
  const Cells heights{"82", "9999", "94", "86", "91"};
  EXPECT_EQ(read_column("Yield", heights, {{"missing-code:Yield", "no"}}).table.columns[1].cells, heights);
}

TEST(Numbers, ANineHundredAndNinetyNineInALongTailIsAResult) {
  const Cells counts{"2", "14", "5", "230", "999", "61", "1", "33"};
  EXPECT_EQ(tidied(counts, "Aphids"), counts);
  EXPECT_EQ(read_column("Aphids", counts, {{"missing-code:Aphids", "yes"}}).table.columns[1].cells[4], "");
  EXPECT_EQ(tidied({"0.5", "2", "4", "60", "999", "95", "3", "5"}, "Severity")[4], "");
  EXPECT_EQ(tidied({"0.5", "152", "164", "160", "999", "195", "143", "155"}, "Yield")[4], "");
}

TEST(Numbers, DashesInATallyAreLostPlotsUntilTheUserSaysThatTheyAreZeros) {
  const Cells tally{"2", "-", "7", "1", "-", "NA", "12"};
  EXPECT_THAT(tidied(tally, "Weeds"), ElementsAre("2", "", "7", "1", "", "", "12"));
  EXPECT_EQ(read_column("Weeds", tally).remarks.questions.at(0).key, "missing:Weeds");
  EXPECT_THAT(read_column("Weeds", tally, {{"missing:Weeds", "zero"}}).table.columns[1].cells,
              ElementsAre("2", "0", "7", "1", "0", "", "12"));
  EXPECT_EQ(tidied({"2", "-", "0", "1", "-", "12"}, "Weeds")[1], "");
  const Cells large{"42", "-", "37", "51", "-", "45"};
  EXPECT_EQ(tidied(large, "Weeds")[1], "");
  EXPECT_EQ(read_column("Weeds", large, {{"missing:Weeds", "zero"}}).table.columns[1].cells[1], "0");
}

TEST(Numbers, ATypedCommaNeverRescalesTheOtherCells) {
  const TidyTable typed = tidy_cells({{{"y", {"1.234", "1,25", " 1.5 ", "", "1,375", "*"}}}});
  EXPECT_THAT(typed.table.columns[0].cells, ElementsAre("1.234", "1.25", "1.5", "", "1.375", ""));
}

TEST(Levels, KeepSingleSpacesAndLoseAllOthers) {
  const TidyTable typed =
      tidy_cells({{{"t", {"no till", "no  till", " no till", "no till ", "no\u00a0till", "no\ttill"}}}});
  EXPECT_THAT(typed.table.columns[0].cells, testing::Each("no till"));
}

TEST(Levels, CapitalsMergeAndAStrayStopIsPointedOut) {
  const TidyTable read = read_column("Treatment", {"ctrl", "Ctrl", "ctrl.", "drug", "drug", "drug"});
  EXPECT_THAT(read.table.columns[1].cells, ElementsAre("ctrl", "ctrl", "ctrl.", "drug", "drug", "drug"));
  EXPECT_THAT(keys_of(read.remarks.repairs), Contains("case:Treatment"));
  EXPECT_EQ(read.remarks.problems.at(0).suggestion, "ctrl");
}

TEST(Levels, CapitalsThatTheDesignNeedsStayApart) {
  for (const Cells& cells : {Cells{"A", "a", "B", "b", "A", "a", "B", "b"}, Cells{"AA", "Aa", "Aa", "aa"}}) {
    EXPECT_EQ(tidied(cells, "Genotype"), cells);
  }
  EXPECT_THAT(tidied({"A", "A", "a", "B", "B", "B"}, "Variety"), ElementsAre("A", "A", "A", "B", "B", "B"));
}

TEST(Levels, LeadingZerosPartLevelsOnlyWhereTheReplicationShowsIt) {
  const Cells codes{"10", "010", "20", "10", "010", "20", "10", "010", "20"};
  const Column apart = read_column("Line", codes).table.columns[1];
  EXPECT_EQ(apart.cells, codes);
  EXPECT_THAT(as_factor(apart).levels, ElementsAre("10", "010", "20"));
  EXPECT_THAT(as_factor(apart).values, IsEmpty());
  EXPECT_THAT(as_factor({"Plot", {"02", "01", "10"}}).values, ElementsAre(1, 2, 10));
  EXPECT_THAT(tidied({"1", "2", "01", "2", "1", "2"}, "Line"), ElementsAre("1", "2", "1", "2", "1", "2"));
  EXPECT_THAT(read_column("Line", codes, {{"zeros:Line", "merge"}}).table.columns[1].cells, Not(Contains("010")));
  const Cells doses{"000", "100", "010", "110", "001", "00", "111", "011"};
  EXPECT_EQ(tidied(doses, "Fertiliser"), doses);
}

TEST(Levels, WordsAmongNumberedLevelsAreCalledALevel) {
  const TidyTable read = read_column("Variety", {"1", "2", "3", "about 1", "2", "3", "1", "2", "3"});
  const CellProblem& problem = read.remarks.problems.at(0);
  EXPECT_THAT(in_english(problem.message), AllOf(HasSubstr("a level of its own"), Not(HasSubstr("not a number"))));
  EXPECT_EQ(problem.suggestion, "1");
}

TEST(Levels, ARunThatNarrowlyMissedItsSettingKeepsTheLevel) {
  const Cells made{"160", "180", "160", "177", "160", "180", "160", "180"};
  const TidyTable read = read_column("Temperature", made);
  EXPECT_EQ(read.table.columns[1].cells[3], "180");
  EXPECT_THAT(keys_of(read.remarks.questions), ElementsAre("setting:Temperature"));
  for (const Answers& answers : {Answers{{"setting:Temperature", "actual"}}, Answers{{"keep:Temperature", "values"}}})
    EXPECT_EQ(read_column("Temperature", made, answers).table.columns[1].cells, made);
  const Cells centre{"160", "180", "160", "180", "170", "160", "180", "160", "180"};
  const Cells axial{"-1", "1", "-1", "1", "-1", "1", "-1", "1", "-1.215", "1.215", "0", "0", "0", "0", "0"};
  for (const Cells& cells : {centre, axial}) EXPECT_EQ(tidied(cells, "Temperature"), cells);
  EXPECT_EQ(tidied(made, "Yield"), made);
}

TEST(Levels, NoneAndNilAreLevels) {
  const Cells cells{"none", "nil", "NA", "EU", "none", "nil", "NA", "EU"};
  EXPECT_EQ(tidied(cells, "Spray"), cells);
}

TEST(Levels, ASlipIsPointedOutButNumberedLevelsAreNot) {
  EXPECT_EQ(read_column("Variety", {"Victory", "Victory", "Vicotry", "Rain", "Rain", "Rain"})
                .remarks.problems.at(0)
                .suggestion,
            "Victory");
  EXPECT_THAT(read_column("Variety", {"Line 1", "Line 1", "Line 2", "Line 3", "Line 3"}).remarks.problems, IsEmpty());
}

TEST(Sheet, TitlesNotesAndRepeatedHeadingsAreSkippedAndListed) {
  const TidyTable read = read_lines(
      "Trial of 2019\nSite:|Woburn\n\n||Block|Variety||Yield\n||1|a||5.1\n||1|b||6.2\nPage "
      "2\n||Block|Variety||Yield\n||2|a||5.5\n||2|b||6.9\n\nSource: farm records");
  EXPECT_EQ(written(read.table), "Block|Variety|Yield 1|a|5.1 1|b|6.2 2|a|5.5 2|b|6.9");
  EXPECT_THAT(in_english(read.remarks.repairs.at(0).message), HasSubstr("Lines 1, 2 and 12"));
}

TEST(Sheet, HeadingsAreMadeUniqueAndNeverEatData) {
  EXPECT_EQ(read_as("Dose||Dose|Yield\n1|x|a|5\n1|y|b|6"), "Dose|C2|Dose 2|Yield 1|x|a|5 1|y|b|6");
  EXPECT_EQ(read_as("a|5.1\nb|6.2\na|5.5\nb|6.9"), "C1|Response a|5.1 b|6.2 a|5.5 b|6.9");
  EXPECT_EQ(read_as("Control|5.1\nLow|6.2\nHigh|5.5"), "C1|Response Control|5.1 Low|6.2 High|5.5");
}

TEST(Sheet, PackagesWorksheetsLoseTheirExtraHeadings) {
  EXPECT_EQ(read_as("C1|C2-T|C3\nRunOrder|Mix|Yield\n1|a|5\n2|b|7\n3|a|6"), "RunOrder|Mix|Yield 1|a|5 2|b|7 3|a|6");
  EXPECT_EQ(read_as("||Factor 1|Response 1\nStd|Run|A:Heat|Yield\n||deg C|%\n2|1|180|55\n1|2|150|61\n3|3|150|64"),
            "Std|Run|Heat (deg C)|Yield (%) 2|1|180|55 1|2|150|61 3|3|150|64");
}

TEST(Sheet, LinesOfDescriptionsAndUnitsAreNoRuns) {
  const std::string runs = "\n1|a|5.1\n1|b|5.5\n2|a|4.9\n2|b|5.8";
  for (const char* lines : {"\nNumber|Name of the variety|Grain\n-|-|t/ha", "\n||t/ha\nNo.|Name|Grain"})
    EXPECT_EQ(read_as(text("Block|Variety|Yield", lines, runs)),
              "Block|Variety|Yield (t/ha) 1|a|5.1 1|b|5.5 2|a|4.9 2|b|5.8");
  EXPECT_EQ(row_count(read_lines("Block|Variety|Yield\nNo.|Name|Grain" + runs, {{"descriptions", "keep"}}).table), 5);
  EXPECT_EQ(row_count(read_lines("Variety|Yield\na|dead\nb|5.5\na|4.9\nb|5.8").table), 4);
}

TEST(Sheet, MergedCellsAreFilledButALoneGapIsPointedAt) {
  EXPECT_EQ(read_as("Block|Variety|Yield\nI|a|5\n|b|6\nII|a|7\n\"|b|8"),
            "Block|Variety|Yield I|a|5 I|b|6 II|a|7 II|b|8");
  const TidyTable read = read_lines("Block|Variety|Yield\nI|a|5\nI||6\nII|a|7\nII|b|8");
  EXPECT_EQ(row_count(read.table), 4);
  EXPECT_EQ(read.remarks.problems.at(0).column, "Variety");
  EXPECT_EQ(read.remarks.problems.at(0).line, 3);
}

TEST(Sheet, AGapInATraitIsNoMissingLabel) {
  const Cells variety{"a", "b", "c", "d", "a", "b", "c", "d", "a", "b", "c", "d"};
  const Cells yield{"51", "62", "55", "69", "53", "61", "58", "64", "50", "66", "57", "63"};
  const auto problems = [&](const std::string& name, const Cells& cells) {
    return tidy_cells({{{"Variety", variety}, {name, cells}, {"Yield", yield}}}).remarks.problems;
  };
  const Cells scores{"1", "1", "3", "1", "", "1", "5", "1", "1", "3", "1", "1"};
  const Cells sizes{"2.1", "3.4", "", "2.8", "3.3", "2.2", "4.1", "3.9", "2.5", "3.0", "3.7", "2.6"};
  for (const char* name : {"Lodging", "Leaf area", "Plant stand", "Field emergence", "Tiller density"}) {
    EXPECT_THAT(problems(name, scores), IsEmpty()) << name;
    EXPECT_THAT(problems(name, sizes), IsEmpty()) << name;
  }
  const Cells rates{"0", "0", "0", "0", "50", "", "50", "50", "100", "100", "100", "100"};
  EXPECT_THAT(problems("N", rates).at(0).rows, ElementsAre(5));
}

TEST(Sheet, CaptionsBecomeAColumnAndTotalsGo) {
  EXPECT_EQ(read_as("Block 1\nVariety|Yield\na|5\nb|6\nBlock 2\nVariety|Yield\na|7\nb|8"),
            "Block|Variety|Yield 1|a|5 1|b|6 2|a|7 2|b|8");
  EXPECT_EQ(read_as("Block|Variety|Yield\n1|a|5\n1|b|6\nTotal||11\n2|a|7\n2|b|8\nTotal||15"),
            "Block|Variety|Yield 1|a|5 1|b|6 2|a|7 2|b|8");
  EXPECT_EQ(read_as("Dosis|Peso\nbaja|5\nmedia|6\nbaja|7\nmedia|8"), "Dosis|Peso baja|5 media|6 baja|7 media|8");
}

TEST(Sheet, NoDataIsRefused) {
  EXPECT_THAT(refusal([] { read_lines(" | \n"); }), HasSubstr("no data"));
}

TEST(Layouts, ATwoWayTableKeepsItsGaps) {
  EXPECT_EQ(read_as("Mix|Day 1|Day 2\nx|5|6\ny||8"), "Mix|Day|Response x|1|5 x|2|6 y|1| y|2|8");
  EXPECT_EQ(read_as("Block|Ajax|Bond\n1|51|62\n2|55|69\n3|53|61"),
            "Block|Treatment|Response 1|Ajax|51 1|Bond|62 2|Ajax|55 2|Bond|69 3|Ajax|53 3|Bond|61");
  EXPECT_EQ(read_as("|Heat\nSteel|15|70\nx|130, 155|34, 40\ny|150, 188|136, 122"),
            "Steel|Heat|Response x|15|130 x|70|34 x|15|155 x|70|40 y|15|150 y|70|136 y|15|188 y|70|122");
}

TEST(Layouts, AMergedHeadingCoversItsColumns) {
  EXPECT_EQ(read_as("|Heat\nSteel|15||70|\nx|130|155|34|40\ny|150|188|136|122"),
            "Steel|Heat|Response x|15|130 x|15|155 x|70|34 x|70|40 y|15|150 y|15|188 y|70|136 y|70|122");
}

TEST(Layouts, AFirstRunWithNoResultIsNotTakenForUnits) {
  EXPECT_EQ(read_as("Mix|Yield\nm|\nb|5\nc|6"), "Mix|Yield m| b|5 c|6");
}

TEST(Layouts, MarginsAreCheckedAndLeftOut) {
  const auto table = [](const char* cell) {
    return text("Mix|Day 1|Day 2|Mean\nx|5,0|", cell, "|5,5\ny|7,0|8,1|7,6\nTotal|12,0|14,1|");
  };
  const TidyTable right = read_lines(table("6,0"));
  EXPECT_EQ(written(right.table), "Mix|Day|Response x|1|5.0 x|2|6.0 y|1|7.0 y|2|8.1");
  EXPECT_THAT(right.remarks.problems, IsEmpty());
  const CellProblem slip = read_lines(table("9,0")).remarks.problems.at(0);
  EXPECT_THAT(slip.rows, ElementsAre(1));
  EXPECT_THAT(in_english(slip.message), AllOf(HasSubstr("row x"), HasSubstr("column Day 2"), HasSubstr("3 more")));
}

TEST(Layouts, ReplicatesAndGroupsMakeNoBlocks) {
  EXPECT_EQ(read_as("Mix|y1|y2|y3\nx|5|6|7\nz|8|9|"), "Mix|y x|5 x|6 x|7 z|8 z|9");
  EXPECT_EQ(read_as("Ajax|Bond\n5.1|6.2\n5.5|6.9\n5.3|"),
            "Treatment|Response Ajax|5.1 Ajax|5.5 Ajax|5.3 Bond|6.2 Bond|6.9");
}

TEST(Layouts, RowsThatAreRunsAreLeftAlone) {
  for (const std::string lines :
       {"x1|x2|x3\n-1|-1|5.2\n1|-1|6.1\n-1|1|7.3\n1|1|8.8", "Variety|Height|Weight\na|51|62\nb|55|69\nc|53|61",
        "Mix|y1|y2\na|51|62\nb|55|69\na|53|61\nb|54|66", "Run|A|B|C\n1|1|1|3\n2|1|2|4\n3|2|1|2\n4|2|2|5",
        "x|y\n1.5|2.1\n2.5|2.9\n3.1|4.2"}) {
    std::string expected = lines;
    std::ranges::replace(expected, '\n', ' ');
    EXPECT_EQ(read_as(lines), expected);
  }
}

TEST(Layouts, ABareGridIsAQuestion) {
  const std::string grid = "5.1|6.2|7.3\n5.5|6.9|7.1";
  EXPECT_THAT(keys_of(read_lines(grid).remarks.questions), ElementsAre("layout"));
  EXPECT_EQ(read_as(grid, {{"layout", "column-treatments"}}),
            "Block|Treatment|Response 1|1|5.1 1|2|6.2 1|3|7.3 2|1|5.5 2|2|6.9 2|3|7.1");
}

TEST(Layouts, SquaresAndMapsGiveRowsAndColumns) {
  EXPECT_EQ(read_as("Car \\ Driver|1|2\nI|A=24|B = 20\nII|B (17)|A: -3"),
            "Car|Driver|Treatment|Response I|1|A|24 I|2|B|20 II|1|B|17 II|2|A|-3");
  EXPECT_EQ(read_as("Block 1|||Block 2\nx 5|y 6||y 7|x 8\nz 1|w 2||w 3|z 4"),
            "Block|Row|Column|Treatment|Response 1|1|1|x|5 1|1|2|y|6 2|1|3|y|7 2|1|4|x|8 1|2|1|z|1 1|2|2|w|2 2|2|3|w|3 "
            "2|2|4|z|4");
  for (const char* square :
       {"A|B\n24|20\nB|A\n17|23", "A|24|B|20\nB|17|A|23", "A|B\nB|A\n\n24|20\n17|23", "A24|B20\nB17|A23"}) {
    EXPECT_EQ(read_as(square), "Row|Column|Treatment|Response 1|1|A|24 1|2|B|20 2|1|B|17 2|2|A|23") << square;
  }
}

TEST(Layouts, FactorsThatShareLevelNamesAreNoMap) {
  EXPECT_EQ(read_as("now|before|plots|total\nnil|nil|4|65\ndung|nil|4|104\nnil|dung|4|92\ndung|dung|4|110"),
            "now|before|plots|total nil|nil|4|65 dung|nil|4|104 nil|dung|4|92 dung|dung|4|110");
}

TEST(Layouts, CodedLabelsAndStandardOrderGiveFactors) {
  const std::string square = "A|B|Response -1|-1|5 1|-1|6 -1|1|7 1|1|9";
  EXPECT_EQ(read_as("(1)|5\na|6\nb|7\nab|9"), square);
  EXPECT_EQ(read_as("5\n6\n7\n9"), square);
  EXPECT_EQ(read_as("Mix|Yield\nN0P0|5\nN1P0|6\nN0P1|7\nN1P1|9"), "N|P|Yield 0|0|5 1|0|6 0|1|7 1|1|9");
  EXPECT_EQ(read_as("Mix|Yield\na|5\nb|6\nc|7\nd|9"), "Mix|Yield a|5 b|6 c|7 d|9");
}

TEST(Names, AreUnderstoodInFiveLanguages) {
  for (const char* name : {"Block no.", "BLOQUE", "Bloco", "Blöcke", "bloc_id"})
    EXPECT_EQ(sense_of(name), Sense::block) << name;
  for (const char* name : {"Plant height (cm)", "Rendimiento", "Produção", "Ertrag", "Réponse"})
    EXPECT_EQ(sense_of(name), Sense::response) << name;
  for (const char* name : {"Rep", "Repetición", "Repetição", "Wiederholung", "Répétition"})
    EXPECT_EQ(sense_of(name), Sense::replicate) << name;
  EXPECT_EQ(sense_of("Row spacing"), Sense::treatment);
  EXPECT_EQ(sense_of("InitialWeight"), Sense::covariate);
}

TEST(Levels, KeepTheirUnitInTheHeading) {
  const std::string doses = "Dose|Yield\n0,5 L|4 kg\n1,5 L|6 kg\n0,5 L|5 kg\n1,5 L|7 kg";
  EXPECT_EQ(read_as(doses), "Dose (L)|Yield 0.5|4 1.5|6 0.5|5 1.5|7");
  EXPECT_EQ(read_start(doses, {{"keep:Dose", "name"}}), "Dose|Yield 0.5|4 1.5|6 of 4");
  const TidyTable slipped = read_lines(doses + "\n|8 kg");
  EXPECT_EQ(slipped.remarks.problems.at(0).column, "Dose (L)");
}

TEST(Levels, ThatDifferOnlyInSignsAreNeverOneTreatment) {
  const std::string runs = "Mix|y\nA-1B0|1.5\nA0B0|2.5\nA1B0|4.2\nA-1B1|3.1\nA0B1|2.2\nA1B1|6.3";
  EXPECT_EQ(read_start(runs), "Mix|y A-1B0|1.5 A0B0|2.5 of 6");
}

TEST(Levels, InYatesNotationAreExpandedDespiteAGap) {
  const TidyTable read = read_lines("Mix|y\n(1)|1.5\na|2.5\n|9.1\nb|4.2\nab|3.1");
  EXPECT_EQ(written(read.table), "A|B|y -1|-1|1.5 1|-1|2.5 ||9.1 -1|1|4.2 1|1|3.1");
  EXPECT_EQ(read.remarks.problems.at(0).column, "A");
}

TEST(Levels, LoseOnlyTheApostropheThatGuardsThem) {
  EXPECT_EQ(read_as("Mix|y\n'-N|1.5\n''=A|2.5\n'Gala'|4.2"), "Mix|y -N|1.5 '=A|2.5 'Gala'|4.2");
}

TEST(Layouts, ListedValuesKeepEveryLabelOfTheirRow) {
  EXPECT_EQ(read_as("Water|Variety|Yield\ndry|a|1.5, 2.5\ndry|b|3.1, 4.2\nwet|a|5.3, 6.4\nwet|b|7.7, 8.6"),
            "Water|Variety|Yield dry|a|1.5 dry|a|2.5 dry|b|3.1 dry|b|4.2 wet|a|5.3 wet|a|6.4 wet|b|7.7 wet|b|8.6");
}

TEST(Layouts, AColumnOfWordsIsNoFactorial) { EXPECT_EQ(read_as("y\nash\nelm\noak\nyew"), "y ash elm oak yew"); }

TEST(Numbers, ASpreadsheetsErrorsAreMissing) {
  EXPECT_THAT(tidied({"1.5", "#REF!", "#NAME?", "#WERT!", "2.5"}), ElementsAre("1.5", "", "", "", "2.5"));
}

TEST(Numbers, DecimalCommasInSeveralColumnsAreOneRepair) {
  const TidyTable read = read_lines("Variety|Height|Yield\na|1,5|20,5\na|1,7|21,5\nb|2,5|30,5\nb|2,4|33,5");
  ASSERT_EQ(read.remarks.repairs.size(), 1);
  EXPECT_EQ(in_english(read.remarks.repairs[0].message), "Columns \"Height\" and \"Yield\" have decimal commas.");
}

TEST(Levels, InHeadingsGiveTheirUnitToTheFactor) {
  EXPECT_EQ(read_start("Block|Dose 0,5 L|Dose 1,5 L|Dose 3 L\n1|1.5|2.5|3.1\n2|2.2|3.3|3.9\n3|2.4|3.1|4"),
            "Block|Dose (L)|Response 1|0.5|1.5 1|1.5|2.5 of 9");
}

/// The levels of a first column that has these cells, each so many times.
Factor levels_read(const std::string& name, const Cells& cells, int times, const Answers& answers = {}) {
  Grid grid{{name, "Yield"}};
  for (int time = 0; time < times; ++time) {
    for (const std::string& cell : cells) grid.push_back({cell, text(50 + grid.size() * grid.size() % 17, ".3")});
  }
  return as_factor(read_grid(grid, CellOrigin::text, answers).table.columns[0]);
}

TEST(Levels, CodesThatAreEqualAsNumbersStayApart) {
  for (const int times : {1, 3}) {
    const Factor lines = levels_read("Line", {"1.1", "1.10", "1.2", "2.1"}, times);
    EXPECT_THAT(lines.levels, ElementsAre("1.1", "1.2", "1.10", "2.1"));
    EXPECT_THAT(lines.values, IsEmpty());
  }
  EXPECT_THAT(levels_read("Cross", {"1.1", "1.10"}, 3).levels, ElementsAre("1.1", "1.10"));
  const Cells series{"3.1", "3.2", "3.3", "3.4", "3.5", "3.6", "3.7", "3.8", "3.9", "3.10", "3.11"};
  EXPECT_EQ(levels_read("Cross", series, 1).levels, series);
  EXPECT_EQ(levels_read("Cross", series, 2, {{"trailing-zeros:Cross", "merge"}}).levels.size(), 10);
}

TEST(Levels, AQuantityThatIsTypedInTwoWaysIsOne) {
  EXPECT_THAT(levels_read("Dose", {"1.5", "1.50", "2.5"}, 3).values, ElementsAre(1.5, 2.5));
  EXPECT_THAT(levels_read("Lime", {"1.5", "2.5", "3.5", "1.50", "2.50", "3.50"}, 2).values, ElementsAre(1.5, 2.5, 3.5));
  EXPECT_THAT(levels_read("A", {"0.5", "1.5", "1.50"}, 3).values, ElementsAre(0.5, 1.5));
  EXPECT_THAT(levels_read("A", {"1.5", "1.50", "2.5", "2.5", "3.5", "3.5"}, 2).values, ElementsAre(1.5, 2.5, 3.5));
  EXPECT_THAT(levels_read("Moisture", {"12.1", "12.10", "13.4", "11.75"}, 1).values, ElementsAre(11.75, 12.1, 13.4));
  EXPECT_THAT(as_factor({"y", tidied({"5.1", "5.10", "6.2", "5.1", "5.10", "6.2"})}).values, ElementsAre(5.1, 6.2));
  EXPECT_THAT(levels_read("Dose", {"1.5", "1.50", "2.5"}, 3, {{"trailing-zeros:Dose", "keep"}}).levels,
              ElementsAre("1.5", "1.50", "2.5"));
}

TEST(Levels, SuchAsTotalNAreNoMargins) {
  EXPECT_EQ(row_count(read_lines("Test|y\nTotal N|2.2\npH|6.5\nClay|31\nTotal N|2.6\npH|6.1\nClay|35").table), 6);
}

TEST(Layouts, ThatTheUserChoseAreNotUndoneAsTraits) {
  const std::string sheet = "Plot|Height|Weight\n1|120.1|3.4\n2|141.5|4.4\n3|126.2|3.1\n4|151.9|4.9";
  EXPECT_EQ(row_count(read_lines(sheet, {{"layout", "two-way"}}).table), 8);
}

}  // namespace
}  // namespace runsheet
