#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/teach/working/worksheet.hpp"

namespace runsheet::working {

/// The coefficients of one pass: a row for the sum, and then one for each contrast.
using Pass = std::vector<std::vector<double>>;

/// Takes the column in consecutive sets, and writes each row's results for all of the sets in turn.
std::vector<double> passed(const std::vector<double>& column, const Pass& pass);

/// Yates's algorithm on a factorial's cells, as Cameron extends it to any numbers of levels. Cells and components are
/// in standard order: the first factor changes fastest.
struct Columns {
  std::vector<int> variables;               ///< That the passes are for: a fraction's basic factors.
  std::optional<TwoLevelDesign> two_level;  ///< When every factor has two levels.
  std::vector<std::string> names;           ///< Of all of the factors.
  std::vector<std::string> letters;
  std::vector<Pass> passes;
  Totals cells;
  std::vector<std::vector<double>> entries;  ///< The cells' totals, and the column after each pass.
  std::vector<double> divisors;              ///< Of the last column.
  std::vector<std::string> labels;  ///< What the last column's entries measure: AB + CD, or A₁B₂; "" for the total.

  int size() const { return cells.runs.classes; }
  double square(int line) const { return entries.back()[line] * entries.back()[line] / divisors[line]; }

  /// The multiplier of a cell's total in one entry of the column after so many passes.
  double multiplier(int passes_made, int line, int cell) const;

  /// A bit for each pass in which the component is a contrast and not a sum.
  int factors_in(int line) const;

  /// The same for a component of the model.
  int factors_in(const Component& component) const;

  std::string cell_label(int cell) const;
  Message line_label(int line) const { return line == 0 ? say("Total") : verbatim(labels[line]); }
};

/// Empty unless the runs are a complete factorial or a regular two-level fraction, equally replicated.
std::optional<Columns> make_columns(const Worksheet& sheet);

}  // namespace runsheet::working
