#include <gmock/gmock.h>

#include <array>

#include "plan/blocks/counting.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* reached = "Efficiency factor reached";

void expect_balanced(int t, int k, int r, const std::string& more = "") {
  SCOPED_TRACE(text(t, " treatments, blocks of ", k, ", ", r, " replicates"));
  const Plan plan = planned("blocks", text("treatments=", t, " block-size=", k, " reps=", r, " ", more));
  EXPECT_THAT(sizes_of(plan, "block"), ElementsAre(k));
  EXPECT_THAT(sizes_of(plan, "treatment"), ElementsAre(r));
  EXPECT_THAT(sizes_of(plan, "block:treatment"), ElementsAre(1));
  EXPECT_THAT(meetings(plan, {"block"}), ElementsAre(r * (k - 1) / (t - 1)));
  EXPECT_NEAR(fact_value(plan, reached), t * (k - 1.0) / k / (t - 1), 1e-10);
  EXPECT_THAT(lower_case(in_english(plan.name)), testing::ContainsRegex("^balanced|[0-9] balanced"));
  EXPECT_TRUE(more.empty() || cross_evenly(plan, "rep", "treatment"));
}

using Sizes = std::vector<std::array<int, 3>>;

TEST(BalancedBlocks, AreBuiltForAllOfNatrellasTable) {
  // Natrella (1963), table 13-3: treatments, block size, replicates.
  for (const auto [t, k, r] :
       Sizes{{4, 2, 3},  {4, 3, 3},  {5, 2, 4},  {5, 3, 6},  {5, 4, 4},  {6, 2, 5}, {6, 3, 5}, {6, 3, 10},
             {6, 4, 10}, {6, 5, 5},  {7, 2, 6},  {7, 3, 3},  {7, 4, 4},  {7, 6, 6}, {8, 2, 7}, {8, 4, 7},
             {8, 7, 7},  {9, 2, 8},  {9, 3, 4},  {9, 4, 8},  {9, 5, 10}, {9, 6, 8}, {9, 8, 8}, {10, 2, 9},
             {10, 3, 9}, {10, 4, 6}, {10, 5, 9}, {10, 6, 9}, {10, 9, 9}}) {
    expect_balanced(t, k, r);
  }
}

TEST(BalancedBlocks, AreInReplicatesWhereNatrellasAre) {
  for (const auto [t, k, r] : Sizes{{4, 2, 3}, {6, 2, 5}, {6, 3, 10}, {8, 2, 7}, {8, 4, 7}, {9, 3, 4}, {10, 2, 9}}) {
    expect_balanced(t, k, r, "resolvable");
  }
}

TEST(BalancedBlocks, AreBuiltForYatessPlanesAndLattices) {
  for (const int p : {2, 3, 4, 5, 7, 8, 9, 11, 13}) {
    expect_balanced(p * p + p + 1, p + 1, p + 1);
    expect_balanced(p * p, p, p + 1, "resolvable");
  }
}

TEST(BalancedBlocks, AreBuiltBeyondTheTables) {
  // Difference families, cyclotomy, residuals, and geometries of three dimensions.
  for (const auto [t, k, r] : Sizes{{13, 3, 6},
                                    {15, 3, 7},
                                    {19, 3, 9},
                                    {21, 3, 10},
                                    {25, 4, 8},
                                    {41, 5, 10},
                                    {21, 7, 10},
                                    {28, 7, 9},
                                    {16, 6, 9},
                                    {12, 3, 11},
                                    {12, 4, 11},
                                    {40, 4, 13},
                                    {40, 13, 13},
                                    {36, 15, 15}}) {
    expect_balanced(t, k, r);
  }
  for (const auto [t, k, r] : Sizes{{27, 3, 13}, {27, 9, 13}, {12, 6, 11}, {15, 3, 7}})
    expect_balanced(t, k, r, "resolvable");
}

