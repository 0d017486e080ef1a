// Applies a model to a table, and refuses one that does not suit it.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/baseline.hpp"
#include "runsheet/model/controls.hpp"
#include "runsheet/model/covariates.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/model/mixture.hpp"
#include "runsheet/model/noise.hpp"
#include "runsheet/model/response.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/model/summaries.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Refuses a name that no column has, with the cure where it is a slip in writing a formula.
void require_column(const Table& table, const std::string& name) {
  if (find_column(table, name)) return;
  const std::vector<std::string> words = split(name, ' ');
  const auto is_column = [&](const std::string& word) { return word.empty() || find_column(table, word); };
  if (words.size() > 1 && std::ranges::all_of(words, is_column)) {
    throw Error(say("An operator is missing in \"{names}\". Join the columns with + * : or /.", name));
  }
  if (!atom_named(table, name).function.empty()) {
    throw Error(say("No column is called \"{name}\". To fit it, add it to the formula of the treatments.", name));
  }
  column_named(table, name);
}

void check_roles(const Table& table, const Model& model, const Formula& treatments, const Formula& blocks) {
  const std::vector<std::string> applied = formula_columns(treatments);
  const std::vector<std::string> grouped = formula_columns(blocks);
  for (const auto* names : {&applied, &grouped, &model.covariates, &model.numeric, &model.random, &model.noise}) {
    for (const std::string& name : *names) require_column(table, name);
  }
  if (has(applied, model.response) || has(grouped, model.response) || has(model.covariates, model.response)) {
    throw Error(say("\"{column}\" is the response, so it cannot also explain it. Give it one role.", model.response));
  }
  for (const Atom& atom : blocks.atoms) {
    const bool is_listed = has(model.numeric, atom.column) || has(model.covariates, atom.column);
    if (atom.power == 1 && atom.function.empty() && !is_listed) continue;
    throw Error(say("The block column \"{column}\" cannot be a slope. Take it as labels, or move it to the treatments.",
                    atom.column));
  }
  if (model.error && !(model.error->variance > 0 && model.error->df.value_or(1) > 0)) {
    throw Error(say("An outside error needs a variance and degrees of freedom above 0. Correct them, or remove it."));
  }
}

/// A choice about a column that is no longer a treatment factor, as after a change of formula, has nothing to act on.
void drop_idle_choices(const Table& table, const Formula& treatments, Frame& frame) {
  Model& model = frame.model;
  const std::vector<std::string> applied = formula_columns(treatments);
  const auto has_left = [&](const std::string& name) { return find_column(table, name) && !has(applied, name); };
  std::erase_if(model.random, [&](const std::string& name) {
    const bool is_idle = has_left(name) || has(model.numeric, name) || has(model.covariates, name);
    if (is_idle)
      frame.notes.push_back(say("{column} is listed as random, to no effect: it is not a treatment factor.", name));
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
      frame.notes.push_back(say("There is no column \"{column}\", so the order of its levels is not used.", name));
      continue;
    }
    const Factor factor = as_factor(*column);
    const std::set<std::string_view> levels(factor.levels.begin(), factor.levels.end());
    Messages absent;
    for (const std::string& level : order) {
      if (!levels.contains(level)) absent.push_back(say("\"{level}\"", level));
    }
    if (!factor.values.empty()) {
      frame.notes.push_back(say("The levels of {factor} are numbers, so they keep their own order.", name));
    } else if (!absent.empty()) {
      frame.notes.push_back(
          say("No row has {levels}, from the order of the levels of {factor}. Levels that the order does not list come "
              "last.",
              or_list(absent), name));
    }
  }
}

void note_unlabelled(const std::vector<const Column*>& labels, Frame& frame) {
  constexpr std::size_t most_named = 8;
  for (const Column* column : labels) {
    std::vector<std::string> rows;
    for (const int row : frame.unlabelled) {
      if (column->cells[row].empty()) rows.push_back(text(row + 1));
    }
    if (rows.empty()) continue;
    frame.notes.push_back(
        say("{count, plural, one {Row {rows} has no {column}, and is} other {Rows {rows} have no {column}, and are}} "
            "left out.",
            rows.size(), and_list(rows, most_named), column->name));
  }
}

