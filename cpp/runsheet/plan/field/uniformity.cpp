#include "runsheet/plan/field/uniformity.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/field/field.hpp"

namespace runsheet {
namespace {

/// The yields of the plots, with their places.
class UniformityGrid {
 public:
  UniformityGrid(Column yields, FieldPlaces places) : yields_(std::move(yields)), places_(std::move(places)) {}

  int rows() const { return std::ranges::max(places_.rows) + 1; }
  int columns() const { return std::ranges::max(places_.columns) + 1; }

  Column rectangles(int down, int across) const {
    std::vector<int> codes;
    const int width = columns();
    for (std::size_t plot = 0; plot < places_.rows.size(); ++plot) {
      codes.push_back(places_.rows[plot] / down * width + places_.columns[plot] / across);
    }
    return numbered("", codes);
  }

  /// Adds the blocking that removes these groupings, unless it leaves no error.
  void try_blocking(Blocking blocking, std::vector<Column> groupings, std::vector<Blocking>& found) const {
    std::vector<std::string> names;
    for (Column& grouping : groupings) names.push_back(grouping.name = text(yields_.name, "_", names.size()));
    groupings.push_back(yields_);
    const Strata fit(make_frame({groupings}, {.response = yields_.name, .blocks = sum_of(formula_names(names))}));
    const StratumError error = fit.error(fit.units());
    if (error.variance.value_or(0) <= 0) return;
    blocking.df = static_cast<int>(error.df);
    blocking.ms = error.variance.value_or(0);
    found.push_back(blocking);
  }

 private:
  Column yields_;
  FieldPlaces places_;
};

void try_rectangles(const UniformityGrid& grid, std::vector<Blocking>& found) {
  const int rows = grid.rows();
  const int columns = grid.columns();
  for (int down = 1; down <= rows; ++down) {
    for (int across = 1; across <= columns; ++across) {
      if (rows % down != 0 || columns % across != 0 || down * across == 1 || down * across == rows * columns) continue;
      grid.try_blocking({say("Blocks of {rows, plural, one {# row} other {# rows}} × {columns, plural, one {# column} "
                             "other {# columns}}",
                             down, across),
                         false, down * across},
                        {grid.rectangles(down, across)}, found);
      if (down != across || down < 3) continue;
      grid.try_blocking({say("Latin squares of side {side}", down), false, down},
                        {grid.rectangles(1, across), grid.rectangles(down, 1)}, found);
    }
  }
  if (rows == 1 || columns == 1) return;
  grid.try_blocking({say("Whole rows and columns"), false, std::min(rows, columns)},
                    {grid.rectangles(1, columns), grid.rectangles(rows, 1)}, found);
}

}  // namespace

std::vector<Blocking> compare_blockings(const Table& table, const std::string& response) {
  const FieldMap map = field_map(table, "");
  if (!map.located)
    throw Error(say("A uniformity trial needs each plot's place. Add the columns \"row\" and \"column\"."));
  make_frame(table, {.response = response});
  const Table plots = select_rows(table, map.panels[0].runs);
  const UniformityGrid grid({"y", column_named(plots, response).cells}, map.panels[0].places);
  std::vector<Blocking> found;
  grid.try_blocking({say("No blocks"), false, row_count(plots)}, {}, found);
  if (found.empty()) return found;
  const double unblocked = found[0].ms;
  try_rectangles(grid, found);
  for (const Column& column : plots.columns) {
    const std::vector<int> sizes = class_sizes(as_factor(column).runs);
    if (column.name == response || has(column.cells, "") || sizes.size() < 2 || std::ranges::min(sizes) < 2) continue;
    grid.try_blocking({verbatim(column.name), true, std::ranges::min(sizes)}, {column}, found);
  }
  for (Blocking& blocking : found) blocking.efficiency = unblocked / blocking.ms;
  std::ranges::stable_sort(found, {}, &Blocking::ms);
  return found;
}

}  // namespace runsheet
