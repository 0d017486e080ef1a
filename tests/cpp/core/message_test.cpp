#include "runsheet/core/message.hpp"

#include <gmock/gmock.h>

#include "runsheet/core/english.hpp"
#include "runsheet/core/error.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;

Message lost_runs(int count) {
  return say("{count, plural, =0 {No run is} one {# run is} other {# runs of {column} are}} missing from {column}.",
             count, "Yield");
}

TEST(Message, NamesItsValuesInTheOrderInWhichTheyFirstStand) {
  const Message message = lost_runs(3);
  EXPECT_THAT(message.names, ElementsAre("count", "column"));
  EXPECT_EQ(message.parts[0].number, 3);
  EXPECT_EQ(message.parts[1], verbatim("Yield"));
}

TEST(Message, TakesABranchOfOneWordForText) {
  EXPECT_THAT(say("{is_up, select, true {rose} other {fell}}", true).names, ElementsAre("is_up"));
}

TEST(English, ChoosesPluralsAndGroupsCounts) {
  EXPECT_EQ(in_english(lost_runs(0)), "No run is missing from Yield.");
  EXPECT_EQ(in_english(lost_runs(1)), "1 run is missing from Yield.");
  EXPECT_EQ(in_english(lost_runs(1200)), "1,200 runs of Yield are missing from Yield.");
  EXPECT_EQ(in_english(say("Row {row} of {all, number}", 1234567, 2000000)), "Row 1234567 of 2,000,000");
}

TEST(English, LeavesTheUsersTextAlone) {
  EXPECT_EQ(in_english(say("No column is called {name}.", "{name} #")), "No column is called {name} #.");
}

TEST(English, JoinsListsAndLeavesOutWhatIsEmpty) {
  const std::vector<std::string> names{"a", "b", "", "c", "d"};
  EXPECT_EQ(in_english(and_list(names)), "a, b, c and d");
  EXPECT_EQ(in_english(or_list(names, 3)), "a, b or 2 more");
  EXPECT_TRUE(sentences({Message(), Message()}).empty());
}

TEST(Error, KeepsItsMessageAndSpeaksEnglishToCppPrograms) {
  const Error error(say("It is {size}, or {share}.", to_digits(0.012345), as_percent(0.125)));
  EXPECT_EQ(error.message().key, "It is {size}, or {share}.");
  EXPECT_STREQ(error.what(), "It is 0.0123, or 12.5%.");
}

}  // namespace
}  // namespace runsheet