/// The columns that place a run in the design, but for the covariates, which are measured.
std::vector<const Column*> label_columns(const Table& table, const Model& model,
                                         std::initializer_list<const Formula*> formulas) {
  std::vector<const Column*> labels;
  const auto add = [&](const std::string& name) {
    const Column* column = &column_named(table, name);
    if (!has(labels, column) && !has(model.covariates, name)) labels.push_back(column);
  };
  for (const Formula* formula : formulas) std::ranges::for_each(formula_columns(*formula), add);
  if (!model.replication.empty()) add(model.replication);
  if (!model.response.empty()) std::ranges::for_each(error_columns(table, model), add);
  return labels;
}

void choose_runs(const Table& table, const std::vector<const Column*>& labels, Frame& frame) {
  const Model& model = frame.model;
  std::vector<const Column*> needed;
  if (frame.has_response()) needed = result_columns(table, model);
  for (const std::string& name : model.covariates) needed.push_back(&column_named(table, name));
  frame.rows.reserve(frame.table_rows);
  std::vector<bool> excluded(frame.table_rows);
  for (const int row : model.excluded) {
    if (row < 0 || row >= frame.table_rows) {
      throw Error(say("Row {row} cannot be set aside: the table has {rows, plural, one {# row} other {# rows}}.",
                      row + 1.0, frame.table_rows));
    }
    excluded[row] = true;
  }
  for (const int row : rows_within_summaries(table, model)) excluded[row] = true;
  for (int row = 0; row < frame.table_rows; ++row) {
    const auto is_empty = [row](const Column& column) { return column.cells[row].empty(); };
    if (excluded[row] || std::ranges::all_of(table.columns, is_empty)) continue;
    const auto lacks = [&](const std::vector<const Column*>& columns) {
      return std::ranges::any_of(columns, [&](const Column* column) { return is_empty(*column); });
    };
    (lacks(needed) || (frame.has_response() && has_no_trials(table, model, row)) ? frame.missing
     : lacks(labels)                                                             ? frame.unlabelled
                                                                                 : frame.rows)
        .push_back(row);
  }
  note_unlabelled(labels, frame);
  if (frame.runs() >= 2) return;
  if (!frame.unlabelled.empty())
    throw Error(sentences({frame.notes.back(), say("Fewer than two runs remain. Fill in the labels.")}));
  if (!frame.has_response()) throw Error(say("The table has fewer than two runs. Add more rows."));
  throw Error(
      say("Column \"{column}\" has {count, plural, one {# usable value} other {# usable values}}, and an analysis "
          "needs at least two. Type or paste the results into it.",
          model.response, frame.runs()));
}

void read_weights(const Table& table, Frame& frame) {
  if (frame.model.replication.empty()) return;
  const Column& column = column_named(table, frame.model.replication);
  const Numbers counts = numbers_in(column, frame.rows);
  for (int run = 0; run < frame.runs(); ++run) {
    if (counts[run] < 1e-6 || counts[run] > 1e9) {
      throw Error(say("Row {row}, column \"{column}\" is not a replication. Give the number of plots, above 0.",
                      frame.rows[run] + 1, column.name));
    }
    frame.weights.push_back(counts[run]);
  }
}

[[noreturn]] void refuse_constant(const Column& column, const Frame& frame) {
  const std::string& level = column.cells[frame.rows[0]];
  const Message cause = frame.missing.empty()
                            ? say("Column \"{column}\" has the one level \"{level}\", so there is nothing to compare.",
                                  column.name, level)
                            : say("Column \"{column}\" has the one level \"{level}\" in the rows that have a result, "
                                  "so there is nothing to compare.",
                                  column.name, level);
  throw Error(sentences({cause, say("Take it out of the model, or add runs at another level.")}));
}

/// The values of a column in the frame's runs, or of a function of it.
Numbers values_of(const Column& column, const Frame& frame, const Atom& atom) {
  Numbers numbers = numbers_in(column, frame.rows);
  if (atom.function.empty()) return numbers;
  Numbers made;
  for (int run = 0; run < frame.runs(); ++run) {
    made.offsets.push_back(function_value(atom, numbers[run]));
    if (std::isfinite(made.offsets.back())) continue;
    const int row = frame.rows[run];
    throw Error(
        say("Row {row}, column \"{column}\": {function} does not exist for {value}. Correct the value, set the row "
            "aside, or fit the column as it is.",
            row + 1, column.name, atom.base(), column.cells[row]));
  }
  return made;
}

