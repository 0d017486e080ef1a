// Units, responses and questions. The degrees of freedom are counted by hand from each table's sizes.
#include <gmock/gmock.h>

#include "recognize/made_up.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/read/vocabulary.hpp"

namespace runsheet {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

Role role_of(const Table& table, const std::string& column) {
  const Recognition found = recognize(table);
  return std::ranges::find(found.roles, column, &ColumnRole::name)->role;
}

TEST(Vocabulary, KnowsAbbreviationsPluralsAndCompounds) {
  const std::vector<std::pair<std::string, Sense>> senses{
      {"rept", Sense::replicate},       {"Blocos", Sense::block},
      {"colun", Sense::column},         {"espac", Sense::treatment},
      {"grainyield", Sense::response},  {"rowpos", Sense::row},
      {"Subj", Sense::subject},         {"Plant height (cm)", Sense::response},
      {"Répétition", Sense::replicate}, {"template", Sense::unknown},
      {"nitrate", Sense::unknown},      {"", Sense::unknown}};
  for (const auto& [name, sense] : senses) EXPECT_EQ(sense_of(name), sense) << name;
  EXPECT_LT(meaning_of("colun").strength, meaning_of("coluna").strength);
}

TEST(Units, APlotThatComesAgainIsOneUnitWhateverTimeIsCalled) {
  for (const char* time : {"week", "cut", "year", "zzz"}) {
    const Table table =
        with_column(crossed({time, "block", "cultivar"}, {3, 4, 5}), "plot", [](int row) { return row % 20; });
    EXPECT_THAT(df_of(table), ElementsAre(3, 4, 12, 2, 8, 30)) << time;
    EXPECT_EQ(formulas(table, {{"role:plot", "block"}}), formulas(table)) << time;
  }
}

TEST(Units, PlotsThatChangeTreatmentEachYearAreNewTrials) {
  Table table = with_column(crossed({"year", "block", "plot"}, {3, 4, 5}), "cultivar",
                            [](int row) { return (row + row / 5) % 5; });
  EXPECT_EQ(formulas(table), "year*cultivar in year/block");
}

TEST(Units, SubjectsNumberedAgainInEachGroupAreNewSubjects) {
  const Table table = crossed({"group", "subject", "time"}, {2, 6, 3});
  EXPECT_THAT(df_of(table), ElementsAre(1, 10, 2, 2, 20));
  EXPECT_EQ(formulas(table, {{"whole-plots", "none"}}), "group*time in subject/(group+time)");
  EXPECT_EQ(formulas(crossed({"subject", "drug", "time"}, {6, 2, 3})), "drug*time in subject/(drug+time)");
}

TEST(Units, EachFactorWithinSubjectsHasItsOwnError) {
  EXPECT_THAT(df_of(crossed({"participant", "speed", "load"}, {8, 3, 2})), ElementsAre(7, 2, 14, 1, 7, 2, 14));
  const Table mixed =
      with_column(crossed({"participant", "speed", "load"}, {8, 3, 2}), "group", [](int row) { return row / 24; });
  EXPECT_EQ(formulas(mixed), "speed*load*group in participant/(speed+load)");
}

TEST(Units, AColumnThatDescribesTheUnitNeverDisplacesIt) {
  Table table = with_column(crossed({"subject", "week"}, {12, 3}), "drug", [](int row) { return row / 18; });
  table = with_column(table, "age", [](int row) { return 20 + row / 3 * 7 % 37; });
  EXPECT_THAT(df_of(table), ElementsAre(1, 10, 2, 2, 20));
  table.columns[3].name = "baseline";
  EXPECT_THAT(recognize(table).model.covariates, ElementsAre("baseline"));
  EXPECT_EQ(formulas(table), "week*drug in subject");
}

TEST(Units, ReplicatesThatOnlyNumberThePlotsStillHoldTheirTimes) {
  const Table table = crossed({"variety", "rep", "cut"}, {3, 4, 5});
  EXPECT_EQ(formulas(table), "variety*cut in rep/variety");
  EXPECT_EQ(formulas(table, {{"replicates", "numbers"}}), "variety*cut in variety:rep");
}

TEST(Units, WholePlotsShowInTheFieldWhateverTheOrderOfTheRows) {
  Table oats = example("yates-oats-split-plot");
  std::erase_if(oats.columns, [](const Column& column) { return column.name == "whole_plot"; });
  Random random(3);
  EXPECT_EQ(formulas(select_rows(oats, random.permutation(72))), "variety*nitrogen in block/variety");
}

TEST(Units, TheGroupsOfACrossoverAreNotTreatments) {
  Table table = with_column(crossed({"group", "cow", "period"}, {2, 5, 3}), "diet",
                            [](int row) { return (row / 15 + row % 3) % 2; });
  for (int row = 0; row < 30; ++row) table.columns[1].cells[row] = text(row / 3 + 1);
  EXPECT_EQ(formulas(table), "diet in group/cow+period");
}

TEST(Responses, AreChosenByWhatTheyAre) {
  const Table seeds = csv_table("sown,tray_kind,up\n40,a,12\n38,a,17\n45,a,20\n41,b,30\n52,b,33\n47,b,29\n");
  EXPECT_EQ(recognize(seeds).model.response, "up");
  const Table first = csv_table(
      "zq,metal,ingot\n67.1,n,1\n71.9,i,1\n72.2,c,1\n67.5,n,2\n68.8,i,2\n66.4,c,2\n76,n,3\n82.6,i,3\n74.5,c,3\n");
  EXPECT_EQ(recognize(first).model.response, "zq");
  EXPECT_EQ(formulas(first), "metal in ingot");
}

TEST(Responses, RatingsAndTotalsAreNeverTreatments) {
  Table table = with_column(crossed({"block", "variety"}, {4, 5}), "look", [](int row) { return row * row % 7 % 4; });
  table = with_column(table, "total", [](int row) { return 100 + row * row % 3; });
  EXPECT_EQ(formulas(table), "variety in block");
  EXPECT_EQ(role_of(table, "look"), Role::response);
  EXPECT_EQ(recognize(table).model.response, "y");
}

TEST(Responses, AMeasuredTemperatureBesideFactorsIsNoSlope) {
  Table table = crossed({"block", "variety"}, {4, 5});
  table.columns.push_back({"temperature", {}});
  for (int row = 0; row < 20; ++row) table.columns.back().cells.push_back(text(20 + row * 7 % 20 / 3.0));
  EXPECT_EQ(formulas(table), "variety in block");
}

TEST(Responses, ASettingOfConsecutiveNumbersIsNoRating) {
  for (const char* family : {"definitive", "box-behnken"}) {
    const Plan plan = make_plan({.kind = family, .seed = 1});
    for (const int centre : {1, 2, 7}) {
      Table table = with_results(plan.runs);
      Column& setting = *std::ranges::find(table.columns, "B", &Column::name);
      setting.name = "zq";
      for (std::string& cell : setting.cells) cell = text(centre + std::stoi(cell));
      EXPECT_EQ(role_of(table, "zq"), Role::slope) << family << centre;
    }
  }
}

TEST(Responses, HundredsOfRatingsLeaveTheDesignAlone) {
  Table table = crossed({"block", "entry"}, {4, 50});
  Random random(5);
  for (int trait = 0; trait < 300; ++trait)
    table = with_column(table, text("zq", trait, "k"), [&](int) { return random.below(trait % 2 ? 9 : 5); });
  EXPECT_EQ(formulas(table), "entry in block");
}

TEST(Roles, AColumnThatFollowsFromOthersIsLeftOut) {
  const Table table =
      with_column(crossed({"block", "lime", "zinc"}, {3, 2, 3}), "treatment", [](int row) { return row % 6; });
  EXPECT_EQ(formulas(table), "lime*zinc in block");
  EXPECT_EQ(role_of(table, "treatment"), Role::label);
}

TEST(Roles, ThatTheUserGivesAreAlwaysKept) {
  const Table table = example("yates-oats-split-plot");
  const std::vector<std::pair<std::string, Role>> roles{
      {"treatment", Role::treatment}, {"block", Role::block}, {"label", Role::label}, {"position", Role::position}};
  for (const char* column : {"block", "whole_plot", "row", "variety", "nitrogen"}) {
    for (const auto& [word, role] : roles) {
      const Recognition found = recognize(table, {.answers = {{text("role:", column), word}}});
      EXPECT_EQ(std::ranges::find(found.roles, column, &ColumnRole::name)->role, role) << column;
      if (role == Role::block) {
        EXPECT_THAT(found.model.blocks, HasSubstr(column));
      }
      if (role == Role::treatment) {
        EXPECT_THAT(found.model.treatments, HasSubstr(column));
      }
    }
  }
}

TEST(Roles, StructureOverrulesAMisleadingName) {
  Table fraction = with_column(crossed({"heat", "stir", "salt"}, {2, 2, 2}), "flask",
                               [](int row) { return (row + row / 2 + row / 4) % 2; });
  for (int column = 0; column < 4; ++column) {
    for (std::string& cell : fraction.columns[column].cells) cell = cell == "1" ? "down" : "up";
  }
  EXPECT_EQ(formulas(fraction), "(heat+stir+salt+flask)^2 in ");
  const Table measured = csv_table("method,observation\na,83\na,91\na,94\nb,91\nb,90\nb,81\nc,101\nc,100\nc,91\n");
  EXPECT_EQ(recognize(measured).model.response, "observation");
  const Table hardness = csv_table(
      "hardness,soak,zq\n150,a,5.1\n250,a,6.3\n150,b,4.4\n250,b,7.9\n150,a,5.6\n250,a,6.1\n150,b,4.9\n250,b,7.2\n");
  EXPECT_EQ(recognize(hardness).model.response, "zq");
  EXPECT_EQ(formulas(hardness), "hardness*soak in ");
}

TEST(Roles, NumberedEntriesWithRepeatedChecksAreNeverASlope) {
  const Table table = with_column(crossed({"block", "plot"}, {6, 7}), "zq",
                                  [](int row) { return row % 7 < 2 ? row % 7 : row / 7 * 5 + row % 7; });
  EXPECT_EQ(formulas(table), "zq in block");
  EXPECT_EQ(name_of(table).kind, DesignKind::augmented);
}

TEST(Units, SamplesWithinSamplesLeaveTheTreatmentOnItsPlots) {
  EXPECT_THAT(df_of(crossed({"block", "variety", "plant", "leaf"}, {3, 4, 2, 5})), ElementsAre(2, 3, 6, 12, 96));
}

TEST(Units, NumberedColumnsBesideTheTreatmentAreSamples) {
  EXPECT_EQ(formulas(crossed({"block", "trt", "zq"}, {3, 6, 4})), "trt in block/trt");
}

TEST(Units, StripsWithinThePlotsOfASquareCrossEachOther) {
  Table table = crossed({"row", "column", "subrow", "subcolumn"}, {3, 3, 2, 2});
  table = with_column(table, "grazing", [](int row) { return (row / 12 + row / 4) % 3; });
  table = with_column(table, "spring", [](int row) { return (row / 2 + row / 8) % 2; });
  table = with_column(table, "summer", [](int row) { return (row + row / 12) % 2; });
  EXPECT_THAT(df_of(table), ElementsAre(2, 2, 2, 2, 1, 2, 6, 1, 2, 6, 1, 2, 6));
}

TEST(Units, SubjectsNumberedAgainInEachSquareOfACrossoverAreNew) {
  const Table table =
      with_column(crossed({"group", "cow", "period"}, {4, 3, 3}), "trt", [](int row) { return (row + row / 3) % 3; });
  EXPECT_EQ(formulas(table), "trt in group/cow+period");
}

TEST(Roles, ALabelForTheCombinationsIsNoUnit) {
  const Table table =
      with_column(crossed({"block", "zq", "fungicide"}, {4, 2, 3}), "zk", [](int row) { return row % 6; });
  EXPECT_EQ(formulas(table), "zq*fungicide in block");
}

TEST(Roles, RepeatsThatAreCountedFromOneAreNoBlocks) {
  const Table table = listed("strain,zq a,1 a,2 a,3 a,4 b,1 b,2 b,3 c,1 c,2 c,3 c,4 d,1 d,2 d,3 e,1 e,2 e,3 e,4");
  EXPECT_EQ(formulas(table), "strain in ");
  const Table lost = listed("strain,rep a,1 a,2 a,3 a,4 b,1 b,3 b,4 c,1 c,2 c,3 c,4 d,2 d,3 d,4 e,1 e,2 e,3 e,4");
  EXPECT_EQ(formulas(lost), "strain in rep");
}

TEST(Roles, TimesAtWhichSubjectsChangeTreatmentArePeriods) {
  for (const char* time : {"visit", "phase", "period"}) {
    const Table table =
        with_column(crossed({"animal", time}, {12, 4}), "drug", [](int row) { return (row + row / 4) % 4; });
    EXPECT_THAT(df_of(table), ElementsAre(11, 3, 3, 30)) << time;
  }
}

TEST(Roles, InitialsHelpWhereTheColumnsAreNotSimplyLettered) {
  const auto third = [](int row) { return (row + row / 5) % 5; };
  EXPECT_EQ(formulas(with_column(crossed({"t", "r"}, {5, 5}), "c", third)), "t in r+c");
  EXPECT_EQ(formulas(crossed({"a", "b", "c"}, {3, 3, 3})), "(a+b+c)^2 in ");
}

TEST(Units, APenWithEveryTreatmentIsABlock) {
  EXPECT_EQ(formulas(crossed({"pen", "feed"}, {5, 3})), "feed in pen");
  EXPECT_EQ(formulas(crossed({"feed", "pen"}, {3, 5})), "feed in ");
}

TEST(Units, ASiteOnEveryWaferIsASample) {
  Table table = with_column(crossed({"lot", "wafer", "site"}, {8, 3, 3}), "source", [](int row) { return row / 36; });
  EXPECT_THAT(df_of(table), ElementsAre(1, 6, 16, 48));
}

TEST(Units, StripsShowInRowsThatAreWrittenLineByLine) {
  Table table = crossed({"block", "zq", "zk"}, {3, 3, 4});
  table = with_column(table, "lime", [](int row) { return (row / 4 + row / 12) % 3; });
  table = with_column(table, "tillage", [](int row) { return (row + row / 12) % 4; });
  table.columns.erase(table.columns.begin() + 1, table.columns.begin() + 3);
  EXPECT_EQ(formulas(table), "lime*tillage in block/(lime+tillage)");
}

TEST(Questions, AreAtMostThreeAndEachAnswerGivesItsAlternative) {
  Table table = with_column(crossed({"year", "rep", "lime", "variety"}, {2, 3, 2, 4}), "initial",
                            [](int row) { return row * row % 41; });
  table = with_column(with_column(table, "row", [](int row) { return row * 7 % 48 / 6; }), "col",
                      [](int row) { return row * 7 % 6; });
  const Recognition found = recognize(table);
  EXPECT_EQ(found.questions.size(), 3);
  EXPECT_GT(found.alternatives.size(), 4);
  for (const DesignAlternative& rival : found.alternatives)
    EXPECT_EQ(recognize(table, {.answers = {{rival.key, rival.answer}}}).model, rival.model) << rival.key;
}

TEST(Questions, AreAskedOfAColumnThatMayOnlyCount) {
  Table table = crossed({"block", "progeny", "zq"}, {3, 4, 4});
  for (std::string& cell : table.columns[1].cells) cell = text("line ", static_cast<char>(cell[0] - '1' + 'k'));
  EXPECT_EQ(formulas(table), "progeny in block/progeny");
  EXPECT_THAT(asked(table), Contains("role:zq"));
  EXPECT_THAT(asked(crossed({"dose", "zq"}, {3, 4})), Contains("role:zq"));
}

TEST(Questions, AreNotAskedOfTheCountsInATableOfMeans) {
  EXPECT_THAT(asked(csv_table("Group,n,Mean,SD\nPlacebo,12,140.2,8.1\nLow,11,134.9,7.4\nHigh,12,128.3,9.0\n")),
              testing::IsEmpty());
}

TEST(Questions, SayWhatWouldChange) {
  const Recognition found = recognize(crossed({"block", "lime", "variety"}, {3, 2, 4}));
  EXPECT_EQ(in_english(found.alternatives.at(0).change), "lime would be judged on 6 units, not 24.");
}

TEST(Questions, TheResultsNeverChooseTheDesign) {
  Table table = crossed({"block", "irrigation", "variety"}, {4, 2, 3});
  const Model model = recognize(table).model;
  // A large error for each block and irrigation, as whole plots would give.
  for (int row = 0; row < 24; ++row) table.columns.back().cells[row] = text(100.5 * (row / 3 * 5 % 8) + 0.01 * row);
  EXPECT_EQ(recognize(table).model, model);
}

TEST(Reasons, GiveTheStructureThatWasSeen) {
  std::vector<std::string> reasons;
  for (const Reason& reason : recognize(example("yates-oats-split-plot")).reasons) {
    if (reason.column == "whole_plot" && reason.weight > 0) reasons.push_back(in_english(reason.why));
  }
  EXPECT_THAT(reasons, Contains("Each whole_plot has one variety, and comes in several rows."));
}

}  // namespace
}  // namespace runsheet
