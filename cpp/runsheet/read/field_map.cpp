#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

struct MapCell {
  int row = 0;
  int column = 0;
  std::string label;
  std::string value;
};

/// "Block II", "Rep 3": the name of a grouping and its index.
bool is_caption(const std::string& cell) {
  const IndexedName parts = split_index(cell);
  return !parts.index.empty() && (is_grouping(sense_of(parts.stem)) || sense_of(parts.stem) == Sense::run_order);
}

/// Splits "A=24", "A: 24", "nk 291", "A (24)" or "24 (A)".
std::optional<MapCell> split_plot_cell(const std::string& cell) {
  if (cell.size() > 60 || cell.find_first_of("=:( ") == std::string::npos || rough_value(cell)) return {};
  if (cell.find("±") != std::string::npos || cell.find("+/-") != std::string::npos) return {};
  std::size_t at = cell.find_last_of("=:");
  std::string_view rest = cell;
  const bool bracketed = at == std::string::npos && cell.ends_with(')');
  if (bracketed) rest.remove_suffix(1);
  if (at == std::string::npos) at = cell.find_last_of(bracketed ? '(' : ' ');
  if (at == std::string::npos || at == 0 || at >= rest.size()) return {};
  MapCell plot{.label = std::string(trim(rest.substr(0, at))), .value = std::string(trim(rest.substr(at + 1)))};
  if (bracketed && !is_value(plot.value)) std::swap(plot.label, plot.value);
  // Times of day, pairs of values and means with their errors in brackets are not plots.
  if (rough_value(plot.label) && cell[at] != '=') return {};
  if (plot.label.empty() || !(is_value(plot.value) || cell[at] == '=' || !mended_number(plot.value).empty())) return {};
  return is_caption(cell) && cell[at] == ' ' ? std::nullopt : std::optional(plot);
}

/// Labels and values in cells of their own: each value is under its label, beside it, or at the same place in a second
/// map. Joins them into cells of both, when the same labels turn up in different columns.
bool join_labels_to_values(Grid& grid) {
  std::vector<MapCell> values;
  std::map<std::pair<int, int>, std::string> labels;
  for (int row = 0; row < grid.size(); ++row) {
    for (int column = 0; column < grid[row].size(); ++column) {
      const std::string& cell = grid[row][column];
      if (is_value(cell)) {
        values.push_back({row, column, "", cell});
      } else if (!cell.empty()) {
        labels[{row, column}] = cell;
      }
    }
  }
  if (values.size() < 4 || labels.size() < values.size() || labels.size() > 2 * values.size()) return false;
  // Values under a heading are a column of a table, even when two factors beside them share the names of their levels.
  const auto above = labels.find({values[0].row - 1, values[0].column});
  const bool has_heading = above != labels.end() && split_index(above->second).index.empty();
  int tries = 0;
  for (const auto& [place, first_label] : labels) {
    const int down = values[0].row - place.first;
    const int across = values[0].column - place.second;
    if ((across != 0 && (down != 0 || has_heading)) || down < 0 || across < 0 || ++tries > 200) continue;
    const auto label_of = [&](const MapCell& value) { return labels.find({value.row - down, value.column - across}); };
    if (!std::ranges::all_of(values, [&](const MapCell& value) { return label_of(value) != labels.end(); })) continue;
    std::map<std::string, std::set<int>> columns_by_label;
    for (const MapCell& value : values) columns_by_label[label_of(value)->second].insert(value.column);
    const auto recurs =
        std::ranges::count_if(columns_by_label, [](const auto& each) { return each.second.size() > 1; });
    if (2 * recurs <= columns_by_label.size()) continue;
    for (const MapCell& value : values) {
      grid[value.row - down][value.column - across] += "=" + std::exchange(grid[value.row][value.column], "");
    }
    return true;
  }
  return false;
}

/// Parts cells such as A24, when nearly every cell is like that.
void part_letters_from_values(Grid& grid) {
  std::vector<std::string*> joined;
  std::size_t filled = 0;
  for (GridRow& row : grid) {
    for (std::string& cell : row) {
      filled += !cell.empty();
      if (cell.size() > 1 && cell[0] >= 'A' && cell[0] <= 'Z' && cell[1] != ' ' && rough_value(cell.substr(1)))
        joined.push_back(&cell);
    }
  }
  if (5 * joined.size() < 3 * filled) return;
  for (std::string* cell : joined) cell->insert(1, "=");
}

