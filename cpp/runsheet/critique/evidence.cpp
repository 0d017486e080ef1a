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

Evidence residual_chart(const Subject& subject, Message title, Message x, const Variate& at,
                        const std::vector<int>& marked) {
  Evidence evidence{.title = std::move(title), .x = std::move(x), .y = say("Residual")};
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

}  // namespace

double allowing_for(double places, double p) { return std::min(1.0, places * p); }

Message rough_percent(double share) {
  if (share > 0.99) return as_percent(share < 1 - 1e-12 ? std::min(share, 0.999) : share);
  return as_percent(share < 0.1 ? share : std::round(100 * share) / 100);
}

std::string response_name(const Subject& subject) {
  return scale_name(subject.frame().model.scale, subject.frame().model.response);
}

std::string level_name(const Classifier& classifier, int level) {
  if (!classifier.settings.empty()) return join(classifier.settings[level], ", ");
  return text(classifier.name.label(), " = ", classifier.levels[level]);
}

Message unit_name(const Subject& subject, int unit) {
  std::vector<std::string> settings;
  for (const Classifier& each : subject.classifiers) {
    const int level = each.units.of[unit];
    for (const std::string& setting : each.is_block() ? each.settings[level] : std::vector{level_name(each, level)}) {
      if (!has(settings, setting)) settings.push_back(setting);
    }
  }
  const int row = rows_of(subject, {unit})[0] + 1;
  const bool is_described = !settings.empty() && settings.size() <= most_named_factors;
  const Message levels = comma_list(verbatim(settings));
  if (subject.is_lowest()) return is_described ? say("row {row} ({levels})", row, levels) : say("row {row}", row);
  const std::string& plot = subject.frame().blocks[subject.stratum].columns.back();
  return is_described ? say("the {plot} that holds row {row} ({levels})", plot, row, levels)
                      : say("the {plot} that holds row {row}", plot, row);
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

Cure setting_aside(const Subject& subject, Message label, const std::vector<int>& units) {
  Cure cure{std::move(label), subject.frame().model};
  for (const int row : rows_of(subject, units)) cure.model.excluded.push_back(row);
  std::ranges::sort(cure.model.excluded);
  return cure;
}

Cure blocking_by(const Subject& subject, Message label, const std::string& term) {
  Cure cure{std::move(label), subject.frame().model};
  cure.model.blocks = sum_of({cure.model.blocks, term});
  return cure;
}

Evidence residuals_against(const Subject& subject, const std::string& column, const Variate& at,
                           const std::vector<int>& marked) {
  return residual_chart(subject, say("Residuals against {column}", column), verbatim(column), at, marked);
}

Evidence residuals_against_fit(const Subject& subject, const std::vector<int>& marked) {
  Variate fitted;
  for (int unit = 0; unit < subject.count(); ++unit) fitted.push_back(subject.fitted(unit));
  const std::string response = response_name(subject);
  return residual_chart(subject, say("Residuals against fitted {response}", response),
                        say("fitted {response}", response), fitted, marked);
}

Evidence residuals_by(const Subject& subject, const Classifier& classifier, int marked_level) {
  const Variate at(classifier.units.of.begin(), classifier.units.of.end());
  Evidence evidence =
      residuals_against(subject, classifier.name.label(), at, members_of(classifier.units, marked_level));
  evidence.levels = classifier.levels;
  return evidence;
}

Evidence mean_lines(const Subject& subject, const Classifier& across, const Classifier& series, int marked_series) {
  if (across.units.classes * static_cast<double>(series.units.classes) > most_evidence_points) {
    return residuals_by(subject, series, marked_series);
  }
  Evidence evidence{EvidenceShape::lines,
                    say("A line for each {factor}", series.name),
                    verbatim(across.name.label()),
                    say("Mean {response}", response_name(subject)),
                    across.levels,
                    series.levels,
                    series.name.label()};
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
