#include "runsheet/infer/claims/factor_view.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/claims/slices.hpp"
#include "runsheet/infer/means/controls.hpp"
#include "runsheet/infer/means/entries.hpp"
#include "runsheet/infer/means/own_units.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/studentized.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_joint_contrasts = 200;

/// The values at which a variable is taken.
struct ViewAxis {
  std::vector<std::string> levels;
  std::vector<double> at;       ///< As a Point has them.
  std::vector<double> amounts;  ///< Empty for worded levels.
};

/// Axial runs reach further than any two factors went together, so the ends are those of the other runs.
std::pair<double, double> coded_ends(const Frame& frame, const Variable& variable) {
  std::vector<double> joint;
  for (int run = 0; run < frame.runs(); ++run) {
    const auto is_off_centre = [&](const Variable& other) {
      return other.numeric && !other.covariate && other.column != variable.column && std::abs(other.coded[run]) > 1e-9;
    };
    if (std::ranges::any_of(frame.variables, is_off_centre)) joint.push_back(variable.coded[run]);
  }
  if (joint.empty()) return {-1, 1};
  const auto [low, high] = std::ranges::minmax(joint);
  return low < high ? std::pair(low, high) : std::pair(-1.0, 1.0);
}

ViewAxis axis_of(const Frame& frame, const Variable& variable) {
  ViewAxis axis{variable.factor.levels, {}, variable.factor.values};
  for (int level = 0; level < variable.levels(); ++level) axis.at.push_back(level);
  if (!variable.numeric) return axis;
  const auto [low, high] = coded_ends(frame, variable);
  for (int step = 0; step <= variable.power; ++step) {
    axis.at.push_back(low + (high - low) * step / variable.power);
    const double amount = variable.centre + variable.half_range * axis.at.back();
    axis.amounts.push_back(std::abs(amount) < 1e-9 * variable.half_range ? 0 : amount);
    axis.levels.push_back(number_text(axis.amounts.back(), 10));
  }
  return axis;
}

/// What a variable that marks the centre runs is in the others.
double corner_value(const Frame& frame, const Variable& marker) {
  const auto is_other = [&](const Variable& each) {
    return each.numeric && !each.covariate && each.column != marker.column;
  };
  const std::vector<double>& coded = std::ranges::find_if(frame.variables, is_other)->coded;
  const auto run = std::ranges::max_element(coded) - coded.begin();
  return marker.numeric ? std::round(marker.coded[run]) : marker.factor.runs.of[run];
}

/// The means of all combinations of some variables' values. A cell has a place on each axis.
struct MeanGrid {
  std::vector<ViewAxis> axes;
  std::vector<std::vector<int>> cells;
  MeanSet set;  ///< Its variables and cells are those of the factors alone.
};

MeanGrid grid_of_means(const Analysis& analysis, const std::vector<int>& variables) {
  const Frame& frame = analysis.frame();
  MeanGrid grid{.set = {.fit = analysis.fit}};
  for (const int variable : variables) {
    grid.axes.push_back(axis_of(frame, frame.variables[variable]));
    if (!frame.variables[variable].numeric) grid.set.variables.push_back(variable);
  }
  grid.set.cells = mean_cells(analysis.fit->structure(), grid.set.variables);
  grid.cells = grid.set.cells;
  for (int place = 0; place < variables.size(); ++place) {
    if (!frame.variables[variables[place]].numeric) continue;
    std::vector<std::vector<int>> longer;
    for (const std::vector<int>& cell : grid.cells) {
      for (int step = 0; step < grid.axes[place].at.size(); ++step) {
        longer.push_back(cell);
        longer.back().insert(longer.back().begin() + place, step);
      }
    }
    limits::require(limits::means, static_cast<double>(longer.size()), say("Ask for the means of fewer factors."));
    grid.cells = std::move(longer);
  }
  if (grid.set.variables == variables) {
    grid.set = with_estimates(analysis, std::move(grid.set));
    return grid;
  }
  // The ends of a slope are corners, so the column that marks the centre runs is held as it is at those.
  LinearFunction corners;
  for (int other = 0; other < frame.variables.size(); ++other) {
    if (!has(variables, other) && marks_centre(frame, other))
      corners.push_back({other, {{corner_value(frame, frame.variables[other]), 1}}});
  }
  std::vector<LinearFunction> functions(grid.cells.size(), corners);
  for (std::size_t at = 0; at < functions.size(); ++at) {
    for (std::size_t place = 0; place < variables.size(); ++place)
      functions[at].push_back({variables[place], {{grid.axes[place].at[grid.cells[at][place]], 1}}});
  }
  grid.set.estimates = analysis.fit->estimate(functions);
  return grid;
}

/// Parents come before their children, as the cells of nested factors need.
std::vector<int> with_parents(const Analysis& analysis, const std::vector<int>& variables) {
  const Frame& frame = analysis.frame();
  std::vector<int> all;
  for (const int variable : variables) {
    for (const int parent : analysis.fit->structure().parents()[variable]) {
      if (parent != variables.back() && !has(all, parent) && !has(frame.model.random, frame.variables[parent].column))
        all.push_back(parent);
    }
    if (!has(all, variable)) all.push_back(variable);
  }
  return all;
}

