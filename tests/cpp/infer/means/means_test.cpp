#include "runsheet/infer/means/means.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/contrasts.hpp"
#include "runsheet/infer/means/letters.hpp"
#include "runsheet/infer/overview.hpp"
#include "support/analysis_of.hpp"
#include "support/messages.hpp"
#include "support/reference.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

MeansTable means_of(const std::string& name, const Model& model, const std::string& term,
                    const ComparisonOptions& options = {}) {
  return means_table(estimate_means(analysis_of(example(name), model), term, options.within), options);
}

const Mean& mean_at(const MeansTable& table, const std::string& levels) {
  return table.means.at(std::ranges::find(table.means, split(levels, ':'), &Mean::levels) - table.means.begin());
}

TEST(Means, InBlocksEqualMontgomerys) {
  const MeansTable table = means_of("montgomery-vascular-graft-rcbd", graft_model, "pressure", {Procedure::lsd});
  EXPECT_TRUE(agree({*table.means[0].mean, *table.means[0].se, *table.means[0].lower, table.seds.at(0).sed,
                     table.comparisons.pairs[2].t, table.comparisons.pairs[3].p},
                    {92.81666667, 1.104969834, 90.46147922, 1.562663325, 4.51152842, 0.09696181552}));
}

TEST(Means, InIncompleteBlocksEqualMontgomerys) {
  const MeansTable table = means_of("montgomery-catalyst-bibd", catalyst_model, "catalyst");
  const std::vector<PairComparison>& pairs = table.comparisons.pairs;
  EXPECT_TRUE(agree({*table.means[0].effect, *table.means[3].effect, table.seds.at(0).sed, -pairs[2].t, pairs[2].p,
                     pairs[5].p, -*pairs[2].upper},
                    {-1.125, 2.5, 0.6982120022, 5.191832837, 0.01296568378, 0.028065766, 1.048658522}, 1e-6));
}

TEST(Means, OfTreatmentsBlocksRowsAndColumnsEqualNatrellas) {
  const auto figures = [](const std::string& name, const Model& model, const std::string& term,
                          const std::string& level, bool as_effect) {
    const MeansTable table = means_of("natrella-" + name, model, term);
    return std::vector{as_effect ? *mean_at(table, level).effect : *mean_at(table, level).mean,
                       table.comparisons.allowance.value_or(0)};
  };
  const Model gain{"gain", "test_set", "resistor"};
  EXPECT_TRUE(agree(figures("resistor-gain-rcbd", gain, "test_set", "1946", false), {147.45, 2.17688275}, 1e-6));
  EXPECT_TRUE(agree(figures("resistor-gain-rcbd", gain, "resistor", "3", true), {-7.279166667, 1.576740898}, 1e-6));
  const Model cells{"reading", "day", "cell+thermometer"};
  EXPECT_TRUE(agree(figures("reference-cells-latin-square", cells, "day", "A", false), {35.25, 6.590902198}, 1e-6));
  EXPECT_TRUE(agree(figures("reference-cells-latin-square", cells, "cell", "2", true), {-12.25, 6.590902198}, 1e-6));
  EXPECT_TRUE(
      agree(figures("reference-cells-latin-square", cells, "thermometer", "III", true), {3.5, 6.590902198}, 1e-6));
  const Model noise{"log_noise", "shape", "plate"};
  EXPECT_TRUE(agree(figures("resistor-noise-bibd", noise, "shape", "A", false), {1.52375, 0.3739622512}, 1e-6));
  EXPECT_TRUE(agree(figures("resistor-noise-bibd", noise, "plate", "1", true), {-0.34375, 0.3739622512}, 1e-6));
  const Model youden{"reading", "thermometer", "set+order"};
  EXPECT_TRUE(
      agree(figures("thermometers-youden", youden, "thermometer", "A", false), {64.23809524, 6.13121426}, 1e-6));
  EXPECT_TRUE(agree(figures("thermometers-youden", youden, "order", "3", true), {1.19047619, 2.605484432}, 1e-6));
  EXPECT_TRUE(agree(figures("thermometers-youden", youden, "set", "1", true), {-8.857142857, 6.13121426}, 1e-6));
  // Pairs in a chain differ in precision, so there is no one allowance.
  const Model chain{"nickel", "rod", "plate"};
  EXPECT_TRUE(agree(figures("nickel-chain-block", chain, "rod", "22", false), {16.33333333, 0}));
  EXPECT_TRUE(agree(figures("nickel-chain-block", chain, "rod", "5", false), {5.916666667, 0}));
  EXPECT_NEAR(figures("nickel-chain-block", chain, "plate", "3", true)[0], -5.166666667, 1e-8);
}

