#include <algorithm>

#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/robust.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {

struct NoiseRequest {
  Model model;  ///< Of the single readings.
  NoiseSummary summary = NoiseSummary::mean;
};

/// A column of summaries, and the formulas that it is analysed by.
struct SummaryResponse {
  std::string expression;
  std::string treatments;
  std::string blocks;
};

struct ExpressionRequest {
  std::string expression;
};

namespace {

std::string without_noise(std::string formula, const std::vector<std::string>& noise) {
  for (const std::string& name : noise) formula = formula_after(formula, {name});
  return formula;
}

/// Every column that the formulas have, but for the noise, and for blocks within which the noise is fixed.
SummaryFormula formula_for(const Table& table, const NoiseRequest& request, std::vector<std::string>& dropped) {
  const Model& model = request.model;
  SummaryFormula formula{request.summary, model.response, {}, model.noise};
  dropped = model.noise;
  const auto add = [&](const std::string& name) {
    if (!has(dropped, name) && !has(formula.by, name) && !has(model.covariates, name)) formula.by.push_back(name);
  };
  std::ranges::for_each(formula_columns(parse_formula(model.treatments)), add);
  if (model.noise.empty() || formula.by.empty())
    throw Error(say("A summary needs some noise factors, and some other factors. Say which factors are noise."));
  for (const std::string& name : formula_columns(parse_formula(model.blocks))) {
    Partition cells = as_factor(column_named(table, name)).runs;
    for (const std::string& other : formula.by) cells = cross(cells, as_factor(column_named(table, other)).runs);
    const auto is_fixed = [&](const std::string& noise) {
      return is_nested(cells, as_factor(column_named(table, noise)).runs);
    };
    std::ranges::any_of(model.noise, is_fixed) ? dropped.push_back(name) : add(name);
  }
  return formula;
}

SummaryResponse answer_summary_response(Session& session, const NoiseRequest& request) {
  std::vector<std::string> dropped;
  const SummaryFormula formula = formula_for(session.table(), request, dropped);
  inner_runs(session.table(), formula.response, formula.by, formula.over, request.model.excluded);
  return {summary_expression(formula), without_noise(request.model.treatments, dropped),
          without_noise(request.model.blocks, dropped)};
}

ResponseTables answer_response_tables(Session& session, const NoiseRequest& request) {
  std::vector<std::string> dropped;
  const SummaryFormula formula = formula_for(session.table(), request, dropped);
  const std::vector<std::string> applied = formula_columns(parse_formula(request.model.treatments));
  std::vector<std::string> blocks = formula.by;
  std::erase_if(blocks, [&](const std::string& name) { return has(applied, name); });
  return response_tables(session.table(), formula, blocks, request.model.orders, request.model.excluded);
}

std::optional<SummaryFormula> answer_summary_in(Session& /*session*/, const ExpressionRequest& request) {
  return summary_in(request.expression);
}

}  // namespace

std::vector<Call> robust_calls() {
  return {define_call<answer_summary_response>("summary_response"),
          define_call<answer_response_tables>("response_tables"), define_call<answer_summary_in>("summary_in")};
}

}  // namespace runsheet
