#include "runsheet/model/frame.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {

double Frame::total_weight() const {
  return weights.empty() ? runs() : std::accumulate(weights.begin(), weights.end(), 0.0);
}

double Frame::response_mean() const {
  double total = 0;
  for (int run = 0; run < runs(); ++run) total += weight(run) * y[run];
  return origin + total / total_weight();
}

Numbers numbers_in(const Column& column, const std::vector<int>& rows) {
  if (rows.size() == column.cells.size()) return as_numbers(column);
  Column used{column.name, std::vector<std::string>(column.cells.size())};
  for (const int row : rows) used.cells[row] = column.cells[row];
  Numbers numbers = as_numbers(used);
  std::erase_if(numbers.offsets, [](double offset) { return std::isnan(offset); });
  return numbers;
}

Factor factor_of(const Frame& frame, const Column& column) {
  Factor factor = as_factor(column, frame.rows);
  const auto order = frame.model.orders.find(column.name);
  return order == frame.model.orders.end() ? factor : in_order(std::move(factor), order->second);
}

std::vector<int> variables_named(const Frame& frame, const std::string& term) {
  if (const auto known = std::ranges::find(frame.terms, term, &Term::name); known != frame.terms.end()) {
    return known->variables;
  }
  std::vector<std::string> columns;
  std::vector<std::string> names;
  for (const Variable& variable : frame.variables) {
    columns.push_back(variable.name.atoms()[0].column);
    names.push_back(variable.name.label());
  }
  std::vector<int> variables;
  for (const Atom& atom : read_term(term, columns)) {
    const auto is_it = [&](const Variable& variable) {
      return variable.column == atom.base() && variable.power == atom.power;
    };
    const auto index = static_cast<int>(std::ranges::find_if(frame.variables, is_it) - frame.variables.begin());
    if (index == names.size()) {
      throw Error(
          sentences({say("\"{name}\" is not a treatment in the model.", TermName(atom, {})),
                     names.empty() ? say("Add it to the treatments.") : say("Choose from {names}.", and_list(names))}));
    }
    if (!has(variables, index)) variables.push_back(index);
  }
  if (variables.empty()) throw Error(say("A term has no name. Name one, such as A or A × B."));
  return variables;
}

std::vector<std::string> columns_in(const Model& model) {
  std::vector<std::string> columns = model.covariates;
  for (const std::string& formula : {model.treatments, model.blocks}) {
    for (std::string& column : mentioned_columns(formula)) columns.push_back(std::move(column));
  }
  return columns;
}

Atom atom_named(const Table& table, const std::string& name) {
  if (find_column(table, name)) return {name};
  const std::vector<Atom> atoms = read_term(name, column_names(table));
  return atoms.size() == 1 && atoms[0].base() == name ? atoms[0] : Atom{name};
}

TermName typed_term(const Table& table, const Model& model, const std::string& typed) {
  const std::vector<std::string> own = columns_in(model);
  const std::vector<Atom> atoms = read_term(typed, own);
  const bool is_own = std::ranges::all_of(atoms, [&](const Atom& atom) { return has(own, atom.column); });
  return name_term(is_own ? atoms : read_term(typed, column_names(table)), own);
}

TermName component_name(const Frame& frame, const Component& component) {
  std::vector<const TermName*> names;
  names.reserve(component.size());
  for (const int variable : component) names.push_back(&frame.variables[variable].name);
  return interaction_name(names);
}

Partition cells_of(const Frame& frame, const Component& component) {
  Partition cells = whole(frame.runs());
  for (const int variable : component) {
    if (!frame.variables[variable].numeric) cells = cross(cells, frame.variables[variable].factor.runs);
  }
  return cells;
}