TEST(Means, OfASplitPlotHaveFourStandardErrorsOfDifferences) {
  const double ea = 601.3305556;
  const double eb = 177.0833333;
  const MeansTable varieties = means_of("yates-oats-split-plot", oats_model, "variety");
  const MeansTable nitrogen = means_of("yates-oats-split-plot", oats_model, "nitrogen");
  const MeansTable cells = means_of("yates-oats-split-plot", oats_model, "variety:nitrogen");
  ASSERT_EQ(cells.seds.size(), 2);
  EXPECT_TRUE(agree({varieties.seds[0].sed, nitrogen.seds[0].sed, cells.seds[0].sed, cells.seds[1].sed},
                    {std::sqrt(ea / 12), std::sqrt(eb / 9), std::sqrt(eb / 3), std::sqrt((ea + 3 * eb) / 12)}));
  EXPECT_TRUE(agree({varieties.seds[0].df, nitrogen.seds[0].df, cells.seds[0].df, cells.seds[1].df},
                    {10, 45, 45, std::pow(ea + 3 * eb, 2) / (ea * ea / 10 + 9 * eb * eb / 45)}));
  EXPECT_EQ(in_english(cells.seds[0].pairs), "same variety");
  // Against the sub-plot error, Marvellous and Victory would differ.
  for (const Mean& mean : varieties.means) EXPECT_EQ(mean.letters, "a");
}

TEST(Means, ConvertToYatessHundredweightsPerAcre) {
  const Analysis oats = analysis_of(example("yates-oats-split-plot"), oats_model);
  const auto converted = [&](const std::string& term) {
    MeanSet set = estimate_means(oats, term);
    convert_units(set, 80.0 / 448);
    return means_table(set);
  };
  // Yates's standard errors for comparisons are those of differences over root 2.
  EXPECT_TRUE(agree({*mean_at(converted("variety:nitrogen"), "Victory:0").mean, *converted("").means[0].mean,
                     *converted("variety").means[0].se, converted("nitrogen").seds[0].sed / std::sqrt(2),
                     converted("variety:nitrogen").seds[0].sed / std::sqrt(2)},
                    {12.76785714, 18.56646825, 0.8938465913, 0.5600986999, 0.9701194055}));
  const Contrasts halves = test_contrasts(estimate_means(oats, "variety:nitrogen"),
                                          "Victory:0, Victory:0.2 vs Marvellous:0, Marvellous:0.2");
  EXPECT_NEAR(*halves.results[0].se / std::sqrt(2) * 80 / 448, 1.016978193, 1e-8);
}

TEST(Comparisons, EqualThoseOfEmmeans) {
  const std::map<std::string, Procedure> procedures{
      {"tukey", Procedure::tukey}, {"none", Procedure::lsd},        {"bonferroni", Procedure::bonferroni},
      {"holm", Procedure::holm},   {"scheffe", Procedure::scheffe}, {"dunnett", Procedure::dunnett}};
  for (const auto& [name, procedure] : procedures) {
    const MeansTable table =
        means_of("montgomery-vascular-graft-rcbd-missing", graft_model, "pressure", {procedure, "", "8500"});
    EXPECT_TRUE(agree(each(table.means, &Mean::mean), from_r("graft.mean")));
    EXPECT_TRUE(agree(each(table.means, &Mean::se), from_r("graft.se")));
    // R integrates Dunnett's by simulation.
    EXPECT_TRUE(agree(each(table.comparisons.pairs, &PairComparison::p), from_r("graft.p." + name),
                      name == "dunnett" ? 3e-4 : 1e-6))
        << name;
    if (name == "holm" || name == "dunnett") continue;
    EXPECT_TRUE(agree(each(table.comparisons.pairs, &PairComparison::lower), from_r("graft.lower." + name), 1e-6))
        << name;
  }
}

TEST(Comparisons, ByRangesUseTheTabledRanges) {
  // In order the means are 92.82, 91.68, 88.92 and 85.77. The first and third are 3.9 apart, between the two tests'
  // ranges.
  const Comparisons snk =
      means_of("montgomery-vascular-graft-rcbd", graft_model, "pressure", {Procedure::snk}).comparisons;
  const Comparisons duncan =
      means_of("montgomery-vascular-graft-rcbd", graft_model, "pressure", {Procedure::duncan}).comparisons;
  EXPECT_TRUE(agree(each(snk.ranges, &SignificantRange::range), from_r("graft.snk"), 1e-6));
  EXPECT_TRUE(agree(each(duncan.ranges, &SignificantRange::range), from_r("graft.duncan"), 1e-6));
  EXPECT_THAT(snk.letters, ElementsAre("a", "a", "ab", "b"));
  EXPECT_THAT(duncan.letters, ElementsAre("a", "ab", "bc", "c"));
}

