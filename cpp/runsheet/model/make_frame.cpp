// Applies a model to a table, and refuses one that does not suit it.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/controls.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

std::string place(int row, const std::string& column) { return text("Row ", row + 1, ", column ", in_quotes(column)); }

void check_roles(const Table& table, const Model& model, const Formula& treatments, const Formula& blocks) {
  const std::vector<std::string> applied = formula_columns(treatments);
  const std::vector<std::string> grouped = formula_columns(blocks);
  for (const auto* names : {&applied, &grouped, &model.covariates, &model.numeric, &model.random}) {
    for (const std::string& name : *names) column_named(table, name);
  }
  if (has(applied, model.response) || has(grouped, model.response) || has(model.covariates, model.response)) {
    throw Error(text(in_quotes(model.response), " is the response, so it cannot also explain it. Give it one role."));
  }
  for (const Atom& atom : blocks.atoms) {
    if (atom.power == 1 && !has(model.numeric, atom.column) && !has(model.covariates, atom.column)) continue;
    throw Error(text("The block column ", in_quotes(atom.column),
                     " cannot be a slope. Take it as labels, or move it to the treatments."));
  }
  if (model.error && !(model.error->variance > 0 && model.error->df.value_or(1) > 0)) {
    throw Error("An outside error needs a variance and degrees of freedom above 0. Correct them, or remove it.");
  }
}

/// A choice about a column that is no longer a treatment factor, as after a change of formula, has nothing to act on.
void drop_idle_choices(const Table& table, const Formula& treatments, Frame& frame) {
  Model& model = frame.model;
  const std::vector<std::string> applied = formula_columns(treatments);
  const auto has_left = [&](const std::string& name) { return find_column(table, name) && !has(applied, name); };
  std::erase_if(model.random, [&](const std::string& name) {
    const bool is_idle = has_left(name) || has(model.numeric, name) || has(model.covariates, name);
    if (is_idle) frame.notes.push_back(text(name, " is listed as random, to no effect: it is not a treatment factor."));
    return is_idle;
  });
  std::erase_if(model.pooled, [&](const std::string& term) {
    const TermName name = typed_term(table, model, term);
    return std::ranges::any_of(name.atoms(), has_left, &Atom::column);
  });
  std::erase_if(model.dummies, [&](const Dummy& dummy) { return has_left(dummy.factor) || has_left(dummy.when); });
}

/// An order that names what is not there may be misspelt, and would then turn an effect's sign unnoticed.
void note_idle_orders(const Table& table, Frame& frame) {
  for (const auto& [name, order] : frame.model.orders) {
    const Column* column = find_column(table, name);
    if (!column) {
      frame.notes.push_back(text("There is no column ", in_quotes(name), ", so the order of its levels is not used."));
      continue;
    }
    const Factor factor = as_factor(*column);
    const std::set<std::string_view> levels(factor.levels.begin(), factor.levels.end());
    std::vector<std::string> absent;
    for (const std::string& level : order) {
      if (!levels.contains(level)) absent.push_back(in_quotes(level));
    }
    if (!factor.values.empty()) {
      frame.notes.push_back(text("The levels of ", name, " are numbers, so they keep their own order."));
    } else if (!absent.empty()) {
      frame.notes.push_back(text("No row has ", list_in_words(absent), ", from the order of the levels of ", name,
                                 ". Levels that the order does not list come last."));
    }
  }
}

void choose_runs(const Table& table, Frame& frame) {
  const Model& model = frame.model;
  std::vector<const Column*> needed;
  if (frame.has_response()) needed.push_back(&column_named(table, model.response));
  for (const std::string& name : model.covariates) needed.push_back(&column_named(table, name));
  frame.rows.reserve(frame.table_rows);
  std::vector<bool> excluded(frame.table_rows);
  for (const int row : model.excluded) {
    if (row < 0 || row >= frame.table_rows) {
      throw Error(
          text("Row ", row + 1.0, " cannot be set aside: the table has ", count_of(frame.table_rows, "row"), "."));
    }
    excluded[row] = true;
  }
  for (int row = 0; row < frame.table_rows; ++row) {
    const auto is_empty = [row](const Column& column) { return column.cells[row].empty(); };
    if (excluded[row] || std::ranges::all_of(table.columns, is_empty)) continue;
    const bool lacks = std::ranges::any_of(needed, [&](const Column* column) { return is_empty(*column); });
    (lacks ? frame.missing : frame.rows).push_back(row);
  }
  if (frame.runs() >= 2) return;
  if (!frame.has_response()) throw Error("The table has fewer than two runs. Add more rows.");
  throw Error(text("Column ", in_quotes(model.response), " has ", count_of(frame.runs(), "usable value"),
                   ", and an analysis needs at least two. Type or paste the results into it."));
}

