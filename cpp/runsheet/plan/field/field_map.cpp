#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/field/field.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

Partition cells_by(const Table& table, const std::vector<std::string>& columns) {
  Partition cells = whole(row_count(table));
  for (const std::string& name : columns) cells = cross(cells, as_factor(column_named(table, name)).runs);
  return cells;
}

/// The name of the first column that is called one of these, in any case; or "".
std::string column_called(const std::vector<std::string>& columns, const std::vector<std::string>& names) {
  const auto found =
      std::ranges::find_if(columns, [&](const std::string& name) { return has(names, lower_case(name)); });
  return found == columns.end() ? "" : *found;
}

/// The name of the first column that is this plain word, in any language of the vocabulary; or "".
std::string column_meaning(const std::vector<std::string>& columns, Sense sense) {
  const auto found = std::ranges::find_if(columns, [sense](const std::string& name) {
    const Meaning meaning = meaning_of_word(lower_case(name));
    return meaning.sense == sense && meaning.nuance == Nuance::none;
  });
  return found == columns.end() ? "" : *found;
}

std::string row_among(const std::vector<std::string>& columns) { return column_meaning(columns, Sense::row); }
std::string column_among(const std::vector<std::string>& columns) { return column_meaning(columns, Sense::column); }

/// Each run's rank, by its level of the column, among the levels in its rectangle.
std::vector<int> ranks_within(const Column& column, const Partition& rectangles) {
  std::vector<int> levels = as_factor(column).runs.of;
  std::vector<std::map<int, int>> ranks(rectangles.classes);
  for (std::size_t run = 0; run < levels.size(); ++run) ranks[rectangles.of[run]][levels[run]] = 0;
  for (std::map<int, int>& rectangle : ranks) {
    int next = 0;
    for (auto& [level, rank] : rectangle) rank = next++;
  }
  for (std::size_t run = 0; run < levels.size(); ++run) levels[run] = ranks[rectangles.of[run]][levels[run]];
  return levels;
}

FieldPlaces tile_rectangles(const Table& table, const std::vector<std::string>& layout, int width) {
  std::vector<std::string> outer = layout;
  std::erase_if(outer, [](const std::string& name) {
    const Meaning meaning = meaning_of(name);
    return meaning.sense != Sense::replicate && meaning.sense != Sense::block && meaning.nuance != Nuance::square;
  });
  const Partition rectangles = cells_by(table, outer);
  FieldPlaces places{ranks_within(column_named(table, row_among(layout)), rectangles),
                     ranks_within(column_named(table, column_among(layout)), rectangles)};
  const Partition cells = cross(rectangles, cells_by(table, {row_among(layout), column_among(layout)}));
  const int in_cell = std::ranges::max(class_sizes(cells));
  const int across = (std::ranges::max(places.columns) + 1) * in_cell;
  const int down = std::ranges::max(places.rows) + 1;
  if (width > 0 && width < across) {
    throw Error(
        say("The rows of this plan are {length} plots long, and the field is {width} wide. Give a width of at least "
            "{length}.",
            across, width));
  }
  const int side_by_side = std::max(1, (width > 0 ? width : 16) / across);
  std::vector<int> filled(cells.classes);
  for (std::size_t run = 0; run < cells.of.size(); ++run) {
    places.rows[run] += rectangles.of[run] / side_by_side * down;
    places.columns[run] =
        rectangles.of[run] % side_by_side * across + places.columns[run] * in_cell + filled[cells.of[run]]++;
  }
  return places;
}

/// A line for each of the largest groups that fit on one.
FieldPlaces lines_of_blocks(const Table& table, const std::vector<std::string>& layout) {
  constexpr int longest = 16;
  Partition lines = whole(row_count(table));
  for (const std::string& name : layout) {
    if (lines.classes == 1 || std::ranges::max(class_sizes(lines)) > longest)
      lines = cross(lines, cells_by(table, {name}));
  }
  const int largest = std::ranges::max(class_sizes(lines));
  const int folds = (largest + longest - 1) / longest;
  const int width = (largest + folds - 1) / folds;
  std::vector<int> filled(lines.classes);
  FieldPlaces places;
  for (const int line : lines.of) {
    places.rows.push_back(line * folds + filled[line] / width);
    places.columns.push_back(filled[line]++ % width);
  }
  return places;
}

