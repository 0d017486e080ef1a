#include "runsheet/fit/curve/dose_data.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

const std::string& column_of(const Variable& variable) { return variable.name.atoms()[0].column; }

bool is_applied(const Variable& variable) { return !variable.covariate && !variable.derived; }

std::vector<double> doses_in(const Table& table, const Frame& frame, const std::string& column) {
  const Column& cells = column_named(table, column);
  const auto is_dose = [&](const Variable& variable) { return is_applied(variable) && column_of(variable) == column; };
  if (std::ranges::none_of(frame.variables, is_dose) || has(frame.model.random, column))
    throw Error(say("\"{column}\" is not a fixed treatment, so it cannot be the dose. Make it one.", column));
  std::vector<double> doses;
  for (const int row : frame.rows) {
    const std::optional<double> dose = parse_number(cells.cells[row]);
    if (!dose || *dose < 0) {
      throw Error(
          say("Row {row}, column \"{column}\": \"{cell}\" is no dose. Give the amounts themselves, not their "
              "logarithms or codes, and 0 for the control.",
              row + 1, column, cells.cells[row]));
    }
    doses.push_back(*dose);
  }
  return doses;
}

/// Gives each run its curve.
void sort_into_curves(const Table& table, const Frame& frame, DoseData& data) {
  std::vector<Factor> factors;
  for (const Variable& variable : frame.variables) {
    const std::string& name = column_of(variable);
    if (!is_applied(variable) || name == data.column || has(data.factors, name) || has(frame.model.random, name))
      continue;
    data.factors.push_back(name);
    factors.push_back(variable.numeric ? factor_of(frame, column_named(table, name)) : variable.factor);
  }
  std::map<std::vector<int>, std::vector<int>> groups;
  for (int run = 0; run < frame.runs(); ++run) {
    std::vector<int> levels;
    for (const Factor& factor : factors) levels.push_back(factor.runs.of[run]);
    groups[levels].push_back(run);
  }
  data.runs.curve.assign(frame.runs(), 0);
  const auto is_undosed = [&](const auto& group) {
    return std::ranges::all_of(group.second, [&](int run) { return data.runs.dose[run] == 0; });
  };
  const bool has_control = factors.size() == 1 && groups.size() > 1 && std::ranges::count_if(groups, is_undosed) == 1;
  for (const auto& group : groups) {
    std::vector<std::string> words;
    for (std::size_t i = 0; i < factors.size(); ++i) words.push_back(factors[i].levels[group.first[i]]);
    if (has_control && is_undosed(group)) {
      data.control = words[0];
      continue;
    }
    for (const int run : group.second) data.runs.curve[run] = data.curves();
    data.levels.push_back(join(words, ":"));
  }
  limits::require(limits::curves, data.curves(), say("Set some treatments aside, or take their factor as random."));
}

/// A grouping whose runs share one level of a treatment factor, or null.
const Grouping* larger_plots(const Table& table, const Frame& frame) {
  for (const Variable& variable : frame.variables) {
    if (!is_applied(variable)) continue;
    const Partition levels = as_factor(column_named(table, column_of(variable)), frame.rows).runs;
    for (const Grouping& block : frame.blocks) {
      if (is_nested(block.runs, levels)) return &block;
    }
  }
  return nullptr;
}

