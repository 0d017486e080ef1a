#include "runsheet/infer/surface/checks.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {

std::vector<SurfaceCheck> check_runs(const SurfaceFit& fit, const std::vector<int>& rows, double confidence) {
  const Table& table = *fit.analysis.table;
  const Model& model = fit.analysis.frame().model;
  const std::vector<RegionAxis> axes = region_axes(fit.analysis.frame());
  std::vector<NamedSetting> settings;
  std::vector<SurfaceCheck> checks;
  for (const int row : rows) {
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
    double sum = 0;
    for (const int row : check.rows) {
      const std::optional<double> result = parse_number(column_named(table, model.response).cells[row]);
      if (!result) continue;
      sum += to_scale(model.scale, *result);
      ++check.results;
    }
    // A noise factor that was set for these runs does not vary in them.
    const bool is_set = std::ranges::any_of(
        axes, [&](const RegionAxis& axis) { return axis.is_noise && settings[i].contains(axis.name); });
    const bool has_noise = std::ranges::any_of(axes, &RegionAxis::is_noise);
    const Surface own(fit, settings[i], {.over_levels = has_noise, .in_use = !is_set});
    const int repeats = check.results > 0 ? check.results : static_cast<int>(check.rows.size());
    check.prediction = own.predict(own.held(), confidence, repeats);
    if (check.results == 0 || !std::isfinite(sum)) continue;
    check.observed = own.original(sum / check.results);
    const std::vector<double>& spread = check.prediction.spread;
    if (!spread.empty()) check.agrees = *check.observed >= spread[0] && *check.observed <= spread[1];
  }
  return checks;
}

}  // namespace runsheet
