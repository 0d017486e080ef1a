#include "runsheet/infer/surface/optimum.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr int surface_steps = 40;

double step_along(const RegionAxis& axis, int step) { return axis.low + (axis.high - axis.low) * step / surface_steps; }

/// The best of the starts, improved by random steps that shrink. A step that leaves the region is pulled back to it.
Setting climb_region(const Surface& surface, const std::function<bool(const Setting&)>& allowed,
                     std::vector<Setting> starts, const std::function<double(const Setting&)>& score) {
  Random random(1);
  std::vector<std::pair<double, Setting>> found;
  for (Setting& start : starts) {
    const double height = score(start);
    found.emplace_back(height, std::move(start));
  }
  std::ranges::sort(found, std::greater());
  found.resize(std::min<std::size_t>(found.size(), 6));
  for (auto& [height, best] : found) {
    for (int shrinks = 0; shrinks < 20; ++shrinks) {
      for (int trial = 0; trial < 30 * surface.numeric().size(); ++trial) {
        Setting next = best;
        double squares = 0;
        for (const int i : surface.numeric()) {
          const RegionAxis& axis = surface.axes()[i];
          const double step = std::pow(0.6, shrinks) * axis.half * (2 * random.uniform() - 1);
          if (random.below(3) > 0) next[i] = std::clamp(next[i] + step, axis.low, axis.high);
          squares += std::pow(axis.coded(next[i]), 2);
        }
        const double pull = surface.radius() / std::sqrt(squares);
        for (const int i : surface.numeric()) {
          if (pull < 1) next[i] = surface.axes()[i].real(surface.axes()[i].coded(next[i]) * pull);
        }
        const double reached = allowed(next) ? score(next) : height;
        if (!(reached > height)) continue;
        height = reached;
        best = next;
      }
    }
  }
  return std::ranges::max(found).second;
}

/// 1 at best and 0 at a limit; beyond a limit it is negative, by the distance as a share of the response's range.
double goal_score(const SurfaceGoal& goal, double value, double least, double most) {
  const double range = most > least ? most - least : 1;
  if (std::isnan(value)) return -1e9;
  if (goal.low && value < *goal.low) return (value - *goal.low) / range;
  if (goal.high && value > *goal.high) return (*goal.high - value) / range;
  if (goal.aim == SurfaceAim::none) return 1;
  const double low = goal.low.value_or(least);
  const double high = goal.high.value_or(most);
  const double best = goal.aim == SurfaceAim::target     ? *goal.target
                      : goal.aim == SurfaceAim::maximize ? std::min(high, most)
                                                         : std::max(low, least);
  const double worst = value < best ? low : high;
  return worst == best ? 1 : std::clamp((value - worst) / (best - worst), 0.0, 1.0);
}

std::optional<double> chance_within(const Surface& surface, const Setting& setting, const SurfaceGoal& goal) {
  const Estimate run = surface.forecast(setting, 1);
  if (!run.se || (!goal.low && !goal.high)) return {};
  const Scale& scale = surface.analysis().frame().model.scale;
  const double value = surface.original(*run.value);
  const auto chance_below = [&](double limit) {
    const double distance = std::abs(to_scale(scale, limit) - *run.value) / *run.se;
    const double beyond = std::isfinite(distance) ? t_upper(distance, *run.df) : 0;
    return limit < value ? beyond : 1 - beyond;
  };
  return (goal.high ? chance_below(*goal.high) : 1) - (goal.low ? chance_below(*goal.low) : 0);
}

}  // namespace

std::vector<SurfaceTrace> surface_traces(const Surface& surface, double confidence) {
  std::vector<SurfaceTrace> traces;
  for (const int i : surface.numeric()) {
    SurfaceTrace& trace = traces.emplace_back();
    Setting setting = surface.held();
    for (int step = 0; step <= surface_steps; ++step) {
      trace.x.push_back(setting[i] = step_along(surface.axes()[i], step));
      const SurfacePrediction at = surface.predict(setting, confidence);
      trace.value.push_back(at.value.value_or(std::nan("")));
      trace.low.push_back(at.interval.empty() ? std::nan("") : at.interval[0]);
      trace.high.push_back(at.interval.empty() ? std::nan("") : at.interval[1]);
      trace.inside.push_back(!at.outside);
    }
  }
  return traces;
}