Variable make_variable(const Table& table, const Frame& frame, const Atom& atom) {
  const Column& column = column_named(table, atom.column);
  const std::vector<std::string> beside = columns_in(frame.model);
  if (!atom.function.empty() && has(beside, atom.base()) && find_column(table, atom.base())) {
    throw Error(
        say("The model has {function} both as a function and as the name of a column. Keep one of them.", atom.base()));
  }
  Variable variable{.name = TermName(atom, beside), .column = atom.base(), .power = atom.power};
  variable.covariate = has(frame.model.covariates, atom.column);
  variable.numeric = variable.covariate || has(frame.model.numeric, atom.column) || !atom.function.empty();
  if (!variable.numeric) {
    if (atom.power > 1) {
      throw Error(say(
          "{term} needs \"{column}\" to be a slope. Give it the role \"Treatment, as a slope\", or list it as numeric.",
          variable.name, atom.column));
    }
    variable.factor = factor_of(frame, column);
    if (variable.levels() < 2) refuse_constant(column, frame);
    const Message cure =
        say("If \"{column}\" only identifies the runs, take it out of the model. If it is a measurement, list it as "
            "numeric.",
            atom.column);
    limits::require(limits::levels, variable.levels(), cure);
    const bool has_no_error = variable.levels() == frame.runs() && !frame.model.error && !summary_of(frame.model);
    if (has_no_error) limits::require(limits::unreplicated_levels, variable.levels(), cure);
    return variable;
  }
  const Numbers numbers = values_of(column, frame, atom);
  const auto [low, high] = std::ranges::minmax(numbers.offsets);
  if (low == high) refuse_constant(column, frame);
  const double mean = std::accumulate(numbers.offsets.begin(), numbers.offsets.end(), 0.0) / frame.runs();
  const double centre = variable.covariate ? mean : (low + high) / 2;
  variable.centre = numbers.origin + centre;
  variable.half_range = (high - low) / 2;
  for (const double offset : numbers.offsets) variable.coded.push_back((offset - centre) / variable.half_range);
  return variable;
}

/// Those that stand for the covariates: each column, or the functions that the formula takes of it. One that only
/// repeats others is left out, unless the formula asks for it.
std::vector<Atom> covariate_atoms(const Table& table, const Formula& formula, Frame& frame) {
  std::vector<Atom> atoms;
  for (const std::string& name : frame.model.covariates) {
    const std::size_t before = atoms.size();
    for (const Atom& atom : formula.atoms) {
      const Atom base{name, 1, atom.function};
      if (atom.column == name && !has(atoms, base)) atoms.push_back(base);
    }
    if (atoms.size() == before && !has(atoms, Atom{name})) atoms.push_back({name});
  }
  if (atoms.size() < 2) return atoms;
  const auto is_written = [&](const Atom& atom) {
    return std::ranges::count(formula.atoms, atom.column, &Atom::column) > 0;
  };
  std::vector<Atom> in_turn = atoms;
  std::ranges::stable_partition(in_turn, is_written);
  RepeatFinder finder;
  for (const Atom& atom : in_turn) {
    const Variable variable = make_variable(table, frame, atom);
    const double step = values_of(column_named(table, atom.column), frame, atom).step / variable.half_range;
    const std::vector<std::string> repeated = finder.repeated_by({variable.column, variable.coded, step});
    if (repeated.empty() || is_written(atom)) continue;
    std::erase(atoms, atom);
    frame.notes.push_back(repeated.size() == 1 ? say("The covariate {covariate} is left out: but for rounding, it is "
                                                     "{other} in other units, so it adds nothing.",
                                                     atom.column, repeated[0])
                                               : say("The covariate {covariate} is left out: but for rounding, it "
                                                     "follows from {others}, so it adds nothing.",
                                                     atom.column, and_list(repeated)));
  }
  return atoms;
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
  for (const Atom& atom : covariate_atoms(table, formula, frame)) {
    const Component alone{index_of(atom)};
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
    if (goes) names.push_back(term.name.label());
    return goes;
  });
  if (!names.empty()) frame.notes.push_back(say("Pooled into the error: {terms}.", and_list(names)));
}

