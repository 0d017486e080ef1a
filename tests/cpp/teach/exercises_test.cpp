#include <algorithm>
#include <cmath>

#include "runsheet/core/english.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/teach/exercises/class_set.hpp"
#include "runsheet/teach/exercises/practice.hpp"
#include "support/analysis_of.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

Table grafts() { return example("montgomery-vascular-graft-rcbd"); }
Table oats() { return example("yates-oats-split-plot"); }

std::vector<std::string> students(int count) {
  std::vector<std::string> names;
  for (int i = 1; i <= count; ++i) names.push_back(text("Student ", i));
  return names;
}

Truth graft_truth() {
  return {.seed = 7, .mean = 90, .effects = {{"pressure", {0, 0, 3, 3}}}, .noise = {{"batch", 4}, {"units", 3}}};
}

TEST(ClassSets, DependOnTheSeedAndTheNameAlone) {
  Truth truth = graft_truth();
  const ClassSet set = make_class_set(grafts(), graft_model, truth, {"Ann", "Bo", "Cy"});
  EXPECT_EQ(make_class_set(grafts(), graft_model, truth, {"Cy", "Di"}).students[0].data.cells,
            set.students[2].data.cells);
  EXPECT_NE(set.students[0].data.cells, set.students[1].data.cells);
  Random random(1);
  const Table shuffled = select_rows(grafts(), random.permutation(24));
  EXPECT_EQ(Simulator(shuffled, graft_model, truth).data_for("Bo").cells, set.students[1].data.cells);
  ++truth.seed;
  EXPECT_NE(Simulator(grafts(), graft_model, truth).data_for("Bo").cells, set.students[1].data.cells);
  EXPECT_EQ(column_names(set.layout), (std::vector<std::string>{"batch", "pressure"}));
}

TEST(ClassSets, HaveAKeyThatIsTheHandCalculationOnTheRoundedData) {
  Truth truth = graft_truth();
  truth.decimals = 0;
  for (const StudentKey& key : make_class_set(grafts(), graft_model, truth, students(10)).students) {
    std::vector<double> batches(6);
    std::vector<double> pressures(4);
    double squares = 0;
    double total = 0;
    for (int run = 0; run < 24; ++run) {
      const int y = std::stoi(key.data.cells[run]);
      ASSERT_EQ(std::to_string(y), key.data.cells[run]);
      batches[run / 4] += y;
      pressures[run % 4] += y;
      squares += y * y;
      total += y;
    }
    const auto between = [&](const std::vector<double>& totals, int size) {
      double sum = 0;
      for (const double each : totals) sum += each * each / size;
      return sum - total * total / 24;
    };
    const double error = squares - total * total / 24 - between(batches, 4) - between(pressures, 6);
    EXPECT_NEAR(*key.overview.anova.row("units", "pressure").f, between(pressures, 6) / 3 / (error / 15), 1e-8);
    EXPECT_NEAR(*key.means[2].mean, pressures[2] / 6, 1e-9);
  }
}

TEST(ClassSets, FindEffectsAsOftenAsThePowerSays) {
  // The powers are R's, in tests/reference/classroom.R. Each count is allowed 3 standard deviations.
  const TermOutlook blocks = make_class_set(grafts(), graft_model, graft_truth(), students(500)).outlook[0];
  EXPECT_NEAR(*blocks.power, 0.412210221, 1e-8);
  EXPECT_NEAR(*blocks.found, 206, 33);

  const Truth truth{
      .mean = 100, .effects = {{"variety", {20}}}, .noise = {{"block", 15}, {"block:whole_plot", 10}, {"units", 13}}};
  const ClassSet set = make_class_set(oats(), oats_model, truth, students(300));
  EXPECT_NEAR(*set.outlook[0].power, 0.5990457802, 1e-8);
  EXPECT_NEAR(*set.outlook[0].found, 180, 25);
  EXPECT_NEAR(*set.outlook[1].power, 0.05, 1e-8);
  EXPECT_NEAR(*set.outlook[1].found, 15, 11);
  const std::vector<double> expected{169 + 4 * 100 + 12 * 225, 169 + 4 * 100, 169};
  for (int stratum = 0; stratum < 3; ++stratum) {
    double average = 0;
    for (const StudentKey& key : set.students) average += *key.overview.anova.strata[stratum].error_ms / 300;
    EXPECT_NEAR(average / expected[stratum], 1,
                3 * std::sqrt(2.0 / 300 / set.students[0].overview.anova.strata[stratum].error_df));
  }
}

