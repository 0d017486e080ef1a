#include <gmock/gmock.h>

#include "read/grids.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/read/summaries.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

int rows_read(const std::string& lines, const Answers& answers = {}) {
  return row_count(read_lines(lines, answers).table);
}

TEST(Margins, AreKnownByTheirSumsWhateverTheyAreCalled) {
  const std::string table =
      "Block|Ajax|Bond|Cid|Zeile|Mitte\n1|51|62|40|153|51.0\n2|55|69|47|171|57.0\n3|53|61|44|158|52.7\nSpalte|159|192|"
      "131|482|";
  EXPECT_EQ(read_start(table), "Block|Treatment|Response 1|Ajax|51 1|Bond|62 of 9");
  EXPECT_THAT(read_lines(table).remarks.problems, IsEmpty());
  EXPECT_EQ(rows_read(table, {{"totals", "keep"}}), 20);
  EXPECT_EQ(
      rows_read("Block|Ajax|Bond|Cid\n1|51|62|40\n2|55|69|47\n3|53|61|44\nMean|53|64|43.7\nSD|2|4.4|3.5\nn|3|3|3"), 9);
}

TEST(Margins, InsideALongTableAreNoRuns) {
  EXPECT_EQ(
      rows_read("Blok|Ras|Kilo\n1|a|22.3\n1|b|24.4\n1|c|25.1\n1|Gem.|23.93\n2|a|20.9\n2|b|24\n2|c|25.4\n2|Gem.|23.43"),
      6);
  EXPECT_EQ(rows_read("Mix|Block|Yield\na|1|22.3\na|2|20.9\nb|1|24.4\nb|2|24.0\nc|1|25.1\nc|2|25.6\nAverage|1|23."
                      "9\nAverage|2|23.5"),
            6);
  EXPECT_EQ(
      rows_read(
          "Mix|Block|Yield\na|1|22.3\na|2|20.9\na|3|21.9\na||65.1\nb|1|24.4\nb|2|24.0\nb|3|25.0\nb||73.4\n||138.5"),
      6);
  EXPECT_EQ(rows_read("Bloque|Dosis|Peso\n1|Baja|2.3\n1|Media|4.4\n1|Alta|5.1\n1|Suma|11.8\n2|Baja|2.9\n2|Media|4\n2|"
                      "Alta|5.4\n2|Suma|12.3"),
            6);
}

TEST(Margins, AreNotLevelsThatOnlySoundLikeThem) {
  EXPECT_EQ(
      rows_read("Soil|Block|Yield\nPoor|1|22.3\nGood|1|28.9\nAverage|1|24.4\nPoor|2|21.0\nGood|2|29.1\nAverage|2|26.6"),
      6);
  EXPECT_EQ(rows_read("Sex|Yield\nF|5\nF|6\nTotal|11\nM|7\nM|9\nTotal|16"), 4);
  EXPECT_EQ(rows_read("Point|Heat|Time|Yield\nedge|150|30|61.2\nedge|170|30|66.0\nedge|150|50|63.1\nedge|170|50|71."
                      "4\nmid|160|40|69.3"),
            5);
}

TEST(Margins, ATotalMayStandOnOneOfARowsSeveralLines) {
  const auto table = [](const char* cell) {
    return text("Material|15|70|125|Total\n1|130|34|20|449\n|155|", cell,
                "|70|\n2|150|136|25|691\n|188|122|70|\nTotal|623|332|185|1140");
  };
  EXPECT_THAT(read_lines(table("40")).remarks.problems, IsEmpty());
  EXPECT_THAT(read_lines(table("49")).remarks.problems.at(0).rows, ElementsAre(1, 4));
  const TidyTable last = read_lines("Material|15|70|Total\n1|130|34|\n1|155|40|359\n2|150|136|\n2|188|122|596");
  EXPECT_THAT(last.remarks.problems, IsEmpty());
  EXPECT_THAT(column_names(last.table), ElementsAre("Material", "Factor", "Response"));
}

std::vector<GroupSummary> summaries_in(const std::string& lines, const Answers& answers = {}) {
  Dialogue dialogue{answers};
  return find_summaries(read_lines(lines, answers).table, dialogue).summaries;
}

TEST(TablesOfMeans, AreFoundHoweverTheyArePrinted) {
  const GroupSummary plain{"Mean", "n", "SD", SpreadKind::sd};
  for (const char* lines :
       {"|a|b\nn|12|9\nMean|31.4|35.9\nSD|3.8|4.4", "Treatment|n|Mean (SD)\na|12|31.4 (3.8)\nb|9|35.9 (4.4)",
        "Treatment|n|Mean ± SD\na|12|31.4 ± 3.8 a\nb|9|35.9±4.4b"}) {
    EXPECT_EQ(read_as(lines), "Treatment|n|Mean|SD a|12|31.4|3.8 b|9|35.9|4.4");
    EXPECT_THAT(summaries_in(lines), ElementsAre(plain));
  }
  EXPECT_THAT(summaries_in("Dosis|Media|Error estándar|N\n0|31.4|1.1|12\n10|35.9|1.5|9"),
              ElementsAre(GroupSummary{"Media", "N", "Error estándar", SpreadKind::se}));
  EXPECT_THAT(summaries_in("N|Mix|n|Weight mean|Height mean|Weight SD|Height SEM\n10|a|5|31|12|3|1\n50|a|4|35|13|4|2"),
              ElementsAre(GroupSummary{"Weight mean", "n", "Weight SD", SpreadKind::sd},
                          GroupSummary{"Height mean", "n", "Height SEM", SpreadKind::se}));
}

TEST(TablesOfMeans, ABareSignIsAQuestion) {
  const std::string lines = "Diet|n|Weight\na|12|31.4 ± 3.8\nb|9|35.9 ± 4.4";
  EXPECT_THAT(keys_of(read_lines(lines).remarks.questions), ElementsAre("summary"));
  EXPECT_EQ(summaries_in(lines, {{"summary", "se"}}).at(0).kind, SpreadKind::se);
  EXPECT_THAT(summaries_in(lines, {{"summary", "no"}}), IsEmpty());
}

TEST(TablesOfMeans, GiveNoErrorFromSamplesWithinPlotsOrWithoutCounts) {
  for (const char* unit : {"Tank", "Aquarium"}) {
    EXPECT_THAT(summaries_in(text("Diet|", unit, "|n|Mean|SD\na|1|12|31|3\na|2|9|35|4\nb|3|14|30|3\nb|4|14|33|2")),
                IsEmpty());
  }
  const std::string uncounted = "Diet|Mean|SD\na|31.4|3.8\nb|35.9|4.4";
  EXPECT_THAT(summaries_in(uncounted), IsEmpty());
  EXPECT_THAT(in_english(read_lines(uncounted).remarks.repairs.at(0).message), HasSubstr("add a column"));
}

}  // namespace
}  // namespace runsheet
