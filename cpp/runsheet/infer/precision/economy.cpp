#include "runsheet/infer/precision/economy.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/region.hpp"

namespace runsheet {
namespace {

constexpr int most_economy_df = 1'024;

/// Helmert's, scaled so that each has a variance of 1 when a single run is shared equally among the levels. A slope
/// has the plan's two corners for levels.
std::vector<Margin> unit_contrasts(const Frame& frame, const std::vector<RegionAxis>& axes, int index) {
  const Variable& variable = frame.variables[index];
  if (variable.numeric) {
    const double corner = corner_distance(axes, variable);
    return {{index, {{-corner, -0.5}, {corner, 0.5}}}};
  }
  std::vector<Margin> contrasts;
  for (int level = 1; level < variable.levels(); ++level) {
    const double weight = 1 / std::sqrt(level * (level + 1.0) * variable.levels());
    Margin& margin = contrasts.emplace_back(Margin{index, {{1.0 * level, level * weight}}});
    for (int earlier = 0; earlier < level; ++earlier) margin.points.push_back({1.0 * earlier, -weight});
  }
  return contrasts;
}

std::optional<double> term_efficiency(const Strata& fit, const std::vector<RegionAxis>& axes, const Term& term) {
  std::vector<LinearFunction> functions(1);
  for (const int index : term.variables) {
    if (fit.frame().variables[index].power > 1) return {};
    std::vector<LinearFunction> longer;
    for (const Margin& margin : unit_contrasts(fit.frame(), axes, index)) {
      for (const LinearFunction& function : functions) longer.emplace_back(function).push_back(margin);
    }
    if (longer.size() > most_economy_df) return {};
    functions = std::move(longer);
  }
  const Estimates estimates = fit.estimate(functions);
  double variance = 0;
  for (int i = 0; i < estimates.size(); ++i) {
    if (!estimates.at(i).value) return {};
    variance += estimates.unscaled_variance(std::array{Weighted{i, 1}}) / estimates.size();
  }
  return 1 / (fit.frame().runs() * variance);
}

}  // namespace

Economy plan_economy(const Strata& fit, const std::vector<std::string>& factors) {
  const Frame& frame = fit.frame();
  Economy found{.runs = frame.runs(), .error_df = fit.residual_df(fit.units())};
  std::vector<const Term*> wanted;
  for (int index = 0; index < frame.terms.size(); ++index) {
    const Term& term = frame.terms[index];
    const int df = fit.term_df(fit.stratum_of(index), index);
    const auto is_factor = [&](int variable) { return has(factors, frame.variables[variable].column); };
    if (df == 0 || !std::ranges::all_of(term.variables, is_factor)) continue;
    wanted.push_back(&term);
    found.terms.push_back({term.name, fit.stratum_name(fit.stratum_of(index)), df});
    found.parameters += df;
  }
  found.df_efficiency = (found.parameters - 1.0) / (found.runs - 1);
  if (found.parameters - 1 > most_economy_df) return found;

  const std::vector<RegionAxis> axes = region_axes(frame);
  const auto levels_of = [&](int variable) { return std::max(frame.variables[variable].levels(), 2); };
  double changes = 1;
  for (const std::string& factor : factors) {
    const auto variable = std::ranges::find(frame.variables, std::vector{Atom{factor}},
                                            [](const Variable& each) { return each.name.atoms(); });
    if (variable != frame.variables.end()) changes += std::max(variable->levels(), 2) - 1;
  }
  double df = 0;
  double variances = 0;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    TermEfficiency& term = found.terms[i];
    term.efficiency = term_efficiency(fit, axes, *wanted[i]);
    if (!term.efficiency) continue;
    df += term.df;
    variances += term.df / *term.efficiency;
    if (factors.size() < 2 || wanted[i]->variables.size() > 1) continue;
    found.singly.push_back({term.term, 1 / (static_cast<double>(factors.size()) * *term.efficiency),
                            levels_of(wanted[i]->variables[0]) / (changes * *term.efficiency)});
  }
  if (df == found.parameters - 1 && df > 0) {
    found.efficiency = df / variances;
    found.economy = *found.efficiency * found.parameters / found.runs;
  }
  return found;
}

}  // namespace runsheet