/// Whole numbers are kept as they are, less the least, so that an alley or a lost row shows as a gap.
std::vector<int> coordinates_of(const Column& column) {
  const Factor factor = as_factor(column);
  std::vector<int> coordinates = factor.runs.of;
  const bool are_whole = std::ranges::all_of(factor.values, [](double value) { return value == std::floor(value); });
  if (factor.values.empty() || !are_whole || factor.values.back() - factor.values[0] > 2.0 * factor.runs.classes)
    return coordinates;
  for (int& coordinate : coordinates) coordinate = static_cast<int>(factor.values[coordinate] - factor.values[0]);
  return coordinates;
}

/// Empty when no two columns give each run a place of its own.
FieldPlaces written_places(const Table& table) {
  const std::vector<std::string> names = column_names(table);
  for (const auto& [row, column] :
       {std::pair{column_called(names, {"field_row"}), column_called(names, {"field_column"})},
        {row_among(names), column_among(names)}}) {
    if (row.empty() || column.empty() || cells_by(table, {row, column}).classes < row_count(table)) continue;
    return {coordinates_of(column_named(table, row)), coordinates_of(column_named(table, column))};
  }
  return {};
}

}  // namespace

FieldPlaces fit_to_field(const Table& table, const std::vector<std::string>& layout, int width, bool turning) {
  if (!row_among(layout).empty() && !column_among(layout).empty()) return tile_rectangles(table, layout, width);
  if (width == 0) return lines_of_blocks(table, layout);
  const int runs = row_count(table);
  for (auto end = layout.begin(); end != layout.end();) {
    const Partition groups = cells_by(table, {layout.begin(), ++end});
    const std::vector<int> sizes = class_sizes(groups);
    for (int run = width; run < runs; run += width) {
      turning = turning || (groups.of[run] == groups.of[run - 1] && sizes[groups.of[run]] <= width);
    }
  }
  FieldPlaces places;
  for (int run = 0; run < runs; ++run) {
    places.rows.push_back(run / width);
    places.columns.push_back(turning && run / width % 2 == 1 ? width - 1 - run % width : run % width);
  }
  return places;
}

FieldMap field_map(const Table& table, const std::string& blocks) {
  const Formula formula = parse_formula(blocks);
  std::vector<std::string> layout = formula_columns(formula);
  const std::string site = column_meaning(layout, Sense::site);
  std::erase(layout, site);
  std::vector<int> filled;
  for (int row = 0; row < row_count(table); ++row) {
    if (std::ranges::any_of(table.columns, [row](const Column& column) { return !column.cells[row].empty(); }))
      filled.push_back(row);
  }
  if (filled.empty()) return {};
  FieldMap map{.numbered = true};
  const Factor sites = site.empty() ? Factor{.levels = {""}, .runs = whole(static_cast<int>(filled.size()))}
                                    : as_factor(column_named(table, site), filled);
  for (const std::string& name : sites.levels) map.panels.push_back({name});
  for (std::size_t run = 0; run < filled.size(); ++run) map.panels[sites.runs.of[run]].runs.push_back(filled[run]);
  for (FieldPanel& panel : map.panels) {
    const Table runs = select_rows(table, panel.runs);
    panel.places = written_places(runs);
    if (!panel.places.rows.empty()) continue;
    map.numbered = false;
    panel.places = fit_to_field(runs, layout, 0, false);
  }
  map.located = map.numbered || (!row_among(layout).empty() && !column_among(layout).empty());
  for (const std::vector<int>& term : formula.terms) {
    std::vector<std::string> columns;
    for (const int atom : term) columns.push_back(formula.atoms[atom].column);
    const Partition groups = cells_by(table, columns);
    // Whole rows and columns need no outline, and a further alphabet is no patch of ground.
    const bool is_line = row_among(columns).empty() != column_among(columns).empty();
    const bool is_within = map.outlines.empty()
                               ? row_among(layout).empty() || columns[0] == layout[0] || columns.size() > 1
                               : is_nested(groups, partition_by(map.outlines.back().groups));
    if (is_line || !is_within || columns == std::vector{site} || groups.classes == row_count(table)) continue;
    map.outlines.push_back({row_among(columns).empty() ? columns.back() : "cell", groups.of});
  }
  return map;
}

}  // namespace runsheet
