// R's figures are from tests/reference/curves.R.
#include <gmock/gmock.h>

#include <cmath>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/gauge/gauge_study.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "support/analysis_of.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

const GaugeColumns crossed_shafts{"part", "operator"};

GaugeStudy gauge_study_of(const Table& table, const GaugeColumns& columns, const std::vector<int>& lost = {}) {
  Model model = gauge_model(columns);
  model.response = "diameter";
  model.excluded = lost;
  return study_gauge(analysis_of(table, model), columns, 0.4);
}

void expect_variances(const GaugeStudy& study, const std::map<GaugeSource, double>& expected) {
  std::map<GaugeSource, double> found;
  for (const GaugeComponent& each : study.components) found[each.source] = each.variance;
  for (const auto& [source, variance] : expected) EXPECT_NEAR(found.at(source), variance, 1e-4 * variance);
}

Table shafts_headed(const std::vector<std::string>& names) {
  Table table = example("made-up-shaft-gauge");
  for (std::size_t i = 0; i < names.size(); ++i) table.columns[i].name = names[i];
  std::erase_if(table.columns, [](const Column& column) { return column.name.empty(); });
  return table;
}

TEST(Gauge, SplitsTheVariationAsLme4Does) {
  using enum GaugeSource;
  const GaugeStudy study = gauge_study_of(example("made-up-shaft-gauge"), crossed_shafts);
  expect_variances(study, {{repeatability, 3.35888760e-05},
                           {operators, 8.85452069e-05},
                           {interaction, 1.14884849e-05},
                           {reproducibility, 1.000336918e-04},
                           {part, 7.74910734e-03}});
  EXPECT_NEAR(study.components[0].study_percent, 13.0197, 1e-3);
  EXPECT_NEAR(study.components[0].tolerance_percent.value(), 17.3393, 1e-3);
  EXPECT_EQ(study.components[0].categories, 10);
  EXPECT_EQ(study.for_process, GaugeVerdict::marginal);
  expect_variances(gauge_study_of(example("made-up-shaft-gauge"), crossed_shafts, {4, 39, 40, 41}),
                   {{repeatability, 3.35292668e-05}, {operators, 9.30119670e-05}, {part, 7.69508210e-03}});
}

TEST(Gauge, CountsNestedPartsAsParts) {
  using enum GaugeSource;
  Table table = example("made-up-shaft-gauge");
  for (int row = 0; std::string& cell : table.columns[3].cells)
    cell = text(std::stod(cell) + 0.1 * (row++ / 3 % 3 == 1));
  expect_variances(gauge_study_of(table, {"part", "operator", true}),
                   {{repeatability, 3.35888888e-05}, {reproducibility, 3.72029363e-03}, {part, 7.76058588e-03}});
}

TEST(Gauge, HasNoReproducibilityWithOneOperator) {
  std::vector<int> rows;
  for (int row = 0; row < 90; ++row) {
    if (row % 9 < 3) rows.push_back(row);
  }
  const Table ana = select_rows(example("made-up-shaft-gauge"), rows);
  const GaugeStudy study = gauge_study_of(ana, stated_gauge(ana, {"part", "operator"}));
  EXPECT_EQ(study.components.size(), 4);
  expect_variances(study, {{GaugeSource::gauge, 1.85666677e-05}, {GaugeSource::part, 8.14576067e-03}});
  EXPECT_EQ(name_design(ana, recognize(ana).model).kind, DesignKind::gauge);
}

TEST(Gauge, HasTheLimitsOfTheTablesOfControlCharts) {
  const GaugeCell cell = gauge_study_of(example("made-up-shaft-gauge"), crossed_shafts).cells.at(0);
  // For three readings, D4 = 2.575 and A2 = 1.023.
  EXPECT_NEAR(cell.range_centre.value(), 0.0101, 1e-9);
  EXPECT_NEAR(cell.range_upper.value() / 0.0101, 2.575, 5e-4);
  EXPECT_NEAR((cell.mean_upper - cell.mean_lower) / 2 / 0.0101, 1.023, 5e-4);
}

TEST(Gauge, FindsTheTrueErrorOnAverageThoughReadingsAreLost) {
  Random random(5);
  double average = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const std::array biases{random.normal(), random.normal(), random.normal()};
    std::string csv = "part,operator,diameter\n";
    for (int part = 0; part < 10; ++part) {
      const double size = 5 * random.normal();
      for (int run = 0; run < 9; ++run) {
        const double reading = size + 0.5 * biases[run % 3] + random.normal();
        if (random.below(10) > 0) csv += text(part, ",o", run % 3, ',', reading, '\n');
      }
    }
    average += gauge_study_of(csv_table(csv), crossed_shafts).components[0].variance / 100;
  }
  // The standard error of that average is 0.035.
  EXPECT_NEAR(average, 1.25, 0.1);
}

TEST(Gauge, RefusesAStudyWithNoRepeatability) {
  const auto why = [](const std::string& rows) {
    return refusal([&] { gauge_study_of(csv_table("part,operator,diameter\n" + rows), crossed_shafts); });
  };
  const std::string once = "1,a,5\n1,b,6\n2,a,8\n2,b,8\n3,a,2\n3,b,4\n";
  EXPECT_THAT(why(once), HasSubstr("Nobody measured a part twice"));
  EXPECT_THAT(why(once + once), HasSubstr("Record one more digit"));
}

TEST(Gauge, IsRecognisedByItsNamesAndItsShape) {
  const std::vector<std::vector<std::string>> gauges{{"part", "operator", "trial"},
                                                     {"Part No", "Appraiser", ""},
                                                     {"pieza", "operador", "rep"},
                                                     {"shaft", "inspector", "trial"}};
  for (const std::vector<std::string>& names : gauges) {
    const Table table = shafts_headed(names);
    const Model model = recognize(table).model;
    EXPECT_THAT(model.random, testing::ElementsAre(names[0], names[1]));
    EXPECT_EQ(model.blocks, "");
    EXPECT_EQ(name_design(table, model).kind, DesignKind::gauge);
  }
  const std::vector<std::vector<std::string>> others{{"variety", "operator", "trial"},
                                                     {"part", "treatment", "trial"},
                                                     {"part", "operator", "block"},
                                                     {"a", "b", "trial"}};
  for (const std::vector<std::string>& names : others)
    EXPECT_THAT(recognize(shafts_headed(names)).model.random, testing::IsEmpty()) << names[0] << names[1] << names[2];
  const Table shafts = example("made-up-shaft-gauge");
  EXPECT_THAT(recognize(shafts, {.answers = {{"gauge", "no"}}}).model.random, testing::IsEmpty());
  EXPECT_EQ(recognize(shafts, {.answers = {{"gauge", "nested"}}}).model.treatments, "operator/part");
}

}  // namespace
}  // namespace runsheet
