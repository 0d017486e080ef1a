#include "runsheet/teach/seeing/seeing.hpp"

#include "runsheet/core/random.hpp"
#include "support/analysis_of.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

TEST(SplitData, GivesTheTextsSumsOfSquares) {
  const auto squares = [](const std::string& name, const Model& model) {
    return each(split_data(analysis_of(example(name), model).strata()).parts, &DataPart::ss);
  };
  // Montgomery, tables 4.4 and 4.24; Yates (1937), table 75, with the three treatment lines added.
  EXPECT_TRUE(agree(squares("montgomery-vascular-graft-rcbd", graft_model), {192.25, 178.17, 109.89}, 1e-4));
  EXPECT_TRUE(agree(squares("montgomery-catalyst-bibd", catalyst_model), {55, 22.75, 3.25}));
  EXPECT_TRUE(agree(squares("yates-oats-split-plot", oats_model), {15875.28, 22128.61, 6013.30, 7968.76}, 1e-5));
}

TEST(SplitData, AddsUpWhateverRunsAreLost) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    std::vector<int> lost = random.permutation(71);
    lost.resize(trial);
    for (int& row : lost) ++row;
    const Analysis analysis = analysis_of(losing(example("yates-oats-split-plot"), lost), oats_model, Method::fixed);
    const DataSplit split = split_data(analysis.strata());
    double total = 0;
    for (std::size_t run = 0; run < split.rows.size(); ++run) {
      double sum = split.mean;
      for (const DataPart& part : split.parts) sum += part.values[run];
      EXPECT_NEAR(sum, split.response[run], 1e-8);
      total += (split.response[run] - split.mean) * (split.response[run] - split.mean);
    }
    EXPECT_NEAR(split.total_ss, total, 1e-6);
  }
}

TEST(MoveRuns, EqualsTheAnalysisOfEditedData) {
  for (const std::vector<int>& lost : {std::vector<int>{}, {3}}) {
    Table table = losing(example("yates-oats-split-plot"), lost);
    const Analysis before = analysis_of(table, oats_model);
    const MovedData moved = move_runs(before, {{10, 250}}, SumsOfSquares::adjusted, "variety");
    table.columns.back().cells[10] = "250";
    const Anova edited = analysis_of(table, oats_model).fit->anova(SumsOfSquares::adjusted);
    EXPECT_TRUE(agree(each(moved.anova.rows, &AnovaRow::f), each(edited.rows, &AnovaRow::f), 1e-6));
    EXPECT_FALSE(
        agree(each(before.fit->anova(SumsOfSquares::adjusted).rows, &AnovaRow::f), each(edited.rows, &AnovaRow::f)));
  }
  const Analysis grafts = analysis_of(example("montgomery-vascular-graft-rcbd"), graft_model);
  // Montgomery's totals, with the first raised by 6.
  EXPECT_TRUE(agree(move_runs(grafts, {{0, 96.3}}, SumsOfSquares::adjusted, "pressure").averages,
                    {562.9 / 6, 550.1 / 6, 533.5 / 6, 514.6 / 6}));
  EXPECT_THAT(refusal([&] { move_runs(grafts, {{24, 1}}, SumsOfSquares::adjusted, ""); }),
              testing::HasSubstr("Row 25"));
}

}  // namespace
}  // namespace runsheet
