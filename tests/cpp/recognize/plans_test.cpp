// Every family of plans is recognised from its run sheet alone. A new family joins this test by being listed.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/recognize/as_planned.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/recognize/recognize.hpp"

namespace runsheet {
namespace {

using enum DesignKind;

struct PlanCase {
  std::string family;
  std::map<std::string, std::string> options;
  std::optional<DesignKind> kind;
  bool survives_a_loss = true;
};

const std::vector<PlanCase> named_cases{
    {"randomized", {}, completely_randomized},
    {"randomized-blocks", {}, randomized_blocks},
    {"randomized-blocks", {{"treatments", "30"}}, randomized_blocks},
    {"latin", {{"treatments", "5"}}, latin_square},
    {"factorial", {{"levels", "2,2,3"}, {"reps", "3"}}, factorial},
    {"factorial", {{"levels", "2,2,2,2"}, {"reps", "1"}}, factorial},
    {"factorial", {{"levels", "2,2,2,2"}, {"reps", "3"}, {"block-size", "4"}}, factorial},
    {"factorial", {{"levels", "3,3,3"}, {"reps", "2"}, {"block-size", "9"}}, factorial},
    {"fraction", {{"factors", "7"}, {"runs", "8"}}, fraction},
    {"fraction", {{"factors", "6"}, {"runs", "32"}, {"block-size", "8"}}, fraction},
    {"fraction", {{"factors", "20"}, {"runs", "32"}}, fraction},
    {"fraction", {{"factors", "4"}, {"runs", "27"}, {"levels", "3"}}, fraction},
    {"split-plot", {}, split_plot},
    {"split-plot", {{"sub-sub", "2"}}, split_split_plot},
    {"split-plot", {{"layout", "randomized"}}, split_plot},
    {"strip-plot", {}, strip_plot},
    {"randomized-blocks", {{"sites", "3"}}, randomized_blocks},
    {"graeco-latin", {}, graeco_latin_square},
    {"youden", {}, youden_square},
    {"crossover", {}, crossover},
    {"blocks", {}, balanced_incomplete_blocks},
    {"blocks", {{"treatments", "24"}, {"block-size", "4"}, {"reps", "3"}, {"resolvable", "true"}}, alpha},
    {"lattice", {}, lattice},
    {"row-column", {}, row_column},
    {"augmented", {}, augmented},
    {"nested", {}, nested},
    {"partially-balanced", {}, partially_balanced_incomplete_blocks, false},
    {"chain", {}, chain_block, false},
};

/// A sheet cannot show that the order of running was meant to be in the model, that its mean is a weight, that the
/// rows of part of a table are treatments and not incomplete blocks, or which factors are noise. Theirs carry a column.
const std::vector<std::string> untold_by_a_sheet{"trend-robust", "weighing", "partial-table", "robust"};

/// Shuffles the rows, permutes the labels of every factor and block, and adds a response.
Table as_returned(const Plan& plan, Random& random) {
  Table table = select_rows(plan.runs, random.permutation(row_count(plan.runs)));
  for (Column& column : table.columns) {
    if (column.name == "run" || has(plan.model.numeric, column.name)) continue;
    const Factor factor = as_factor(column);
    const std::vector<int> labels = random.permutation(factor.runs.classes);
    for (std::size_t row = 0; row < column.cells.size(); ++row)
      column.cells[row] = factor.levels[labels[factor.runs.of[row]]];
  }
  Column& results = table.columns.emplace_back(Column{"Gloss", {}});
  for (int row = 0; row < row_count(plan.runs); ++row)
    results.cells.push_back(number_text(50 + 5 * random.normal(), 5));
  return table;
}

/// The factors and slopes, and each stratum's degrees of freedom for treatments and for error.
std::string skeleton_of(const Table& table, Model model) {
  model.response = "";
  std::vector<std::string> parts = formula_columns(parse_formula(model.treatments));
  for (const std::string& slope : model.numeric) parts.push_back("slope " + slope);
  for (const StratumTotal& stratum : Strata(make_frame(table, model)).anova(SumsOfSquares::sequential).strata) {
    if (stratum.df > 0) parts.push_back(text(stratum.df - stratum.error_df, "+", stratum.error_df));
  }
  std::ranges::sort(parts);
  return join(parts, " ");
}

/// The sheet gives the skeleton of the plan, and its kind where one is expected.
void check_plan(const PlanCase& given, int seed) {
  const Plan plan = make_plan({.kind = given.family, .options = given.options, .seed = seed});
  Random random(seed);
  const Table table = as_returned(plan, random);
  const Recognition found = recognize(table);
  SCOPED_TRACE(text(given.family, ", ", in_english(plan.name), ": planned ", plan.model.treatments, " in ",
                    plan.model.blocks, ", took ", found.model.treatments, " in ", found.model.blocks));
  ASSERT_EQ(found.model.response, "Gloss");
  EXPECT_EQ(skeleton_of(table, found.model), skeleton_of(table, plan.model));
  const DesignName name = name_design(table, found.model);
  EXPECT_EQ(name.missing, 0) << in_english(name.description);
  if (!given.kind) return;
  EXPECT_EQ(name.kind, *given.kind) << in_english(name.description);
  if (!given.survives_a_loss) return;

  std::vector<int> kept = random.permutation(row_count(table));
  kept.pop_back();
  const Table short_one = select_rows(table, kept);
  const Model model = recognize(short_one).model;
  const DesignName damaged = name_design(short_one, model);
  EXPECT_EQ(model.blocks, found.model.blocks);
  EXPECT_EQ(damaged.kind, *given.kind) << in_english(damaged.description);
}

TEST(RunSheets, OfEveryFamilyComeBackWithTheirModel) {
  for (const Family& family : all_families()) {
    const Plan plan = make_plan({family.form.kind});
    if (has(untold_by_a_sheet, plan.kind)) {
      EXPECT_TRUE(needed_plan_column(plan.runs, {plan.kind, plan.model})) << plan.kind;
    } else {
      check_plan({plan.kind}, 1);
    }
  }
}

TEST(RunSheets, AreNamedForWhatTheyAreEvenWhenARunIsLost) {
  for (const PlanCase& each : named_cases) {
    for (const int seed : {1, 2}) check_plan(each, seed);
  }
}

}  // namespace
}  // namespace runsheet
