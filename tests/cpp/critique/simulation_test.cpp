// False alarms and detection, by seeded simulation. RUNSHEET_TRIALS=2000 prints the figures of docs/accuracy.md.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/review.hpp"

namespace runsheet {
namespace {

using Levels = std::vector<int>;

struct Layout {
  std::string name;
  std::vector<std::pair<std::string, int>> columns;  ///< Crossed, the first changing fastest.
  std::string treatments;
  std::string blocks;
  std::function<double(const Levels&)> effects;
  /// A further column that the others fix.
  std::pair<std::string, std::function<int(const Levels&)>> derived;
  int whole_plot_runs = 0;
};

double sign(int level) { return 2 * level - 1; }
double three_effects(const Levels& x) { return 3 * sign(x[0]) - 2 * sign(x[1]) + 2.5 * sign(x[2]); }
double two_way(const Levels& x) { return 1.5 * x[0] + 2 * std::sin(2 * x[1]); }

std::vector<std::pair<std::string, int>> two_levels(int factors) {
  std::vector<std::pair<std::string, int>> columns;
  for (int factor = 0; factor < factors; ++factor) columns.emplace_back(text(static_cast<char>('A' + factor)), 2);
  return columns;
}

const std::vector<Layout>& layouts() {
  static const std::vector<Layout> all{
      {"4 treatments, 5 runs each", {{"A", 4}, {"copy", 5}}, "A", "", [](const Levels& x) { return 1.5 * x[0]; }},
      {"4 treatments, 20 runs each", {{"A", 4}, {"copy", 20}}, "A", "", [](const Levels& x) { return 0.5 * x[0]; }},
      {"4 treatments in 3 blocks", {{"A", 4}, {"block", 3}}, "A", "block", two_way},
      {"6 treatments in 5 blocks", {{"A", 6}, {"block", 5}}, "A", "block", two_way},
      {"30 treatments in 4 blocks",
       {{"A", 30}, {"block", 4}},
       "A",
       "block",
       [](const Levels& x) { return std::sin(x[0]) + x[1]; }},
      {"5 x 5 Latin square",
       {{"row", 5}, {"column", 5}},
       "A",
       "row+column",
       two_way,
       {"A", [](const Levels& x) { return (x[0] + x[1]) % 5; }}},
      {"3 x 4 factorial, 2 runs each", {{"A", 3}, {"B", 4}, {"copy", 2}}, "A*B", "", two_way},
      {"3 x 4 split plot in 4 blocks", {{"B", 4}, {"A", 3}, {"block", 4}}, "A*B", "block/A", two_way, {}, 4},
      {"2^3, one replicate", two_levels(3), "A*B*C", "", [](const Levels& x) { return 3 * sign(x[0]); }},
      {"2^4, one replicate", two_levels(4), "A*B*C*D", "", three_effects},
      {"2^4, no effects", two_levels(4), "A*B*C*D", "", [](const Levels&) { return 0.0; }},
      {"2^5, one replicate", two_levels(5), "A*B*C*D*E", "", three_effects},
      {"2^5 in 2 blocks, with an interaction",
       two_levels(5),
       "(A+B+C+D+E)^2",
       "block",
       [](const Levels& x) { return three_effects(x) + sign(x[0]) * sign(x[1]) + 0.4 * sign(x[3]); },
       {"block", [](const Levels& x) { return (x[0] + x[1] + x[2] + x[3] + x[4]) % 2; }}},
  };
  return all;
}

const Layout& layout_named(const std::string& name) { return *std::ranges::find(layouts(), name, &Layout::name); }

struct SimulatedRun {
  Levels levels;
  int time = 0;
  double mean = 0;
  double error = 0;
  double y = 0;
};

using Fault = std::function<void(std::vector<SimulatedRun>&, int trial)>;

/// Errors are standard normal, and the run order is random.
Review review_of_trial(const Layout& layout, Random& random, int trial, const Fault& fault = {}) {
  int count = 1;
  for (const auto& [name, levels] : layout.columns) count *= levels;
  const std::vector<int> times = random.permutation(count);
  std::vector<SimulatedRun> runs(count);
  double shared = 0;
  for (int i = 0; i < count; ++i) {
    int rest = i;
    for (const auto& [name, levels] : layout.columns) {
      runs[i].levels.push_back(rest % levels);
      rest /= levels;
    }
    if (layout.whole_plot_runs > 0 && i % layout.whole_plot_runs == 0) shared = random.normal();
    runs[i].time = times[i];
    runs[i].mean = 20 + layout.effects(runs[i].levels) + shared;
    runs[i].error = random.normal();
    runs[i].y = runs[i].mean + runs[i].error;
  }
  if (fault) fault(runs, trial);

  Table table;
  const auto add = [&](const std::string& name, const auto& cell) {
    table.columns.push_back({name, {}});
    for (const SimulatedRun& run : runs) table.columns.back().cells.push_back(text(cell(run)));
  };
  for (int i = 0; i < layout.columns.size(); ++i)
    add(layout.columns[i].first, [i](const auto& run) { return run.levels[i]; });
  if (layout.derived.second)
    add(layout.derived.first, [&](const auto& run) { return layout.derived.second(run.levels); });
  add("order", [](const auto& run) { return run.time; });
  add("y", [](const auto& run) { return std::round(100 * run.y) / 100; });
  const Analysis analysis = analyze(std::make_shared<const Table>(table), {"y", layout.treatments, layout.blocks});
  return review_data(analysis, {.order = layout.whole_plot_runs > 0 ? "" : "order", .try_cures = false});
}

const char* const asked_trials = std::getenv("RUNSHEET_TRIALS");
const int trials = asked_trials ? static_cast<int>(std::strtol(asked_trials, nullptr, 10)) : 150;

/// Three standard errors of a simulated share.
double slack(double share, int count) { return 3 * std::sqrt(share * (1 - share) / count); }

TEST(Alarms, AtMostOneCleanExperimentInTwentyDrawsAWarning) {
  int all_warned = 0;
  for (const Layout& layout : layouts()) {
    Random random(11);
    int warned = 0;
    int hinted = 0;
    int found = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const std::vector<Finding> findings = review_of_trial(layout, random, trial).findings;
      warned += std::ranges::count(findings, FindingLevel::warning, &Finding::level) > 0;
      hinted += !findings.empty();
      if (!asked_trials) continue;
      int bad = 0;
      const Fault fault = [&](auto& runs, int) { runs[bad = trial % runs.size()].y += 7; };
      const Review review = review_of_trial(layout, random, trial, fault);
      found += std::ranges::any_of(review.findings,
                                   [&](const Finding& each) { return each.rows.size() <= 2 && has(each.rows, bad); });
    }
    if (asked_trials) {
      std::printf("| %s | %.1f%% | %.0f%% | %.0f%% |\n", layout.name.c_str(), 100.0 * warned / trials,
                  100.0 * hinted / trials, 100.0 * found / trials);
    }
    EXPECT_LE(1.0 * warned / trials, 0.05 + slack(0.05, trials)) << layout.name;
    all_warned += warned;
  }
  EXPECT_LE(all_warned, 0.05 * trials * static_cast<double>(layouts().size()));
}

TEST(Alarms, EqualEffectsThatAddAreSeldomReadAsOddCombinations) {
  for (const double size : {0.6, 1.0, 2.0}) {
    const Layout layout{"", two_levels(5), "A*B*C*D*E", "",
                        [size](const Levels& x) { return size * (sign(x[0]) + sign(x[1]) - sign(x[2])); }};
    Random random(5);
    int read = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const std::vector<Finding> findings = review_of_trial(layout, random, trial).findings;
      read += std::ranges::count(findings, FindingKind::one_combination_differs, &Finding::kind) > 0;
    }
    if (asked_trials) std::printf("equal effects of %.1f: %.1f%%\n", 2 * size, 100.0 * read / trials);
    EXPECT_LE(1.0 * read / trials, 0.05 + slack(0.05, trials)) << size;
  }
}

