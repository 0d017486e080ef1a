#include "runsheet/infer/means/bound_means.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// By class, whether it has a run that is not fitted at a bound.
std::vector<bool> have_free_runs(const Fit& fit, const std::vector<int>& class_of, int classes) {
  const std::vector<int> bound = fit.distribution()->bound_rows;
  std::vector<bool> found(classes);
  for (int run = 0; run < fit.frame().runs(); ++run) {
    if (!std::ranges::binary_search(bound, fit.frame().rows[run])) found[class_of[run]] = true;
  }
  return found;
}

/// Some mean has gone to a bound, or has no value, though its own results are not all at one.
bool is_dragged(const MeanSet& set) {
  const std::vector<bool> are_free = have_free_runs(*set.fit, means_of_runs(set), set.size());
  return std::ranges::any_of(indices(0, set.size()), [&](int mean) {
    if (!set.estimates.is_unbounded(std::array{Weighted{mean, 1}})) return false;
    const std::optional<double> value = set.estimates.at(mean).value;
    return !value || (std::isinf(*value) && are_free[mean]);
  });
}

void average_over_free_levels(MeanSet& set) {
  const Frame& frame = set.fit->frame();
  std::vector<LinearFunction> functions = mean_functions(set);
  const std::vector<std::vector<int>>& parents = set.fit->structure().parents();
  set.notes.clear();
  for (int other = 0; other < frame.variables.size(); ++other) {
    const Variable& variable = frame.variables[other];
    const bool is_parent = std::ranges::any_of(parents, [&](const std::vector<int>& own) { return has(own, other); });
    if (has(set.variables, other) || variable.numeric || has(frame.model.random, variable.column) || is_parent ||
        !parents[other].empty())
      continue;
    const std::vector<bool> are_free = have_free_runs(*set.fit, variable.factor.runs.of, variable.levels());
    const auto count = static_cast<double>(std::ranges::count(are_free, true));
    if (count == 0 || count == variable.levels()) continue;
    Margin margin{other};
    std::vector<std::string> left_out;
    for (int level = 0; level < variable.levels(); ++level) {
      if (are_free[level]) margin.points.push_back({1.0 * level, 1 / count});
      if (!are_free[level]) left_out.push_back(variable.factor.levels[level]);
    }
    for (LinearFunction& function : functions) function.push_back(margin);
    set.notes.push_back(say("These means leave out {factor} {levels}, where every result is at the end of the scale.",
                            variable.column, and_list(left_out, 6)));
  }
  set.estimates = set.fit->estimate(functions);
}

}  // namespace

MeanSet clear_of_bounds(const Analysis& analysis, MeanSet set) {
  if (set.estimates.unbounded.empty() || !is_dragged(set)) return set;
  average_over_free_levels(set);
  if (!is_dragged(set)) return set;

  const Frame& frame = set.fit->frame();
  Model model = frame.model;
  std::vector<std::string> dropped;
  const auto is_shown = [&](int variable) { return has(set.variables, variable); };
  for (const Term& term : set.fit->fixed_terms()) {
    if (term.variables.size() < 2 || std::ranges::all_of(term.variables, is_shown) ||
        set.fit->structure().has_nested_factor(term.variables))
      continue;
    model.pooled.push_back(term_formula(term.name.atoms()));
    dropped.push_back(term.name.label());
  }
  if (dropped.empty()) return set;
  MeanSet simpler = set;
  try {
    simpler.fit = analysis.of(model, set.fit->method()).fit;
  } catch (const Error&) {
    return set;
  }
  average_over_free_levels(simpler);
  simpler.notes.push_back(
      say("These means are from the model without {terms}. With it, a combination whose results are all at the end of "
          "the scale would take them there too.",
          and_list(dropped, 4)));
  return simpler;
}

}  // namespace runsheet