TEST(YoudenSquares, AreBuiltForAllOfNatrellasTable) {
  // Natrella (1963), table 13-9.
  for (const auto& [t, k] : std::vector<std::pair<int, int>>{
           {3, 2},   {4, 3},  {5, 4},   {6, 5},  {7, 3},   {7, 4},  {7, 6},  {8, 7},  {9, 8},   {10, 9},
           {11, 5},  {11, 6}, {11, 10}, {13, 4}, {13, 9},  {15, 7}, {15, 8}, {16, 6}, {16, 10}, {19, 9},
           {19, 10}, {21, 5}, {25, 9},  {31, 6}, {31, 10}, {37, 9}, {57, 8}, {73, 9}, {91, 10}}) {
    const Plan plan = planned("youden", text("treatments=", t, " block-size=", k));
    EXPECT_EQ(in_english(plan.name), text(t, " × ", k, " Youden square"));
    EXPECT_TRUE(cross_evenly(plan, "row", "column") && cross_evenly(plan, "column", "treatment"))
        << in_english(plan.name);
    EXPECT_THAT(meetings(plan, {"row"}), ElementsAre(k * (k - 1) / (t - 1))) << in_english(plan.name);
    EXPECT_EQ(analysed_error_df(plan), (t - 1) * (k - 2)) << in_english(plan.name);
  }
}

TEST(ChainBlocks, HaveNatrellasSizesAndErrors) {
  // Natrella (1963), section 13-4.3.1 and table 13-6: treatments, blocks, link.
  for (const auto [t, b, m] : Sizes{{13, 4, 2}, {11, 3, 3}, {42, 3, 4}}) {
    const Plan plan = planned("chain", text("treatments=", t, " blocks=", b, " link=", m));
    EXPECT_EQ(row_count(plan.runs), t + b * m);
    EXPECT_LE(*sizes_of(plan, "block").rbegin() - *sizes_of(plan, "block").begin(), 1);
    EXPECT_THAT(sizes_of(plan, "block:treatment"), ElementsAre(1));
    EXPECT_EQ(analysed_error_df(plan), b * (m - 1) + 1);
  }
  EXPECT_THAT(sizes_of(planned("chain", "treatments=42 blocks=3 block-size=18"), "block"), ElementsAre(18));
}

void expect_lattice(const std::string& kind, const std::string& options, double efficiency, int error_df = -1) {
  SCOPED_TRACE(options);
  const Plan plan = planned(kind, options);
  EXPECT_TRUE(cross_evenly(plan, "rep", "treatment"));
  EXPECT_NEAR(fact_value(plan, reached), efficiency, 1e-10);
  if (row_count(plan.runs) > 700) return;
  EXPECT_NEAR(analysed_efficiency(plan), efficiency, 1e-8);
  EXPECT_TRUE(error_df < 0 || analysed_error_df(plan) == error_df);
}

// The efficiency factors are those of Yates (1937), section 17.
TEST(Lattices, HaveYatessEfficiencyFactors) {
  for (int p = 3; p <= 13; ++p) {
    for (int r = 2; r <= (p == 6 ? 3 : 4); ++r) {
      const std::string options = text("treatments=", p * p, " reps=", r);
      expect_lattice("lattice", options, (p + 1) / (p + 1 + r / (r - 1.0)), (p - 1) * (r * p - p - 1));
      EXPECT_THAT(meetings(planned("blocks", text(options, " resolvable block-size=", p)), {"block"}),
                  testing::Each(testing::Le(1)));
    }
    if (p != 6 && p != 10 && p != 12)
      expect_lattice("lattice", text("treatments=", p * p, " reps=", p + 1), p / (p + 1.0));
  }
  for (int p = 3; p <= 7; ++p) {
    expect_lattice("lattice", text("treatments=", p * p * p, " shape=cubic"),
                   2.0 * (p * p + p + 1) / (2 * p * p + 5 * p + 11));
  }
  expect_lattice("lattice", "treatments=90 sides=9,10 reps=6", 89.0 / 106, 394);
  expect_lattice("lattice", "treatments=20 sides=4x5 reps=2", 19.0 / 26, 12);
  expect_lattice("lattice", "treatments=30 sides=5,6 reps=2", 29.0 / 38, 20);
  expect_lattice("lattice", "treatments=60 sides=3,4,5", 59.0 / 90, 74);
}

