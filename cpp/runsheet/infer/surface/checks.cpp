#include "runsheet/infer/surface/checks.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/model/response.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Those of the rows that have a result, with it read as the fit's own were: for each trial, exposure or plot.
Frame results_in(const Table& table, const Model& model, const std::vector<int>& rows) {
  Frame frame{.model = model};
  for (const int row : rows) {
    const auto has_number = [&](const Column* column) { return parse_number(column->cells[row]).has_value(); };
    if (!std::ranges::all_of(result_columns(table, model), has_number) || has_no_trials(table, model, row)) continue;
    const std::optional<double> plots =
        model.replication.empty() ? 1 : parse_number(column_named(table, model.replication).cells[row]);
    if (!(plots > 0)) continue;
    frame.rows.push_back(row);
    frame.weights.push_back(*plots);
  }
  if (frame.runs() > 0) read_response(table, frame);
  return frame;
}

/// On the scale of the analysis. With a link it is that of all the trials together, in the response's own units.
double mean_result(const Frame& results, bool is_linked) {
  double sum = 0;
  double weights = 0;
  for (int run = 0; run < results.runs(); ++run) {
    const double weight = results.weight(run) * (is_linked ? results.size(run) : 1);
    sum += weight * to_scale(results.model.scale, results.origin + results.y[run]);
    weights += weight;
  }
  return sum / weights;
}

}  // namespace

std::vector<SurfaceCheck> check_runs(const SurfaceFit& fit, const std::vector<int>& rows, double confidence) {
  const Table& table = *fit.analysis.table;
  const Model& model = fit.analysis.frame().model;
  const std::vector<RegionAxis> axes = region_axes(fit.analysis.frame());
  std::vector<NamedSetting> settings;
  std::vector<SurfaceCheck> checks;
  for (const int row : std::set(rows.begin(), rows.end())) {
    if (row < 0 || row >= row_count(table)) throw Error(say("The table has no row {row}.", row + 1));
    NamedSetting values;
    for (const RegionAxis& axis : axes) {
      const std::string& cell = column_named(table, axis.name).cells[row];
      if (!cell.empty()) values[axis.name] = cell;
    }
    const auto index = std::ranges::find(settings, values) - settings.begin();
    if (index == settings.size()) settings.push_back(values);
    checks.resize(settings.size());
    checks[index].rows.push_back(row);
  }
  for (std::size_t i = 0; i < checks.size(); ++i) {
    SurfaceCheck& check = checks[i];
    const Frame results = results_in(table, model, check.rows);
    check.results = results.runs();
    // A noise factor that was set for these runs does not vary in them.
    const bool is_set = std::ranges::any_of(
        axes, [&](const RegionAxis& axis) { return axis.is_noise && settings[i].contains(axis.name); });
    const bool has_noise = std::ranges::any_of(axes, &RegionAxis::is_noise);
    const Surface own(fit, settings[i], {.over_levels = has_noise, .in_use = !is_set});
    const double repeats =
        check.results > 0 ? std::clamp(results.total_weight(), 1.0, 1e9) : static_cast<double>(check.rows.size());
    check.prediction = own.predict(own.held(), confidence, static_cast<int>(repeats));
    const double mean = mean_result(results, fit.analysis.fit->has(Feature::distribution));
    if (!std::isfinite(mean)) continue;
    check.observed = from_scale(model.scale, mean);
    const std::vector<double>& spread = check.prediction.spread;
    if (!spread.empty()) check.agrees = *check.observed >= spread[0] && *check.observed <= spread[1];
  }
  return checks;
}

}  // namespace runsheet