/// In a table of labels such as "Variety 1" and "Dose 2", the word is the same all down a column; in a map it varies.
bool looks_like_map(const std::vector<MapCell>& plots, std::size_t other_cells) {
  std::map<int, std::set<std::string>> labels_by_column;
  for (const MapCell& plot : plots) labels_by_column[plot.column].insert(plot.label);
  const auto varied = std::ranges::count_if(labels_by_column, [](const auto& each) { return each.second.size() > 1; });
  return plots.size() >= 4 && 5 * plots.size() >= 4 * other_cells && varied >= 2;
}

/// A map has a label for each value.
bool is_mostly_numbers(const Grid& grid) {
  std::size_t filled = 0;
  std::size_t numbers = 0;
  for (const GridRow& row : grid) {
    for (const std::string& cell : row) {
      filled += !cell.empty();
      numbers += parse_number(cell).has_value();
    }
  }
  return 5 * numbers > 3 * filled;
}

/// The margin's labels as a column: under their common stem ("Batch 1", "Batch 2"), or else the name given.
Column margin_column(std::string name, const std::string& fallback, std::vector<std::string> labels) {
  const std::string stem = split_index(labels[0]).stem;
  const bool shared = !stem.empty() && std::ranges::all_of(labels, [&](const std::string& label) {
    const IndexedName parts = split_index(label);
    return parts.stem == stem && !parts.index.empty();
  });
  if (shared) {
    for (std::string& label : labels) label = split_index(label).index;
  }
  if (name.empty()) name = shared ? stem : fallback;
  return {std::move(name), std::move(labels)};
}

/// Numbers the occupied rows or columns from 1, and the stretches of them between empty ones from 0.
std::map<int, std::pair<int, int>> positions_of(const std::vector<MapCell>& plots, int MapCell::* axis) {
  std::map<int, std::pair<int, int>> positions;
  for (const MapCell& plot : plots) positions[plot.*axis];
  int count = 0;
  int stretch = 0;
  for (auto& [at, position] : positions) {
    stretch += count > 0 && !positions.contains(at - 1);
    position = {++count, stretch};
  }
  return positions;
}

/// Each plot's block: the nearest caption above it and not to its right, or else its patch of the map.
std::optional<Column> map_blocks(const std::vector<MapCell>& plots, const std::vector<MapCell>& captions) {
  const auto rows = positions_of(plots, &MapCell::row);
  const auto columns = positions_of(plots, &MapCell::column);
  std::map<std::pair<int, int>, int> patches;
  std::vector<std::string> by_caption;
  std::vector<std::string> by_patch;
  for (const MapCell& plot : plots) {
    const std::pair patch{rows.at(plot.row).second, columns.at(plot.column).second};
    by_patch.push_back(text(patches.try_emplace(patch, patches.size() + 1).first->second));
    const MapCell* nearest_caption = nullptr;
    for (const MapCell& caption : captions) {
      const auto under = columns.find(caption.column);
      const bool over_patch = under != columns.end() && under->second.second == patch.second;
      const bool is_first_of_line = !nearest_caption || nearest_caption->row < caption.row;
      if (caption.row < plot.row && (caption.column <= plot.column || (over_patch && is_first_of_line))) {
        nearest_caption = &caption;
      }
    }
    if (nearest_caption) by_caption.push_back(nearest_caption->label);
  }
  // Not prose: names of columns.
  if (captions.size() > 1 && by_caption.size() == plots.size()) return margin_column("", "Block", by_caption);
  if (patches.size() < 2 || 2 * patches.size() > plots.size()) return {};
  return Column{"Block", by_patch};
}

/// A Graeco-Latin cell such as "Aα" holds two labels.
std::vector<Column> label_columns(const std::vector<MapCell>& plots) {
  const bool has_greek = std::ranges::all_of(plots, [](const MapCell& plot) {
    const std::string_view rest = trim(std::string_view(plot.label).substr(1));
    return rest.size() == 2 && (rest[0] == '\xCE' || rest[0] == '\xCF');
  });
  // Not prose: names of columns.
  std::vector<Column> columns{{"Treatment", {}}, {"Greek", {}}};
  for (const MapCell& plot : plots) {
    columns[0].cells.push_back(has_greek ? plot.label.substr(0, 1) : plot.label);
    if (has_greek) columns[1].cells.push_back(plot.label.substr(plot.label.size() - 2));
  }
  columns.resize(has_greek ? 2 : 1);
  return columns;
}

}  // namespace