TEST(Lattices, AreRectangularForEverySide) {
  for (int k = 3; k <= 9; ++k) {
    const Plan plan = planned("lattice", text("shape=rectangular treatments=", k * (k + 1)));
    EXPECT_EQ(in_english(plan.name), text(k, " × ", k + 1, " triple rectangular lattice"));
    EXPECT_THAT(sizes_of(plan, "block"), ElementsAre(k));
    EXPECT_THAT(meetings(plan, {"block"}), ElementsAre(0, 1));
  }
}

TEST(LatticeSquares, HaveYatessEfficiencyFactors) {
  for (const int p : {3, 4, 5, 7, 8, 9, 11, 13}) {
    const std::string options = text("treatments=", p * p);
    expect_lattice("lattice-square", options, (p - 1.0) / (p + 1));
    EXPECT_THAT(meetings(planned("lattice-square", options), {"rep:row", "rep:column"}),
                ElementsAre(p % 2 == 0 ? 2 : 1));
  }
  expect_lattice("lattice-square", "cubic treatments=27", 13.0 / 30, 22);
  expect_lattice("lattice-square", "cubic treatments=27 reps=6", 13.0 / 29, 46);
  expect_lattice("lattice-square", "cubic treatments=125", 62.0 / 99);
  expect_lattice("lattice-square", "cubic treatments=125 reps=9", 124.0 / 195);
  expect_lattice("lattice-square", "cubic treatments=343", 171.0 / 236);
  expect_lattice("lattice-square", "cubic treatments=343 reps=12", 19.0 / 26);
}

void expect_orthogonal_alphabets(int side, int alphabets) {
  const Plan plan = planned("graeco-latin", text("treatments=", side, " alphabets=", alphabets));
  const std::vector<std::string> names = column_names(plan.runs);
  ASSERT_EQ(names.size(), alphabets + 3);
  for (std::size_t a = 1; a < names.size(); ++a) {
    for (std::size_t b = 1; b < a; ++b) EXPECT_TRUE(cross_evenly(plan, names[a], names[b])) << in_english(plan.name);
  }
  EXPECT_EQ(analysed_error_df(plan), (side - 1) * (side - 1 - alphabets)) << in_english(plan.name);
}

TEST(GraecoLatinSquares, ExistForEverySideButSix) {
  for (int side = 3; side <= 30; ++side) {
    if (side != 6) expect_orthogonal_alphabets(side, 2);
  }
  EXPECT_THAT(refusal([] { planned("graeco-latin", "treatments=6"); }), HasSubstr("No Graeco-Latin square has side 6"));
}

TEST(GraecoLatinSquares, MakeCompleteSetsForPrimePowers) {
  for (const int side : {3, 4, 5, 7, 8, 9, 11, 16}) expect_orthogonal_alphabets(side, side - 1);
}

TEST(Crossovers, BalanceEveryOrderedPairOfTreatments) {
  for (int t = 3; t <= 8; ++t) {
    const Plan plan = planned("crossover", text("treatments=", t, " subjects=", 2 * t));
    EXPECT_TRUE(cross_evenly(plan, "subject", "treatment") && cross_evenly(plan, "period", "treatment", 2));
    const std::vector<std::string>& given = column_named(plan.runs, "treatment").cells;
    std::map<std::pair<std::string, std::string>, int> follows;
    for (int run = 0; run < given.size(); ++run) {
      EXPECT_EQ(column_named(plan.runs, "carry_over").cells[run], run % t == 0 ? "none" : given[run - 1]);
      if (run % t != 0) ++follows[{given[run - 1], given[run]}];
    }
    EXPECT_EQ(follows.size(), t * (t - 1));
    EXPECT_THAT(follows, testing::Each(testing::Pair(testing::_, 2)));
  }
}

}  // namespace
}  // namespace runsheet