void read_blocks(const Table& table, const Formula& formula, Frame& frame) {
  limits::require(limits::block_terms, static_cast<double>(formula.terms.size()),
                  say("Join the block columns with + or /, not *."));
  std::vector<Partition> of_atom(formula.atoms.size());
  for (const std::vector<int>& term : formula.terms) {
    Grouping grouping{name_term(atoms_of(formula, term), columns_in(frame.model)), {}, whole(frame.runs())};
    for (const int atom : term) {
      const Column& column = column_named(table, formula.atoms[atom].column);
      if (of_atom[atom].of.empty()) of_atom[atom] = as_factor(column, frame.rows).runs;
      grouping.columns.push_back(column.name);
      grouping.runs = cross(grouping.runs, of_atom[atom]);
    }
    const auto same = std::ranges::find(frame.blocks, grouping.runs, &Grouping::runs);
    if (grouping.runs.classes == 1) {
      frame.notes.push_back(say("All runs are in the same {grouping}, so it is not a stratum.", grouping.name));
    } else if (same != frame.blocks.end()) {
      frame.notes.push_back(
          say("{grouping} groups the runs just as {other} does, so they are one stratum.", grouping.name, same->name));
    } else if (grouping.runs.classes < frame.runs()) {
      // A column of the user's may be called by the name of the lowest stratum.
      if (grouping.name == "units" || grouping.name == "residual") grouping.name = grouping.name.quoted();
      frame.blocks.push_back(std::move(grouping));
    } else if (frame.has_response() && frame.counted.empty()) {
      frame.notes.push_back(
          say("Each {grouping} is a single run, so it has no line of its own: its variation is the residual.",
              grouping.name));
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
  if (row_count(table) == 0) throw Error(say("The table has no rows. Paste the data with their headings."));
  if (model.baseline && !model.repeated.empty() && !model.response.empty()) {
    const AfterBaseline later = after_baseline(table, model);
    Frame frame = make_frame(later.table, later.model);
    frame.model = model;
    frame.notes.insert(frame.notes.begin(), later.notes.begin(), later.notes.end());
    return frame;
  }
  if (const Model whole = with_ingredients(table, model); whole != model) return make_frame(table, whole);
  Formula treatments = parse_formula(model.treatments);
  // Code that writes a variable's name into a formula puts backticks around log(x), as around any odd name.
  for (Atom& atom : treatments.atoms) {
    if (!atom.function.empty()) continue;
    const Atom meant = atom_named(table, atom.column);
    atom = {meant.column, atom.power, meant.function};
  }
  const Formula blocks = parse_formula(model.blocks);
  check_roles(table, model, treatments, blocks);
  if (!model.response.empty()) check_distribution(table, model);
  Frame frame{.model = model, .table_rows = row_count(table)};
  for (const std::string& name : implied_covariates(model)) {
    if (has(formula_columns(treatments), name) && !has(formula_columns(blocks), name))
      frame.model.covariates.push_back(name);
  }
  drop_idle_choices(table, treatments, frame);
  note_idle_orders(table, frame);
  if (const GroupSummary* summary = summary_of(model)) {
    frame.model.replication = summary->count;
    frame.model.totals = false;
  }
  choose_runs(table, label_columns(table, frame.model, {&treatments, &blocks}), frame);
  read_weights(table, frame);
  read_response(table, frame);
  read_treatments(table, treatments, frame);
  merge_dummies(frame);
  pool_terms(frame);
  read_mixture(table, frame);
  separate_controls(frame);
  Messages notes = frame.notes;
  read_blocks(table, blocks, frame);
  if (const Message counted = count_within_plots(frame); !counted.empty()) {
    frame.blocks.clear();
    frame.notes = std::move(notes);
    frame.notes.push_back(counted);
    read_blocks(table, blocks, frame);
  }
  scale_response(table, frame);
  read_spreads(table, frame);
  read_errors(table, frame);
  for (Term& term : frame.terms) {
    if (term.name == "residual") term.name = term.name.quoted();
  }
  return frame;
}

}  // namespace runsheet
