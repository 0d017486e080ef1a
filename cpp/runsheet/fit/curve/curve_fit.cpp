#include "runsheet/fit/curve/curve_fit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr double nearest_to_bound = 1e-14;
constexpr double most_cells_work = 3e8;

/// Numbers the parameters from 0, and gives the average of the parts that have each.
std::vector<double> gather(CurveSet& set) {
  std::map<int, int> numbers;
  std::vector<double> values;
  std::vector<int> counts;
  for (std::size_t curve = 0; curve < set.curves.size(); ++curve) {
    for (int part = 0; part < curve_parts; ++part) {
      int& slot = set.slots[curve][part];
      if (slot == held) continue;
      slot = numbers.try_emplace(slot, static_cast<int>(numbers.size())).first->second;
      values.resize(numbers.size());
      counts.resize(numbers.size());
      values[slot] += (set.curves[curve][part] - values[slot]) / ++counts[slot];
    }
  }
  return values;
}

void scatter(const std::vector<double>& values, CurveSet& set) {
  for (std::size_t curve = 0; curve < set.curves.size(); ++curve) {
    for (int part = 0; part < curve_parts; ++part) {
      if (set.slots[curve][part] != held) set.curves[curve][part] = values[set.slots[curve][part]];
    }
  }
}

Linearised curves_linearised(const DoseData& data, CurveSet set, const std::vector<double>& values) {
  scatter(values, set);
  const DosePoints& points = data.points;
  std::vector<double> predictors;
  Matrix slopes(points.size(), static_cast<int>(values.size()));
  for (int point = 0; point < points.size(); ++point) {
    const Curve& curve = set.curves[points.curve[point]];
    const CurveShare at = share_at(set.form, curve, points.dose[point]);
    const double change = curve[curve_end] - curve[curve_start];
    double predictor = curve[curve_start] + change * at.share;
    double slope = 1;
    if (data.family) {
      const double most = data.is_proportion() ? 1 : HUGE_VAL;
      if (!(predictor >= -nearest_to_bound && predictor <= most + nearest_to_bound)) return {HUGE_VAL};
      predictor = to_link(data.family->link(), std::clamp(predictor, nearest_to_bound, most - nearest_to_bound));
      slope = from_link(data.family->link(), predictor).slope;
    }
    predictors.push_back(predictor);
    const Curve by_part{1 - at.share, at.share, change * at.by_log_position, change * at.by_log_slope};
    for (int part = 0; part < curve_parts; ++part) {
      const int slot = set.slots[points.curve[point]][part];
      if (slot != held) slopes(point, slot) += by_part[part] / slope;
    }
  }
  return data.linearised(std::move(predictors), std::move(slopes), values);
}

struct Attempt {
  CurveSet set;
  Descent found;
};

Attempt attempt_from(const DoseData& data, CurveSet set) {
  std::vector<double> values = gather(set);
  values.resize(values.size() + data.adjustments.columns);
  Descent found = descend([&](const std::vector<double>& trial) { return curves_linearised(data, set, trial); },
                          std::move(values), data.negligible());
  scatter(found.values, set);
  return {std::move(set), std::move(found)};
}

bool is_better(const Descent& trial, const Descent& best, double negligible) {
  if (!std::isfinite(best.at.deviance)) return std::isfinite(trial.at.deviance);
  const double margin = 1e-9 * (best.at.deviance + negligible);
  return trial.at.deviance < best.at.deviance + (trial.has_converged && !best.has_converged ? margin : -margin);
}

/// The logarithms of the doses of the curves that have this position, up to three on either side of it.
std::vector<double> doses_about(const DoseData& data, const CurveSet& shape, const CurveSet& now, int slot) {
  std::set<double> all;
  double position = 0;
  for (int curve = 0; curve < data.curves(); ++curve) {
    if (shape.slots[curve][log_position] != slot) continue;
    position = now.curves[curve][log_position];
    for (const double dose : data.doses_of(curve)) {
      if (dose > 0) all.insert(std::log(dose));
    }
  }
  const std::vector<double> doses(all.begin(), all.end());
  const auto above = std::ranges::lower_bound(doses, position);
  return {above - std::min<std::ptrdiff_t>(3, above - doses.begin()),
          above + std::min<std::ptrdiff_t>(3, doses.end() - above)};
}

/// A linear plateau's deviance has a corner wherever a join passes a dose. Its least may lie on one, or in any of the
/// stretches between them, so each is tried in turn. A join on a corner is held there.
Attempt with_corners_tried(const DoseData& data, const CurveSet& shape, Attempt best) {
  std::set<int> joins;
  for (const CurveSlots& slots : shape.slots) joins.insert(slots[log_position]);
  joins.erase(held);
  for (int pass = 0; pass < std::min<int>(2, static_cast<int>(joins.size())); ++pass) {
    for (const int slot : joins) {
      const auto try_at = [&](double position, bool is_held) {
        CurveSet trial = best.set;
        for (int curve = 0; curve < data.curves(); ++curve) {
          if (shape.slots[curve][log_position] != slot) continue;
          trial.curves[curve][log_position] = position;
          trial.slots[curve][log_position] = is_held ? held : curve_parts * data.curves();
        }
        Attempt made = attempt_from(data, std::move(trial));
        if (is_better(made.found, best.found, data.negligible())) best = std::move(made);
      };
      const std::vector<double> doses = doses_about(data, shape, best.set, slot);
      for (std::size_t i = 0; i < doses.size(); ++i) {
        if (i > 0) try_at((doses[i - 1] + doses[i]) / 2, false);
        try_at(doses[i], true);
      }
    }
  }
  return best;
}

}  // namespace

