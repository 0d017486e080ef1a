#include "runsheet/infer/factorial/trend.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/components.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// The formula less its terms that have one of these columns, or a power.
std::string formula_without(const std::string& treatments, const std::vector<std::string>& columns) {
  const Formula formula = parse_formula(treatments);
  std::vector<std::string> kept{"1"};
  for (const std::vector<int>& term : formula.terms) {
    const auto goes = [&](int atom) {
      return formula.atoms[atom].power > 1 || has(columns, formula.atoms[atom].column);
    };
    if (std::ranges::none_of(term, goes)) kept.push_back(term_formula(formula, term));
  }
  return sum_of(kept);
}

/// Adds a covariate with a value for each of the frame's runs, and gives its name.
std::string add_covariate(Table& table, Model& model, const Frame& frame, std::string name,
                          const std::vector<double>& values) {
  while (find_column(table, name)) name += "_";
  Column column{name, std::vector<std::string>(row_count(table))};
  for (int run = 0; run < frame.runs(); ++run) column.cells[frame.rows[run]] = number_text(values[run], 15);
  table.columns.push_back(std::move(column));
  model.covariates.push_back(name);
  return name;
}

/// The change in the response for one unit of a covariate.
Estimates covariate_slope(const Analysis& analysis, const std::string& name) {
  const Frame& frame = analysis.frame();
  const int variable = variables_named(frame, formula_name(name))[0];
  const double weight = 1 / frame.variables[variable].half_range;
  return analysis.strata().estimate(std::array{LinearFunction{{variable, {{0, -weight}, {1, weight}}}}});
}

std::optional<double> two_sided_p(const Estimate& estimate) {
  if (!estimate.se) return {};
  return t_two_sided(*estimate.value / *estimate.se, *estimate.df);
}

}  // namespace

std::optional<Curvature> find_curvature(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design || design->centre_runs.empty()) return {};
  std::vector<std::string> markers;
  for (const int variable : design->curvature) {
    if (frame.variables[variable].power == 1) markers.push_back(frame.variables[variable].column);
  }
  auto table = std::make_shared<Table>(*analysis.table);
  Model model = frame.model;
  model.treatments = formula_without(model.treatments, markers);
  std::vector<double> at_centre(frame.runs());
  for (const int run : design->centre_runs) at_centre[run] = 1;
  const std::string name = add_covariate(*table, model, frame, "curvature", at_centre);
  const Analysis marked = analysis.of(model, Method::fixed, table);
  // A covariate that only repeats another is left out of the frame.
  const std::vector<Variable>& variables = marked.frame().variables;
  if (std::ranges::find(variables, name, &Variable::column) == variables.end()) return {};
  const Estimates slope = covariate_slope(marked, name);
  const Estimate estimate = slope.at(0);
  if (!estimate.value) return {};
  return Curvature{static_cast<int>(design->centre_runs.size()),
                   static_cast<int>(design->corner_runs.size()),
                   *estimate.value,
                   *estimate.value * *estimate.value / slope.unscaled_variance(std::array{Weighted{0, 1}}),
                   estimate.se,
                   estimate.df,
                   two_sided_p(estimate)};
}

TrendAdjustment adjust_for_trend(const Analysis& analysis, const std::string& time, int degree) {
  if (degree != 1 && degree != 2) throw Error(say("A trend is linear or quadratic. Ask for degree 1 or 2."));
  Model model = analysis.frame().model;
  std::erase(model.covariates, time);
  if (has(formula_columns(parse_formula(model.treatments)), time))
    model.treatments = formula_without(model.treatments, {time});
  const Analysis plain = analysis.of(model, Method::fixed);
  const Frame& frame = plain.frame();
  const TwoLevelDesign design = required_design(frame);
  const Numbers written = time.empty() ? Numbers{} : as_numbers(column_named(*analysis.table, time));
  std::vector<double> times;
  for (const int row : frame.rows) {
    times.push_back(time.empty() ? row : written.offsets[row]);
    if (std::isnan(times.back())) throw Error(say("Row {row} has no \"{column}\". Fill it in.", row + 1, time));
  }
  const auto polynomials = orthogonal_polynomials(times, {}, 2);
  if (polynomials.size() < 2)
    throw Error(say("\"{column}\" has fewer than three values. Choose another column.", time));

  auto table = std::make_shared<Table>(*analysis.table);
  std::vector<std::string> names;
  std::vector<double> monic(times.size(), 1);
  for (int power = 0; power < degree; ++power) {
    for (std::size_t run = 0; run < times.size(); ++run) monic[run] *= times[run];
    const double length = dot(monic, polynomials[power]);
    for (std::size_t run = 0; run < times.size(); ++run) monic[run] = length * polynomials[power][run];
    names.push_back(add_covariate(*table, model, frame, degree_id(power + 1) + "_trend", monic));
  }
  const Analysis trended = analysis.of(model, Method::fixed, table);
  const bool has_room =
      plain.strata().residual_df(plain.strata().units()) - trended.strata().residual_df(trended.strata().units()) ==
      degree;
  const Effects adjusted = has_room ? two_level_effects(trended) : Effects{};
  TrendAdjustment result{.notes = adjusted.notes};
  if (!has_room) {
    result.notes.push_back(
        say("The model and blocks leave no room for the trend. Take out the terms that are most correlated with it, or "
            "fit a lower degree."));
  }
  for (int power = 0; has_room && power < degree; ++power) {
    const Estimate slope = covariate_slope(trended, names[power]).at(0);
    result.trends.push_back({degree_id(power + 1), slope.value, slope.se, two_sided_p(slope)});
  }
  for (const Effect& effect : two_level_effects(plain).effects) {
    const std::optional<Word> word = design.word_of(*std::ranges::find(frame.terms, effect.term, &Term::name));
    if (!word) continue;
    std::vector<double> signs(times.size());
    double total = 0;
    for (std::size_t i = 0; i < design.corner_runs.size(); ++i) {
      double& sign = signs[design.corner_runs[i]] = 1;
      for (const int factor : word->factors) sign *= design.signs[factor][i];
      total += sign;
    }
    const double spread = sum_of_squares(signs) - total * total / frame.runs();
    const auto overlap = [&](int power) { return std::pow(dot(signs, polynomials[power]), 2) / spread; };
    TrendedEffect& row =
        result.effects.emplace_back(TrendedEffect{effect.term, overlap(0), overlap(1), effect.estimate});
    const auto other = std::ranges::find(adjusted.effects, effect.term, &Effect::term);
    if (other == adjusted.effects.end() || !other->estimate || !effect.estimate) continue;
    row.adjusted = other->estimate;
    row.se = other->se;
    row.p = other->p;
    row.efficiency = *effect.unscaled_variance / *other->unscaled_variance;
  }
  return result;
}

}  // namespace runsheet
