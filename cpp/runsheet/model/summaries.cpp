#include "runsheet/model/summaries.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr double most_summarised_runs = 1e9;

WithinRows pooled_spreads(const Table& table, const GroupSummary& summary, const Frame& frame) {
  const Column& column = column_named(table, summary.spread);
  WithinRows within;
  for (int run = 0; run < frame.runs(); ++run) {
    const int row = frame.rows[run];
    const double count = frame.weight(run);
    if (count != std::floor(count) || within.df + count > most_summarised_runs) {
      throw Error(
          say("Row {row}, column \"{column}\" is not a number of runs. Give a whole number.", row + 1, summary.count));
    }
    within.variances.emplace_back();
    if (column.cells[row].empty()) continue;
    const double spread = parse_number(column.cells[row]).value_or(-1);
    if (spread < 0) {
      throw Error(say("Row {row}, column \"{column}\": \"{typed}\" cannot be a spread. Give a number of 0 or more.",
                      row + 1, column.name, column.cells[row]));
    }
    const double variance =
        summary.kind == SpreadKind::variance ? spread : spread * spread * (summary.kind == SpreadKind::se ? count : 1);
    within.variances.back() = variance;
    within.ss += (count - 1) * variance;
    within.df += static_cast<int>(count) - 1;
  }
  return within;
}

}  // namespace

const GroupSummary* summary_of(const Model& model) {
  const auto found = std::ranges::find(model.summaries, model.response, &GroupSummary::mean);
  return found == model.summaries.end() ? nullptr : &*found;
}

void read_spreads(const Table& table, Frame& frame) {
  const Model& model = frame.model;
  const GroupSummary* summary = summary_of(model);
  if (!summary || model.error) return;
  if (!frame.blocks.empty() || !model.random.empty()) {
    frame.notes.push_back(say("With blocks or random factors the error lies between the rows, so {column} is not used.",
                              summary->spread));
    return;
  }
  if (model.scale.kind != ScaleKind::identity) {
    throw Error(
        say("Means and their spreads cannot be put on another scale. Analyse them as measured, or give the single "
            "values."));
  }
  frame.within = pooled_spreads(table, *summary, frame);
  if (frame.within.df == 0) return;
  frame.notes.push_back(
      say("The rows sum up {runs, number} runs, and the error is pooled from {column}. The single values are not "
          "known, so they cannot be checked.",
          frame.total_weight(), summary->spread));
}

}  // namespace runsheet
