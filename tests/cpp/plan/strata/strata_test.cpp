#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "plan/blocks/counting.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"
#include "runsheet/table/factor.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

struct FamilyCase {
  std::string kind;
  std::string options;
  std::string df;
};

// The df are counted by hand, or are those of Montgomery's chapter 4 and Yates's section 16.
const std::vector<FamilyCase> family_cases{
    {"randomized", "treatments=4 reps=3", "units treatment 3; units residual 8"},
    {"randomized-blocks", "treatments=5 reps=6", "block residual 5; units treatment 4; units residual 20"},
    {"blocks", "treatments=9 block-size=3 reps=4",
     "block treatment 8; block residual 3; units treatment 8; units residual 16"},
    {"blocks", "treatments=16 block-size=4 reps=2 resolvable",
     "rep residual 1; rep:block treatment 6; units treatment 15; units residual 9"},
    {"partially-balanced", "treatments=8", "block treatment 7; units treatment 7; units residual 9"},
    {"chain", "", "block treatment 3; units treatment 12; units residual 5"},
    {"augmented", "treatments=12 checks=3 blocks=4", "block treatment 3; units treatment 14; units residual 6"},
    {"latin", "treatments=4", "row residual 3; column residual 3; units treatment 3; units residual 6"},
    {"latin", "squares=3 shared=both",
     "square residual 2; row residual 4; column residual 4; units treatment 4; units residual 60"},
    {"latin", "squares=3 shared=columns",
     "square residual 2; column residual 4; square:row residual 12; units treatment 4; units residual 52"},
    {"latin", "squares=3 shared=rows",
     "square residual 2; row residual 4; square:column residual 12; units treatment 4; units residual 52"},
    {"latin", "squares=3",
     "square residual 2; square:row residual 12; square:column residual 12; units treatment 4; units residual 44"},
    {"latin", "squares=3 by-square",
     "square square 2; square:row residual 12; square:column residual 12; units treatment 4; units square:treatment 8; "
     "units residual 36"},
    {"blocks", "treatments=5 block-size=2 reps=4 group-reps=2",
     "rep residual 1; rep:block treatment 4; rep:block residual 4; units treatment 4; units residual 6"},
    {"split-plot", "whole=2 sub=2,2 reps=2 confound=blocks",
     "block A:B:C 1; block residual 2; block:whole_plot A 1; block:whole_plot B:C 1; block:whole_plot residual 2; "
     "units B 1; units C 1; units A:B 1; units A:C 1; units residual 4"},
    {"latin", "tested", "units row 4; units column 4; units treatment 4; units residual 12"},
    {"graeco-latin", "", "row residual 4; column residual 4; greek residual 4; units treatment 4; units residual 8"},
    {"youden", "", "row treatment 6; column residual 2; units treatment 6; units residual 6"},
    {"crossover", "treatments=2 subjects=20",
     "subject residual 19; period residual 1; units treatment 1; units residual 18"},
    {"crossover", "treatments=4 subjects=8",
     "subject carry_over 3; subject residual 4; period carry_over 1; period residual 2; units treatment 3; units "
     "carry_over 3; units residual 15"},
    {"variety-square", "",
     "row residual 6; column residual 6; row:column treatment 6; row:column residual 30; units treatment 7; units "
     "residual 42"},
    {"variety-square", "cells=alphabets",
     "row residual 6; column residual 6; row:column treatment 12; row:column residual 24; units treatment 13; units "
     "residual 36"},
    {"variety-square", "cells=alphabets treatments=15 plots=3",
     "row residual 4; column residual 4; row:column treatment 12; row:column residual 4; units treatment 14; units "
     "residual 36"},
    {"variety-square", "cells=alphabets treatments=21 plots=3",
     "row residual 6; column residual 6; row:column treatment 18; row:column residual 18; units treatment 20; units "
     "residual 78"},
    {"lattice", "treatments=9 reps=4 on-blocks=2",
     "set treatment 4; set residual 1; set:block A 1; set:block A:treatment 4; set:block residual 1; units treatment "
     "8; units A:treatment 8; units residual 8"},
    {"lattice-square", "",
     "rep residual 2; rep:row treatment 12; rep:column treatment 12; units treatment 24; units residual 24"},
    {"row-column", "treatments=25",
     "rep residual 2; rep:row treatment 12; rep:column treatment 12; units treatment 24; units residual 24"},
    {"split-plot", "reps=6",
     "block residual 5; block:whole_plot A 2; block:whole_plot residual 10; units B 3; units A:B 6; units residual 45"},
    {"split-plot", "layout=randomized",
     "whole_plot A 2; whole_plot residual 9; units B 3; units A:B 6; units residual 27"},
    {"split-plot", "layout=latin whole=4 sub=2",
     "row residual 3; column residual 3; row:column A 3; row:column residual 6; units B 1; units A:B 3; units residual "
     "12"},
    {"split-plot", "whole=7 sub=2 block-size=3 reps=3",
     "block A 6; block:whole_plot A 6; block:whole_plot residual 8; units B 1; units A:B 6; units residual 14"},
    {"split-plot", "sub=2 sub-sub=2 reps=2",
     "block residual 1; block:whole_plot A 2; block:whole_plot residual 2; block:whole_plot:sub_plot B 1; "
     "block:whole_plot:sub_plot A:B 2; "
     "block:whole_plot:sub_plot residual 3; units C 1; units A:C 2; units B:C 1; units A:B:C 2; units residual 6"},
    {"strip-plot", "",
     "rep residual 3; rep:row A 2; rep:row residual 6; rep:column B 3; rep:column residual 9; units A:B 6; units "
     "residual 18"},
    {"nested", "", "batch residual 5; batch:sample residual 6; units residual 12"},
    {"nested", "treatments=3", "batch treatment 2; batch residual 3; batch:sample residual 6; units residual 12"},
    {"randomized-blocks", "sites=3 field-width=6",
     "site site 2; site:block residual 9; units treatment 3; units site:treatment 6; units residual 27"},
};