TEST(ClassSets, TakeASizeAsTheTwoLevelEffect) {
  const Table table = csv_table("A,B\n0,0\n1,0\n0,1\n1,1\n0,0\n1,0\n0,1\n1,1\n");
  const Truth truth{.effects = {{"A", {8}}, {"B", {5, 2}}, {"A:B", {-3}}}, .noise = {{"units", 1e-6}}, .decimals = 8};
  const ClassSet set = make_class_set(table, {.treatments = "A*B"}, truth, {"Ann"});
  EXPECT_TRUE(agree(each(set.students[0].effects.effects, &Effect::estimate), {8, -3, -3}, 1e-5));
}

TEST(ClassSets, HaveTheSignsThatAStudentFindsInTheBareTable) {
  const Table table = csv_table("A,B,supplier\n1,1,Borg\n1,2,Acme\n2,1,Acme\n2,2,Borg\n");
  const Model model{.treatments = "A+B+supplier", .orders = {{"supplier", {"Acme", "Borg"}}}};
  const Truth truth{.mean = 20, .effects = {{"supplier", {6}}}, .noise = {{"units", 1e-6}}, .decimals = 0};
  const ClassSet set = make_class_set(table, model, truth, {"Ann"});
  EXPECT_THAT(set.students[0].data.cells, testing::ElementsAre("23", "17", "17", "23"));
  EXPECT_NEAR(*set.students[0].effects.effects[2].estimate, -6, 1e-9);
  EXPECT_THAT(set.model.orders.at("supplier"), testing::ElementsAre("Borg", "Acme"));
  EXPECT_THAT(in_english(set.notes.at(0)), HasSubstr("Borg is the low level of supplier"));
}

TEST(ClassSets, GiveEffectsToLevelsInThePlansOrder) {
  const Table table = csv_table("block,water\n2,none\n2,weekly\n1,daily\n1,weekly\n3,daily\n3,none\n");
  const auto ordered = [](const LevelOrders& orders) {
    return Model{.treatments = "water", .blocks = "block", .orders = orders};
  };
  const Truth truth{.mean = 2, .effects = {{"water", {1, 2, 3}}}, .noise = {{"units", 1e-6}}, .decimals = 0};
  const auto results = [&](const LevelOrders& orders) {
    const Simulator simulator(table, ordered(orders), truth);
    return text(join(simulator.layout().columns[1].cells, " "), ": ", join(simulator.data_for("Ann").cells, " "));
  };
  EXPECT_EQ(results({}), "weekly daily none weekly none daily: 2 3 1 2 1 3");
  const LevelOrders orders{{"water", {"daily", "weekly", "none"}}};
  EXPECT_EQ(results(orders), "daily weekly weekly none daily none: 1 2 2 3 1 3");
  EXPECT_EQ(exercise_form(table, ordered(orders)).effects[0].cells, orders.at("water"));
}

TEST(ClassSets, PlantOneBadValueThatTheKeyLeavesOut) {
  Truth truth = graft_truth();
  const Simulator clean(grafts(), graft_model, truth);
  truth.plant = Plant::bad_value;
  truth.bad_size = 12;
  const ClassSet set = make_class_set(grafts(), graft_model, truth, students(12));
  for (const StudentKey& key : set.students) {
    std::vector<std::string> mended = key.data.cells;
    EXPECT_NEAR(std::abs(std::stod(mended[*key.data.bad_row]) - std::stod(key.data.good_value)), 36, 0.11);
    mended[*key.data.bad_row] = key.data.good_value;
    EXPECT_EQ(mended, clean.data_for(key.name).cells);
    EXPECT_EQ(key.overview.runs, 23);
    EXPECT_EQ(key.mistakes[0].label.key, "Bad value kept");
    EXPECT_EQ(key.mistakes[0].anova.total_df, 23);
  }
  EXPECT_GE(set.noticed, 11);
  EXPECT_EQ(set.model, graft_model);
}

