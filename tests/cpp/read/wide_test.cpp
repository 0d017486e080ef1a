#include <gmock/gmock.h>

#include "read/grids.hpp"

namespace runsheet {
namespace {

using testing::Contains;

/// Four animals on two diets, each weighed three times. `before` and `after` give the other cells of their rows.
std::string weights(const std::string& headings, const std::string& before = "a a b b", const std::string& after = "") {
  const std::vector<std::string> values{"201|210|222", "190|204|209", "188|199|215", "205|219|230"};
  std::string lines = headings;
  for (std::size_t row = 0; row < values.size(); ++row)
    lines += text("\n", split(before, ' ')[row], "|", values[row], after.empty() ? "" : "|" + split(after, ' ')[row]);
  return lines;
}

TEST(RepeatedMeasures, AreOneSeriesWhateverTheHeadingsSay) {
  const std::vector<std::pair<std::string, std::string>> sheets{
      {"Week 1 (g)|Week 2 (g)|Week 3 (g)", "Week|Response 1|a|1|201 1|a|2|210"},
      {"Weight wk1|Weight wk2|Weight wk3", "Time|Weight 1|a|1|201 1|a|2|210"},
      {"Weight (week 2)|Weight (week 4)|Weight (week 8)", "week|Weight 1|a|2|201 1|a|4|210"},
      {"1. Woche|2. Woche|3. Woche", "Woche|Response 1|a|1|201 1|a|2|210"},
      {"Peso día 0|Peso día 7|Peso día 14", "día|Peso 1|a|0|201 1|a|7|210"},
      {"1st cut|2nd cut|3rd cut", "cut|Response 1|a|1|201 1|a|2|210"},
      {"T0|T1|T2", "Time|Response 1|a|0|201 1|a|1|210"},
      {"0 h|24 h|48 h", "Time (h)|Response 1|a|0|201 1|a|24|210"},
      {"0|7|14", "Time|Response 1|a|0|201 1|a|7|210"},
      {"2021|2022|2023", "Year|Response 1|a|2021|201 1|a|2022|210"},
      {"2024-05-01|2024-05-15|2024-05-29", "Time|Response 1|a|2024-05-01|201 1|a|2024-05-15|210"},
      {"1 May|15 May|2 June", "Time|Response 1|a|1 May|201 1|a|15 May|210"},
      {"Baseline|Day 3|Week 2", "Time|Response 1|a|Baseline|201 1|a|Day 3|210"},
      {"Pre score|Post score|Follow-up score", "Time|score 1|a|Pre|201 1|a|Post|210"},
      {"Initial weight|Weight 4 weeks|Final weight", "Time|weight 1|a|Initial|201 1|a|4 weeks|210"},
      {"Gewicht 1|Gewicht 2|Gewicht 3", "Time|Gewicht 1|a|1|201 1|a|2|210"},
  };
  for (const auto& [headings, start] : sheets)
    EXPECT_EQ(read_start(weights("Diet|" + headings)), text("Unit|Diet|", start, " of 12"));
}

TEST(RepeatedMeasures, EveryRowHasOneLabelOfItsOwn) {
  const std::string weeks = "|Week 1|Week 2|Week 3";
  const auto first_column = [](const std::string& lines) {
    const Column column = read_lines(lines).table.columns[0];
    return text(column.name, ":", join(column.cells, ""));
  };
  EXPECT_EQ(first_column(weights("Animal|Diet" + weeks, "k|a l|a m|b n|b")), "Animal:kkklllmmmnnn");
  EXPECT_EQ(first_column(weights("Animal|Diet" + weeks, "1|a 2|a 1|b 2|b")), "Unit:111222333444");
  EXPECT_EQ(first_column(weights("|Diet" + weeks, "k|a l|a m|b n|b")), "Unit:kkklllmmmnnn");
  EXPECT_EQ(first_column(weights("Unit|Diet" + weeks, "1|a 2|a 1|b 2|b")), "Unit 2:111222333444");
  EXPECT_EQ(first_column(weights("Diet|Age" + weeks, "a|31 a|44 b|25 b|52")), "Unit:111222333444");
  EXPECT_EQ(first_column(weights("Diet" + weeks, "a  b ")), "Unit:111222333444");
  EXPECT_EQ(first_column(weights("Block|Diet|Plant 1|Plant 2|Plant 3", "1|a 1|b 2|a 2|b")), "Unit:111222333444");
}

TEST(RepeatedMeasures, GainsAndRemarksAreLeftOutAndDescriptionsCarried) {
  const std::string weeks = "Diet|Week 1|Week 2|Week 3|";
  const std::string plain = "Unit|Diet|Week|Response 1|a|1|201 1|a|2|210 of 12";
  EXPECT_EQ(read_start(weights(weeks + "Gain (%)", "a a b b", "10 10 14 12")), plain);
  EXPECT_EQ(read_start(weights(weeks + "Toename", "a a b b", "21 19 27 25")), plain);
  EXPECT_EQ(read_start(weights(weeks + "Opmerking", "a a b b", " ill  ")), plain);
  EXPECT_EQ(read_start(weights(weeks + "Age", "a a b b", "31 44 25 52")),
            "Unit|Diet|Age|Week|Response 1|a|31|1|201 1|a|31|2|210 of 12");
}

TEST(RepeatedMeasures, TraitsTakenAtTheSameTimesStayApart) {
  EXPECT_EQ(read_start("Diet|Weight d7|Feed d7|Weight d14|Feed d14\na|201|11|210|15\na|190|12|204|\nb|188|10|199|16"),
            "Unit|Diet|Time|Weight|Feed 1|a|7|201|11 1|a|14|210|15 of 6");
}

TEST(RepeatedMeasures, BeforeAndAfterArePairedUnlessThereAreGroups) {
  EXPECT_EQ(read_start("Before|After\n12|14\n15|19\n11|13"), "Unit|Time|Response 1|Before|12 1|After|14 of 6");
  const std::string groups = "Group|Pre|Post\na|12|14\na|15|19\nb|11|13\nb|14|20";
  EXPECT_EQ(read_start(groups), "Group|Pre|Post a|12|14 a|15|19 of 4");
  EXPECT_THAT(keys_of(read_lines(groups).remarks.questions), Contains("layout"));
  EXPECT_EQ(read_start(groups, {{"layout", "repeated"}}), "Unit|Group|Time|Response 1|a|Pre|12 1|a|Post|14 of 8");
}

TEST(WideTables, BlocksAndTreatmentsInColumnsGetNoUnit) {
  EXPECT_EQ(read_start(weights("A|B|Day 1|Day 2|Day 3", "x|p y|p x|q y|q")),
            "A|B|Day|Response x|p|1|201 x|p|2|210 of 12");
  EXPECT_EQ(read_start(weights("Block|Variety|N0|N50|N100", "1|a 1|b 2|a 2|b")),
            "Block|Variety|N|Response 1|a|0|201 1|a|50|210 of 12");
  EXPECT_EQ(read_start(weights("Block|Control|T1|T2", "1 2 3 4")),
            "Block|Treatment|Response 1|Control|201 1|T1|210 of 12");
  EXPECT_EQ(read_start(weights("|Wheat|Maize|Soy", "Sand  Clay ")),
            "Treatment|Factor|Response Sand|Wheat|201 Sand|Maize|210 of 12");
  EXPECT_EQ(read_start(weights("Soil|Low|Medium|High")), "Soil|Factor|Response a|Low|201 a|Medium|210 of 12");
}

TEST(WideTables, RemarksAreKnownWithoutTheirName) {
  EXPECT_EQ(read_start(weights("Block|Ajax|Bond|Cid|Uwagi", "1 2 3 4", "wet birds fine late")),
            "Block|Treatment|Response 1|Ajax|201 1|Bond|210 of 12");
}

TEST(WideTables, AnArrayLosesItsSummariesAndItsTrialsAreNoBlocks) {
  const std::string runs = "1|x|p 2|y|p 3|x|q 4|y|q";
  const std::string summaries = "211|46.5 201|46.0 200.7|46.0 218|46.7";
  for (const char* trials : {"Trial 1|Trial 2|Trial 3", "R1|R2|R3"}) {
    EXPECT_EQ(read_start(weights(text("Exp|A|B|", trials, "|Mean|S/N"), runs, summaries)),
              "Exp|A|B|Response 1|x|p|201 1|x|p|210 of 12");
  }
}

TEST(WideTables, TraitsSideBySideStayResponses) {
  for (const char* headings : {"A|B|y1|y2|y3", "Block|Variety|trait1|trait2|trait3", "Block|Variety|V1|V2|V3"})
    EXPECT_EQ(read_start(weights(headings, "1|a 1|b 2|a 2|b")),
              text(headings, " 1|a|201|210|222 1|b|190|204|209 of 4"));
  EXPECT_EQ(row_count(read_lines("Variety|pH|Brix|Firmness\na|3.4|12|6.1\nb|3.6|11|6.5\nc|3.3|13|5.9").table), 3);
  for (const char* stem : {"trait", "gene"}) {
    Grid grid{{"Block", "Variety"}, {"1", "a"}, {"1", "b"}, {"2", "a"}, {"2", "b"}};
    for (int trait = 1; trait <= 300; ++trait) {
      for (int row = 0; row < grid.size(); ++row)
        grid[row].push_back(row ? text(50 + trait * row % 17) : text(stem, trait));
    }
    EXPECT_EQ(read_grid(grid).table.columns.size(), 302) << stem;
  }
}

TEST(NamedColumns, AreNeitherStackedNorSplitNorRenamed) {
  const auto names = [](const std::string& lines, const Answers& answers) {
    return join(column_names(read_lines(lines, answers).table), "|");
  };
  const std::string sheet = weights("Diet|Week 1|Week 2|Week 3|Gain", "a a b b", "21 19 27 25");
  EXPECT_EQ(names(sheet, {{"keep:Gain", "values"}}), "Diet|Week 1|Week 2|Week 3|Gain");
  EXPECT_EQ(names(sheet, {{"role:Week 1", "covariate"}}), "Diet|Week 1|Week 2|Week 3|Gain");
  EXPECT_EQ(names(sheet, {{"keep:Diet", "column"}}), "Unit|Diet|Week|Response");
  const std::string coded = "trt|y\n(1)|5\nn|6\nk|7\nnk|9";
  EXPECT_EQ(names(coded, {{"keep:trt", "column"}}), "trt|y");
  EXPECT_EQ(names(coded, {{"keep:trt", "column"}, {"keep:N", "column"}}), "trt|N|K|y");
  EXPECT_EQ(names("A:Heat|Yield\ndeg C|%\n1|5\n2|6\n1|7", {{"keep:A:Heat", "column"}, {"keep:Yield", "values"}}),
            "A:Heat|Yield");
}

const std::string stacked_traits =
    "Plot|Variety|Parameter|Result|Units|Scored\n1|a|pH|5.1|-|9:01\n2|b|pH|5.6|-|9:02\n3|a|pH|5.0|-|9:03\n"
    "4|b|K|141|ppm|9:04\n2|b|K|135|ppm|9:05\n1|a|K|12O|ppm|9:06";

TEST(StackedTraits, BecomeAResponseEachInAnyOrderAndWithGaps) {
  const TidyTable read = read_lines(stacked_traits);
  EXPECT_EQ(written(read.table), "Plot|Variety|pH|K 1|a|5.1|12O 2|b|5.6|135 3|a|5.0| 4|b||141");
  EXPECT_EQ(read.remarks.problems.at(0).line, 7);
  EXPECT_EQ(read_as("Sorte|Merkmal|Wdh 1|Wdh 2\na|Höhe|91|93\na|Ertrag|5.1|5.4\nb|Höhe|85|88\nb|Ertrag|6.1|6.3"),
            "Sorte|Wdh|Höhe|Ertrag a|1|91|5.1 a|2|93|5.4 b|1|85|6.1 b|2|88|6.3");
}

TEST(StackedTraits, LoseNoValueAndNoDateThatTellsTwoApart) {
  EXPECT_EQ(read_as("Mix|trait|value\na|height|91\na|height|93\na|yield|5\nb|height|85\nb|yield|6\nb|yield|7"),
            "Mix|height|yield a|91|5 a|93| b|85|6 b||7");
  EXPECT_EQ(read_as("Plot|Date|trait|value\nk|May|height|41\nk|June|height|93\nk|July|yield|5\nl|May|height|38\n"
                    "l|June|height|90\nl|July|yield|6"),
            "Plot|Date|height|yield k|May|41| k|June|93| k|July||5 l|May|38| l|June|90| l|July||6");
}

TEST(StackedTraits, StayWhenTheyAreLevelsOrAreAskedFor) {
  EXPECT_EQ(row_count(read_lines(stacked_traits, {{"traits", "keep"}}).table), 6);
  EXPECT_EQ(row_count(read_lines(stacked_traits, {{"keep:Result", "values"}}).table), 6);
  EXPECT_EQ(row_count(read_lines("Subject|variable|value\nk|week1|5\nk|week2|59\nl|week1|6\nl|week2|62").table), 4);
  EXPECT_EQ(row_count(read_lines("Block|Spray|value\n1|none|50\n1|oil|2\n2|none|61\n2|oil|3").table), 4);
}

TEST(Groups, BesideAControlAreLevelsWhateverTheyAreCalled) {
  const std::string groups =
      "Control|Drug A|Drug B\n20.3|25.8|25.4\n24.3|25.5|24.3\n22.0|22.6|25.5\n20.0|23.4|21.6\n19.6||23.5";
  EXPECT_EQ(row_count(read_lines(groups).table), 14);
  // The columns' means, with no word to say so.
  EXPECT_EQ(row_count(read_lines(groups + "\n21.24|24.33|24.06").table), 14);
  EXPECT_EQ(row_count(read_lines(groups + "\n21.9|24.1|24.6").table), 17);
}

TEST(RepeatedMeasures, KeepTheSignsAndPointsOfTheirHeadings) {
  const auto levels = [](const std::string& headings) {
    const std::vector<std::string> cells = read_lines(weights("Diet|" + headings)).table.columns[2].cells;
    return join({cells.begin(), cells.begin() + 3}, " ");
  };
  EXPECT_EQ(levels("Day -7|Day 0|Day 7"), "-7 0 7");
  EXPECT_EQ(levels("Day \u22127|Day 0|Day 14"), "-7 0 14");
  EXPECT_EQ(levels("Hour .5|Hour 1|Hour 5"), ".5 1 5");
  EXPECT_EQ(levels("Day-1|Day-2|Day-3"), "1 2 3");
  EXPECT_EQ(levels("Day-7|Day0|Day7"), "Day-7 Day0 Day7");
}

}  // namespace
}  // namespace runsheet