TEST(Families, GiveTheRightDfInEveryStratumWhateverTheSeed) {
  for (const auto& [kind, options, df] : family_cases) {
    for (int seed = 1; seed <= 3; ++seed)
      EXPECT_EQ(analysed_df(planned(kind, options, seed)), df) << kind << " " << options;
  }
}

TEST(Families, GiveEachTreatmentEachPositionEquallyOften) {
  constexpr int draws = 400;
  for (const auto& [kind, options, df] : family_cases) {
    // Checks are more frequent than entries, and a plan that is not balanced spends its time on saying so.
    if (kind == "augmented" || options.ends_with("resolvable")) continue;
    const Plan first = planned(kind, options);
    if (first.factors.empty() || row_count(first.runs) > 60) continue;
    std::map<std::pair<int, std::string>, int> seen;
    const PlanFactor& factor = first.factors.back();
    for (int seed = 0; seed < draws; ++seed) {
      const Plan plan = planned(kind, options, seed);
      const std::vector<std::string>& cells = column_named(plan.runs, factor.name).cells;
      for (int run = 0; run < cells.size(); ++run) ++seen[{run, cells[run]}];
    }
    const double expected = 1.0 * draws / factor.size();
    EXPECT_EQ(seen.size(), row_count(first.runs) * factor.size()) << kind << " " << options;
    for (const auto& [place, times] : seen) {
      EXPECT_NEAR(times, expected, 4.8 * std::sqrt(expected * (1 - 1.0 / factor.size()))) << kind << " " << options;
    }
  }
}

