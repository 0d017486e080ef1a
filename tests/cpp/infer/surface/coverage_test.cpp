// From the advisor's plan, through reduction, to the best settings.
#include <gmock/gmock.h>

#include <cmath>
#include <iostream>
#include <map>

#include "runsheet/infer/surface/optimum.hpp"
#include "runsheet/plan/surface/advisor.hpp"
#include "support/processes.hpp"

namespace runsheet {
namespace {

/// In coded factors, with errors of SD 1. Half of the factors act, by 0.5 to 3. Two that act interact one time in
/// three, and one that acts with one that does not one time in twenty. With `may_curve`, half of those that act have a
/// square.
Process random_process(const std::vector<std::string>& factors, bool may_curve, Random& random) {
  std::vector<std::pair<std::vector<std::string>, double>> terms;
  const auto add = [&](const std::vector<std::string>& term, double chance) {
    const bool acts = random.uniform() < chance;
    const double size = 0.5 + 2.5 * random.uniform();
    if (acts) terms.emplace_back(term, random.below(2) ? size : -size);
    return acts;
  };
  std::vector<bool> acts;
  for (const std::string& factor : factors) acts.push_back(add({factor}, 0.5));
  for (std::size_t i = 0; i < factors.size(); ++i) {
    add({factors[i], factors[i]}, may_curve && acts[i] ? 0.5 : 0);
    for (std::size_t j = 0; j < i; ++j)
      add({factors[i], factors[j]}, acts[i] && acts[j] ? 1.0 / 3 : acts[i] || acts[j] ? 0.05 : 0);
  }
  return [terms](const NamedSetting& at) {
    double sum = 50;
    for (auto [term, size] : terms) {
      for (const std::string& factor : term) size *= number_at(at, factor);
      sum += size;
    }
    return sum;
  };
}

Plan advised_plan(Purpose purpose, int factors, int budget) {
  AdviceRequest request{.purpose = purpose, .budget = budget};
  for (int i = 0; i < factors; ++i)
    request.factors.push_back({.name = std::string(1, static_cast<char>('A' + i)), .levels = {"-1", "1"}});
  return make_plan(advise(request).plans.at(0).request);
}

TEST(BestSettings, HoldTheTruthNineTimesInTenWhereTheyGiveNoWarning) {
  using enum Purpose;
  const std::vector<std::tuple<Purpose, int, int>> wishes{
      {screen, 4, 14}, {screen, 5, 24},   {screen, 7, 24},   {model, 3, 20},    {model, 4, 24},
      {model, 5, 24},  {optimize, 2, 16}, {optimize, 3, 24}, {optimize, 4, 32}, {optimize, 5, 36}};
  Random random(22);
  int trusted = 0;
  int held = 0;
  for (const auto& [purpose, count, budget] : wishes) {
    Plan plan = advised_plan(purpose, count, budget);
    plan.model.response = "y";
    std::vector<std::string> factors;
    for (const PlanFactor& factor : plan.factors) factors.push_back(factor.name);
    for (int trial = 0; trial < 20; ++trial) {
      const Process process = random_process(factors, purpose == optimize || trial % 3 == 0, random);
      const Analysis analysis = reduced(analysis_of(with_results(plan.runs, process, 1, random), plan.model));
      const GoalOutcome best = most_desirable({surface_fit(analysis)}, {{SurfaceAim::maximize}}).outcomes[0];
      if (!best.doubts.empty() || !best.rivals.empty()) continue;
      const double truth = process(best.prediction.at);
      ++trusted;
      held += truth >= best.prediction.interval.at(0) && truth <= best.prediction.interval.at(1);
    }
  }
  std::cout << "Of 200 processes, " << trusted << " had no warning, and " << held << " of those held the truth.\n";
  EXPECT_GE(trusted, 100);
  EXPECT_GE(held, 0.9 * trusted);
}

}  // namespace
}  // namespace runsheet
