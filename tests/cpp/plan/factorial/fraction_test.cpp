#include "runsheet/plan/factorial/fraction.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/table/partition.hpp"
#include "support/factorial_counting.hpp"
#include "support/tables.hpp"

namespace runsheet::counting {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

int counted_resolution(const std::vector<Codes>& levels) {
  const std::vector<double> words = word_counts(levels, std::min<int>(levels.size(), 13));
  const auto first = std::ranges::find_if(words, [](double count) { return count > 0; });
  return first == words.end() ? 99 : 1 + static_cast<int>(first - words.begin());
}

/// True when the factors of the two terms, taken together, occur in all combinations equally often.
bool are_apart(const std::vector<Codes>& levels, std::vector<int> a, const std::vector<int>& b, int q) {
  for (const int factor : b) {
    if (!has(a, factor)) a.push_back(factor);
  }
  int counts[625] = {};
  int cells = 1;
  for (std::size_t i = 0; i < a.size(); ++i) cells *= q;
  const int* columns[4] = {};
  for (std::size_t i = 0; i < a.size(); ++i) columns[i] = levels[a[i]].data();
  for (int run = 0, runs = static_cast<int>(levels[0].size()); run < runs; ++run) {
    int cell = 0;
    for (int i = 0; i < 4 && columns[i]; ++i) cell = cell * q + columns[i][run];
    if (++counts[cell] * cells > runs) return false;
  }
  return true;
}

std::string fraction_refusal(const std::string& options) {
  return refusal([&] { plan_of("fraction", options); });
}

}  // namespace

TEST(Fraction, GivesThePrintedRunsFromSignedGeneratorsAndIsNoWorseByItself) {
  for (const auto& row : published("fractions")) {
    SCOPED_TRACE(row[0]);
    const auto given = levels_of(plan_of("fraction", text("factors=", row[1], " generators=", row[3])));
    const std::vector<double> printed = numbers("0 0 " + row[4]);
    EXPECT_EQ(word_counts(given, 6), printed);
    std::vector<std::string> runs = split(row[5], ' ');
    std::ranges::sort(runs);
    EXPECT_TRUE(row[5].empty() || run_labels(given) == runs);
    EXPECT_TRUE(
        no_worse(word_counts(levels_of(plan_of("fraction", text("factors=", row[1], " runs=", row[2]))), 6), printed));
  }
}

TEST(Fraction, HasTheLeastAberrationOfAllKeysInSixteenRuns) {
  const VectorSpace space(2, 4);
  std::vector<std::vector<double>> least(16);
  for (unsigned set = 0; set < 1 << 11; ++set) {
    KeyColumns columns{1, 2, 4, 8};
    unsigned rest = set;
    for (unsigned column = 3; column < 16; ++column) {
      if (!std::has_single_bit(column) && std::exchange(rest, rest / 2) % 2) columns.push_back(column);
    }
    const std::vector<double> words = word_counts(key_levels({space, columns, KeyColumns(columns.size())}), 7);
    if (least[columns.size()].empty() || words < least[columns.size()]) least[columns.size()] = words;
  }
  for (int factors = 5; factors <= 15; ++factors) {
    EXPECT_EQ(word_counts(levels_of(plan_of("fraction", text("runs=16 factors=", factors))), 7), least[factors]);
  }
}

TEST(Fraction, MatchesPublishedMinimumAberration) {
  // Chen, Sun and Wu (1993) for 32 and 64 runs; Block and Mee (2005) for 128.
  const std::vector<std::array<int, 4>> records{{32, 9, 0, 6},     {32, 10, 0, 10},   {32, 17, 8, 140},
                                                {64, 14, 0, 22},   {64, 20, 0, 125},  {128, 15, 0, 7},
                                                {128, 24, 0, 102}, {128, 40, 0, 1190}};
  for (const auto& [runs, factors, threes, fours] : records) {
    EXPECT_THAT(word_counts(levels_of(plan_of("fraction", text("runs=", runs, " factors=", factors))), 4),
                ElementsAre(0, 0, threes, fours));
  }
}

