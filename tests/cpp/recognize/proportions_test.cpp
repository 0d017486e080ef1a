// The data are made up.
#include "runsheet/recognize/proportions.hpp"

#include <gmock/gmock.h>

#include "recognize/made_up.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;

Table typed_rows(std::string lines) {
  std::ranges::replace(lines, ';', '\n');
  return csv_table(lines + "\n");
}

/// Two columns under these headings, the first never above the second, beside three treatments.
Table count_and_total(const std::string& headings) {
  return typed_rows("diet," + headings + ";A,3,21;A,5,24;B,11,23;B,14,19;C,17,26;C,16,22");
}

Table count_alone(const std::string& heading) { return typed_rows("diet," + heading + ";A,3;A,5;B,11;B,14;C,17;C,16"); }

/// What the second column is found to be: "of TOTAL", "against FAILURES" or "single", with "?" for a doubt.
std::string kind_found(const Table& table) {
  const auto found = evident_distribution(table, {.response = table.columns[1].name, .treatments = "diet"});
  if (!found) return "";
  const Distribution& own = found->distribution;
  const std::string kind = !own.failures.empty() ? "against " + own.failures
                           : !own.out_of.empty() ? "of " + own.out_of
                                                 : "single";
  return found->is_doubtful ? kind + "?" : kind;
}

std::string model_found(const Table& table) {
  const Model model = recognize(table).model;
  return text(model.response, " ~ ", model.treatments);
}

TEST(Proportions, ACountIsOutOfTheTotalThatItNeverExceeds) {
  EXPECT_EQ(kind_found(count_and_total("germinated,sown")), "of sown");
  EXPECT_EQ(kind_found(count_and_total("y,n")), "of n");
  EXPECT_EQ(kind_found(count_and_total("lodged,total")), "of total");
  EXPECT_EQ(kind_found(count_and_total("infected plants,plants")), "of plants");
  EXPECT_EQ(kind_found(count_and_total("mortos,expostos")), "of expostos");
  EXPECT_EQ(kind_found(count_and_total("gekeimt,ausgesät")), "of ausgesät");
}

TEST(Proportions, AMeasurementThatHappensToBeSmallerIsNoCount) {
  for (const char* headings :
       {"grain,biomass", "height,length", "pods,seeds", "score week 1,score week 2", "dead weight,total weight",
        "yield,n", "days to germination,sown", "germination %,sown", "dead (g),alive (g)", "roots,shoots"})
    EXPECT_EQ(kind_found(count_and_total(headings)), "") << headings;
}

TEST(Proportions, AVagueNameBesideATotalIsOnlyADoubt) {
  EXPECT_EQ(kind_found(count_and_total("large,total")), "of total?");
  EXPECT_EQ(kind_found(count_and_total("positive,negative")), "against negative?");
  EXPECT_EQ(kind_found(typed_rows("diet,left,right;A,3,9;A,5,7;B,8,4;B,10,2")), "against right?");
}

TEST(Proportions, OneCountAboveItsTotalIsADoubtThatNamesItsRow) {
  const Table table = typed_rows("diet,dead,tested;A,3,20;A,5,20;B,111,20;B,14,20;C,17,20;C,16,20");
  EXPECT_EQ(kind_found(table), "of tested?");
  EXPECT_FALSE(evident_distribution(table, {.response = "dead", .excluded = {2}})->is_doubtful);
}

TEST(Proportions, SuccessesStandBesideFailures) {
  EXPECT_EQ(kind_found(count_and_total("dead,alive")), "against alive");
  EXPECT_EQ(kind_found(count_and_total("rooted,not rooted")), "against not rooted");
  EXPECT_EQ(model_found(count_and_total("healthy,infected")), "infected ~ diet");
}

TEST(Proportions, AHeadingMayGiveTheTotal) {
  EXPECT_EQ(kind_found(count_alone("germinated (of 50)")), "of 50");
  EXPECT_EQ(kind_found(count_alone("dead/20")), "of 20");
  EXPECT_EQ(kind_found(count_alone("hatched (n=25)")), "of 25");
  EXPECT_EQ(kind_found(count_alone("flavour (out of 20)")), "of 20?");
  for (const char* heading : {"score/20", "dead/10", "dead 12/20", "weight of 100 seeds", "aphids/20 sweeps"})
    EXPECT_EQ(kind_found(count_alone(heading)), "") << heading;
}

TEST(Proportions, NitrogenIsNoTotal) {
  const Table table = typed_rows("block,N,lodged;1,60,3;1,120,9;1,180,22;2,60,5;2,120,14;2,180,31");
  EXPECT_EQ(model_found(table), "lodged ~ N");
  EXPECT_FALSE(evident_distribution(table, {.response = "lodged"}));
}

TEST(Proportions, ATableOfMeansHasNone) {
  const Table table = typed_rows("diet,n,dead,dead SD;A,12,3,1.2;B,11,7,2.1;C,12,9,1.8");
  EXPECT_FALSE(evident_distribution(table, recognize(table).model));
}

TEST(Proportions, TheSuccessIsTheEventThatIsNamed) {
  const auto order = [](const std::string& heading, const std::string& one, const std::string& other) {
    const Table table = typed_rows(text("diet,", heading, ";A,", one, ";A,", other, ";B,", one));
    return evident_distribution(table, {.response = heading})->order;
  };
  EXPECT_THAT(order("flowered", "Yes", "No"), ElementsAre("No", "Yes"));
  EXPECT_THAT(order("mortality", "dead", "alive"), ElementsAre("alive", "dead"));
  EXPECT_THAT(order("survival", "alive", "dead"), ElementsAre("dead", "alive"));
  EXPECT_THAT(order("state", "lodged", "not lodged"), ElementsAre("not lodged", "lodged"));
}

TEST(Proportions, WordsCanBeTheResponse) {
  EXPECT_EQ(model_found(typed_rows("diet,moulted;A,yes;A,no;A,yes;A,yes;B,no;B,no;B,yes;B,no")), "moulted ~ diet");
  EXPECT_EQ(model_found(typed_rows("dose,state;5,alive;5,alive;5,dead;9,dead;9,dead;9,dead")), "state ~ dose");
}

TEST(Proportions, ACodedTreatmentStaysOne) {
  EXPECT_EQ(model_found(typed_rows("infected,weight;0,5.1;0,6.3;0,5.7;1,4.2;1,4.9;1,3.8")), "weight ~ infected");
  EXPECT_EQ(model_found(typed_rows("infected,weight;no,5.1;no,6.3;no,5.7;yes,4.2;yes,4.9")), "weight ~ infected");
}

TEST(Proportions, GerminationBelow100MayBeAPercentage) {
  EXPECT_EQ(kind_found(typed_rows("diet,germination,sown;A,83,200;A,91,200;B,64,200;B,70,200")), "of sown?");
}

TEST(Proportions, ARowOfCountsForEachGroupComparesTheGroups) {
  EXPECT_EQ(model_found(typed_rows("group,dead,alive;control,12,8;drug,4,16")), "dead ~ group");
}

TEST(Proportions, ABareTableOfDosesGetsOneSlope) {
  EXPECT_EQ(model_found(typed_rows("dose,dead,n;1,2,20;2,5,20;4,9,19;8,15,20;16,19,21")), "dead ~ log(dose)");
  EXPECT_EQ(model_found(typed_rows("alive,dead,dose;19,1,0;16,4,5;11,9,10;6,14,15;2,18,20")), "dead ~ dose");
}

}  // namespace
}  // namespace runsheet
