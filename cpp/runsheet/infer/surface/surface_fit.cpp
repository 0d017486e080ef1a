#include "runsheet/infer/surface/surface_fit.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/surface/readings.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// With fewer, Student's limits are too wide to be of use.
constexpr double least_wider_df = 3;

bool tests_above_units(const Strata& strata) {
  return std::ranges::any_of(indices(0, static_cast<int>(strata.frame().terms.size())), [&](int term) {
    const int stratum = strata.stratum_of(term);
    return stratum != strata.units() && strata.residual_df(stratum) > 0;
  });
}

Analysis with_whole_plots(const Analysis& analysis) {
  const bool is_split = analysis.fit->has(Feature::sums_of_squares) && tests_above_units(*analysis.fit->strata());
  return is_split ? analysis.by(Method::mixed) : analysis;
}

/// A column that is 1 in the centre runs, where every other run is a corner of two or more slopes.
std::optional<Column> centre_column(const Frame& frame) {
  std::vector<const Variable*> slopes;
  for (int index = 0; const Variable& variable : frame.variables) {
    const bool is_marker = marks_centre(frame, index++);
    if (variable.numeric && !variable.covariate && !variable.in_mixture && variable.power == 1 && !is_marker)
      slopes.push_back(&variable);
  }
  if (slopes.size() < 2) return {};
  // Not prose: a column that is never shown.
  Column column{" centre", std::vector<std::string>(frame.table_rows)};

  for (int run = 0; run < frame.runs(); ++run) {
    const bool is_centre = std::abs(slopes[0]->coded[run]) < 0.5;
    for (const Variable* slope : slopes) {
      if (std::abs(std::abs(slope->coded[run]) - (is_centre ? 0 : 1)) > 0.01) return {};
    }
    for (const int row : frame.rows_of(run)) column.cells[row] = is_centre ? "1" : "0";
  }
  return has(column.cells, "1") ? std::optional(column) : std::nullopt;
}

SurfaceFit with_curvature(const Analysis& given, const Model& model, bool is_asked) {
  const std::optional<Method> method = given.fit->method();
  SurfaceFit fit(with_whole_plots(model == given.frame().model ? given : given.of(model, method)));
  const std::optional<Column> centre = centre_column(fit.plane.frame());
  if (!centre) return fit;
  auto table = std::make_shared<Table>(*given.table);
  table->columns.push_back(*centre);
  Model curved = model;
  curved.covariates.push_back(centre->name);
  const Analysis analysis = with_whole_plots(given.of(curved, method, table));
  const int marker = variable_of_column(analysis.frame(), centre->name);
  // It is left out where a covariate of the user's says the same.
  if (marker == analysis.frame().variables.size()) return fit;
  const LinearFunction slope{{marker, {{0, -1}, {1, 1}}}};
  const TestedEstimate bend = analysis.fit->estimate(std::span(&slope, 1)).test(0, 0.95);
  if (!bend.value || !(is_asked || bend.p.value_or(1) < clear_level)) return fit;
  fit.analysis = analysis;
  fit.centre = centre->name;
  return fit;
}

/// Those of the formula's columns that could be factors of these runs.
std::vector<std::string> varied_columns(const Analysis& analysis, const std::string& formula) {
  const Frame& frame = analysis.frame();
  std::vector<std::string> names = formula_columns(parse_formula(formula));
  std::erase_if(names, [&](const std::string& name) {
    const Column* column = find_column(*analysis.table, name);
    if (!column || has(frame.model.covariates, name) || name == frame.model.response) return true;
    if (has(frame.model.noise, name) && !has(columns_in(frame.model), name)) return true;
    const auto is_first = [&](int row) { return column->cells[row] == column->cells[frame.rows[0]]; };
    return std::ranges::all_of(frame.rows, is_first) ||
           std::ranges::any_of(frame.rows, [&](int row) { return column->cells[row].empty(); });
  });
  return names;
}

/// The analysis with these columns among its variables, and its terms as they were.
Analysis with_idle_factors(const Analysis& analysis, const std::vector<std::string>& columns) {
  Model model = analysis.frame().model;
  const std::vector<std::string> own = columns_in(model);
  for (const std::string& name : columns) {
    if (has(own, name) || std::ranges::count(analysis.frame().variables, name, &Variable::column) > 0) continue;
    model = with_candidates(model, formula_name(name));
    model.pooled.push_back(formula_name(name));
  }
  return model == analysis.frame().model ? analysis : analysis.of(model, analysis.fit->method());
}