TEST(Fraction, ReachesTheLongestCodesKnown) {
  // The most factors at resolution V to VIII, from Brouwer's tables of binary linear codes.
  const std::vector<std::array<int, 3>> records{{256, 17, 5},  {512, 23, 5},  {512, 18, 6},  {1024, 33, 5},
                                                {1024, 24, 6}, {1024, 15, 7}, {2048, 47, 5}, {2048, 34, 6},
                                                {2048, 23, 7}, {4096, 65, 5}, {4096, 48, 6}, {4096, 24, 8}};
  for (const auto& [runs, factors, resolution] : records) {
    const auto key = find_key(VectorSpace(2, whole_logarithm(2, runs)), {factors});
    EXPECT_EQ(counted_resolution(key_levels(*key)), resolution) << factors << " in " << runs;
  }
}

TEST(Fraction, ThePickerShowsWhatIsBuilt) {
  const ResolutionTable table = resolution_table(20, 256);
  for (std::size_t row = 0; row < table.runs.size(); ++row) {
    for (std::size_t column = 0; column < table.factors.size(); ++column) {
      const int shown = table.resolutions[row][column];
      if (shown < 0) continue;
      const auto key = find_key(VectorSpace(2, whole_logarithm(2, table.runs[row])), {table.factors[column]});
      EXPECT_EQ(counted_resolution(key_levels(*key)), shown == 0 ? 99 : shown);
    }
  }
}

TEST(Fraction, IsTheSmallestAtItsResolution) {
  EXPECT_EQ(row_count(plan_of("fraction", "factors=7 resolution=3").runs), 8);
  EXPECT_EQ(row_count(plan_of("fraction", "factors=11 resolution=5").runs), 128);
  EXPECT_EQ(row_count(plan_of("fraction", "factors=10 resolution=4 levels=3").runs), 81);
  EXPECT_EQ(row_count(plan_of("fraction", "factors=6 resolution=4 levels=4").runs), 64);
  EXPECT_EQ(row_count(plan_of("fraction", "factors=6 resolution=4 levels=5").runs), 125);
  EXPECT_THAT(fraction_refusal("factors=9 runs=64 resolution=5"), HasSubstr("The smallest found has 128 runs"));
}

TEST(Fraction, ReadsGeneratorsHoweverTheyAreSplit) {
  const auto runs = [](const std::string& generators) {
    return run_labels(levels_of(make_plan({"fraction", {{"generators", generators}}})));
  };
  std::vector<std::string> by_hand;  // D is high when A and B agree, and E when A and C differ.
  for (int run = 0; run < 8; ++run) {
    const bool a = run & 1;
    const bool b = run & 2;
    const bool c = run & 4;
    by_hand.push_back(text(a ? "a" : "", b ? "b" : "", c ? "c" : "", a == b ? "d" : "", a != c ? "e" : ""));
  }
  std::ranges::sort(by_hand);
  for (const char* written :
       {"D=AB, E=-AC", "D=AB;E=-AC", "D = AB\r\nE = −AC\n", "d=a*b e=-a:c", "I=ABD=-ACE", "ABD, -ACE"}) {
    EXPECT_EQ(runs(written), by_hand) << written;
  }
}

TEST(Fraction, RefusesWithTheCauseAndTheCure) {
  EXPECT_THAT(fraction_refusal("runs=12"), HasSubstr("Use 8 or 16, or a Plackett-Burman plan"));
  EXPECT_THAT(fraction_refusal("factors=3 runs=16"), HasSubstr("add replicates"));
  EXPECT_THAT(fraction_refusal("factors=8 runs=8"), HasSubstr("16 runs"));
  EXPECT_THAT(fraction_refusal("generators=D=AQ"), HasSubstr("not a product of factors"));
  EXPECT_THAT(fraction_refusal("generators=D=AB,D=-AB"), HasSubstr("contradicts"));
  EXPECT_THAT(fraction_refusal("generators=D=AB,ABDE"), HasSubstr("keep E at one level"));
  EXPECT_THAT(fraction_refusal("runs=16 confound=ABCDE"), HasSubstr("no new blocks"));
}

TEST(Fraction, TakesPowersAtThreeLevels) {
  const auto levels = levels_of(plan_of("fraction", "factors=4 levels=3 generators=C=AB,D=AB2"));
  ASSERT_EQ(levels[0].size(), 9);
  for (int run = 0; run < 9; ++run) EXPECT_EQ(levels[3][run], (levels[0][run] + 2 * levels[1][run]) % 3);
}

