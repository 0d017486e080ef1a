#include "runsheet/model/baseline.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {

AfterBaseline after_baseline(const Table& table, const Model& model) {
  Model later = model;
  later.baseline = false;
  const Frame all = make_frame(table, later);
  if (!all.errors.repeated) throw Error(say("A baseline needs the column of the times. Name it."));
  const Occasions& occasions = *all.errors.repeated;
  const int first_time = static_cast<int>(std::ranges::min_element(occasions.at) - occasions.at.begin());
  const Partition& subjects = occasions.subjects.runs;

  // It is on the scale of the analysis, and is the mean where a visit has several runs.
  const std::vector<double> visits = class_means(occasions.visits, all.weights, all.y);
  std::vector<std::string> firsts(subjects.classes);
  for (int run = 0; run < all.runs(); ++run) {
    if (occasions.times.runs.of[run] != first_time) continue;
    firsts[subjects.of[run]] = number_text(all.origin + visits[occasions.visits.of[run]], 15);
    for (const int row : all.rows_of(run)) later.excluded.push_back(row);
  }
  // Not prose: the name of a term.
  Column column{"baseline", std::vector<std::string>(all.table_rows)};

  while (find_column(table, column.name)) column.name += '_';
  for (int run = 0; run < all.runs(); ++run) {
    for (const int row : all.rows_of(run)) column.cells[row] = firsts[subjects.of[run]];
  }
  later.covariates.push_back(column.name);
  if (occasions.times.runs.classes > 2) {
    later.treatments = sum_of({model.treatments, interaction_of({column.name, formula_name(model.repeated)})});
  } else {
    later.treatments = formula_within(model.treatments, model.repeated);
    later.blocks = formula_within(model.blocks, model.repeated);
    later.repeated.clear();
  }
  AfterBaseline result{table, later};
  result.table.columns.push_back(column);
  result.notes.push_back(
      say("Each subject's {response} at {time} {level} is the covariate {baseline}, and is not itself "
          "analysed.",
          model.response, model.repeated, occasions.times.levels[first_time], column.name));
  if (const auto lacking = std::ranges::count(firsts, ""); lacking > 0) {
    result.notes.push_back(say(
        "{count, plural, one {# subject has no such result, and is} other {# subjects have no such result, and are}} "
        "left out.",
        lacking));
  }
  return result;
}

}  // namespace runsheet
