#include "runsheet/recognize/roles/field.hpp"

#include <algorithm>
#include <climits>

namespace runsheet {
namespace {

/// The lines that a plot spans, each way.
struct Span {
  int first = INT_MAX;
  int last = -1;

  void take(int line) {
    first = std::min(first, line);
    last = std::max(last, line);
  }
  double length() const { return last - first + 1; }
};

const Trait* coordinate(const TableSurvey& survey, Sense sense) {
  const Trait* found = nullptr;
  for (const Trait& trait : survey.columns()) {
    if (trait.sense() == sense && trait.bit && (!found || trait.is(Nuance::located))) found = &trait;
  }
  return found;
}

}  // namespace

bool lie_compactly(const TableSurvey& survey, ColumnSet columns) {
  constexpr double least_filling = 0.8;
  const Trait* row = coordinate(survey, Sense::row);
  const Trait* column = coordinate(survey, Sense::column);
  // Where a place has several rows of the table, as over seasons, every grouping would seem to fill its space.
  if (!row || !column || survey.repeats(columns | row->bit | column->bit)) return false;
  const std::shared_ptr<const Partition> plots = survey.partition(columns);
  std::vector<Span> down(plots->classes);
  std::vector<Span> across(plots->classes);
  for (int run = 0; run < survey.runs(); ++run) {
    down[plots->of[run]].take(row->runs.of[run]);
    across[plots->of[run]].take(column->runs.of[run]);
  }
  const std::vector<int> sizes = class_sizes(*plots);
  int filled = 0;
  for (int plot = 0; plot < plots->classes; ++plot)
    filled += sizes[plot] >= least_filling * down[plot].length() * across[plot].length();
  return filled >= 0.95 * plots->classes;
}

}  // namespace runsheet
