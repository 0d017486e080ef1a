#include "runsheet/model/errors.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/combination.hpp"
#include "runsheet/model/places.hpp"
#include "runsheet/read/vocabulary.hpp"

namespace runsheet {
namespace {

std::vector<std::string> group_columns(const Table& table, const Model& model) {
  std::vector<std::string> columns;
  if (model.variance_by.empty()) return columns;
  for (const Atom& atom : read_term(model.variance_by, column_names(table))) columns.push_back(atom.column);
  return columns;
}

std::vector<double> places_or_ranks(const Factor& factor) {
  std::vector<double> ranks;
  for (int level = 0; level < factor.runs.classes; ++level) ranks.push_back(level);
  return places_of_levels(factor).value_or(ranks);
}

/// The sites, and then as many block terms as it takes to give each plot a place of its own.
Partition separate_fields(const Frame& frame, Partition fields, const Partition& places) {
  for (const Grouping& block : frame.blocks) {
    const int before = cross(fields, places).classes;
    const Partition finer = cross(fields, block.runs);
    // Rows and columns are numbered afresh in each field, so a lone repeat is a slip.
    if (cross(finer, places).classes > 1.25 * before) fields = finer;
  }
  return fields;
}

void refuse_shared_places(const Frame& frame, const Partition& plots, const Factor& rows, const Factor& columns) {
  const std::vector<int> firsts = first_runs(plots);
  for (int run = 0; run < frame.runs(); ++run) {
    if (firsts[plots.of[run]] == run) continue;
    throw Error(
        say("Rows {first} and {second} of the table are both at {row} {down}, {column} {across}. Correct one of them, "
            "or add the site to the blocks.",
            frame.rows[firsts[plots.of[run]]] + 1, frame.rows[run] + 1, rows.name, rows.levels[rows.runs.of[run]],
            columns.name, columns.levels[columns.runs.of[run]]));
  }
}

}  // namespace

std::vector<std::string> error_columns(const Table& table, const Model& model) {
  if (!model.spatial.empty() && (model.spatial.size() != 2 || model.spatial[0] == model.spatial[1]))
    throw Error(say("A field needs two columns: each plot's row, and its column. Name both."));
  if (!model.spatial.empty() && !model.repeated.empty())
    throw Error(
        say("Errors cannot be correlated both in time and across a field. Analyse one time, or drop the field."));
  std::vector<std::string> columns = group_columns(table, model);
  columns.insert(columns.end(), model.spatial.begin(), model.spatial.end());
  if (!model.repeated.empty()) columns.push_back(model.repeated);
  if (has(columns, model.response))
    throw Error(say("\"{column}\" is the response, so it cannot also explain it. Give it one role.", model.response));
  for (const std::string& name : columns) column_named(table, name);
  return columns;
}

Factor combined_factor(const Table& table, const Frame& frame, const std::vector<std::string>& columns) {
  std::vector<Factor> factors;
  for (const std::string& name : columns) factors.push_back(factor_of(frame, column_named(table, name)));
  return factors.size() == 1 ? factors[0] : combination_of(factors, frame.runs(), ":");
}

std::optional<Occasions> occasions_in(const Table& table, const Frame& frame, const std::string& time) {
  Occasions found{factor_of(frame, column_named(table, time))};
  for (const Grouping& block : frame.blocks) {
    if (!is_nested(block.runs, found.times.runs) && block.runs.classes >= found.subjects.runs.classes)
      found.subjects = block;
  }
  if (found.subjects.runs.classes == 0) return {};
  found.at = places_or_ranks(found.times);
  found.are_dated = places_of_levels(found.times).has_value();
  found.visits = cross(found.subjects.runs, found.times.runs);
  return found;
}

FieldLayout field_in(const Table& table, const Frame& frame, const std::string& row, const std::string& column) {
  const Factor rows = factor_of(frame, column_named(table, row));
  const Factor columns = factor_of(frame, column_named(table, column));
  const Partition places = cross(rows.runs, columns.runs);
  std::vector<std::string> sites;
  for (const std::string& name : columns_in(frame.model)) {
    if (is_site(meaning_of(name)) && find_column(table, name) && !has(sites, name) && name != row && name != column &&
        !has(frame.model.covariates, name))
      sites.push_back(name);
  }
  if (sites.empty() && places.classes < frame.runs()) sites = group_columns(table, frame.model);
  FieldLayout layout{.sites = combined_factor(table, frame, sites), .place = std::vector<int>(frame.runs())};
  const Partition fields = separate_fields(frame, layout.sites.runs, places);
  refuse_shared_places(frame, cross(fields, places), rows, columns);

  const std::vector<double> down = places_or_ranks(rows);
  const std::vector<double> across = places_or_ranks(columns);
  layout.grids.resize(fields.classes);
  for (int run = 0; run < frame.runs(); ++run) {
    FieldGrid& grid = layout.grids[fields.of[run]];
    grid.site = layout.sites.runs.of[run];
    grid.rows.push_back(down[rows.runs.of[run]]);
    grid.columns.push_back(across[columns.runs.of[run]]);
  }
  int count = 0;
  for (FieldGrid& grid : layout.grids) {
    for (std::vector<double>* lines : {&grid.rows, &grid.columns}) {
      std::ranges::sort(*lines);
      lines->erase(std::ranges::unique(*lines).begin(), lines->end());
    }
    if (count + static_cast<double>(grid.rows.size()) * static_cast<double>(grid.columns.size()) >
        500 + 5.0 * frame.runs()) {
      throw Error(
          say("The plots fill little of the grid that \"{row}\" and \"{column}\" make. Number the rows and the "
              "columns of the field, in place of measured positions.",
              row, column));
    }
    grid.first_place = count;
    count += grid.places();
  }
  for (int run = 0; run < frame.runs(); ++run) {
    const FieldGrid& grid = layout.grids[fields.of[run]];
    const auto line = [](const std::vector<double>& lines, double at) {
      return static_cast<int>(std::ranges::lower_bound(lines, at) - lines.begin());
    };
    layout.place[run] = grid.first_place + line(grid.rows, down[rows.runs.of[run]]) +
                        line(grid.columns, across[columns.runs.of[run]]) * static_cast<int>(grid.rows.size());
  }
  return layout;
}

void read_errors(const Table& table, Frame& frame) {
  const Model& model = frame.model;
  if (!frame.has_response()) return;
  if (!model.repeated.empty()) {
    frame.errors.repeated = occasions_in(table, frame, model.repeated);
    if (!frame.errors.repeated) {
      throw Error(
          say("No subject is measured at more than one {time}. Put the column that names the subjects among "
              "the blocks, or do not take the results as repeated measures.",
              model.repeated));
    }
    const Occasions& occasions = *frame.errors.repeated;
    const bool uses_distances = model.covariance ? model.covariance == Covariance::power : !is_complete(occasions);
    if (uses_distances && !occasions.are_dated && occasions.times.levels.size() > 2) {
      frame.notes.push_back(
          say("The levels of {time} are not numbers, so they are taken as equally spaced, in the order {levels}.",
              model.repeated, and_list(occasions.times.levels, 12)));
    }
  }
  if (!model.variance_by.empty()) {
    Factor groups = combined_factor(table, frame, group_columns(table, model));
    limits::require(limits::own_variances, groups.runs.classes, say("Choose a column with fewer levels."));
    if (groups.runs.classes > 1) frame.errors.groups = std::move(groups);
  }
  if (!model.spatial.empty()) frame.errors.field = field_in(table, frame, model.spatial[0], model.spatial[1]);
  if (has_structured_errors(frame) && (model.error || frame.within.df > 0)) {
    throw Error(
        say("Correlated or unequal errors are estimated from the single results, so they cannot go with an "
            "outside error or a table of means. Remove one of the two."));
  }
}

ErrorPlaces places_of_runs(const Frame& frame) {
  const auto& [repeated, groups, field] = frame.errors;
  ErrorPlaces places;
  if (groups) places.group = groups->runs.of;
  if (repeated) {
    places.subjects = repeated->subjects.name;
    places.subject = repeated->subjects.runs.of;
    places.has_single_visits = repeated->visits.classes == frame.runs();
    for (const int level : repeated->times.runs.of) places.time.push_back(repeated->at[level]);
  }
  for (int run = 0; field && run < frame.runs(); ++run) {
    const auto [grid, row, column] = field->spot_of(run);
    places.site.push_back(field->grids[grid].site);
    places.field.push_back(grid);
    places.row.push_back(field->grids[grid].rows[row]);
    places.column.push_back(field->grids[grid].columns[column]);
  }
  return places;
}

int subjects_df(const Frame& frame, const Occasions& occasions) {
  const Partition& subjects = occasions.subjects.runs;
  int above = 1;
  for (const Grouping& block : frame.blocks) {
    if (block.runs != subjects && is_nested(subjects, block.runs)) above = std::max(above, block.runs.classes);
  }
  Partition treated = whole(frame.runs());
  int slopes = 0;
  const std::vector<int> firsts = first_runs(subjects);
  for (const Variable& variable : frame.variables) {
    if (!variable.numeric && is_nested(subjects, variable.factor.runs)) treated = cross(treated, variable.factor.runs);
    bool is_own = variable.numeric;
    for (int run = 0; run < frame.runs() && is_own; ++run)
      is_own = variable.coded[run] == variable.coded[firsts[subjects.of[run]]];
    slopes += is_own;
  }
  return subjects.classes - above - (treated.classes - 1) - slopes;
}

bool is_complete(const Occasions& occasions) {
  const auto [fewest, most] = std::ranges::minmax(class_sizes(occasions.visits));
  return fewest == most &&
         occasions.visits.classes == 1.0 * occasions.subjects.runs.classes * occasions.times.runs.classes;
}

}  // namespace runsheet