void require_filled(const Column& column, const std::vector<int>& rows) {
  for (const int row : rows) {
    if (column.cells[row].empty())
      throw Error(place(row, column.name) + " is empty. Fill it in, or set the row aside.");
  }
}

/// The column's numbers in the given rows. Text in other rows does no harm.
Numbers numbers_in(const Column& column, const std::vector<int>& rows) {
  if (rows.size() == column.cells.size()) return as_numbers(column);
  Column used{column.name, std::vector<std::string>(column.cells.size())};
  for (const int row : rows) used.cells[row] = column.cells[row];
  Numbers numbers = as_numbers(used);
  std::erase_if(numbers.offsets, [](double offset) { return std::isnan(offset); });
  return numbers;
}

void read_weights(const Table& table, Frame& frame) {
  if (frame.model.replication.empty()) return;
  const Column& column = column_named(table, frame.model.replication);
  require_filled(column, frame.rows);
  const Numbers counts = numbers_in(column, frame.rows);
  for (int run = 0; run < frame.runs(); ++run) {
    if (counts[run] < 1e-6 || counts[run] > 1e9) {
      throw Error(place(frame.rows[run], column.name) + " is not a replication. Give the number of plots, above 0.");
    }
    frame.weights.push_back(counts[run]);
  }
}

void read_response(const Table& table, Frame& frame) {
  const Model& model = frame.model;
  frame.y.assign(frame.runs(), 0);
  if (!frame.has_response()) return;
  const Column& column = column_named(table, model.response);
  const Numbers numbers = numbers_in(column, frame.rows);
  frame.step = numbers.step;
  const bool are_totals = model.totals && !frame.weights.empty();
  if (model.scale.kind == ScaleKind::identity && !are_totals) {
    frame.origin = numbers.origin + model.scale.shift;
    frame.y = numbers.offsets;
  } else {
    for (int run = 0; run < frame.runs(); ++run) {
      frame.y[run] = to_scale(model.scale, numbers[run] / (are_totals ? frame.weights[run] : 1));
      if (std::abs(frame.y[run]) < 1e100) continue;
      throw Error(text(place(frame.rows[run], column.name), ": ", scale_name(model.scale, column.name),
                       " does not exist for ", column.cells[frame.rows[run]],
                       ". Add a constant first, or choose another scale."));
    }
  }
  if (std::ranges::count(frame.y, frame.y[0]) == frame.runs()) {
    throw Error(text("Every value of ", in_quotes(column.name), " is ", column.cells[frame.rows[0]],
                     ", so there is no variation to analyse. Choose another response, or record more digits."));
  }
}

[[noreturn]] void refuse_constant(const Column& column, const Frame& frame) {
  throw Error(text("Column ", in_quotes(column.name), " has the one level ", in_quotes(column.cells[frame.rows[0]]),
                   frame.missing.empty() ? "" : " in the rows that have a result",
                   ", so there is nothing to compare. Take it out of the model, or add runs at another level."));
}

Variable make_variable(const Table& table, const Frame& frame, const Atom& atom) {
  const Column& column = column_named(table, atom.column);
  require_filled(column, frame.rows);
  Variable variable{.name = TermName(atom, columns_in(frame.model)), .column = atom.column, .power = atom.power};
  variable.covariate = has(frame.model.covariates, atom.column);
  variable.numeric = variable.covariate || has(frame.model.numeric, atom.column);
  if (!variable.numeric) {
    if (atom.power > 1) {
      throw Error(text(variable.name, " needs ", in_quotes(atom.column), " to be a slope. List it as numeric."));
    }
    variable.factor = factor_of(frame, column);
    if (variable.levels() < 2) refuse_constant(column, frame);
    const std::string cure =
        text("If ", in_quotes(atom.column),
             " only identifies the runs, take it out of the model. If it is a measurement, list it as numeric.");
    limits::require(limits::levels, variable.levels(), cure);
    const bool has_no_error = variable.levels() == frame.runs() && !frame.model.error;
    if (has_no_error) limits::require(limits::unreplicated_levels, variable.levels(), cure);
    return variable;
  }
  const Numbers numbers = numbers_in(column, frame.rows);
  const auto [low, high] = std::ranges::minmax(numbers.offsets);
  if (low == high) refuse_constant(column, frame);
  const double mean = std::accumulate(numbers.offsets.begin(), numbers.offsets.end(), 0.0) / frame.runs();
  const double centre = variable.covariate ? mean : (low + high) / 2;
  variable.centre = numbers.origin + centre;
  variable.half_range = (high - low) / 2;
  for (const double offset : numbers.offsets) variable.coded.push_back((offset - centre) / variable.half_range);
  return variable;
}

