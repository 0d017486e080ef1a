#pragma once

#include <functional>
#include <stdexcept>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/plan/plan.hpp"

#define EXPECT_FIGURE(got, printed) EXPECT_NEAR(got, printed, 1e-7 * std::abs(printed) + 1e-9)

namespace runsheet::counting {

inline std::shared_ptr<const Table> shared(Table table) { return std::make_shared<Table>(std::move(table)); }

inline Effect effect_of(const Analysis& analysis, const std::string& term) {
  for (const Effect& effect : two_level_effects(analysis).effects) {
    if (effect.term == term) return effect;
  }
  throw std::out_of_range(term);
}

/// The plan's runs, with a response that is a function of each run's signs and place.
inline std::shared_ptr<const Table> with_response(
    const Plan& plan, const std::function<double(const std::vector<double>&, int)>& response) {
  Table table = plan.runs;
  Column y{"y", {}};
  for (int run = 0; run < row_count(table); ++run) {
    std::vector<double> x;
    for (const PlanFactor& factor : plan.factors) x.push_back(std::stod(column_named(table, factor.name).cells[run]));
    y.cells.push_back(number_text(response(x, run), 14));
  }
  table.columns.push_back(y);
  return shared(table);
}

inline Model with_y(Model model) {
  model.response = "y";
  return model;
}

}  // namespace runsheet::counting
