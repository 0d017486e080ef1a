#include "plan/blocks/counting.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"

namespace runsheet {
namespace {

Anova simulated_anova(const Plan& plan) {
  Random random(5);
  Table table = plan.runs;
  Column response{"y", {}};
  for (int run = 0; run < row_count(table); ++run) response.cells.push_back(text(random.normal()));
  table.columns.push_back(response);
  Model model = plan.model;
  model.response = "y";
  return Strata(make_frame(table, model)).anova(SumsOfSquares::adjusted);
}

}  // namespace

Plan planned(const std::string& kind, const std::string& options, int seed) {
  PlanRequest request{.kind = kind, .seed = seed};
  for (const std::string& option : split(options, ' ')) {
    const std::size_t equals = option.find('=');
    if (!option.empty())
      request.options[option.substr(0, equals)] = equals == std::string::npos ? "true" : option.substr(equals + 1);
  }
  return make_plan(request);
}

Partition grouped_by(const Plan& plan, const std::string& columns) {
  Partition groups = whole(row_count(plan.runs));
  for (const std::string& name : split(columns, ':'))
    groups = cross(groups, as_factor(column_named(plan.runs, name)).runs);
  return groups;
}

std::set<int> sizes_of(const Plan& plan, const std::string& columns) {
  const std::vector<int> sizes = class_sizes(grouped_by(plan, columns));
  return {sizes.begin(), sizes.end()};
}

std::set<int> meetings(const Plan& plan, const std::vector<std::string>& groupings) {
  const Partition treatments = grouped_by(plan, "treatment");
  std::vector<std::vector<int>> met(treatments.classes, std::vector<int>(treatments.classes));
  for (const std::string& grouping : groupings) {
    const Partition groups = grouped_by(plan, grouping);
    std::vector<std::vector<int>> seen(groups.classes);
    for (std::size_t run = 0; run < groups.of.size(); ++run) {
      const int treatment = treatments.of[run];
      for (const int other : seen[groups.of[run]]) ++met[std::max(treatment, other)][std::min(treatment, other)];
      seen[groups.of[run]].push_back(treatment);
    }
  }
  std::set<int> counts;
  for (int treatment = 0; treatment < treatments.classes; ++treatment) {
    counts.insert(met[treatment].begin(), met[treatment].begin() + treatment);
  }
  return counts;
}

bool cross_evenly(const Plan& plan, const std::string& first, const std::string& second, int times) {
  const int cells = grouped_by(plan, first).classes * grouped_by(plan, second).classes;
  return cells * times == row_count(plan.runs) && sizes_of(plan, first + ":" + second) == std::set{times};
}

double analysed_efficiency(const Plan& plan) {
  return Strata(make_frame(plan.runs, plan.model))
      .anova(SumsOfSquares::adjusted)
      .row("units", "treatment")
      .efficiency.value_or(1);
}

std::string analysed_df(const Plan& plan) {
  std::vector<std::string> rows;
  for (const AnovaRow& row : simulated_anova(plan).rows) {
    if (row.df > 0) rows.push_back(text(row.stratum, " ", row.term, " ", row.df));
  }
  return join(rows, "; ");
}

int analysed_error_df(const Plan& plan) { return simulated_anova(plan).strata.back().error_df; }

double fact_value(const Plan& plan, const std::string& label) {
  return std::ranges::find(plan.facts, label, [](const PlanFact& fact) { return fact.label.key; })->value.value();
}

}  // namespace runsheet
