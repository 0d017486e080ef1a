#include "runsheet/model/noise.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "runsheet/model/formula/expression.hpp"
#include "runsheet/model/frame.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

ComputedColumn summary_of_length(const std::string& function, const Table& table, const RowsAside& aside = {}) {
  return compute_columns(table, {{"s", function + "(length, by(heat, pressure, cooling), over(resin, room))"}}, aside)
      .at("s");
}

TEST(NoiseSummaries, AgreeWithRAndStandInTheFirstRowOfEachRun) {
  const Table table = example("made-up-moulding-robust");
  // The first run's readings are 47.75, 49.36, 47.96 and 49.66.
  for (const auto& [function, value] : std::map<std::string, double>{{"sn_larger", 33.743602677},
                                                                     {"sn_smaller", -33.748742777},
                                                                     {"sn_nominal", 34.037677252},
                                                                     {"log_sd", -0.0334127895},
                                                                     {"run_mean", 48.6825}}) {
    const std::vector<std::string> cells = summary_of_length(function, table).cells;
    EXPECT_NEAR(std::stod(cells[0]), value, 1e-8);
    EXPECT_EQ(std::ranges::count(cells, ""), 27);
  }
}

TEST(NoiseSummaries, EstimateAReadingThatIsLostOrSetAside) {
  Table table = example("made-up-moulding-robust");
  const auto at = [&](int row) { return std::stod(column_named(table, "length").cells[row]); };
  // R predicts 50.0620833 for row 6 from lm(length ~ run + condition) without it.
  const double mean = (at(4) + 50.0620833 + at(6) + at(7)) / 4;
  EXPECT_NEAR(std::stod(summary_of_length("run_mean", table, {{{"length", {5}}}}).cells[4]), mean, 1e-7);
  table.columns.back().cells[5] = "";
  EXPECT_NEAR(std::stod(summary_of_length("run_mean", table).cells[4]), mean, 1e-7);
}

TEST(NoiseSummaries, LeaveNoRunsMissingButThoseWithNoSummary) {
  Table table = example("made-up-moulding-robust");
  table.columns.push_back({"s", summary_of_length("sn_nominal", table).cells});
  const Model model{.response = "s", .treatments = "heat+pressure+cooling", .noise = {"resin", "room"}};
  EXPECT_EQ(make_frame(table, model).runs(), 9);
  EXPECT_THAT(make_frame(table, model).missing, testing::IsEmpty());
  table.columns.back().cells[4] = "";
  EXPECT_THAT(make_frame(table, model).missing, testing::ElementsAre(4));
}

TEST(NoiseSummaries, RefuseRunsThatWereMadeUnderOtherConditions) {
  const Table table = csv_table("a,n,y\np,1,1\np,2,2\nq,3,3\nq,4,5\n");
  EXPECT_THAT(refusal([&] { inner_runs(table, "y", {"a"}, {"n"}, {}); }),
              HasSubstr("not all made under the same conditions of n"));
  EXPECT_TRUE(std::isnan(summarise_noise(NoiseSummary::larger, {2, 0})));
  EXPECT_TRUE(std::isnan(summarise_noise(NoiseSummary::nominal, {2, 2})));
}

TEST(NoiseSummaries, AreWrittenSoThatOddNamesReadBack) {
  const SummaryFormula written{NoiseSummary::log_sd, "pull (N)", {"by", "a, b"}, {"2nd"}};
  const SummaryFormula read = *summary_in(summary_expression(written));
  EXPECT_EQ(std::tie(read.summary, read.response, read.by, read.over),
            std::tie(written.summary, written.response, written.by, written.over));
  EXPECT_FALSE(summary_in("log_sd(y, by(a)) / 2"));
}

}  // namespace
}  // namespace runsheet
