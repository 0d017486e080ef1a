#include "runsheet/infer/surface/robust.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/analysis.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

std::vector<FactorResponse> factor_responses(Table inner, const std::vector<std::optional<double>>& values,
                                             const std::vector<std::string>& blocks, const LevelOrders& orders) {
  std::vector<std::string> factors = column_names(inner);
  // Not prose: a column that is never shown.
  Column results{" summary", {}};

  std::vector<double> known;
  for (const std::optional<double> value : values) {
    results.cells.push_back(value ? number_text(*value, 15) : "");
    if (value) known.push_back(*value);
  }
  if (known.size() < 2 || std::ranges::min(known) == std::ranges::max(known)) return {};
  inner.columns.push_back(results);
  std::erase_if(factors, [&](const std::string& name) { return has(blocks, name); });
  const Model model{.response = results.name,
                    .treatments = sum_of(formula_names(factors)),
                    .blocks = sum_of(formula_names(blocks)),
                    .orders = orders};
  const Analysis analysis = analyze(std::make_shared<Table>(std::move(inner)), model);
  std::vector<FactorResponse> tables;
  for (int index = 0; const Variable& variable : analysis.frame().variables) {
    FactorResponse& own = tables.emplace_back(FactorResponse{variable.column, variable.factor.levels});
    std::vector<LinearFunction> functions;
    for (int level = 0; level < variable.levels(); ++level) functions.push_back({{index, {{1.0 * level, 1}}}});
    for (const Estimate& mean : analysis.fit->estimate_each(functions)) own.means.push_back(mean.value);
    const auto [least, most] = std::ranges::minmax(own.means);
    if (least && most) own.range = *most - *least;
    ++index;
  }
  for (FactorResponse& own : tables)
    own.rank = 1 + static_cast<int>(std::ranges::count_if(
                       tables, [&](const FactorResponse& other) { return other.range > own.range; }));
  return tables;
}

}  // namespace

ResponseTables response_tables(const Table& table, const SummaryFormula& formula,
                               const std::vector<std::string>& blocks, const LevelOrders& orders,
                               const std::vector<int>& aside) {
  ResponseTables tables{formula.by};
  Table inner;
  for (const std::string& name : formula.by) inner.columns.push_back({name, {}});
  std::vector<std::optional<double>> summaries;
  std::vector<std::optional<double>> means;
  for (const InnerRun& run : inner_runs(table, formula.response, formula.by, formula.over, aside)) {
    const auto figure = [&](NoiseSummary summary) {
      const double value = summarise_noise(summary, run.readings);
      return std::isfinite(value) ? std::optional(value) : std::nullopt;
    };
    SummedRun own{run.rows, {},           figure(formula.summary), summarise_noise(NoiseSummary::mean, run.readings),
                  {},       run.estimated};
    if (run.readings.size() > 1) own.sd = std::exp(figure(NoiseSummary::log_sd).value_or(-HUGE_VAL));
    for (Column& column : inner.columns)
      own.levels.push_back(column.cells.emplace_back(column_named(table, column.name).cells[run.rows[0]]));
    summaries.push_back(own.summary);
    means.emplace_back(own.mean);
    tables.runs.push_back(std::move(own));
  }
  tables.of_summary = factor_responses(inner, summaries, blocks, orders);
  tables.of_mean = factor_responses(inner, means, blocks, orders);
  return tables;
}

}  // namespace runsheet