TEST(Letters, AreSharedExactlyByMeansThatDoNotDiffer) {
  Random random(4);
  Table table{{{"t"}, {"y"}}};
  for (int level = 0; level < 60; ++level) {
    for (int run = random.below(12); run >= 0; --run) {
      table.columns[0].cells.push_back(text(level));
      table.columns[1].cells.push_back(text(level / 8.0 + random.normal()));
    }
  }
  const MeanSet set = estimate_means(analysis_of(table, {"y", "t"}), "t");
  const MeansTable means = means_table(set, {Procedure::lsd});
  const double critical = means.seds[0].lsd / means.seds[0].sed;
  const bool are_spaced = std::ranges::any_of(means.means, [](const Mean& mean) { return has(mean.letters, ' '); });
  const auto letters_of = [&](const Mean& mean) {
    std::vector<std::string> letters = are_spaced ? split(mean.letters, ' ') : std::vector<std::string>{};
    for (const char letter : are_spaced ? "" : mean.letters) letters.push_back(text(letter));
    return letters;
  };
  for (int i = 0; i < 60; ++i) {
    for (int j = 0; j < i; ++j) {
      const Estimate pair = set.estimates.difference(i, j);
      const bool share = std::ranges::any_of(
          letters_of(means.means[i]), [&](const auto& letter) { return has(letters_of(means.means[j]), letter); });
      ASSERT_EQ(share, std::abs(*pair.value) <= critical * *pair.se);
    }
  }
  EXPECT_EQ(letters_of(std::ranges::max(means.means, {}, &Mean::mean))[0], "a");
}

TEST(Letters, GoOnPastTheAlphabet) {
  std::vector alike(60, std::vector<char>(60));
  alike[0][59] = alike[59][0] = alike[58][59] = alike[59][58] = true;
  const std::vector<std::string> letters = letters_for(alike);
  EXPECT_THAT((std::vector{letters[0], letters[26], letters[52], letters[59]}), ElementsAre("a", "A", "a2", "a g2"));
}

TEST(Contrasts, GiveYatessLinearResponseAndCurvature) {
  const Analysis beet =
      analysis_of(example("yates-sugar-beet-3x3x3-partial-confounding"), {"sugar", "D*S*N", "rep/block"});
  const Contrasts found = test_contrasts(estimate_means(beet, "D"), "polynomial");
  EXPECT_TRUE(agree({*found.results[0].estimate, *found.results[0].se, *found.results[1].estimate,
                     *found.results[0].ss + *found.results[1].ss},
                    {-3.061111111, 1.221257654, -1.838888889, 94.47814815}));
  EXPECT_TRUE(found.notes.empty());
  EXPECT_THAT(in_english(test_contrasts(estimate_means(beet, "D"), "up = -1, 1, 0; 2 vs 0").notes),
              ElementsAre(HasSubstr("not orthogonal")));

  // Differences that cross the partly confounded components lose precision.
  const MeanSet cells = estimate_means(beet, "D:S:N");
  const double unconfounded = 295.3111111 / 22;
  EXPECT_TRUE(agree({*cells.estimates.at(0).value, std::pow(*cells.estimates.difference(13, 0).se, 2) / unconfounded,
                     std::pow(*cells.estimates.difference(9, 0).se, 2) / unconfounded},
                    {42.45, 1.111111111, 1.222222222}));
}

TEST(Contrasts, WithinAFactorUseTheRightErrors) {
  const Analysis oats = analysis_of(example("yates-oats-split-plot"), oats_model);
  const Contrasts trend = test_contrasts(estimate_means(oats, "nitrogen", "variety"), "polynomial", "variety");
  // Venables and Ripley's table has 168.3 on 2 df for varieties by linear nitrogen.
  EXPECT_NEAR(trend.interactions[0].test->f * 2 * 177.0833333, 168.35, 0.01);
  double simple = 0;
  for (const NamedTest& each : trend.simple_effects) simple += each.test->f * 3 * 177.0833333;
  EXPECT_NEAR(simple, 20020.5 + 321.75, 1e-4);
  const Contrasts across = test_contrasts(estimate_means(oats, "variety", "nitrogen"), "", "nitrogen");
  EXPECT_NEAR(across.simple_effects[0].test->error_df, 30.23, 0.01);
}

TEST(Contrasts, AreReadAsPeopleWriteThem) {
  const std::vector<std::string> labels{"2,4-D", "hoeing", "Control"};
  const auto weights = [&](const std::string& source) { return parse_contrasts(source, labels, {}).at(0).weights; };
  EXPECT_THAT(weights("2,4-D, hoeing vs Control"), ElementsAre(0.5, 0.5, -1));
  EXPECT_THAT(weights("weeding = hoeing vs rest"), ElementsAre(-0.5, 1, -0.5));
  EXPECT_THAT(weights("1/2 1/2 −1"), ElementsAre(0.5, 0.5, -1));
  EXPECT_THAT(weights("control"), ElementsAre(0.5, 0.5, -1));
  EXPECT_THAT(refusal([&] { weights("1 -1"); }), HasSubstr("has 2 weights for 3 levels"));
  EXPECT_THAT(refusal([&] { weights("hoing vs Control"); }), HasSubstr("Did you mean \"hoeing\""));
  EXPECT_THAT(refusal([&] { weights("hoeing vs hoeing"); }), HasSubstr("named twice"));
}

}  // namespace
}  // namespace runsheet