SurfaceGrid surface_grid(const Surface& surface, const std::string& across, const std::string& up) {
  const std::vector<RegionAxis>& axes = surface.axes();
  const auto index_of = [&](const std::string& name) {
    const auto axis = std::ranges::find(axes, name, &RegionAxis::name);
    if (axis != axes.end() && axis->numeric() && across != up) return axis - axes.begin();
    throw Error(say("Contours cannot be drawn over \"{factor}\". Choose two different numeric factors.", name));
  };
  const auto x = index_of(across);
  const auto y = index_of(up);
  SurfaceGrid grid{surface_steps + 1};
  Setting setting = surface.held();
  for (int cell = 0; cell < grid.side * grid.side; ++cell) {
    setting[x] = step_along(axes[x], cell % grid.side);
    setting[y] = step_along(axes[y], cell / grid.side);
    const Estimate at = surface.estimate(setting);
    grid.value.push_back(at.value ? surface.original(*at.value) : std::nan(""));
    grid.se.push_back(at.se.value_or(std::nan("")));
    grid.inside.push_back(surface.contains(setting));
  }
  for (const Setting& run : surface.runs()) {
    grid.run_x.push_back(run[x]);
    grid.run_y.push_back(run[y]);
  }
  return grid;
}

SurfaceOptimum most_desirable(const std::vector<Surface>& surfaces, const std::vector<SurfaceGoal>& goals,
                              double confidence) {
  if (surfaces.empty()) throw Error(say("No response has a goal. Give one an aim or a limit."));
  const Surface& first = surfaces[0];
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    const std::string& response = surfaces[i].analysis().frame().model.response;
    const SurfaceGoal& goal = goals[i];
    if (!surfaces[i].estimable())
      throw Error(say("The runs cannot estimate the surface of \"{response}\". Use fewer terms.", response));
    if (!std::ranges::equal(surfaces[i].axes(), first.axes(), {}, &RegionAxis::name, &RegionAxis::name) ||
        surfaces[i].numeric() != first.numeric()) {
      throw Error(
          say("The model of \"{response}\" has other factors, or another order of them. Give every response the same "
              "formula, and pool the terms that it does not need.",
              response));
    }
    if (goal.aim == SurfaceAim::target && !goal.target)
      throw Error(say("\"{response}\" has no target. Give one.", response));
    const double middle = goal.aim == SurfaceAim::target ? *goal.target : goal.low.value_or(goal.high.value_or(0));
    if (goal.low.value_or(middle) > middle || middle > goal.high.value_or(middle)) {
      throw Error(say("The limits of \"{response}\" are out of order. Give the lower first, with any target between.",
                      response));
    }
  }
  const auto allowed = [&](const Setting& setting) {
    return std::ranges::all_of(surfaces, [&](const Surface& surface) { return surface.contains(setting); });
  };
  Random random(1);
  std::vector<Setting> starts;
  for (int i = 0; i < 2'000; ++i) {
    Setting start = first.held();
    for (const int k : first.numeric()) {
      const RegionAxis& axis = first.axes()[k];
      start[k] = i < first.runs().size() ? first.runs()[i][k] : axis.low + (axis.high - axis.low) * random.uniform();
    }
    if (allowed(start)) starts.push_back(start);
  }
  if (starts.empty()) throw Error(say("The rules allow no setting within the region of the runs. Loosen them."));

  const auto response_at = [&](std::size_t i, const Setting& at) {
    return surfaces[i].original(surfaces[i].value(at));
  };
  std::vector<double> least;
  std::vector<double> most;
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    for (const int sign : {-1, 1}) {
      const auto height = [&](const Setting& at) { return std::fmax(sign * response_at(i, at), -1e300); };
      (sign < 0 ? least : most).push_back(response_at(i, climb_region(first, allowed, starts, height)));
    }
  }
  const auto overall = [&](const Setting& at) {
    double shortfall = 0;
    double product = 1;
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      const double score = goal_score(goals[i], response_at(i, at), least[i], most[i]);
      shortfall += std::min(score, 0.0);
      product *= score;
    }
    return shortfall < 0 ? shortfall : std::pow(product, 1 / static_cast<double>(surfaces.size()));
  };
  const Setting best = climb_region(first, allowed, starts, overall);
  SurfaceOptimum result{std::max(overall(best), 0.0)};
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    result.outcomes.push_back({surfaces[i].predict(best, confidence),
                               std::max(goal_score(goals[i], response_at(i, best), least[i], most[i]), 0.0),
                               chance_within(surfaces[i], best, goals[i])});
  }
  return result;
}

std::vector<SurfaceCheck> check_runs(const Surface& surface, const std::vector<int>& rows, double confidence) {
  const Table& table = *surface.analysis().table;
  const Model& model = surface.analysis().frame().model;
  std::vector<NamedSetting> settings;
  std::vector<SurfaceCheck> checks;
  for (const int row : rows) {
    if (row < 0 || row >= row_count(table)) throw Error(say("The table has no row {row}.", row + 1));
    NamedSetting values;
    for (const RegionAxis& axis : surface.axes()) {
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
    const Surface own(surface.analysis(), settings[i]);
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
