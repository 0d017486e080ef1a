#include "runsheet/infer/means/quality.hpp"

#include <algorithm>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {
namespace {

using LevelWeights = std::vector<double>;

/// The level that `kind` has at zero dose and nowhere else, or -1.
int idle_level(const Factor& dose, const Factor& kind) {
  if (dose.values.size() < 3 || dose.values[0] != 0 || kind.levels.size() < 3) return -1;
  const int idle = kind.runs.of[std::ranges::find(dose.runs.of, 0) - dose.runs.of.begin()];
  for (std::size_t run = 0; run < dose.runs.of.size(); ++run) {
    if ((dose.runs.of[run] == 0) != (kind.runs.of[run] == idle)) return -1;
  }
  return idle;
}

/// Each level against the first, passing over one.
std::vector<LevelWeights> against_first(int levels, int idle) {
  const int first = idle == 0 ? 1 : 0;
  std::vector<LevelWeights> contrasts;
  for (int level = first + 1; level < levels; ++level) {
    if (level == idle) continue;
    contrasts.emplace_back(levels)[level] = 1;
    contrasts.back()[first] = -1;
  }
  return contrasts;
}

/// Every product of one set of weights for each factor of the means, in their order.
std::vector<Contrast> products_on(const MeanSet& means, const std::vector<std::vector<LevelWeights>>& of_factors) {
  std::vector<LevelWeights> products{LevelWeights(means.size(), 1)};
  for (std::size_t f = 0; f < of_factors.size(); ++f) {
    std::vector<LevelWeights> longer;
    for (const LevelWeights& product : products) {
      for (const LevelWeights& weights : of_factors[f]) {
        LevelWeights& next = longer.emplace_back(product);
        for (int mean = 0; mean < means.size(); ++mean) next[mean] *= weights[means.cells[mean][f]];
      }
    }
    products = std::move(longer);
  }
  std::vector<Contrast> contrasts;
  for (const LevelWeights& product : products) {
    Contrast& contrast = contrasts.emplace_back();
    for (int mean = 0; mean < means.size(); ++mean) {
      if (product[mean] != 0) contrast.push_back({mean, product[mean]});
    }
  }
  return contrasts;
}

Quality quality_of(const Analysis& analysis, int dose_variable, int kind_variable, int idle) {
  const Frame& frame = analysis.frame();
  const Factor& dose = frame.variables[dose_variable].factor;
  const Factor& kind = frame.variables[kind_variable].factor;
  LevelWeights growing = dose.values;
  for (double& weight : growing) weight *= dose.values[1] / sum_of_squares(dose.values);
  std::vector<LevelWeights> departures = against_first(dose.runs.classes, 0);
  for (LevelWeights& weights : departures) {
    for (int level = 1; level < dose.runs.classes; ++level) weights[level] /= dose.values[level];
  }
  const std::vector<LevelWeights> kinds = against_first(kind.runs.classes, idle);

  Quality result{kind.name, dose.name, dose.levels[1]};
  const auto add_tests = [&](const MeanSet& means, const Factor* other) {
    for (const bool departure : {false, true}) {
      std::vector<std::vector<LevelWeights>> factors{departure ? departures : std::vector(1, growing), kinds};
      if (other) factors.push_back(against_first(other->runs.classes, -1));
      result.tests.push_back(
          {other ? other->name : "", departure, means.estimates.test_jointly(products_on(means, factors))});
    }
  };
  const MeanSet means = estimate_means(analysis, component_name(frame, {dose_variable, kind_variable}));
  add_tests(means, nullptr);
  for (int level = 0; level < kind.runs.classes; ++level) {
    if (level == idle) continue;
    LevelWeights from_average(kind.runs.classes, -1.0 / (kind.runs.classes - 1));
    from_average[idle] = 0;
    ++from_average[level];
    result.effects.push_back(
        {kind.levels[level], means.estimates.combine(products_on(means, {{growing}, {from_average}})[0]).value});
  }
  result.sed = means.estimates.combine(products_on(means, {{growing}, kinds})[0]).se;
  for (const Term& term : frame.terms) {
    Component others = term.variables;
    std::erase(others, dose_variable);
    std::erase(others, kind_variable);
    if (term.variables.size() != 3 || others.size() != 1 || frame.variables[others[0]].numeric) continue;
    add_tests(estimate_means(analysis, component_name(frame, {dose_variable, kind_variable, others[0]})),
              &frame.variables[others[0]].factor);
  }
  return result;
}

}  // namespace

std::optional<Quality> analyze_quality(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  for (const Term& term : frame.terms) {
    for (int place = 0; place < 2 && term.variables.size() == 2; ++place) {
      const int dose = term.variables[place];
      const int kind = term.variables[1 - place];
      const int idle = idle_level(frame.variables[dose].factor, frame.variables[kind].factor);
      if (idle >= 0 && frame.variables[kind].factor.values.empty()) return quality_of(analysis, dose, kind, idle);
    }
  }
  return {};
}

}  // namespace runsheet
