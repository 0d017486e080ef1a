#include <algorithm>
#include <bit>
#include <cmath>

#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/fraction.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

/// How a column of the runs in standard order fares against time.
struct ColumnInTime {
  double overlap = 0;  ///< Its squared correlations with the trends, added up.
  int changes = 0;
};

std::vector<ColumnInTime> columns_in_time(int runs, int degree) {
  std::vector<double> times;
  for (int run = 0; run < runs; ++run) times.push_back(run);
  const auto trends = orthogonal_polynomials(times, {}, degree);
  std::vector<ColumnInTime> columns(runs);
  for (unsigned column = 1; column < runs; ++column) {
    const auto sign = [&](unsigned run) { return std::popcount(run & column) % 2 ? 1 : -1; };
    for (const std::vector<double>& trend : trends) {
      double sum = 0;
      for (int run = 0; run < runs; ++run) sum += sign(run) * trend[run];
      columns[column].overlap += sum * sum / runs;
    }
    // On a grid, so that sums of these are exact and the search takes the same steps everywhere.
    columns[column].overlap = std::round(columns[column].overlap * 0x1p30) / 0x1p30;
    for (int run = 1; run < runs; ++run) columns[column].changes += sign(run) != sign(run - 1);
  }
  return columns;
}

/// To be made small, in order: main effects and then strings of interactions that are mostly trend; main effects that
/// meet it at all; how far they do; how far interactions do; and changes of level.
std::vector<double> trend_exposure(const KeyColumns& key, const std::vector<ColumnInTime>& columns) {
  std::vector<double> score(6);
  std::vector<bool> seen(columns.size());
  for (const int column : key) {
    seen[column] = true;
    score[0] += columns[column].overlap > 0.5;
    score[2] += columns[column].overlap > 0;
    score[3] += columns[column].overlap;
    score[5] += columns[column].changes;
  }
  for (const int a : key) {
    for (const int b : key) {
      if (a == b || seen[a ^ b]) continue;
      seen[a ^ b] = true;
      score[1] += columns[a ^ b].overlap > 0.5;
      score[4] += columns[a ^ b].overlap;
    }
  }
  return score;
}

/// Keeps the fraction and changes its axes, which is to run it in another order.
KeyColumns least_exposed(KeyColumns key, int dimension, const std::vector<ColumnInTime>& columns) {
  Random random(1);
  std::vector<double> current = trend_exposure(key, columns);
  std::vector<double> least = current;
  KeyColumns best = key;
  const int steps = std::min<int>(60'000, 40'000'000 / (key.size() * key.size() + 100));
  for (int step = 1; step <= steps; ++step) {
    const unsigned when = random.below(1 << dimension);
    const int add = random.below(1 << dimension);
    if (std::popcount(when & add) % 2 != 0) continue;
    KeyColumns trial = key;
    for (int& column : trial) column ^= std::popcount(when & column) % 2 ? add : 0;
    const std::vector<double> value = trend_exposure(trial, columns);
    if (value > current && step % 2000 > 10) continue;
    key = trial;
    current = value;
    if (current >= least) continue;
    least = current;
    best = key;
  }
  return best;
}

/// One level before and after the other: the least that allows for a linear drift.
Plan bracketed_run(Plan plan, Random& random) {
  const int outer = random.below(2);
  plan.name = say("Trend-robust order of 3 runs");
  plan.runs.columns.push_back(labelled(plan.factors[0], {outer, 1 - outer, outer}));
  plan.model.treatments = sum_of({"run", main_effects_formula(plan.factors)});
  plan.model.numeric = {"run"};
  plan.facts = {{say("Main effects free of the trend"), say("{count} of {all}", 1, 1), 1},
                {say("Changes of level"), verbatim("2"), 2}};
  plan.notes.push_back(say("Keep to this order, and space the runs evenly in time."));
  return plan;
}

Plan trend_robust(const Options& options, Random& random) {
  Plan plan{.factors = factors_at_levels(options, "factors", 2), .randomization = {.fixed = {"units"}}};
  const int factors = static_cast<int>(plan.factors.size());
  const int runs = options.count("runs");
  const int degree = options.choice("trend") == "linear" ? 1 : 2;
  if (runs == 3 && factors == 1 && degree == 1) return bracketed_run(plan, random);
  const int dimension = whole_logarithm(2, runs);
  if (dimension < 0 || factors + degree >= runs) {
    throw Error(say("A trend-robust order needs a power of 2 runs, and more runs than factors and trends. Use {runs}.",
                    std::bit_ceil<unsigned>(std::max(runs, factors + degree + 1))));
  }
  const std::vector<ColumnInTime> in_time = columns_in_time(runs, degree);
  KeyColumns columns = least_exposed(best_columns(VectorSpace(2, dimension), factors), dimension, in_time);
  std::ranges::stable_sort(columns, {}, [&](int column) { return in_time[column].changes; });

  // Which level comes first is all that is left to chance.
  DesignKey key{VectorSpace(2, dimension), columns};
  Messages changes;
  int total = 0;
  for (int factor = 0; factor < factors; ++factor) {
    key.offsets.push_back(random.below(2));
    changes.push_back(say("{factor} {count}", plan.factors[factor].name, in_time[columns[factor]].changes));
    total += in_time[columns[factor]].changes;
  }
  describe_fraction(plan, key, {factors});
  plan.name = say("{fraction}, in a trend-robust order of {runs} runs", plan.name, runs);
  lay_out_blocks(plan, key_levels(key), {std::vector<int>(runs)});

  // Interactions that are mostly trend stay out of the model, and so do those that would leave no room for it.
  plan.model.treatments = sum_of({"run", degree == 1 ? "" : square_formula("run"), main_effects_formula(plan.factors)});
  plan.model.numeric = {"run"};
  std::vector<int> used = columns;
  for (int a = 0; a < factors; ++a) {
    for (int b = a + 1; b < factors; ++b) {
      const int column = columns[a] ^ columns[b];
      if (has(used, column) || in_time[column].overlap > 0.5) continue;
      used.push_back(column);
      plan.model.treatments =
          sum_of({plan.model.treatments, term_formula({Atom{plan.factors[a].name}, Atom{plan.factors[b].name}})});
    }
  }
  const auto free = std::ranges::count_if(columns, [&](int column) { return in_time[column].overlap == 0; });
  plan.facts.push_back({say("Main effects free of the trend"), say("{count} of {all}", free, factors), free});
  plan.facts.push_back({say("Changes of level"), say("{total} ({changes})", total, comma_list(changes)), total});
  plan.notes.push_back(
      say("Keep to this order, and space the runs evenly in time. The first factor changes least often."));
  return plan;
}

}  // namespace

Family trend_robust_family() {
  return {{"trend-robust",
           say("Trend-robust order"),
           FamilyGroup::screening,
           say("Two-level factors in a fixed order that a steady drift in time hardly disturbs."),
           {{"factors", OptionKind::factor_list, say("Factors"), say("List first the one that is hardest to change."),
             "4", 1, 62},
            {"runs", OptionKind::count, say("Runs"), say("A power of 2, or 3 for one factor and a linear trend."), "16",
             3, 256},
            {.name = "trend",
             .kind = OptionKind::choice,
             .label = say("Trend"),
             .help = say("The drift to guard against."),
             .initial = "quadratic",
             .choices = {{"linear", say("Linear")}, {"quadratic", say("Linear and quadratic")}}}},
           true},
          trend_robust};
}

}  // namespace runsheet