SurfaceFit as_polynomial(const Analysis& analysis) {
  const std::optional<Model> model = surface_model(analysis.frame());
  if (!model) {
    throw Error(
        say("The model of \"{response}\" has no numeric factor. Make one a slope.", analysis.frame().model.response));
  }
  return with_curvature(analysis, *model, model->pooled != analysis.frame().model.pooled);
}

void add_wider_fit(const Analysis& whole, const Analysis& analysis, const std::string& candidates, SurfaceFit& fit) {
  if (candidates.empty() && analysis.frame().model.pooled.empty()) return;
  Model model = with_candidates(whole.frame().model, candidates);
  model.pooled.clear();
  for (const Atom& atom : parse_formula(candidates).atoms) {
    if (atom.power > 1 && !has(model.numeric, atom.column)) model.numeric.push_back(atom.column);
  }
  if (parse_formula(model.treatments).terms.size() >= limits::surface_coefficients.most) {
    for (const Term& term : analysis.frame().terms) fit.tried.push_back(term.name);
    return;
  }
  SurfaceFit wider = as_polynomial(analysis.of(model, analysis.fit->method()));
  const Analysis& wide = wider.analysis;
  if (wide.frame().terms.size() <= fit.analysis.frame().terms.size()) return;
  for (const Term& term : wide.frame().terms) fit.tried.push_back(term.name);
  const LinearFunction mean;
  const std::optional<double> df = wide.fit->estimate(std::span(&mean, 1)).at(0).df;
  wider.order = fit.order;
  if (df.value_or(0) >= least_wider_df && is_small_over_levels(wider))
    fit.wider = std::make_shared<const SurfaceFit>(std::move(wider));
}

}  // namespace

std::map<std::string, int> powers_in(const Frame& frame, const Term& term) {
  std::map<std::string, int> powers;
  for (const int index : term.variables) powers[frame.variables[index].column] += frame.variables[index].power;
  return powers;
}

std::optional<Model> surface_model(const Frame& frame) {
  Model model = frame.model;
  if (!model.random.empty() || !model.dummies.empty()) return {};
  bool has_slope = false;
  int factors = 0;
  for (int index = 0; index < frame.variables.size(); ++index) {
    const Variable& variable = frame.variables[index];
    if (variable.derived) return {};
    if (shares_curvature(frame, index) || (!variable.numeric && marks_centre(frame, index))) {
      if (!has(model.pooled, variable.name)) model.pooled.push_back(variable.name);
      continue;
    }
    if (variable.covariate) continue;
    if (variable.factor.values.size() == 2) model.numeric.push_back(variable.column);
    has_slope = has_slope || has(model.numeric, variable.column) || variable.numeric;
    const auto is_block = [&](const Grouping& block) {
      return has(block.columns, variable.column) && block.columns.size() == 1;
    };
    factors += std::ranges::none_of(frame.blocks, is_block);
  }
  return has_slope || (factors > 1 && !frame.errors.repeated) ? std::optional(model) : std::nullopt;
}

bool is_small_over_levels(const SurfaceFit& fit) {
  const TreatmentStructure& structure = fit.analysis.fit->structure();
  double count = 1;
  for (int term = 0; term < structure.term_count(); ++term) count += structure.nominal_df(term);
  return count <= limits::surface_coefficients.most;
}

bool has_only_centre_runs(const Frame& frame) { return centre_column(frame).has_value(); }

SurfaceFit surface_fit(const Analysis& analysis, const std::string& candidates) {
  std::vector<std::string> order = varied_columns(analysis, candidates);
  const bool are_usable = order.size() == formula_columns(parse_formula(candidates)).size();
  const Analysis whole = with_idle_factors(analysis, order);
  SurfaceFit fit = as_polynomial(whole);
  for (const RegionAxis& axis : region_axes(fit.analysis.frame())) order.push_back(axis.name);
  fit.order = order;
  if (const std::string likelier = likelier_aliases(fit); !likelier.empty()) {
    fit = as_polynomial(whole.of(with_candidates(whole.frame().model, likelier), whole.fit->method()));
    fit.order = order;
  }
  add_wider_fit(whole, analysis, are_usable ? candidates : "", fit);
  return fit;
}

}  // namespace runsheet
