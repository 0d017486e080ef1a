#include "runsheet/infer/errors/field.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/entries.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_lines_apart = 12;
/// Fewer pairs make a point of the variogram mostly noise.
constexpr int fewest_pairs = 10;

std::string coordinate_in(const Table& table, Sense sense) {
  std::string found;
  for (const Column& column : table.columns) {
    const Meaning meaning = meaning_of(column.name);
    if (meaning.sense == sense && (found.empty() || meaning.nuance == Nuance::located)) found = column.name;
  }
  return found;
}

std::optional<double> sed_of(const Analysis& analysis, const TermName& term) {
  const std::optional<Estimate> found = term.empty() ? std::nullopt : average_sed(choose_means(analysis, term));
  return found ? found->se : std::nullopt;
}

/// Of a site's field or residual; or where those go by some other groups, their average.
double variance_at(const std::vector<VarianceParameter>& variances, const TermName& term, const std::string& site) {
  double average = 0;
  for (const VarianceParameter& each : variances) {
    if (each.term == term && each.level == site) return each.variance;
    if (each.term == term) average += each.runs_share * each.variance;
  }
  return average;
}

std::vector<Semivariance> variogram_of(const Fit& fit, const std::vector<double>& errors) {
  const Frame& frame = fit.frame();
  const FieldLayout& field = *frame.errors.field;
  const std::vector<VarianceParameter> variances = fit.variances();
  const std::vector<Correlation> correlations = fit.errors().correlations;
  std::vector<int> run_at(field.grids.back().first_place + field.grids.back().places(), -1);
  for (int run = 0; run < frame.runs(); ++run) run_at[field.place[run]] = std::isnan(errors[run]) ? -1 : run;
  std::map<std::pair<int, double>, Semivariance> sums;
  for (const FieldGrid& grid : field.grids) {
    const std::string& site = field.sites.levels[grid.site];
    const double ground = variance_at(variances, field_term, site);
    const double nugget = variance_at(variances, residual_term, site);
    const auto rows = static_cast<int>(grid.rows.size());
    for (const int way : {0, 1}) {
      const std::string& along = frame.model.spatial[way];
      const std::vector<double>& lines = way == 0 ? grid.rows : grid.columns;
      const auto own = std::ranges::find_if(correlations, [&](const Correlation& each) {
        return each.term == along && (each.level == site || each.level.empty());
      });
      for (int place = 0; place < grid.places(); ++place) {
        const int line = way == 0 ? place % rows : place / rows;
        const int first = run_at[grid.first_place + place];
        for (int apart = 1; first >= 0 && apart <= std::min(most_lines_apart, line); ++apart) {
          const int second = run_at[grid.first_place + place - apart * (way == 0 ? 1 : rows)];
          if (second < 0) continue;
          const double distance = lines[line] - lines[line - apart];
          Semivariance& sum =
              sums.try_emplace({way, static_cast<float>(distance)}, Semivariance{along, distance}).first->second;
          ++sum.pairs;
          sum.observed += std::pow(errors[first] - errors[second], 2) / 2;
          sum.fitted +=
              nugget + ground * (1 - (own == correlations.end() ? 0 : std::pow(own->at_step, distance / own->step)));
        }
      }
    }
  }
  std::vector<Semivariance> points;
  for (const auto& [key, sum] : sums) {
    if (sum.pairs >= fewest_pairs)
      points.push_back({sum.along, sum.distance, sum.pairs, sum.observed / sum.pairs, sum.fitted / sum.pairs});
  }
  return points;
}

}  // namespace

std::vector<std::string> likely_places(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  if (!frame.model.spatial.empty() || !frame.model.repeated.empty()) return frame.model.spatial;
  std::vector places{coordinate_in(*analysis.table, Sense::row), coordinate_in(*analysis.table, Sense::column)};
  if (has(places, "") || has(places, frame.model.response)) return {};
  for (const std::string& name : places) {
    const std::vector<std::string>& cells = column_named(*analysis.table, name).cells;
    if (std::ranges::any_of(frame.rows, [&](int row) { return cells[row].empty(); })) return {};
  }
  try {
    field_in(*analysis.table, frame, places[0], places[1]);
    return places;
  } catch (const Error&) {
    return {};
  }
}

FieldGain gain_from_field(const Analysis& with_field, const Analysis& without) {
  FieldGain found;
  int most = 0;
  for (const Term& term : with_field.fit->fixed_terms()) {
    const Variable& variable = with_field.frame().variables[term.variables[0]];
    if (term.variables.size() > 1 || variable.levels() <= most || is_site(meaning_of(variable.column))) continue;
    most = variable.levels();
    found.term = term.name;
  }
  const Analysis blocked = without.by(Method::mixed);
  found.sed = sed_of(with_field, found.term);
  found.blocks_sed = sed_of(blocked, found.term);
  if (found.sed && found.blocks_sed) found.gain = std::pow(*found.blocks_sed / *found.sed, 2) - 1;
  const FittedErrors own = with_field.fit->errors();
  const FittedErrors plain = blocked.fit->errors();
  if (!own.deviance || !plain.deviance) return found;
  found.aic = *own.deviance + 2 * own.parameters;
  found.blocks_aic = *plain.deviance + 2 * plain.parameters;
  found.p =
      chi_square_upper(std::max(0.0, *plain.deviance - *own.deviance), std::max(1, own.parameters - plain.parameters));
  return found;
}

FieldStudy study_field(const Analysis& analysis) {
  const Fit& fit = *analysis.fit;
  const Frame& frame = fit.frame();
  const std::vector<double> ground = fit.ground();
  if (ground.empty()) throw Error(say("The model has no field. Name the columns of the plots' rows and columns."));
  Model plain = frame.model;
  plain.spatial.clear();
  FieldStudy study{gain_from_field(analysis, analysis.of(plain, Method::mixed))};
  const FieldLayout& field = *frame.errors.field;
  for (const FieldGrid& grid : field.grids) {
    study.fields.push_back({field.sites.levels[grid.site], std::vector<std::string>(grid.rows.size()),
                            std::vector<std::string>(grid.columns.size())});
  }
  const RunStatistics runs = fit.run_statistics();
  const Column& rows = column_named(*analysis.table, frame.model.spatial[0]);
  const Column& columns = column_named(*analysis.table, frame.model.spatial[1]);
  std::vector<double> errors = runs.residual;
  for (int run = 0; run < frame.runs(); ++run) {
    const auto [grid, down, across] = field.spot_of(run);
    FieldPicture& picture = study.fields[grid];
    FieldPlotFit& plot = picture.plots.emplace_back(FieldPlotFit{frame.rows[run], down, across, ground[run]});
    picture.rows[down] = rows.cells[plot.row];
    picture.columns[across] = columns.cells[plot.row];
    if (!runs.unexpected.empty() && std::isfinite(runs.unexpected[run])) plot.unexpected = runs.unexpected[run];
    if (frame.model.spatial_model == SpatialModel::ar1_nugget) errors[run] += ground[run];
    // An entry that is sown once is fitted exactly, and says nothing of the ground.
    if (!plot.unexpected) errors[run] = NAN;
  }
  study.variogram = variogram_of(fit, errors);
  return study;
}

}  // namespace runsheet