Matrix adjustments_of(const Frame& frame) {
  std::vector<std::vector<double>> columns{std::vector<double>(frame.runs(), 1)};
  for (const Grouping& block : frame.blocks) {
    const auto lies_within = [&](const Grouping& other) {
      return other.runs.classes > block.runs.classes && is_nested(other.runs, block.runs);
    };
    if (std::ranges::any_of(frame.blocks, lies_within)) continue;
    for (int level = 1; level < block.runs.classes; ++level) {
      std::vector<double>& column = columns.emplace_back();
      for (const int own : block.runs.of) column.push_back((own == level) - 1.0 / block.runs.classes);
    }
  }
  for (const Variable& variable : frame.variables) {
    if (!variable.covariate) continue;
    std::vector<double>& column = columns.emplace_back();
    for (const double value : variable.coded) column.push_back(std::pow(value, variable.power));
  }
  Matrix all(frame.runs(), static_cast<int>(columns.size()));
  for (int column = 0; column < all.columns; ++column) {
    for (int run = 0; run < all.rows; ++run) all(run, column) = columns[column][run];
  }
  std::vector<int> kept = cholesky(gram(all), {}, {1, all.columns}).pivots;
  std::erase(kept, 0);
  return pick(all, indices(0, all.rows), kept);
}

/// The effect of a block in which nothing happened has no finite estimate, and would take the average block with it.
void require_varied_blocks(const Frame& frame, const ExponentialFamily& family) {
  for (const Grouping& block : frame.blocks) {
    std::vector<double> ways;
    for (int run = 0; run < frame.runs(); ++run) ways.push_back(family.open_way(run));
    const std::vector<double> averages = class_means(block.runs, {}, ways);
    for (int run = 0; run < frame.runs(); ++run) {
      if (std::abs(averages[block.runs.of[run]]) < 1 - 1e-9) continue;
      throw Error(
          say("In the {block} of row {row}, every result is at the same end of the scale, which says nothing of a "
              "curve. Set its runs aside.",
              block.name, frame.rows[run] + 1));
    }
  }
}

void take_means(const Fit& fit, DoseData& data) {
  const Frame& frame = fit.frame();
  std::vector<LinearFunction> functions;
  DosePoints& points = data.points;
  for (const int run : first_runs(data.runs.cells)) {
    LinearFunction& function = functions.emplace_back();
    for (int at = 0; at < frame.variables.size(); ++at) {
      const Variable& variable = frame.variables[at];
      if (!is_applied(variable) || has(frame.model.random, column_of(variable))) continue;
      if (variable.numeric) {
        throw Error(
            say("With these errors, a curve is fitted to the means at each dose. Make {column} a factor, not a slope.",
                column_of(variable)));
      }
      function.push_back({at, {{1.0 * variable.factor.runs.of[run]}}});
    }
    points.curve.push_back(data.runs.curve[run]);
    points.dose.push_back(data.runs.dose[run]);
  }
  const auto count = static_cast<int>(functions.size());
  limits::require(limits::means, count, say("Set some treatments aside, or take their factor as random."));
  const Estimates& means = data.means.emplace(fit.estimate(functions));
  Matrix covariances(count, count);
  for (int i = 0; i < count; ++i) {
    const Estimate mean = means.at(i);
    if (!mean.value || !mean.se || !mean.df) {
      throw Error(
          say("With these errors, a curve is fitted to the means at each dose, and some of those have no standard "
              "error. Every treatment needs plots of its own in more than one replicate."));
    }
    points.y.push_back(*mean.value);
    for (int j = 0; j <= i; ++j) covariances(i, j) = covariances(j, i) = means.covariance(Contrast{{i}}, Contrast{{j}});
  }
  data.whitening = cholesky(std::move(covariances));
  if (data.whitening.rank() < count) {
    throw Error(
        say("With these errors, a curve is fitted to the means at each dose, which the model ties together. Add the "
            "interactions of {dose} with the other treatments.",
            data.column));
  }
  points.weight.assign(count, 1);
  points.cells = {count, indices(0, count)};
  data.adjustments = Matrix(count, 0);
}

}  // namespace

std::vector<double> DoseData::doses_of(int curve) const {
  std::set<double> doses;
  for (int point = 0; point < points.size(); ++point) {
    if (is_on(point, curve)) doses.insert(points.dose[point]);
  }
  return {doses.begin(), doses.end()};
}

double DoseData::negligible() const {
  if (family || means) return 1e-6;
  return 1e-12 * weighted_squares(points.y, points.weight);
}

