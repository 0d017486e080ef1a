#include <gmock/gmock.h>

#include "runsheet/table/factor.hpp"
#include "runsheet/table/numbers.hpp"
#include "support/tables.hpp"

namespace runsheet {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Numbers, ConstantLeadingDigitsCostNoAccuracy) {
  const Numbers numbers = as_numbers({"y", {"1000000000000.4", "1000000000000.3", "1000000000000.55"}});
  EXPECT_THAT(numbers.offsets, ElementsAre(0, -0.1, 0.15));
  EXPECT_EQ(numbers.step, 0.01);
}

TEST(Numbers, SmallValuesKeepTheirDigitsBesideHugeOnes) {
  const Numbers numbers = as_numbers({"y", {"1e12", "0.000123", "7"}});
  EXPECT_EQ(numbers[1], 0.000123);
}

TEST(Numbers, OnlyPlainDecimalsParse) {
  EXPECT_EQ(parse_number("-1.5e3"), -1500);
  EXPECT_EQ(parse_number("+.5"), 0.5);
  for (const char* cell : {"", "-", ".", "1e", "0x10", "inf", "nan", "1.2.3", "1 2", "1,5", "1e999"}) {
    EXPECT_FALSE(parse_number(cell)) << cell;
  }
}

TEST(Numbers, ShortDecimalsAreRoundedAsTheLibraryRoundsThem) {
  for (const char* cell : {"0", "7.", "0.1", "00.30", "1234.5678", "999999999", "9999999999", "0.0000001", "4.35"}) {
    EXPECT_EQ(parse_number(cell), std::stod(cell)) << cell;
  }
}

TEST(Numbers, TextIsRefusedWithItsPlace) {
  EXPECT_THAT(refusal([] { as_numbers({"Yield", {"1", "9O.6"}}); }), HasSubstr("Row 2, column \"Yield\": \"9O.6\""));
}

TEST(Factor, LevelsSortByNumberThenByMeaningThenByAppearance) {
  EXPECT_THAT(as_factor({"x", {"10", "2", "2.0", "-1"}}).levels, ElementsAre("-1", "2", "10"));
  EXPECT_THAT(as_factor({"x", {"High", "Low", "Medium"}}).levels, ElementsAre("Low", "Medium", "High"));
  EXPECT_THAT(as_factor({"x", {"late", "none", "early"}}).levels, ElementsAre("none", "early", "late"));
  EXPECT_THAT(as_factor({"x", {"V12", "V08", "V9"}}).levels, ElementsAre("V08", "V9", "V12"));
  EXPECT_THAT(as_factor({"x", {"V12", "V", "W9"}}).levels, ElementsAre("V12", "V", "W9"));
  EXPECT_THAT(as_factor({"x", {"+", "-"}}).levels, ElementsAre("-", "+"));
  EXPECT_THAT(as_factor({"x", {"pear", "apple", "low"}}).levels, ElementsAre("pear", "apple", "low"));
}

TEST(Factor, AStatedOrderMovesWordsAndNotNumbers) {
  const Factor fruit = in_order(as_factor({"x", {"pear", "apple", "fig", "pear"}}), {"plum", "fig", "fig"});
  EXPECT_THAT(fruit.levels, ElementsAre("fig", "pear", "apple"));
  EXPECT_THAT(fruit.runs.of, ElementsAre(1, 2, 0, 1));
  EXPECT_THAT(in_order(as_factor({"x", {"1", "2"}}), {"2", "1"}).levels, ElementsAre("1", "2"));
}

TEST(Partition, ProportionalFrequenciesAreOrthogonal) {
  const Partition rows = partition_by({0, 0, 0, 1, 1, 1});
  EXPECT_TRUE(is_orthogonal(rows, partition_by({0, 0, 1, 0, 0, 1})));
  EXPECT_FALSE(is_orthogonal(rows, partition_by({0, 0, 1, 0, 1, 1})));
  EXPECT_EQ(link(rows, partition_by({0, 1, 1, 2, 2, 3})), rows);
}

TEST(Table, AMisspeltColumnDrawsASuggestion) {
  EXPECT_THAT(refusal([] { column_named(csv_table("variety,yield\na,1"), "Yeld"); }),
              HasSubstr("Did you mean \"yield\""));
}

}  // namespace runsheet
