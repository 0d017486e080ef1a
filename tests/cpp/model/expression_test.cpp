#include "runsheet/model/formula/expression.hpp"

#include <gmock/gmock.h>

#include "runsheet/core/english.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const Table plots = csv_table("a,b,dry mass,kind\n2,8,0.5,x\n3,,4,y\n-1,0,1,z\n");

ComputedColumn computed(const std::string& expression) { return compute_columns(plots, {{"c", expression}}).at("c"); }

TEST(Expression, FollowsTheUsualOrderOfOperations) {
  const std::vector<std::pair<std::string, std::string>> first_rows{{"a + b * 2", "18"},
                                                                    {"(a + b) * 2", "20"},
                                                                    {"b / a / 2", "2"},
                                                                    {"b - a - 1", "5"},
                                                                    {"-a^2", "-4"},
                                                                    {"a^3^2", "512"},
                                                                    {"a^-1", "0.5"},
                                                                    {"1e2 * `dry mass`", "50"},
                                                                    {"log2(b)", "3"},
                                                                    {"log10(1000)", "3"},
                                                                    {"ln(exp(a))", "2"},
                                                                    {"sqrt(a * b)", "4"},
                                                                    {"abs(a - b)", "6"},
                                                                    {"floor(b / 3)", "2"},
                                                                    {"ceiling(b / 3)", "3"},
                                                                    {"round(b / 3)", "3"},
                                                                    {"sum(a, b, 1)", "11"},
                                                                    {"mean(a, b)", "5"},
                                                                    {"max(a, b) - min(a, b)", "6"},
                                                                    {"2 * asin(1) / pi", "1"}};
  for (const auto& [expression, value] : first_rows) EXPECT_EQ(computed(expression).cells.at(0), value) << expression;
}

TEST(Expression, AnEmptyCellEmptiesASumButNotAMean) {
  EXPECT_THAT(computed("a + b").cells, ElementsAre("10", "", "-1"));
  EXPECT_THAT(computed("sum(a, b)").cells, ElementsAre("10", "", "-1"));
  EXPECT_THAT(computed("mean(a, b)").cells, ElementsAre("5", "3", "-0.5"));
}

TEST(Expression, NamesTheRowsThatHaveNoResult) {
  const ComputedColumn ratio = computed("a / b");
  EXPECT_THAT(ratio.cells, ElementsAre("0.25", "", ""));
  EXPECT_THAT(ratio.undefined, ElementsAre(2));
  EXPECT_THAT(computed("log(a)").undefined, ElementsAre(2));
}

TEST(Expression, SaysWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> faults{{"a + c2", "c2"}, {"a * kind", "kind"},
                                                                {"lg(a)", "lg"},  {"(a + b", "close each bracket"},
                                                                {"a +", "a +"},   {"c + 1", "itself"}};
  for (const auto& [expression, part] : faults) {
    const ComputedColumn column = computed(expression);
    EXPECT_THAT(in_english(column.problem), HasSubstr(part)) << expression;
    EXPECT_THAT(column.cells, ElementsAre("", "", "")) << expression;
  }
  EXPECT_NE(in_english(computed(std::string(5000, '(') + "a").problem), "");
}

TEST(Expression, ADecimalCommaBesideSemicolonsIsNotTakenForAnotherArgument) {
  EXPECT_THAT(in_english(computed("max(a; 0,5)").problem), HasSubstr("Write decimals with a point"));
  EXPECT_THAT(in_english(computed("a + 0·5").problem), HasSubstr("Write decimals with a point"));
  EXPECT_THAT(computed("max(a; 0.5)").cells, ElementsAre("2", "3", "0.5"));
  EXPECT_THAT(computed("max(a-2,0)").cells, ElementsAre("0", "1", "0"));
}

TEST(Expression, ColumnsMayRestOnEachOtherInAnyOrder) {
  const auto columns = compute_columns(plots, {{"c", "d + 1"}, {"d", "2 * a"}, {"e", "f"}, {"f", "e"}});
  EXPECT_THAT(columns.at("c").cells, ElementsAre("5", "7", "-1"));
  EXPECT_NE(in_english(columns.at("e").problem), "");
  EXPECT_NE(in_english(columns.at("f").problem), "");
}

TEST(Expression, IsSpeltAnewAfterARename) {
  const Expression spelt = spell_expression("dry mass / a + log(a)", column_names(plots), {{"a", "area (m²)"}});
  EXPECT_EQ(spelt.text, "`dry mass` / `area (m²)` + log(`area (m²)`)");
  EXPECT_EQ(spelt.columns.size(), 2);
}

}  // namespace
}  // namespace runsheet