std::optional<DraftTable> read_field_map(const Grid& given, Dialogue& dialogue) {
  std::size_t size = 0;
  for (const GridRow& row : given) size += row.size() + 1;
  if (size > 50'000 || is_mostly_numbers(given)) return {};
  Grid grid = given;
  const bool were_apart = join_labels_to_values(grid);
  part_letters_from_values(grid);
  std::vector<MapCell> plots;
  std::vector<MapCell> others;
  for (int row = 0; row < grid.size(); ++row) {
    for (int column = 0; column < grid[row].size(); ++column) {
      if (grid[row][column].empty()) continue;
      const std::optional<MapCell> plot = split_plot_cell(grid[row][column]);
      (plot ? plots : others).push_back({row, column, plot ? plot->label : grid[row][column], plot ? plot->value : ""});
    }
  }
  // A title or heading that ends in a number is alone on its line, or shares its word with all its neighbours.
  std::map<int, std::set<std::string>> labels_by_row;
  for (const MapCell& plot : plots) labels_by_row[plot.row].insert(plot.label);
  const auto is_heading = [&](const MapCell& plot) { return labels_by_row[plot.row].size() < 2; };
  while (!plots.empty() && is_heading(plots.front())) {
    others.push_back({plots[0].row, plots[0].column, grid[plots[0].row][plots[0].column]});
    plots.erase(plots.begin());
  }
  if (!looks_like_map(plots, others.size())) return {};
  const Guess guess{
      "map",
      say("The cells form a map of labels with values, such as {label} with {value}.", plots[0].label, plots[0].value),
      {{"yes",
        say("Read them as {count, plural, one {# plot} other {# plots}}, with their rows and columns", plots.size())},
       {"no", say("Keep them as text")}},
      "yes"};
  if (dialogue.settle(Doubt::repair, guess) == "no") return {};

  const auto rows = positions_of(plots, &MapCell::row);
  const auto columns = positions_of(plots, &MapCell::column);
  const int top = rows.begin()->first;
  const int left = columns.begin()->first;
  const auto cell_at = [&](int row, int column) {
    return row >= 0 && column >= 0 && column < grid[row].size() ? grid[row][column] : std::string();
  };
  const auto all_differ = [](const auto& positions, const auto& label_at) {
    std::set<std::string> labels;
    for (const auto& each : positions) labels.insert(label_at(each.first));
    return labels.size() == positions.size() && !labels.contains("");
  };
  const bool rows_named = all_differ(rows, [&](int row) { return cell_at(row, left - 1); });
  const bool columns_named = all_differ(columns, [&](int column) { return cell_at(top - 1, column); });

  DraftTable draft;
  std::vector<MapCell> captions;
  Messages left_out;
  for (const MapCell& cell : others) {
    if (rows.contains(cell.row) && columns.contains(cell.column)) {
      dialogue.remarks.problems.push_back(
          {say("Line {line}: \"{cell}\" is not a label with a value, so that plot is left out. Write it as {example} "
               "is written.",
               cell.row + 1, cell.label, grid[plots[0].row][plots[0].column])});
    } else if ((columns_named && cell.row == top - 1) || (rows_named && cell.column == left - 1)) {
      continue;
    } else if (is_caption(cell.label) && !rows.contains(cell.row)) {
      captions.push_back(cell);
    } else {
      left_out.push_back(say("\"{text}\"", cell.label));
    }
  }
  if (!left_out.empty()) dialogue.report(say("Round the map, these are not plots: {cells}.", and_list(left_out, 4)));

  auto [row_name, column_name] = corner_names(cell_at(top - 1, left - 1));
  const std::string above = cell_at(top - 2, left);
  if (column_name.empty() && columns_named && above.size() < 30) column_name = above;
  std::vector<std::string> row_labels;
  std::vector<std::string> column_labels;
  // Not prose: names of columns.
  Column response{"Response", {}};
  for (const MapCell& plot : plots) {
    row_labels.push_back(rows_named ? cell_at(plot.row, left - 1) : text(rows.at(plot.row).first));
    column_labels.push_back(columns_named ? cell_at(top - 1, plot.column) : text(columns.at(plot.column).first));
    response.cells.push_back(plot.value);
    draft.lines.push_back(plot.row + 1);
  }
  std::vector<Column>& made = draft.table.columns;
  const std::optional<Column> blocks = were_apart && captions.empty() ? std::nullopt : map_blocks(plots, captions);
  if (blocks) made.push_back(*blocks);
  made.push_back(margin_column(row_name, "Row", row_labels));
  made.push_back(margin_column(column_name, "Column", column_labels));
  for (Column& column : label_columns(plots)) made.push_back(std::move(column));
  made.push_back(std::move(response));
  return draft;
}

}  // namespace runsheet