struct PlantedFault {
  std::string name;
  std::string layout;
  FindingKind kind;
  Fault fault;
  double least_share = 0.6;
};

Fault in_each_run(const std::function<double(const SimulatedRun&)>& response) {
  return [response](std::vector<SimulatedRun>& runs, int) {
    for (SimulatedRun& run : runs) run.y = response(run);
  };
}

TEST(Alarms, GrossFaultsAreUsuallyFoundAndRightlyNamed) {
  using enum FindingKind;
  const std::string blocks = "6 treatments in 5 blocks";
  const std::string factorial = "2^5, one replicate";
  const Fault one_bad = [](auto& runs, int trial) { runs[trial % runs.size()].y += 7; };
  const Fault multiplied = in_each_run([](const auto& run) { return std::exp((run.y - 10) / 5); });
  const std::vector<PlantedFault> faults{
      {"one value 7 out", blocks, bad_value, one_bad},
      {"one value 7 out", factorial, bad_value, one_bad},
      {"one whole plot 12 out", "3 x 4 split plot in 4 blocks", bad_value,
       in_each_run([](const auto& run) { return run.y + 12 * (run.levels[1] == 1 && run.levels[2] == 2); })},
      {"two values 7.5 apart interchanged", blocks, interchanged_pair,
       [](auto& runs, int) { std::swap(runs[6].y, runs[11].y); }},
      {"response exp(y/5)", blocks, transformation, multiplied},
      {"response exp(y/5)", "2^4, one replicate", transformation, multiplied},
      {"one treatment 4 up or down by block", "30 treatments in 4 blocks", line_interaction,
       in_each_run([](const auto& run) { return run.y + 4 * (run.levels[0] == 7) * sign(run.levels[1] % 2); })},
      {"4 times the spread at high D", factorial, dispersion_effect,
       in_each_run([](const auto& run) { return run.mean + run.error * (run.levels[3] ? 2 : 0.5); }), 0.2},
      {"3 times the spread in one treatment", "4 treatments, 20 runs each", dispersion_effect,
       in_each_run([](const auto& run) { return run.mean + run.error * (run.levels[0] == 1 ? 3 : 1); })},
      {"a drift of 5 from first run to last", blocks, run_order_pattern,
       in_each_run([](const auto& run) { return run.y + run.time * 5.0 / 29; })},
      {"the effect of A 4 larger in one block", "2^5 in 2 blocks, with an interaction", block_interaction,
       in_each_run([](const auto& run) {
         const Levels& x = run.levels;
         return run.y + 2 * sign(x[0]) * ((x[0] + x[1] + x[2] + x[3] + x[4]) % 2);
       })},
  };
  const int count = asked_trials ? trials : 40;
  for (const PlantedFault& planted : faults) {
    Random random(12);
    int found = 0;
    int warned = 0;
    for (int trial = 0; trial < count; ++trial) {
      const std::vector<Finding> findings =
          review_of_trial(layout_named(planted.layout), random, trial, planted.fault).findings;
      const auto finding = std::ranges::find(findings, planted.kind, &Finding::kind);
      found += finding != findings.end();
      warned += finding != findings.end() && finding->level == FindingLevel::warning;
    }
    if (asked_trials) {
      std::printf("| %s | %s | %.0f%% | %.0f%% |\n", planted.name.c_str(), planted.layout.c_str(),
                  100.0 * found / count, 100.0 * warned / count);
    }
    EXPECT_GE(found, planted.least_share * count) << planted.name << " in " << planted.layout;
  }
}

}  // namespace
}  // namespace runsheet
