#include "runsheet/plan/plan.hpp"

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {

Plan randomize(Plan plan, Random& random) {
  plan.runs = randomize(plan.runs, plan.model.blocks, plan.randomization, random);
  return plan;
}

std::vector<std::vector<int>> all_combinations(const std::vector<int>& sizes) {
  double product = 1;
  for (const int size : sizes) product *= size;
  limits::require(limits::plan_runs, product, say("Use fewer factors, levels or replicates."));
  const auto runs = static_cast<int>(product);
  std::vector<std::vector<int>> codes;
  int repeats = runs;
  for (const int size : sizes) {
    repeats /= size;
    std::vector<int>& column = codes.emplace_back(runs);
    for (int run = 0; run < runs; ++run) column[run] = run / repeats % size;
  }
  return codes;
}

Column numbered(const std::string& name, const std::vector<int>& codes) {
  Column column{name, {}};
  for (const int code : codes) column.cells.push_back(text(code + 1));
  return column;
}

Column labelled(const PlanFactor& factor, const std::vector<int>& codes) {
  Column column{factor.name, {}};
  for (const int code : codes) column.cells.push_back(factor.levels[code]);
  return column;
}

std::vector<int> level_counts(const std::vector<PlanFactor>& factors) {
  std::vector<int> counts;
  for (const PlanFactor& factor : factors) counts.push_back(factor.size());
  return counts;
}

std::string crossed_formula(const std::vector<PlanFactor>& factors) {
  std::vector<std::string> names;
  for (const PlanFactor& factor : factors) names.push_back(formula_name(factor.name));
  return crossing_of(names);
}

std::string sizes_text(const std::vector<int>& sizes) {
  std::vector<std::string> parts;
  for (const int size : sizes) parts.push_back(text(size));
  return join(parts, " × ");
}

}  // namespace runsheet