Frame frame_of_cells(const Frame& frame) {
  Component all(frame.variables.size());
  std::iota(all.begin(), all.end(), 0);
  const Partition cells = cells_of(frame, all);
  Frame result = frame;
  result.rows.resize(cells.classes);
  result.y = class_means(cells, frame.weights, frame.y);
  result.weights = class_weights(cells, frame.weights);
  for (Variable& variable : result.variables) variable.factor.runs.of.resize(cells.classes);
  for (int run = 0; run < frame.runs(); ++run) {
    const int cell = cells.of[run];
    result.rows[cell] = frame.rows[run];
    for (const int i : all) result.variables[i].factor.runs.of[cell] = frame.variables[i].factor.runs.of[run];
  }
  return result;
}

std::vector<std::string> empty_cells(const Frame& frame, const Component& variables, std::size_t most,
                                     const std::vector<int>& fixed) {
  std::vector<const Factor*> factors;
  std::vector<int> low;
  std::vector<int> high;
  for (const int variable : variables) {
    if (frame.variables[variable].numeric) continue;
    factors.push_back(&frame.variables[variable].factor);
    const int level = fixed.empty() ? -1 : fixed[variable];
    low.push_back(std::max(level, 0));
    high.push_back(level < 0 ? factors.back()->runs.classes - 1 : level);
  }
  std::set<std::vector<int>> present;
  std::vector<int> cell(factors.size());
  for (int run = 0; run < frame.runs(); ++run) {
    for (std::size_t i = 0; i < factors.size(); ++i) cell[i] = factors[i]->runs.of[run];
    present.insert(cell);
  }
  std::vector<std::string> result;
  for (cell = low; result.size() < most;) {
    if (!present.contains(cell)) {
      std::vector<std::string> settings;
      for (std::size_t i = 0; i < factors.size(); ++i)
        settings.push_back(text(factors[i]->name, " = ", factors[i]->levels[cell[i]]));
      result.push_back(join(settings, ", "));
    }
    std::size_t i = 0;
    for (; i < cell.size() && cell[i] == high[i]; ++i) cell[i] = low[i];
    if (i == cell.size()) break;
    ++cell[i];
  }
  return result;
}

bool is_covariate(const Frame& frame, const Term& term) {
  const Variable& first = frame.variables[term.variables[0]];
  return term.variables.size() == 1 && first.covariate && first.power == 1;
}

bool is_random_term(const Frame& frame, const Term& term) {
  return std::ranges::any_of(term.variables,
                             [&](int variable) { return has(frame.model.random, frame.variables[variable].column); });
}

FieldLayout::Spot FieldLayout::spot_of(int run) const {
  const auto grid = std::ranges::upper_bound(grids, place[run], {}, &FieldGrid::first_place) - 1;
  const int within = place[run] - grid->first_place;
  const auto rows = static_cast<int>(grid->rows.size());
  return {static_cast<int>(grid - grids.begin()), within % rows, within / rows};
}

bool has_structured_errors(const Frame& frame) {
  const auto& [repeated, groups, field] = frame.errors;
  return (repeated && frame.model.covariance != Covariance::equal) || groups || field;
}

int block_holding(const Frame& frame, const Term& term) {
  if (std::ranges::any_of(term.variables, [&](int variable) { return frame.variables[variable].numeric; })) return -1;
  const Partition cells = cells_of(frame, term.variables);
  const auto found =
      std::ranges::find_if(frame.blocks, [&](const Grouping& block) { return is_nested(block.runs, cells); });
  return found == frame.blocks.end() ? -1 : static_cast<int>(found - frame.blocks.begin());
}

std::vector<Grouping> random_groupings(const Frame& frame) {
  std::vector<Grouping> random = frame.blocks;
  for (const Term& term : frame.terms) {
    if (!is_random_term(frame, term)) continue;
    Grouping grouping{term.name, {}, cells_of(frame, term.variables)};
    for (const int variable : term.variables) grouping.columns.push_back(frame.variables[variable].column);
    const bool is_new = std::ranges::find(random, grouping.runs, &Grouping::runs) == random.end();
    if (is_new && grouping.runs.classes < frame.runs()) random.push_back(std::move(grouping));
  }
  return random;
}

}  // namespace runsheet