TEST(SplitPlots, ConfoundASubPlotInteractionAsYatesDoes) {
  const auto df_with = [](const std::string& options) {
    return analysed_df(planned("split-plot", "whole=6 sub=2,2,2 reps=2 " + options));
  };
  const auto begins_and_ends = [](const std::string& first, const std::string& last) {
    return testing::AllOf(testing::StartsWith(first + "; units B 1"),
                          testing::EndsWith("units A:C:D 5; units residual " + last));
  };
  // Tables 78 and 79, and the plan that section 16e gives between them.
  EXPECT_THAT(df_with("confound=whole-plots"),
              begins_and_ends("block residual 1; block:whole_plot A 5; block:whole_plot B:C:D 1; block:whole_plot "
                              "A:B:C:D 5; block:whole_plot residual 11",
                              "36"));
  EXPECT_THAT(df_with("confound=blocks"),
              begins_and_ends("block A:B:C:D 1; block residual 2; block:whole_plot A 5; block:whole_plot B:C:D 1; "
                              "block:whole_plot A:B:C:D 4; block:whole_plot residual 10",
                              "36"));
  EXPECT_THAT(df_with("confound=whole-plots layout=latin"),
              begins_and_ends("row A:B:C:D 1; row residual 4; column B:C:D 1; column residual 4; row:column A 5; "
                              "row:column A:B:C:D 4; row:column residual 16",
                              "72"));
  const Plan thirds = planned("split-plot", "whole=6 sub=3,3 confound=blocks layout=latin");
  EXPECT_TRUE(cross_evenly(thirds, "row", "A", 3) && cross_evenly(thirds, "column", "A", 3) &&
              cross_evenly(thirds, "A", "B:C", 2));
  EXPECT_THAT(refusal([] { planned("split-plot", "sub=2,3 confound=blocks"); }), testing::HasSubstr("all at 2 levels"));
  EXPECT_THAT(refusal([] { planned("split-plot", "sub=2,2 confound=blocks"); }), testing::HasSubstr("multiple of 2"));
}

TEST(BalancedBlocks, FallInNatrellasGroupsOfSeveralReplicates) {
  // Table 13-3, plans 2, 6, 12, 13 and 14: t, k, r and the replicates in a group.
  for (const auto& [t, k, r, in_group] :
       {std::array{5, 2, 4, 2}, {6, 4, 10, 2}, {9, 4, 8, 4}, {9, 5, 10, 5}, {9, 6, 8, 2}}) {
    for (int seed = 1; seed <= 3; ++seed) {
      const Plan plan =
          planned("blocks", text("treatments=", t, " block-size=", k, " reps=", r, " group-reps=", in_group), seed);
      EXPECT_TRUE(cross_evenly(plan, "rep", "treatment", in_group)) << t << " " << k;
      EXPECT_EQ(meetings(plan, {"block"}), std::set{r * (k - 1) / (t - 1)});
    }
  }
  EXPECT_THAT(refusal([] { planned("blocks", "reps=6 group-reps=2"); }), testing::HasSubstr("do not fit"));
}

TEST(CompletelyRandomized, MayHaveUnequalGroups) {
  const Plan plan = planned("randomized", "treatments=3 replications=6,2,3");
  EXPECT_THAT(class_sizes(as_factor(column_named(plan.runs, "treatment")).runs), testing::ElementsAre(6, 2, 3));
  EXPECT_THAT(refusal([] { planned("randomized", "replications=6,2"); }), testing::HasSubstr("one for each"));
}

TEST(Sites, AreEachRandomizedAfresh) {
  const Plan plan = planned("blocks", "treatments=25 block-size=5 reps=2 resolvable sites=North,South");
  const std::vector<std::string>& given = column_named(plan.runs, "treatment").cells;
  EXPECT_FALSE(std::equal(given.begin(), given.begin() + 50, given.begin() + 50));
  EXPECT_TRUE(cross_evenly(plan, "site:rep", "treatment"));
  EXPECT_EQ(grouped_by(plan, "block").classes, 20);
}

TEST(LatinSquares, AreDrawnEvenlyFromAllOfThem) {
  // There are 576 of side 4 (Montgomery, table 4.13), and permuting the cyclic one reaches only 432.
  Random random(3);
  std::map<Square, int> seen;
  for (int draw = 0; draw < 576 * 20; ++draw) ++seen[random_latin_square(4, random)];
  double chi_square = 0;
  for (const auto& [square, times] : seen) chi_square += (times - 20.0) * (times - 20.0) / 20;
  EXPECT_EQ(seen.size(), 576);
  EXPECT_NEAR(chi_square, 575, 4 * std::sqrt(2 * 575));
}

TEST(LatinSquares, AreLatinForEverySide) {
  for (const int side : {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 30}) {
    const Plan plan = planned("latin", text("treatments=", side));
    EXPECT_TRUE(cross_evenly(plan, "row", "column") && cross_evenly(plan, "row", "treatment") &&
                cross_evenly(plan, "column", "treatment"));
  }
}

}  // namespace
}  // namespace runsheet
