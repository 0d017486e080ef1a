#include "runsheet/model/noise.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

Partition classes_by(const Table& table, const std::vector<std::string>& columns, const std::vector<int>& rows) {
  Partition classes = whole(static_cast<int>(rows.size()));
  for (const std::string& name : columns) classes = cross(classes, as_factor(column_named(table, name), rows).runs);
  return classes;
}

bool is_labelled(const Table& table, const std::vector<std::string>& columns, int row) {
  return std::ranges::none_of(columns,
                              [&](const std::string& name) { return column_named(table, name).cells[row].empty(); });
}

double mean_of_readings(const std::vector<double>& readings) {
  return std::accumulate(readings.begin(), readings.end(), 0.0) / static_cast<double>(readings.size());
}

/// The least-squares effects of two classifications, by sweeping each out in turn.
std::pair<std::vector<double>, std::vector<double>> additive_effects(const Partition& first, const Partition& second,
                                                                     std::vector<double> left) {
  std::pair effects{std::vector<double>(first.classes), std::vector<double>(second.classes)};
  for (int sweep = 0; sweep < 200; ++sweep) {
    const Partition& classes = sweep % 2 ? second : first;
    std::vector<double>& sums = sweep % 2 ? effects.second : effects.first;
    const std::vector<double> means = class_means(classes, {}, left);
    for (int level = 0; level < classes.classes; ++level) sums[level] += means[level];
    for (std::size_t run = 0; run < left.size(); ++run) left[run] -= means[classes.of[run]];
  }
  return effects;
}

void estimate_lost(const Partition& inner, const Partition& outer, const std::vector<double>& values,
                   const std::vector<std::string>& over, std::vector<InnerRun>& runs) {
  const Partition cells = cross(inner, outer);
  if (cells.classes < 0.75 * inner.classes * outer.classes) {
    throw Error(
        say("The runs were not all made under the same conditions of {noise}, so their summaries would not be "
            "comparable. Fit the noise factors and their interactions instead.",
            and_list(over)));
  }
  // Each condition has as many readings in every run as it mostly has.
  std::map<std::pair<int, int>, std::vector<double>> found;
  for (std::size_t run = 0; run < values.size(); ++run) found[{inner.of[run], outer.of[run]}].push_back(values[run]);
  const auto [of_run, of_condition] = additive_effects(inner, outer, values);
  for (int condition = 0; condition < outer.classes; ++condition) {
    std::vector<std::size_t> counts;
    for (int run = 0; run < inner.classes; ++run) counts.push_back(found[{run, condition}].size());
    std::ranges::sort(counts);
    for (int run = 0; run < inner.classes; ++run) {
      const std::vector<double>& own = found[{run, condition}];
      for (std::size_t count = own.size(); count < std::max<std::size_t>(counts[counts.size() / 2], 1); ++count) {
        runs[run].readings.push_back(own.empty() ? of_run[run] + of_condition[condition] : mean_of_readings(own));
        ++runs[run].estimated;
      }
    }
  }
}

}  // namespace

std::vector<InnerRun> inner_runs(const Table& table, const std::string& response, const std::vector<std::string>& by,
                                 const std::vector<std::string>& over, const std::vector<int>& aside) {
  const Column& column = column_named(table, response);
  std::vector<bool> is_aside(column.cells.size());
  for (const int row : aside) {
    if (row >= 0 && row < is_aside.size()) is_aside[row] = true;
  }
  std::vector<int> rows;
  for (int row = 0; row < row_count(table); ++row) {
    if (is_labelled(table, by, row) && is_labelled(table, over, row) && !column.cells[row].empty() && !is_aside[row])
      rows.push_back(row);
  }
  if (rows.empty()) return {};
  const Numbers numbers = numbers_in(column, rows);
  const Partition inner = classes_by(table, by, rows);
  if (inner.classes == rows.size()) {
    throw Error(
        say("Each run of {factors} has one reading, so there is nothing to sum up. Fit the noise factors and their "
            "interactions instead.",
            and_list(by)));
  }
  std::vector<InnerRun> runs(inner.classes);
  std::vector<double> values;
  for (int at = 0; at < rows.size(); ++at) {
    runs[inner.of[at]].rows.push_back(rows[at]);
    runs[inner.of[at]].readings.push_back(values.emplace_back(numbers[at]));
  }
  if (!over.empty()) estimate_lost(inner, classes_by(table, over, rows), values, over, runs);
  return runs;
}

double summarise_noise(NoiseSummary summary, const std::vector<double>& readings) {
  const auto count = static_cast<double>(readings.size());
  const double mean = mean_of_readings(readings);
  double squares = 0;
  double inverse_squares = 0;
  double deviations = 0;
  for (const double reading : readings) {
    squares += reading * reading;
    inverse_squares += reading > 0 ? 1 / (reading * reading) : NAN;
    deviations += (reading - mean) * (reading - mean);
  }
  const double variance = std::ranges::min(readings) < std::ranges::max(readings) ? deviations / (count - 1) : NAN;
  switch (summary) {
    case NoiseSummary::larger:
      return -10 * std::log10(inverse_squares / count);
    case NoiseSummary::smaller:
      return -10 * std::log10(squares / count);
    case NoiseSummary::nominal:
      return 10 * std::log10(mean * mean / variance);
    case NoiseSummary::log_sd:
      return std::log(variance) / 2;
    case NoiseSummary::mean:
      break;
  }
  return mean;
}

std::vector<int> rows_within_summaries(const Table& table, const Model& model) {
  const Column* response = find_column(table, model.response);
  if (model.noise.empty() || !response) return {};
  std::vector<std::string> labels = columns_in(model);
  std::erase_if(labels,
                [&](const std::string& name) { return has(model.covariates, name) || !find_column(table, name); });
  if (std::ranges::any_of(model.noise, [&](const std::string& name) { return has(labels, name); })) return {};
  std::vector<int> rows;
  for (int row = 0; row < row_count(table); ++row) {
    if (is_labelled(table, labels, row)) rows.push_back(row);
  }
  // Most rows are empty, which tells summaries from readings of which a few were lost.
  const auto is_empty = [&](int row) { return response->cells[row].empty(); };
  if (2 * std::ranges::count_if(rows, is_empty) < rows.size()) return {};
  const Partition runs = classes_by(table, labels, rows);
  std::vector<bool> is_counted(runs.classes);
  for (std::size_t at = 0; at < rows.size(); ++at)
    is_counted[runs.of[at]] = is_counted[runs.of[at]] || !is_empty(rows[at]);
  std::vector<int> within;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    // A run with no summary is missing once.
    if (is_empty(rows[at]) && is_counted[runs.of[at]]) within.push_back(rows[at]);
    is_counted[runs.of[at]] = true;
  }
  return within;
}

}  // namespace runsheet
