#include "runsheet/infer/precision/power.hpp"

#include <cmath>

#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

/// As in tests/reference/power.R: "plain", "blocks", or "split" with two levels of B in each whole plot.
Strata plan_for_power(const std::string& layout, int levels, int replicates) {
  const bool is_split = layout == "split";
  std::string text = "block,A,B,plot\n";
  for (int plot = 0; plot < levels * replicates; ++plot) {
    for (int b = 0; b <= static_cast<int>(is_split); ++b) {
      text += "r" + std::to_string(plot / levels) + ",a" + std::to_string(plot % levels) + ",b" + std::to_string(b) +
              ",p" + std::to_string(plot) + "\n";
    }
  }
  const Model model{"", is_split ? "A*B" : "A", is_split ? "block/plot" : layout == "blocks" ? "block" : ""};
  return Strata(make_frame(csv_table(text), model));
}

TermPower first_power(const Strata& plan, const OutcomeGuess& guess) {
  return study_power(plan, {.outcome = guess}).terms[0];
}

TEST(PowerOfCounts, IsNearThatOfSimulatedAnalyses) {
  const Table cases = csv_table(project_file("tests/reference/power.csv"));
  for (std::size_t row = 0; row < cases.columns[0].cells.size(); ++row) {
    const auto word = [&](const char* name) {
      return std::ranges::find(cases.columns, name, &Column::name)->cells[row];
    };
    const auto number = [&](const char* name) { return std::stod(word(name)); };
    const OutcomeGuess guess{word("distribution") == "poisson" ? Outcome::count : Outcome::proportion,
                             number("control"),
                             number("treated"),
                             std::stoi(word("trials")),
                             number("dispersion"),
                             number("cv")};
    const PowerStudy study =
        study_power(plan_for_power(word("layout"), std::stoi(word("levels")), std::stoi(word("replicates"))),
                    {.one_sided = word("sides") == "1", .term = word("term"), .outcome = guess});
    const TermPower& term = *std::ranges::find(study.terms, study.term, &TermPower::term);
    // The simulation's standard error is 0.011. The approximation may promise too little, but hardly too much.
    const double excess = *term.power - number("power");
    EXPECT_LT(excess, 0.03) << word("case");
    EXPECT_GT(excess, study.is_sparse ? -0.2 : word("layout") == "split" ? -0.09 : -0.05) << word("case");
  }
}

TEST(PowerOfCounts, OfYesOrNoEqualsCohensFormula) {
  const TermPower term = first_power(plan_for_power("plain", 2, 60), {Outcome::proportion, 0.5, 0.75});
  // Cohen (1988), chapter 6: h = pi / 6, and the noncentrality is h^2 n / 2.
  EXPECT_NEAR(*term.noncentrality, 30 * std::pow(std::asin(0.5), 2), 1e-9);
  EXPECT_TRUE(std::isinf(term.error_df));
  // R: power.prop.test(p1 = 0.5, p2 = 0.75, power = 0.8) gives 57.7, and with n = 60 a power of 0.816.
  EXPECT_EQ(term.replicates, 58);
  EXPECT_NEAR(*term.power, 0.816, 0.005);
}

TEST(PowerOfCounts, AtTheSmallestChangeFoundIsThatWanted) {
  const Strata plan = plan_for_power("split", 3, 6);
  for (OutcomeGuess guess : {OutcomeGuess{Outcome::count, 8, 4}, OutcomeGuess{Outcome::proportion, 0.6, 0.75, 50}}) {
    guess.treated = first_power(plan, guess).detectable_mean;
    EXPECT_NEAR(*first_power(plan, guess).power, 0.8, 1e-9);
  }
  EXPECT_FALSE(first_power(plan_for_power("blocks", 2, 3), {Outcome::count, 1, 0.5}).detectable);
}

TEST(PowerOfCounts, OfTwoTrueMeansIsThatOfTheirChange) {
  const Strata plan = plan_for_power("split", 2, 6);
  EXPECT_NEAR(*study_power(plan, {.means = {8, 3}, .outcome = {Outcome::count}}).terms[0].power,
              *first_power(plan, {Outcome::count, 8, 3}).power, 1e-9);
}

TEST(PowerOfCounts, MoreTrialsDoNotAverageAwayTheVariationBetweenRuns) {
  const Strata plan = plan_for_power("blocks", 4, 4);
  const int trials = *first_power(plan, {Outcome::proportion, 0.6, 0.75, 50, 1.5}).trials;
  const auto power_with = [&](int count) {
    return *first_power(plan, {Outcome::proportion, 0.6, 0.75, count, 1 + 0.5 * (count - 1) / 49}).power;
  };
  EXPECT_GE(power_with(trials), 0.8);
  EXPECT_LT(power_with(trials - 1), 0.8);
  EXPECT_FALSE(first_power(plan, {Outcome::proportion, 0.6, 0.75, 50, 4}).trials);
}

TEST(PowerOfCounts, RefusesWhatCannotBe) {
  const Strata plan = plan_for_power("blocks", 4, 4);
  const auto reason = [&](const OutcomeGuess& guess) { return refusal([&] { first_power(plan, guess); }); };
  EXPECT_THAT(reason({Outcome::count, 8, 0}), testing::HasSubstr("above 0"));
  EXPECT_THAT(reason({Outcome::count, 8, 8}), testing::HasSubstr("no change"));
  EXPECT_THAT(reason({Outcome::proportion, 0.6, 1}), testing::HasSubstr("below 100%"));
  EXPECT_THAT(reason({Outcome::proportion, 0.6, 0.7, 1, 2}), testing::HasSubstr("dispersion of 1"));
  EXPECT_THAT(reason({Outcome::proportion, 0.6, 0.7, 4, 5}), testing::HasSubstr("cannot be above 4"));
}

}  // namespace
}  // namespace runsheet