TEST(ClassSets, PlantAScaleOnWhichTheModelHolds) {
  for (const Plant plant : {Plant::log, Plant::square_root, Plant::reciprocal}) {
    const Truth truth{.mean = 50,
                      .effects = {{"pressure", {50}}},
                      .noise = {{"batch", 6}, {"units", 1e-4}},
                      .decimals = 8,
                      .plant = plant};
    const ClassSet set = make_class_set(grafts(), graft_model, truth, students(3));
    for (const StudentKey& key : set.students) {
      EXPECT_EQ(key.mistakes[0].label.key, "Not transformed");
      EXPECT_GT(*key.overview.anova.row("units", "pressure").f,
                1e6 * *key.mistakes[0].anova.row("units", "pressure").f);
    }
    EXPECT_EQ(set.noticed, 3);
    EXPECT_EQ(set.model, graft_model);
  }
}

TEST(ClassSets, RefuseASetUpThatCannotWork) {
  const auto why = [](const auto& edit, int size = 2) {
    Truth truth = graft_truth();
    edit(truth);
    return refusal([&] { make_class_set(grafts(), graft_model, truth, students(size)); });
  };
  EXPECT_THAT(why([](Truth& truth) { truth.effects["pressure"] = {1, 2}; }), HasSubstr("or 4 numbers"));
  EXPECT_THAT(why([](Truth& truth) { truth.noise["units"] = 0; }), HasSubstr("no noise"));
  EXPECT_THAT(why([](Truth& truth) { truth.noise["batch"] = -1; }), HasSubstr("noise of batch"));
  EXPECT_THAT(why([](Truth& truth) { truth = {.noise = {{"units", 1e-4}}}; }), HasSubstr("round to 0.0"));
  EXPECT_THAT(why([](Truth& truth) { truth = {.noise = {{"units", 1}}, .plant = Plant::log}; }),
              HasSubstr("mean above 0"));
  EXPECT_THAT(why([](Truth& truth) { truth = {1, 1, {{"pressure", {9}}}, {{"units", 0.1}}, 1, Plant::reciprocal}; }),
              HasSubstr("Raise the mean"));
  EXPECT_THAT(why([](Truth&) {}, 0), HasSubstr("list is empty"));
  EXPECT_THAT(why([](Truth&) {}, 501), HasSubstr("limit is 500"));
}

TEST(ExerciseForms, SuggestATruthLikeTheDataOnShow) {
  const ExerciseForm form = exercise_form(grafts(), graft_model);
  // Montgomery's means are 92.8, 91.7, 88.9 and 85.8, and his error mean square is 7.33.
  EXPECT_EQ(form.suggested.mean, 89.8);
  EXPECT_EQ(form.suggested.effects.at("pressure"), (std::vector{3.0, 1.9, -0.9, -4.0}));
  EXPECT_EQ(form.suggested.noise.at("units"), 2.7);
  EXPECT_THAT(form.noises, testing::ElementsAre("batch", "units"));
}

double mistaken_f(const Analysis& analysis, const std::string& label, const std::string& term) {
  const std::vector<MistakenAnova> all = common_mistakes(analysis);
  const auto found = std::ranges::find(all, label, [](const MistakenAnova& each) { return each.label.key; });
  return found == all.end() ? -1 : *tested_row(found->anova, term)->f;
}