/// The highest of many means against each of the others, by Tukey's test.
Slice ranking_of_many(const MeanSet& set, const ViewOptions& options) {
  const FitScale scale = set.fit->scale();
  const double sign = scale.reverses_order() ? -1 : 1;
  const std::vector<LinearFunction> functions = mean_functions(set);
  const std::vector<Estimate> means = set.fit->estimate_each(functions);
  std::vector<int> order = indices(0, set.size());
  std::erase_if(order, [&](int place) { return !means[place].value; });
  Slice slice{.levels = set.factor(0).levels};
  if (order.size() < 2) return slice;
  std::ranges::stable_sort(order, std::greater{}, [&](int place) { return sign * *means[place].value; });
  const std::vector<Estimate> behind = set.fit->estimate_each(functions, &functions[order[0]]);
  const std::optional<double> df = behind[order.back()].df;
  if (!df) return slice;
  const double critical =
      Studentized::range(static_cast<int>(order.size())).critical(1 - options.confidence, *df) / std::numbers::sqrt2;

  // The widest gap is that of a pair, at the confidence which gives it Tukey's limits.
  ViewOptions widened = options;
  widened.confidence = 1 - std::max(t_two_sided(critical, *df), 1e-15);
  const Estimates ends = set.fit->estimate(std::array{functions[order.back()], functions[order[0]]});
  const MeanFamily family{"", {0, 1}, {set.label(order.back()), set.label(order[0])}};
  slice.shape = Shape::ranked;
  slice.gaps = describe_slice({.estimates = ends, .family = family, .scale = scale, .options = widened}).gaps;
  for (const int place : order) {
    const Estimate& gap = behind[place];
    if (place != order[0] && gap.se && std::abs(*gap.value) < critical * *gap.se)
      slice.runners_up.push_back(set.label(place));
  }
  return slice;
}

}  // namespace

FactorView view_of(const Analysis& analysis, int factor, std::vector<int> within, const ViewOptions& options) {
  const Frame& frame = analysis.frame();
  const Variable& variable = frame.variables[factor];
  within.push_back(factor);
  const std::vector<int> variables = with_parents(analysis, within);
  if (variables.size() == 1 && variable.levels() > most_lettered_means && options.procedure != Procedure::dunnett) {
    const MeanSet set = choose_means(analysis, variable.name);
    if (has_many_means(set)) return {.factor = variable.column, .slices = {ranking_of_many(set, options)}};
  }
  const MeanGrid grid = grid_of_means(analysis, variables);
  const Estimates& estimates = grid.set.estimates;
  const ViewAxis& axis = grid.axes.back();
  FactorView view{.factor = variable.column, .is_amount = !axis.amounts.empty() && !may_be_codes(variable.factor)};
  for (std::size_t place = 0; place + 1 < variables.size(); ++place)
    view.within.push_back(frame.variables[variables[place]].column);

  view.notes = grid.set.notes;
  if (marks_centre(frame, factor)) {
    view.control = axis.levels[axis.at[0] == corner_value(frame, variable)];
  } else if (options.procedure == Procedure::dunnett && variables.size() == 1) {
    const auto named = options.controls.find(variable.column);
    const bool is_named = named != options.controls.end() && has(axis.levels, named->second);
    if (const std::optional<int> control = control_place(axis.levels, is_named ? named->second : ""))
      view.control = axis.levels[*control];
  }

  std::map<std::vector<int>, MeanFamily> families;
  for (int mean = 0; mean < grid.cells.size(); ++mean) {
    const std::vector<int>& cell = grid.cells[mean];
    MeanFamily& family = families[{cell.begin(), cell.end() - 1}];
    family.means.push_back(mean);
    family.labels.push_back(axis.levels[cell.back()]);
  }
  const bool is_of_factors = grid.set.variables == variables;
  const auto margins = options.margins.find(variable.column);
  const double least_clear = margins == options.margins.end() ? 0
                             : families.size() == 1           ? margins->second.simultaneous
                                                              : std::sqrt(families.size()) * margins->second.individual;
  std::vector<Contrast> contrasts;
  for (const auto& [setting, family] : families) {
    const auto has_value = [&](int mean) { return estimates.difference(mean, family.means[0]).value.has_value(); };
    if (family.means.size() < 2 || (!options.has_error() && !std::ranges::all_of(family.means, has_value))) continue;
    const std::size_t earlier = view.slices.size();
    const int top = is_of_factors ? comparing_stratum(grid.set) : 0;
    for (const MeanFamily& set : options.has_error() ? comparable_sets(estimates, family, top) : std::vector{family}) {
      if (set.means.size() == 1) {
        if (!has(view.apart, set.labels[0])) view.apart.push_back(set.labels[0]);
        if (view.why_apart.empty() && is_of_factors && !estimates.at(set.means[0]).value)
          view.why_apart = why_inestimable(grid.set, set.means[0]);
        if (view.why_apart.empty() && estimates.is_unbounded(std::array{Weighted{set.means[0], 1}}))
          view.why_apart = why_untested_at_bound();
        continue;
      }
      std::vector<double> amounts;
      for (const int mean : axis.amounts.empty() ? std::vector<int>{} : set.means)
        amounts.push_back(axis.amounts[grid.cells[mean].back()]);
      std::vector compared{set};
      const bool is_allowed = (is_of_factors || !has_own_errors(options.procedure)) &&
                              add_own_errors(grid.set, options.procedure, compared).empty();
      Slice slice = describe_slice({estimates, compared[0], amounts, may_be_codes(variable.factor),
                                    has(set.labels, view.control) ? view.control : "", least_clear,
                                    analysis.fit->scale(), options, is_allowed ? options.procedure : Procedure::tukey});
      for (std::size_t place = 0; place < setting.size(); ++place)
        slice.at.push_back(grid.axes[place].levels[setting[place]]);

      view.slices.push_back(std::move(slice));
      for (Contrast& each : differences_in(set)) contrasts.push_back(std::move(each));
    }
    view.is_split |= view.slices.size() > earlier + 1;
  }
  if (view.slices.size() == 1) {
    view.test = view.slices[0].test;
  } else if (options.has_error() && !contrasts.empty() && contrasts.size() <= most_joint_contrasts) {
    view.test = estimates.test_jointly(contrasts);
  }
  return view;
}

}  // namespace runsheet
