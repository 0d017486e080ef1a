// What a finding says is what the user's own tables show.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "critique/made_up.hpp"
#include "runsheet/core/english.hpp"

namespace runsheet::made_up {
namespace {

const Finding* finding_of(const Review& review, FindingKind kind) {
  const auto found = std::ranges::find(review.findings, kind, &Finding::kind);
  return found == review.findings.end() ? nullptr : &*found;
}

/// The table with these responses.
Table with_values(const std::vector<Point>& runs, const std::string& values) {
  Random random(1);
  Table table = with_response(runs, random, [](const Point&) { return 0.0; });
  table.columns.back().cells = split(values, ' ');
  return table;
}

TEST(Telling, SimpleEffectsIncludeARunThatWasOnlyDoubted) {
  std::vector<Point> runs;
  for (int run = 0; run < 20; ++run) runs.push_back({run < 10 ? 0.0 : 1.0, run % 10 < 5 ? 0.0 : 1.0});
  const Table table = with_values(runs,
                                  "20.52 20.9 20.5 20.68 20.51 22.75 20.61 21.45 18.42 20.47 29.78 31.12 29.24 29.98 "
                                  "30.29 15.99 16.15 16.1 17.09 15.47");
  const Review review = review_of(table, {"y", "A*B"});
  ASSERT_TRUE(finding_of(review, FindingKind::bad_value));
  const Finding* reading = finding_of(review, FindingKind::large_interaction);
  ASSERT_TRUE(reading);
  // The plain means of five. Without row 9, the third would be 21.32.
  std::vector<double> means;
  for (const EvidencePoint& point : reading->evidence.points) means.push_back(point.y);
  EXPECT_THAT(means, testing::Pointwise(testing::DoubleNear(1e-9), {20.622, 30.082, 20.74, 16.16}));
  EXPECT_THAT(in_english(reading->message), testing::HasSubstr("by -4.58"));
}

TEST(Telling, ADroppedDecimalPointIsTheOnlyFindingOnAnyScale) {
  const Table table =
      with_values(two_level(4), "52.4 59 53.2 58 56.1 72.6 55.2 73.3 53.2 58.9 526 59 55.3 72.3 54.8 72.6");
  for (const ScaleKind scale : {ScaleKind::identity, ScaleKind::log, ScaleKind::square_root, ScaleKind::reciprocal}) {
    const Review review = review_of(table, {.response = "y", .treatments = "A*B*C*D", .scale = {scale}});
    ASSERT_EQ(review.findings.size(), 1) << static_cast<int>(scale);
    const Finding& finding = review.findings[0];
    EXPECT_THAT(finding.rows, testing::ElementsAre(10));
    EXPECT_EQ(finding.level, FindingLevel::warning);
    ASSERT_TRUE(finding.slip);
    EXPECT_EQ(finding.slip->kind, SlipKind::decimal_point);
    EXPECT_NEAR(finding.slip->meant, 52.6, 1e-9);
    EXPECT_NEAR(*finding.size, 526 - 52.93, 1);  // The mean of the other three runs at that A and C.
    // Nothing is significant with the slip in, and A, C and A:C would be without it.
    EXPECT_THAT(finding.cures.at(0).terms, testing::IsEmpty());
    EXPECT_TRUE(finding.cures[0].consequence.empty());
  }
}

/// Weak interactions, a lost run, and often a bad value that hides them.
Analysis troubled_experiment(Random& random, int trial) {
  const std::vector<Model> models{{"y", "A*B*C"}, {"y", "A*B+C"}, {"y", "A+B+C"}, slopes(4), {"y", "A*B", "D"}};
  const double interaction = 1.5 * random.uniform();
  Table table = with_response(two_level(4 + trial % 2), random, [&](const Point& x) {
    return 30 + 2 * x[0] + 0.5 * x[1] + interaction * x[0] * x[1] + 0.4 * x[2];
  });
  std::string& cell = table.columns.back().cells[random.below(15)];
  if (trial % 3) cell = text(std::stod(cell) + size_between(random, 5, 12));
  Model model = models[trial % models.size()];
  if (trial % 7 == 0) model.excluded = {15};
  return analyze(std::make_shared<const Table>(table), model);
}

TEST(Telling, AFindingAboutATermHasThePValueOfItsTable) {
  Random random(2);
  int read = 0;
  int added = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Analysis analysis = troubled_experiment(random, trial);
    for (const Finding& finding : review_data(analysis).findings) {
      const bool is_lacking = finding.kind == FindingKind::omitted_interaction;
      if (finding.terms.size() != 1 || !(is_lacking || finding.kind == FindingKind::large_interaction)) continue;
      const Analysis shown = is_lacking ? analysis.of(finding.cures.at(0).model, {}) : analysis;
      const double p = *shown.fit->anova(SumsOfSquares::adjusted).row("units", finding.terms[0]).p;
      EXPECT_NEAR(finding.table_p.value_or(2), p, 1e-12) << trial;
      EXPECT_LT(p, 0.05) << trial;
      EXPECT_TRUE(is_lacking ? finding.p.value_or(1) >= p : finding.p == finding.table_p) << trial;
      ++(is_lacking ? added : read);
    }
  }
  EXPECT_GT(read, 20);
  EXPECT_GT(added, 10);
}

TEST(Telling, NoCureSaysWhatADeletionWouldMakeSignificant) {
  Random random(3);
  int tempting = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Analysis analysis = troubled_experiment(random, trial);
    const Anova now = analysis.fit->anova(SumsOfSquares::adjusted);
    for (const Finding& finding : review_data(analysis).findings) {
      for (const Cure& cure : finding.cures) {
        if (cure.model.excluded == analysis.frame().model.excluded && cure.exchanged.empty()) continue;
        for (const TermShift& shift : cure.terms) EXPECT_LT(shift.before.value_or(1), 0.05) << trial;
        EXPECT_THAT(in_english(cure.consequence), testing::Not(testing::HasSubstr("become")));
        if (finding.kind != FindingKind::bad_value) continue;
        for (const AnovaRow& row : analysis.of(cure.model, {}).fit->anova(SumsOfSquares::adjusted).rows) {
          const auto before = std::ranges::find(now.rows, row.term, &AnovaRow::term);
          tempting += row.p.value_or(1) < 0.05 && before != now.rows.end() && before->p.value_or(0) >= 0.05;
        }
      }
    }
  }
  EXPECT_GT(tempting, 20);
}

}  // namespace
}  // namespace runsheet::made_up
