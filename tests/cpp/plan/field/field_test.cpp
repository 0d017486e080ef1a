#include "runsheet/plan/field/field.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "plan/blocks/counting.hpp"
#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/field/uniformity.hpp"
#include "runsheet/recognize/recognize.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;

std::vector<int> whole_numbers(const Plan& plan, const std::string& column) {
  std::vector<int> numbers;
  for (const std::string& cell : column_named(plan.runs, column).cells) numbers.push_back(std::stoi(cell));
  return numbers;
}

/// True when the plots of each group can all be reached from each other without leaving it.
bool are_patches(const Plan& plan, const std::string& columns) {
  const Partition groups = grouped_by(plan, columns);
  const std::vector<int> rows = whole_numbers(plan, "field_row");
  const std::vector<int> across = whole_numbers(plan, "field_column");
  std::vector<int> patch = all_combinations({row_count(plan.runs)})[0];
  for (int a = 0; a < patch.size(); ++a) {
    for (int b = 0; b < a; ++b) {
      const bool touch = std::abs(rows[a] - rows[b]) + std::abs(across[a] - across[b]) == 1;
      if (touch && groups.of[a] == groups.of[b]) std::ranges::replace(patch, int{patch[a]}, int{patch[b]});
    }
  }
  return partition_by(patch) == groups;
}

TEST(Field, NumbersItsPlotsStraightOrSerpentine) {
  const Plan serpentine = planned("randomized-blocks", "treatments=3 reps=2 field-width=3");
  EXPECT_THAT(whole_numbers(serpentine, "plot"), ElementsAre(101, 102, 103, 104, 105, 106));
  EXPECT_THAT(whole_numbers(serpentine, "field_column"), ElementsAre(1, 2, 3, 3, 2, 1));
  const Plan straight =
      planned("randomized-blocks", "treatments=3 reps=2 field-width=3 numbering=straight first-plot=1");
  EXPECT_THAT(whole_numbers(straight, "plot"), ElementsAre(1, 2, 3, 4, 5, 6));
  EXPECT_THAT(whole_numbers(straight, "field_column"), ElementsAre(1, 2, 3, 1, 2, 3));
}

TEST(Field, KeepsBlocksAndReplicatesTogetherAtAnyWidth) {
  for (int width = 1; width <= 27; ++width) {
    for (const std::string numbering : {"straight", "serpentine"}) {
      const Plan plan = planned("lattice", "numbering=" + numbering + " field-width=" + std::to_string(width));
      EXPECT_TRUE(are_patches(plan, "block") && are_patches(plan, "rep")) << width << numbering;
      EXPECT_THAT(sizes_of(plan, "field_row:field_column"), ElementsAre(1));
      EXPECT_EQ(std::ranges::max(whole_numbers(plan, "field_column")), width);
    }
  }
}

TEST(Field, KeepsRowsAndColumnsStraight) {
  const Plan plan = planned("strip-plot", "rows=3 columns=2 sub=2 reps=3 field-width=9");
  EXPECT_EQ(grouped_by(plan, "rep:row"), grouped_by(plan, "rep:field_row"));
  EXPECT_TRUE(are_patches(plan, "rep:column") && are_patches(plan, "rep:row:column"));
  EXPECT_EQ(std::ranges::max(whole_numbers(plan, "field_column")), 8);
}

TEST(Field, GivesEachPlotOfEverySiteItsOwnNumber) {
  const Plan plan = planned("lattice", "sites=3 field-width=5 record=height,yield");
  EXPECT_THAT(sizes_of(plan, "plot"), ElementsAre(1));
  EXPECT_THAT(column_named(plan.runs, "height").cells, testing::Each(""));
  const FieldMap map = field_map(plan.runs, plan.model.blocks);
  ASSERT_TRUE(map.located);
  ASSERT_EQ(map.panels.size(), 3);
  EXPECT_EQ(std::ranges::max(map.panels[2].places.rows), 14);
  ASSERT_EQ(map.outlines.size(), 2);
  EXPECT_EQ(map.outlines[1].name, "block");
}

TEST(Field, IsMappedFromPastedRowsAndColumnsWithTheirGaps) {
  const FieldMap map = field_map(csv_table("Row,Col,y\n5,1,1\n5,2,2\n7,2,3\n"), "");
  ASSERT_TRUE(map.located);
  EXPECT_THAT(map.panels[0].places.rows, ElementsAre(0, 0, 2));
  EXPECT_FALSE(field_map(csv_table("block,y\n1,1\n1,2\n2,3\n"), "block").located);
}

TEST(FieldBook, ComesBackWithTheAnalysisOfItsPlan) {
  for (const auto& [kind, options] :
       std::vector<std::pair<std::string, std::string>>{{"randomized", "field-width=5"},
                                                        {"randomized-blocks", "sites=3 field-width=4"},
                                                        {"lattice", "field-width=10"},
                                                        {"latin", "field-width=5"},
                                                        {"split-plot", "field-width=8"},
                                                        {"strip-plot", "field-width=8"},
                                                        {"lattice-square", "field-width=10"},
                                                        {"augmented", "field-width=10"},
                                                        {"crossover", ""}}) {
    Plan plan = planned(kind, options);
    const int error_df = analysed_error_df(plan);
    Random random(1);
    Column& yields = plan.runs.columns.emplace_back(Column{"yield", {}});
    while (yields.cells.size() < plan.runs.columns[0].cells.size()) yields.cells.push_back(text(50 + random.normal()));
    plan.model = recognize(plan.runs).model;
    EXPECT_EQ(analysed_error_df(plan), error_df) << kind << ": " << plan.model.treatments << ", " << plan.model.blocks;
  }
}

TEST(UniformityTrial, GivesYatessMeanSquares) {
  const std::vector<Blocking> blockings = compare_blockings(example("yates-sugar-beet-uniformity-trial"), "yield");
  const auto blocks_of_shape = [](int rows, int columns) {
    return say(
        "Blocks of {rows, plural, one {# row} other {# rows}} × {columns, plural, one {# column} other {# columns}}",
        rows, columns);
  };
  // Yates (1937), table 31.
  const std::vector<Blocking> printed{{say("Latin squares of side {side}", 4), false, 4, 18, 255.90625},
                                      {verbatim("half_row"), true, 4, 24, 308.5104167},
                                      {blocks_of_shape(1, 4), false, 4, 24, 308.5104167},
                                      {verbatim("column"), true, 4, 24, 1045.614583},
                                      {blocks_of_shape(2, 2), false, 4, 24, 940.6979167},
                                      {verbatim("row"), true, 8, 28, 407.5669643},
                                      {verbatim("half_row_pair"), true, 8, 28, 867.6919643},
                                      {verbatim("column_pair"), true, 8, 28, 949.1294643},
                                      {verbatim("row_pair"), true, 16, 30, 829.4979167},
                                      {verbatim("square"), true, 16, 30, 929.75625}};
  for (const Blocking& expected : printed) {
    const auto found = std::ranges::find(blockings, expected.name, &Blocking::name);
    ASSERT_NE(found, blockings.end()) << in_english(expected.name);
    EXPECT_EQ(found->df, expected.df);
    EXPECT_EQ(found->block_size, expected.block_size);
    EXPECT_NEAR(found->ms, expected.ms, 1e-6);
  }
}

}  // namespace
}  // namespace runsheet
