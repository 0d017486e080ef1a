#include "runsheet/teach/seeing/seeing.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

std::vector<double> class_averages(const Frame& frame, const Partition& classes, const std::vector<double>& y) {
  std::vector<double> within = y;
  sweep_out(classes, frame.weights, within);
  std::vector<double> averages(classes.classes);
  for (int run = 0; run < frame.runs(); ++run) averages[classes.of[run]] = frame.origin + y[run] - within[run];
  return averages;
}

const Partition& levels_of(const Frame& frame, const std::string& factor) {
  const Variable& variable = frame.variables[variables_named(frame, formula_name(factor))[0]];
  if (variable.numeric) throw Error(say("\"{factor}\" is a slope, so it has no levels. Name a factor.", factor));
  return variable.factor.runs;
}

}  // namespace

DataSplit split_data(const Strata& fit) {
  const Frame& frame = fit.frame();
  DataSplit split{.rows = frame.rows, .mean = frame.response_mean()};
  for (const double y : frame.y) split.response.push_back(frame.origin + y);
  DataPart treatments{DataPartKind::treatments, {}, std::vector(frame.runs(), 0.0)};
  std::vector<DataPart> residuals;
  for (int stratum = 0; stratum <= fit.units(); ++stratum) {
    bool has_tests = stratum == fit.units();
    int terms_df = 0;
    for (int term = 0; term < frame.terms.size(); ++term) {
      has_tests |= fit.stratum_of(term) == stratum;
      terms_df += fit.term_df(stratum, term);
    }
    const std::vector<double> all = fit.project(stratum, frame.y);
    if (!has_tests) {
      split.parts.push_back(
          {DataPartKind::blocks, fit.stratum_name(stratum), all, 0, terms_df + fit.residual_df(stratum)});
      continue;
    }
    const std::vector<double> left = fit.residuals(stratum, frame.y);
    for (int run = 0; run < frame.runs(); ++run) treatments.values[run] += all[run] - left[run];
    treatments.df += terms_df;
    residuals.push_back({DataPartKind::residual, fit.stratum_name(stratum), left, 0, fit.residual_df(stratum)});
  }
  split.parts.push_back(treatments);
  split.parts.insert(split.parts.end(), residuals.begin(), residuals.end());
  std::erase_if(split.parts, [](const DataPart& part) { return part.df == 0; });
  for (DataPart& part : split.parts) split.total_ss += part.ss = weighted_squares(part.values, frame.weights);
  return split;
}

MovedData move_runs(const Analysis& analysis, const std::vector<MovedRun>& moves, SumsOfSquares kind,
                    const std::string& factor) {
  const Frame& frame = analysis.frame();
  std::vector<double> y = frame.y;
  for (const auto& [row, value] : moves) {
    const auto run = std::ranges::find(frame.rows, row);
    if (run == frame.rows.end() || std::abs(value) > 1e100) {
      throw Error(
          say("Row {row} cannot be moved to {value}. Put the points back, and move another.", row + 1.0, value));
    }
    y[run - frame.rows.begin()] = value - frame.origin;
  }
  Frame changed = frame;
  changed.y = y;
  MovedData moved{analysis.fitter(std::move(changed))->by(analysis.fit->method())->anova(kind)};
  if (!factor.empty()) moved.averages = class_averages(frame, levels_of(frame, factor), y);
  return moved;
}

}  // namespace runsheet
