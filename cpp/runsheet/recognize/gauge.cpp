#include "runsheet/recognize/gauge.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/main_effects.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

// Not prose: the words by which the columns of a gauge study are recognised.
constexpr std::string_view part_words =
    " part parts piece pieces workpiece pieza piezas peca pecas teil teile prufteil ";
constexpr std::string_view specimen_words = " sample samples specimen item unit muestra amostra probe echantillon ";
constexpr std::string_view operator_words =
    " operator operators appraiser inspector technician analyst tester measurer operador operario evaluador avaliador "
    "inspetor analista prufer bediener operateur controleur ";

double weight_of_names(const std::string& parts, const std::string& operators) {
  double weight = 0;
  for (const Reason& reason : gauge_names(parts, operators)) weight += reason.weight;
  return weight;
}

}  // namespace

std::vector<Reason> gauge_names(const std::string& parts, const std::string& operators) {
  const bool are_parts = has_word(parts, part_words);
  const bool are_specimens = has_word(parts, specimen_words);
  const bool are_operators = has_word(operators, operator_words);
  const auto is_free = [](const std::string& name) { return sense_of(name) == Sense::unknown; };
  if (are_parts ? !(are_operators || is_free(operators)) : !(are_operators && (are_specimens || is_free(parts))))
    return {};
  std::vector<Reason> reasons;
  if (are_parts || are_specimens)
    reasons.push_back({parts, say("It is named like the parts of a gauge study."), are_parts ? 3.0 : 1.0});
  if (are_operators)
    reasons.push_back({operators, say("It is named like the people who measure in a gauge study."), 2});
  return reasons;
}

Model gauge_model(const GaugeColumns& columns) {
  const std::string parts = formula_name(columns.parts);
  if (columns.operators.empty()) return {.treatments = parts, .random = {columns.parts}};
  const std::string operators = formula_name(columns.operators);
  return {.treatments = columns.is_nested ? nesting_of({operators, parts}) : crossing_of({parts, operators}),
          .random = {columns.parts, columns.operators}};
}

GaugeColumns stated_gauge(const Table& table, const std::vector<std::string>& columns) {
  if (columns.empty() || columns.size() > 2 || (columns.size() == 2 && columns[0] == columns[1]))
    throw Error(say("A gauge study has a column of parts, and may have one of operators. Name them in that order."));
  const Column& parts = column_named(table, columns[0]);
  if (columns.size() == 1) return {parts.name};
  const Column& operators = column_named(table, columns[1]);
  std::vector<int> rows;
  for (int row = 0; row < parts.cells.size(); ++row) {
    if (!parts.cells[row].empty() && !operators.cells[row].empty()) rows.push_back(row);
  }
  const Partition people = as_factor(operators, rows).runs;
  if (people.classes < 2) return {parts.name};
  return {parts.name, operators.name, is_nested(as_factor(parts, rows).runs, people)};
}

std::optional<GaugeColumns> gauge_of(const Table& table, const Model& model, const std::vector<std::string>& stated) {
  if (model.random.empty() || model.distribution.kind != DistributionKind::normal || !model.covariates.empty() ||
      !model.replication.empty() || !model.repeated.empty() || !model.spatial.empty() || model.error ||
      !parse_formula(model.blocks).terms.empty())
    return {};
  const Formula formula = parse_formula(model.treatments);
  std::vector<std::string> names = formula_columns(formula);
  const auto is_sampled = [&](const std::string& name) { return has(model.random, name) && !has(model.numeric, name); };
  if (names.empty() || names.size() > 2 || !std::ranges::all_of(names, is_sampled)) return {};
  names.resize(2);
  const bool is_stated = !stated.empty() && has(names, stated[0]);
  if (is_stated ? stated[0] == names[1] : weight_of_names(names[1], names[0]) > weight_of_names(names[0], names[1]))
    std::swap(names[0], names[1]);
  if (names[0].empty() || (!is_stated && weight_of_names(names[0], names[1]) == 0)) return {};
  if (names[1].empty()) return GaugeColumns{names[0]};
  if (!stands_alone(formula, names[1])) return {};
  return GaugeColumns{names[0], names[1], !stands_alone(formula, names[0]) || stated_gauge(table, names).is_nested};
}

}  // namespace runsheet