void read_treatments(const Table& table, const Formula& formula, Frame& frame) {
  std::vector<Atom> atoms;
  const auto index_of = [&](const Atom& atom) {
    if (!has(atoms, atom)) {
      atoms.push_back(atom);
      frame.variables.push_back(make_variable(table, frame, atom));
    }
    return static_cast<int>(std::ranges::find(atoms, atom) - atoms.begin());
  };
  std::vector<int> variable_of(formula.atoms.size(), -1);
  for (const std::vector<int>& term : formula.terms) {
    for (const int atom : term) variable_of[atom] = 0;
  }
  for (std::size_t atom = 0; atom < formula.atoms.size(); ++atom) {
    if (variable_of[atom] == 0) variable_of[atom] = index_of(formula.atoms[atom]);
  }
  for (const std::vector<int>& term : formula.terms) {
    Component variables = term;
    for (int& atom : variables) atom = variable_of[atom];
    frame.terms.push_back({component_name(frame, variables), std::move(variables)});
  }
  auto next = frame.terms.begin();
  for (const std::string& name : frame.model.covariates) {
    const Component alone{index_of({name})};
    if (std::ranges::find(frame.terms, alone, &Term::variables) != frame.terms.end()) continue;
    next = frame.terms.insert(next, {component_name(frame, alone), alone}) + 1;
  }
}

void pool_terms(Frame& frame) {
  std::vector<Component> pooled;
  for (const std::string& name : frame.model.pooled) pooled.push_back(variables_named(frame, name));
  std::vector<std::string> names;
  std::erase_if(frame.terms, [&](const Term& term) {
    const auto is_in_term = [&](int variable) { return has(term.variables, variable); };
    const bool goes =
        std::ranges::any_of(pooled, [&](const Component& own) { return std::ranges::all_of(own, is_in_term); });
    if (goes) names.push_back(term.name);
    return goes;
  });
  if (!names.empty()) frame.notes.push_back(text("Pooled into the error: ", list_in_words(names), "."));
}

void read_blocks(const Table& table, const Formula& formula, Frame& frame) {
  limits::require(limits::block_terms, static_cast<double>(formula.terms.size()),
                  "Join the block columns with + or /, not *.");
  std::vector<Partition> of_atom(formula.atoms.size());
  for (const std::vector<int>& term : formula.terms) {
    Grouping grouping{name_term(atoms_of(formula, term), columns_in(frame.model)), {}, whole(frame.runs())};
    for (const int atom : term) {
      const Column& column = column_named(table, formula.atoms[atom].column);
      if (of_atom[atom].of.empty()) {
        require_filled(column, frame.rows);
        of_atom[atom] = as_factor(column, frame.rows).runs;
      }
      grouping.columns.push_back(column.name);
      grouping.runs = cross(grouping.runs, of_atom[atom]);
    }
    const auto same = std::ranges::find(frame.blocks, grouping.runs, &Grouping::runs);
    if (grouping.runs.classes == 1) {
      frame.notes.push_back(text("All runs are in the same ", grouping.name, ", so it is not a stratum."));
    } else if (same != frame.blocks.end()) {
      frame.notes.push_back(
          text(grouping.name, " groups the runs just as ", same->name, " does, so they are one stratum."));
    } else if (grouping.runs.classes < frame.runs()) {
      // A column of the user's may be called by the name of the lowest stratum.
      if (grouping.name == "units" || grouping.name == "residual") grouping.name = grouping.name.quoted();
      frame.blocks.push_back(std::move(grouping));
    }
  }
  // A grouping written after one that is nested in it would be left with no degrees of freedom.
  for (auto later = frame.blocks.begin(); later != frame.blocks.end(); ++later) {
    const auto is_finer = [&](const Grouping& earlier) { return is_nested(earlier.runs, later->runs); };
    std::rotate(std::find_if(frame.blocks.begin(), later, is_finer), later, later + 1);
  }
}

}  // namespace

Frame make_frame(const Table& table, const Model& model) {
  if (row_count(table) == 0) throw Error("The table has no rows. Paste the data with their headings.");
  const Formula treatments = parse_formula(model.treatments);
  const Formula blocks = parse_formula(model.blocks);
  check_roles(table, model, treatments, blocks);
  Frame frame{.model = model, .table_rows = row_count(table)};
  drop_idle_choices(table, treatments, frame);
  note_idle_orders(table, frame);
  choose_runs(table, frame);
  read_weights(table, frame);
  read_response(table, frame);
  read_treatments(table, treatments, frame);
  merge_dummies(frame);
  pool_terms(frame);
  separate_controls(frame);
  read_blocks(table, blocks, frame);
  for (Term& term : frame.terms) {
    if (term.name == "residual") term.name = term.name.quoted();
  }
  return frame;
}

}  // namespace runsheet