TEST(Fraction, BuildsTheResolutionFivePlansInTheirBlocks) {
  for (const auto& row : published("resolution-five")) {
    SCOPED_TRACE(row[0]);
    const Plan plan = plan_of("fraction", row[1]);
    EXPECT_GE(counted_resolution(levels_of(plan)), 5);
    const std::vector<double> lost = lost_by_order(levels_of(plan), groups_of(plan, {"block"}));
    EXPECT_NEAR(lost[0] + lost[1], 0, 1e-9);
  }
}

TEST(Fraction, KeepsMainEffectsOutOfBlocksOfTwo) {
  const Plan plan = plan_of("fraction", "factors=10 runs=32 block-size=2");
  EXPECT_NEAR(lost_by_order(levels_of(plan), groups_of(plan, {"block"}))[0], 0, 1e-9);
  EXPECT_EQ(counted_resolution(levels_of(plan)), 4);
}

TEST(Fraction, BuildsAddelmansCompromisePlans) {
  for (const auto& row : published("compromise")) {
    SCOPED_TRACE(join(row, " "));
    const int factors = std::stoi(row[4]);
    const int set = std::stoi(row[5]);
    std::vector<std::vector<int>> terms;
    std::vector<std::string> wanted;
    for (int a = 0; a < factors; ++a) {
      terms.push_back({a});
      for (int b = a + 1; b < factors; ++b) {
        if (!(b < set || (row[1] == "2" && a >= set) || (row[1] == "3" && a < set))) continue;
        terms.push_back({a, b});
        wanted.push_back(factor_letter(a) + ":" + factor_letter(b));
      }
    }
    const auto levels = levels_of(plan_of(
        "fraction", text("levels=", row[2], " runs=", row[3], " factors=", factors, " estimate=", join(wanted, ","))));
    for (std::size_t a = 0; a < terms.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) ASSERT_TRUE(are_apart(levels, terms[a], terms[b], std::stoi(row[2])));
    }
  }
}

TEST(Fraction, KeepsAllInteractionsOfTwoFactorsClear) {
  // Daniel (1976), 12.4: eight factors in 32 runs.
  const auto levels = levels_of(plan_of("fraction", "factors=8 clear=A,B"));
  EXPECT_EQ(levels[0].size(), 32);
  for (int pair = 0; pair < 16; ++pair) {
    for (int other = 0; other < 64; ++other)
      ASSERT_TRUE(are_apart(levels, {pair / 8}, {pair % 8, other / 8, other % 8}, 2) || pair / 8 == pair % 8 ||
                  other / 8 == other % 8);
  }
}

TEST(Fraction, BuildsAddelmansSplitPlots) {
  for (const auto& row : published("split-plots")) {
    SCOPED_TRACE(row[0]);
    const Plan plan = plan_of("split-plot-fraction", row[1]);
    const auto levels = levels_of(plan);
    const Codes plots = groups_of(plan, {"whole_plot"});
    const int hard = row[1][6] - '0';
    EXPECT_EQ(std::ranges::max(plots) + 1, std::stoi(split(row[1], '=').back()));
    for (int factor = 0; factor < levels.size(); ++factor) {
      EXPECT_TRUE(factor < hard ? is_nested(partition_by(plots), partition_by(levels[factor]))
                                : proportional(plots, levels[factor]));
    }
    const int printed = row[2] == "0" ? 99 : std::stoi(row[2]);
    const int resolution = counted_resolution(levels);
    EXPECT_GE(resolution, printed);
    const double between = lost_by_order(levels, plots)[1] - hard * (hard - 1) / 2.0;
    EXPECT_TRUE(resolution > printed || between < std::stoi(row[3]) + 1e-9) << between;
  }
}

TEST(Fraction, PutsCentreRunsInEachBlock) {
  const Plan plan =
      make_plan({"fraction", {{"factors", "Heat=180,150; Time=1,2; Kind=x,y"}, {"block-size", "4"}, {"centre", "1"}}});
  ASSERT_EQ(row_count(plan.runs), 12);
  EXPECT_EQ(std::ranges::count(column_named(plan.runs, "Heat").cells, "165"), 4);
  EXPECT_TRUE(proportional(groups_of(plan, {"block"}), groups_of(plan, {"centre"})));
  EXPECT_TRUE(proportional(groups_of(plan, {"Kind"}), groups_of(plan, {"centre"})));
}

}  // namespace runsheet::counting