Linearised DoseData::linearised(std::vector<double> predictors, Matrix slopes,
                                const std::vector<double>& values) const {
  const int first = slopes.columns - adjustments.columns;
  Linearised at;
  for (int point = 0; point < points.size(); ++point) {
    for (int place = 0; place < adjustments.columns; ++place) {
      predictors[point] += values[first + place] * adjustments(point, place);
      slopes(point, first + place) = adjustments(point, place);
    }
    const double gap = points.y[point] - predictors[point];
    const double weight = points.weight[point];
    const RowTerms terms =
        family ? family->terms(point, predictors[point]) : RowTerms{weight * gap * gap, weight * gap, weight};
    const double root = std::sqrt(terms.weight);
    at.deviance += terms.deviance;
    at.residuals.push_back(root > 0 ? terms.score / root : 0);
    for (int place = 0; place < slopes.columns; ++place) slopes(point, place) *= root;
  }
  if (!std::ranges::all_of(slopes.cells, [](double slope) { return std::isfinite(slope); })) return {HUGE_VAL};
  if (!std::isfinite(at.deviance)) return {HUGE_VAL};
  at.slopes = std::move(slopes);
  if (!means) return at;
  at.residuals = whitening.forward(Matrix(at.residuals)).cells;
  at.slopes = whitening.forward(at.slopes);
  at.deviance = sum_of_squares(at.residuals);
  return at;
}

DoseData dose_data(const Table& table, const Fit& fit, const std::string& column, CurveForm form) {
  auto frame = std::make_shared<Frame>(fit.frame());
  Distribution& distribution = frame->model.distribution;
  if (distribution.kind == DistributionKind::ordinal)
    throw Error(say("Grades have no curve. Count the results above some grade, and fit a curve to that proportion."));
  if (distribution.kind == DistributionKind::binomial)
    distribution.link = form == CurveForm::probit ? Link::probit : Link::logit;
  DoseData data{.column = column, .runs = {.dose = doses_in(table, *frame, column)}, .frame = frame};
  sort_into_curves(table, *frame, data);
  for (int run = 0; run < frame->runs(); ++run) {
    data.runs.y.push_back(frame->origin + frame->y[run]);
    data.runs.weight.push_back(frame->weight(run) *
                               (distribution.kind == DistributionKind::normal ? 1 : frame->size(run)));
  }
  data.runs.cells = cross(partition_by(data.runs.curve), as_factor(column_named(table, column), frame->rows).runs);

  const Grouping* plots = larger_plots(table, *frame);
  const bool has_plain_errors = !plots && frame->model.random.empty() && !has_structured_errors(*frame);
  if (distribution.kind != DistributionKind::normal) {
    if (plots) {
      throw Error(
          say("The runs of each {plot} share a treatment, and so an error, for which curves of counts and proportions "
              "cannot allow. Add up each plot's counts into one row, or use the textbook's analysis.",
              plots->name));
    }
    if (!has_plain_errors) {
      throw Error(
          say("Curves of counts and proportions cannot allow for random factors or correlated errors. Use the "
              "textbook's analysis, or fit one site or time and set the others aside."));
    }
    ExponentialFamily& family = data.family.emplace(*frame);
    if (const std::optional<FittedDistribution> found = fit.distribution())
      family.theta = found->theta.value_or(HUGE_VAL);
    require_varied_blocks(*frame, family);
  }
  double columns = curve_parts * data.curves();
  for (const Grouping& block : frame->blocks) columns += has_plain_errors ? block.runs.classes : 0;
  limits::require(limits::curve_work, (has_plain_errors ? frame->runs() : data.runs.cells.classes) * columns * columns,
                  say("Fit fewer treatments or blocks at a time."));
  if (has_plain_errors) {
    data.points = data.runs;
    data.adjustments = adjustments_of(*frame);
  } else {
    take_means(fit, data);
  }
  return data;
}

}  // namespace runsheet
