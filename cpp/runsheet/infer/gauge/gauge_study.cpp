#include "runsheet/infer/gauge/gauge_study.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/infer/variance/variance_components.hpp"
#include "runsheet/stats/normal_range.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr int fewest_parts_advised = 10;

struct RangeMoments {
  double mean = 0;
  double sd = 0;
};

void add_cells(const Analysis& analysis, GaugeStudy& study) {
  const Frame& frame = analysis.frame();
  const auto factor = [&](const std::string& name) {
    return name.empty() ? Factor{.levels = {""}, .runs = whole(frame.runs())}
                        : factor_of(frame, column_named(*analysis.table, name));
  };
  const Factor parts = factor(study.columns.parts);
  const Factor people = factor(study.columns.operators);
  std::vector<double> readings;
  std::map<std::pair<int, int>, GaugeCell> cells;
  for (int run = 0; run < frame.runs(); ++run) {
    readings.push_back(frame.origin + frame.y[run]);
    GaugeCell& cell = cells[{people.runs.of[run], parts.runs.of[run]}];
    cell.person = people.runs.of[run];
    cell.part = parts.runs.of[run];
    cell.rows.push_back(frame.rows[run]);
    cell.readings.push_back(readings.back());
    cell.mean += (readings.back() - cell.mean) / static_cast<double>(cell.readings.size());
  }
  for (auto& [_, cell] : cells) study.cells.push_back(std::move(cell));
  study.parts = parts.levels;
  study.people = people.levels;
  study.part_means = class_means(parts.runs, {}, readings);
  study.people_means = class_means(people.runs, {}, readings);
  study.mean = frame.response_mean();
}

/// Three standard deviations either way, which are estimated from the ranges.
void add_chart_limits(GaugeStudy& study) {
  std::map<std::size_t, RangeMoments> moments;
  double sd = 0;
  int ranges = 0;
  for (GaugeCell& cell : study.cells) {
    const std::size_t count = cell.readings.size();
    if (count < 2) continue;
    if (!moments.contains(count))
      moments[count] = {expected_range(static_cast<int>(count)), sd_of_range(static_cast<int>(count))};
    cell.range = std::ranges::max(cell.readings) - std::ranges::min(cell.readings);
    sd += (*cell.range / moments[count].mean - sd) / ++ranges;
  }
  if (ranges == 0) {
    throw Error(say(
        "Nobody measured a {part} twice, so nothing shows how well a reading repeats. Have each part measured again.",
        study.columns.parts));
  }
  if (sd == 0) {
    throw Error(
        say("Every repeated reading is exactly the same, so the gauge is read too coarsely to show its own error. "
            "Record one more digit, or use a finer gauge."));
  }
  for (GaugeCell& cell : study.cells) {
    const double reach = 3 * sd / std::sqrt(cell.readings.size());
    cell.mean_lower = study.mean - reach;
    cell.mean_upper = study.mean + reach;
    if (!cell.range) continue;
    const RangeMoments& own = moments[cell.readings.size()];
    cell.range_centre = sd * own.mean;
    cell.range_lower = sd * std::max(0.0, own.mean - 3 * own.sd);
    cell.range_upper = sd * (own.mean + 3 * own.sd);
  }
}

std::map<GaugeSource, double> variances_by_source(const Analysis& analysis, const GaugeColumns& columns) {
  using enum GaugeSource;
  const Analysis mixed = analysis.fit->has(Feature::variances) ? analysis : analysis.by(Method::mixed);
  mixed.require(Feature::variances);
  std::vector<Variance> terms = average_variances(mixed.fit->variances());
  std::map<GaugeSource, double> variances{{repeatability, terms.back().variance}, {part, 0}};
  terms.pop_back();
  for (const Variance& each : terms) {
    const std::vector<Atom>& atoms = each.term.atoms();
    const bool has_parts = std::ranges::count(atoms, columns.parts, &Atom::column) > 0;
    const GaugeSource source = !has_parts ? operators : atoms.size() == 1 || columns.is_nested ? part : interaction;
    variances[source] += each.variance;
    if (source != part) variances[reproducibility] += each.variance;
  }
  if (!variances.contains(interaction)) variances.erase(operators);
  variances[gauge] = variances[repeatability] + (variances.contains(reproducibility) ? variances[reproducibility] : 0);
  variances[total] = variances[gauge] + variances[part];
  return variances;
}

GaugeVerdict verdict_on(double percent) {
  return percent < 10 ? GaugeVerdict::acceptable : percent <= 30 ? GaugeVerdict::marginal : GaugeVerdict::unacceptable;
}

Messages gauge_notes(const GaugeStudy& study, const Frame& frame) {
  Messages notes;
  if (study.columns.operators.empty())
    notes.push_back(say("With one operator, reproducibility is not seen, so the gauge's error may be larger in use."));
  if (study.columns.is_nested) {
    notes.push_back(
        say("The operators measured different parts, so a bias of theirs is seen only if it is large beside the "
            "differences between parts. The gauge may be worse than it seems."));
  }
  const std::size_t parts = study.columns.is_nested ? study.cells.size() : study.parts.size();
  if (parts < fewest_parts_advised) {
    notes.push_back(
        say("Only {count, number} parts show how much the process varies, so the shares of the study are rough. Ten or "
            "more are usual.",
            parts));
  }
  const auto ranges = std::ranges::count_if(study.cells, [](const GaugeCell& cell) { return cell.range.has_value(); });
  const auto level = std::ranges::count_if(study.cells, [](const GaugeCell& cell) { return cell.range == 0.0; });
  if (4 * level > ranges) {
    notes.push_back(
        say("In {level, number} of {count, number} sets of repeats, all the readings are the same. The gauge is read "
            "too coarsely to show its repeatability well: record one more digit.",
            level, ranges));
  }
  if (frame.model.scale.kind != ScaleKind::identity)
    notes.push_back(say("These figures are on the scale of the analysis."));
  return notes;
}

}  // namespace

GaugeStudy study_gauge(const Analysis& analysis, const GaugeColumns& columns, std::optional<double> tolerance) {
  if (tolerance && !(*tolerance > 0))
    throw Error(say("The tolerance must be above 0. Give the upper limit of the specification less its lower limit."));
  if (tolerance && analysis.frame().model.scale.kind != ScaleKind::identity)
    throw Error(say("A tolerance is for the readings as they were measured. Analyse them on that scale, or clear it."));
  GaugeStudy study{columns};
  add_cells(analysis, study);
  add_chart_limits(study);
  if (columns.is_nested && study.cells.size() == study.people.size())
    throw Error(
        say("Each operator measured just one part, so operators and parts cannot be told apart. Give each several."));
  const std::map<GaugeSource, double> variances = variances_by_source(analysis, columns);
  for (const auto& [source, variance] : variances) {
    const double share = variance / variances.at(GaugeSource::total);
    const double sd = std::sqrt(variance);
    study.components.push_back({source, variance, sd, 6 * sd, 100 * share, 100 * std::sqrt(share)});
    if (tolerance) study.components.back().tolerance_percent = 600 * sd / *tolerance;
  }
  GaugeComponent& gauge = study.components[0];
  gauge.categories = std::floor(std::sqrt(2 * variances.at(GaugeSource::part) / gauge.variance));
  study.for_process = verdict_on(gauge.study_percent);
  if (gauge.tolerance_percent) study.for_tolerance = verdict_on(*gauge.tolerance_percent);
  study.notes = gauge_notes(study, analysis.frame());
  return study;
}

}  // namespace runsheet
