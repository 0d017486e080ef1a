#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/scale.hpp"

namespace runsheet {
namespace {

constexpr int most_evidence_points = 500;
constexpr std::size_t most_named_factors = 6;

}  // namespace

double allowing_for(double places, double p) { return std::min(1.0, places * p); }

std::string brief(double value, int digits) {
  const double size = std::abs(value);
  if (size >= 1 && size < 1e12) digits = std::max(digits, 1 + static_cast<int>(std::log10(size + 0.5)));
  return (value < 0 ? "−" : "") + number_text(size, digits);
}

std::string response_name(const Subject& subject) {
  return scale_name(subject.frame().model.scale, subject.frame().model.response);
}

std::string level_name(const Classifier& classifier, int level) {
  return text(classifier.name, " = ", classifier.levels[level]);
}

std::string unit_name(const Subject& subject, int unit) {
  std::vector<std::string> levels;
  for (const Classifier& each : subject.classifiers) levels.push_back(level_name(each, each.units.of[unit]));
  const std::string where =
      levels.empty() || levels.size() > most_named_factors ? "" : text(" (", join(levels, ", "), ")");
  const int row = rows_of(subject, {unit})[0] + 1;
  if (subject.is_lowest()) return text("row ", row, where);
  return text("the ", subject.frame().blocks[subject.stratum].columns.back(), " that holds row ", row, where);
}

std::vector<int> rows_of(const Subject& subject, const std::vector<int>& units) {
  std::vector<int> rows;
  if (subject.is_lowest()) {
    for (const int unit : units) rows.push_back(subject.frame().rows[unit]);
    std::ranges::sort(rows);
    return rows;
  }
  for (int run = 0; run < subject.frame().runs(); ++run) {
    if (has(units, subject.units.of[run])) rows.push_back(subject.frame().rows[run]);
  }
  return rows;
}

Cure setting_aside(const Subject& subject, std::string label, const std::vector<int>& units) {
  Cure cure{std::move(label), subject.frame().model};
  for (const int row : rows_of(subject, units)) cure.model.excluded.push_back(row);
  std::ranges::sort(cure.model.excluded);
  return cure;
}

Cure blocking_by(const Subject& subject, std::string label, const std::string& term) {
  Cure cure{std::move(label), subject.frame().model};
  cure.model.blocks = sum_of({cure.model.blocks, term});
  return cure;
}

Evidence residuals_against(const Subject& subject, const std::string& x, const Variate& at,
                           const std::vector<int>& marked) {
  Evidence evidence{.title = text("Residuals against ", x), .x = x, .y = "Residual"};
  std::vector<bool> is_marked(subject.count());
  for (const int unit : marked) is_marked[unit] = true;
  const int every = 1 + subject.count() / most_evidence_points;
  for (int unit = 0; unit < subject.count(); ++unit) {
    // Scrambled, so that the sample does not keep step with a factor.
    const bool sampled = (unit * 2654435761U >> 8) % every == 0;
    if (!subject.left.is_free(unit) || !(sampled || (is_marked[unit] && marked.size() < 50))) continue;
    evidence.points.push_back({at[unit], subject.left.raw(unit), 0, is_marked[unit], rows_of(subject, {unit})});
  }
  return evidence;
}

Evidence residuals_against_fit(const Subject& subject, const std::vector<int>& marked) {
  Variate fitted;
  for (int unit = 0; unit < subject.count(); ++unit) fitted.push_back(subject.fitted(unit));
  return residuals_against(subject, text("fitted ", response_name(subject)), fitted, marked);
}

Evidence residuals_by(const Subject& subject, const Classifier& classifier, int marked_level) {
  const Variate at(classifier.units.of.begin(), classifier.units.of.end());
  Evidence evidence = residuals_against(subject, classifier.name, at, members_of(classifier.units, marked_level));
  evidence.levels = classifier.levels;
  return evidence;
}

Evidence mean_lines(const Subject& subject, const Classifier& across, const Classifier& series, int marked_series) {
  if (across.units.classes * static_cast<double>(series.units.classes) > most_evidence_points) {
    return residuals_by(subject, series, marked_series);
  }
  Evidence evidence{EvidenceShape::lines, text("A line for each ", series.name),
                    across.name,          text("Mean ", response_name(subject)),
                    across.levels,        series.levels,
                    series.name};
  std::map<std::pair<int, int>, std::vector<int>> cells;
  for (int unit = 0; unit < subject.count(); ++unit) {
    cells[{series.units.of[unit], across.units.of[unit]}].push_back(unit);
  }
  for (const auto& [cell, units] : cells) {
    double sum = 0;
    for (const int unit : units) sum += subject.y[unit];
    const double mean = subject.frame().origin + sum / static_cast<double>(units.size());
    evidence.points.push_back(
        {1.0 * cell.second, mean, 1.0 * cell.first, cell.first == marked_series, rows_of(subject, units)});
  }
  return evidence;
}

}  // namespace runsheet