CurveFit fit_curves(const DoseData& data, const CurveSet& start) {
  Attempt best = attempt_from(data, start);
  if (start.form == CurveForm::linear_plateau) best = with_corners_tried(data, start, std::move(best));
  CurveFit fit{.set = {start.form, best.set.curves, start.slots}, .has_converged = best.found.has_converged};
  std::vector<double> values = gather(fit.set);
  values.insert(values.end(), best.found.values.end() - data.adjustments.columns, best.found.values.end());
  fit.parameters = static_cast<int>(values.size());
  fit.at = curves_linearised(data, fit.set, values);
  return fit;
}

std::optional<CurveFit> fit_with_common(const DoseData& data, const CurveFit& separate, const std::vector<int>& parts) {
  CurveSet common = separate.set;
  for (const int part : parts) {
    const bool is_held =
        std::ranges::all_of(common.slots, [&](const CurveSlots& slots) { return slots[part] == held; });
    const auto differs = [&](const Curve& curve) { return curve[part] != common.curves[0][part]; };
    if (is_held && part != log_slope && std::ranges::any_of(common.curves, differs)) return {};
    for (CurveSlots& slots : common.slots) slots[part] = is_held ? held : separate.parameters + part;
  }
  // From their average, and from the values of the curves that lie furthest apart.
  CurveFit best = fit_curves(data, common);
  const int telling = std::ranges::count(parts, log_position) > 0 ? log_position : parts[0];
  const auto [least, most] = std::ranges::minmax(common.curves, {}, [&](const Curve& curve) { return curve[telling]; });
  for (const Curve& from : {least, most}) {
    for (Curve& curve : common.curves) {
      for (const int part : parts) curve[part] = from[part];
    }
    CurveFit trial = fit_curves(data, common);
    const double margin = trial.has_converged && !best.has_converged ? 1e-7 : -1e-7;
    if (trial.at.deviance < best.at.deviance * (1 + margin)) best = std::move(trial);
  }
  return best.has_converged ? std::optional(std::move(best)) : std::nullopt;
}

CurveFit fit_with_level(const DoseData& data, const CurveFit& separate, int curve) {
  CurveSet set = separate.set;
  const int own = set.slots[curve][curve_start];
  const int slot = own == held ? separate.parameters : own;
  const double level = class_means({data.curves(), data.points.curve}, data.points.weight, data.points.y)[curve];
  set.slots[curve] = {slot, slot, held, held};
  set.curves[curve] = {level, level, 0, 0};
  return fit_curves(data, set);
}

std::vector<int> points_at_bound(const DoseData& data, const CurveSet& set) {
  std::vector<int> found;
  for (int point = 0; data.family && point < data.points.size(); ++point) {
    const int curve = data.points.curve[point];
    const double start = set.curves[curve][curve_start];
    if (data.points.dose[point] == 0 && set.slots[curve][curve_start] == held &&
        (start == 0 || (start == 1 && data.is_proportion())))
      found.push_back(point);
  }
  return found;
}

std::optional<CellsFit> fit_cells(const DoseData& data) {
  const DosePoints& points = data.points;
  if (data.means) return CellsFit{.rank = points.size()};
  if (points.size() * std::pow(points.cells.classes + data.adjustments.columns, 2) > most_cells_work) return {};
  CellsFit fit;
  std::vector<double> values = class_means(points.cells, points.weight, points.y);
  std::vector<bool> is_bound(values.size());
  for (std::size_t cell = 0; data.family && cell < values.size(); ++cell) {
    const double most = data.is_proportion() ? 1 - nearest_to_bound : HUGE_VAL;
    is_bound[cell] = values[cell] < nearest_to_bound || values[cell] > most;
    fit.bound_cells += is_bound[cell];
    values[cell] = to_link(data.family->link(), std::clamp(values[cell], nearest_to_bound, most));
  }
  for (const int cell : points.cells.of) fit.bound_points += is_bound[cell];
  values.resize(values.size() + data.adjustments.columns);
  const auto model = [&](const std::vector<double>& trial) {
    std::vector<double> predictors;
    Matrix slopes(points.size(), static_cast<int>(trial.size()));
    for (int point = 0; point < points.size(); ++point) {
      const int cell = points.cells.of[point];
      predictors.push_back(trial[cell]);
      slopes(point, cell) = is_bound[cell] ? 0 : 1;
    }
    return data.linearised(std::move(predictors), std::move(slopes), trial);
  };
  const Descent found = descend(model, std::move(values), data.negligible());
  if (!found.has_converged) return {};
  fit.deviance = found.at.deviance;
  fit.pearson = sum_of_squares(found.at.residuals);
  fit.rank = cholesky(gram(found.at.slopes)).rank() + fit.bound_cells;
  return fit;
}

}  // namespace runsheet