TEST(CommonMistakes, EqualTheSameMistakesInR) {
  const Analysis blocks = analysis_of(grafts(), graft_model);
  EXPECT_NEAR(mistaken_f(blocks, "Blocks ignored", "pressure"), 3.93134, 1e-5);
  EXPECT_NEAR(mistaken_f(blocks, "Levels taken as numbers", "pressure"), 25.05023, 1e-5);
  EXPECT_NEAR(mistaken_f(blocks, "Levels and blocks taken as numbers", "pressure"), 12.60927, 1e-5);
  const Analysis split = analysis_of(oats(), oats_model);
  EXPECT_NEAR(mistaken_f(split, "Wrong error: the errors pooled", "variety"), 3.51343, 1e-5);
  EXPECT_NEAR(mistaken_f(split, "Wrong error: all tested against single runs", "variety"), 893.18 / 177.083, 1e-4);
  EXPECT_NEAR(mistaken_f(split, "Wrong error: interactions left in it", "nitrogen"), 6673.5 / (8290.5 / 51), 1e-4);
  // Of a total of 81, blocks take 55 and the catalysts' plain totals 35/3.
  const Analysis incomplete = analysis_of(example("montgomery-catalyst-bibd"), catalyst_model);
  EXPECT_NEAR(mistaken_f(incomplete, "Treatments not adjusted for blocks", "catalyst"), 35.0 / 9 / (43.0 / 3 / 5),
              1e-9);
}

TEST(Practice, AllowsForRoundingAndNamesTheMistake) {
  using enum AnovaColumn;
  using enum EntryVerdict;
  struct Case {
    PracticeEntry entry;
    EntryVerdict verdict;
    std::string words;
  };
  // Montgomery, table 4.4: pressure 3, 178.17, 59.39, F 8.11, P 0.0019; batches 192.25; error 7.33; total 480.31.
  const std::vector<Case> cases{
      {{"units", "pressure", df, "3"}, right},
      {{"units", "pressure", df, "3.2"}, wrong},
      {{"units", "pressure", df, "4"}, mistake, "One too many"},
      {{"units", "pressure", df, "1"}, mistake, "Levels taken as numbers"},
      {{"units", "residual", df, "20"}, mistake, "Blocks ignored"},
      {{"units", "pressure", ss, "178"}, right},
      {{"units", "pressure", ss, "178,17"}, right},
      {{"units", "pressure", ss, "178,171"}, right},
      {{"units", "pressure", ss, "1.8e2"}, right},
      {{"units", "pressure", ss, "180"}, close},
      {{"units", "pressure", ss, "193,697.37"}, mistake, "correction term"},
      {{"units", "pressure", ms, "178.2"}, mistake, "Divide it"},
      {{"units", "pressure", f, "8.10"}, right},
      {{"units", "pressure", f, "8"}, rough},
      {{"units", "pressure", f, "8.2"}, close},
      {{"units", "pressure", f, "3.93"}, mistake, "Blocks ignored"},
      {{"units", "pressure", f, "0.123"}, mistake, "upside down"},
      {{"units", "pressure", f, "1.62"}, mistake, "not of sums"},
      {{"units", "pressure", f, "6.5"}, wrong},
      {{"units", "pressure", f, "eight"}, unread},
      {{"units", "pressure", p, ".002"}, right},
      {{"units", "pressure", p, "0"}, rough},
      {{"units", "pressure", p, "< 0.01"}, right},
      {{"units", "pressure", p, "<0.9"}, rough},
      {{"units", "pressure", p, "<0.001"}, wrong},
      {{"units", "pressure", p, "0.998"}, mistake, "area below"},
      {{"batch", "batch", ss, "192.25"}, right},
      {{"batch", "batch", ss, "22.91"}, mistake, "blocks taken as numbers"},
      {{"units", "residual", ms, "7.33"}, right},
      {{"", "total", ss, "480.3"}, right},
  };
  const Analysis analysis = analysis_of(grafts(), graft_model);
  for (const auto& [entry, verdict, words] : cases) {
    const EntryMark mark = mark_entries(analysis, SumsOfSquares::adjusted, {entry})[0];
    EXPECT_EQ(mark.verdict, verdict) << entry.typed << ": " << in_english(mark.message);
    EXPECT_THAT(in_english(mark.message), HasSubstr(words)) << entry.typed;
  }
  const Analysis split = analysis_of(oats(), oats_model);
  EXPECT_THAT(
      in_english(mark_entries(split, SumsOfSquares::adjusted, {{"block:whole_plot", "variety", f, "5.04"}})[0].message),
      HasSubstr("Wrong error"));
}

}  // namespace
}  // namespace runsheet
