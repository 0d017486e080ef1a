#include "runsheet/infer/variance/fit_summary.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Empty for a stratum whose variance the data do not give.
std::vector<std::optional<double>> stratum_variances(const Analysis& analysis, const Anova& table) {
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();
  std::vector<std::optional<double>> variances;
  for (int stratum = 0; stratum <= fit.units(); ++stratum) variances.push_back(fit.error(stratum).variance);
  bool are_all_known = true;
  for (int stratum = 0; stratum < fit.units(); ++stratum) {
    bool has_only_high_orders = true;
    for (int term = 0; term < frame.terms.size(); ++term) {
      has_only_high_orders &= fit.term_df(stratum, term) == 0 || frame.terms[term].variables.size() > 2;
    }
    if (has_only_high_orders) variances[stratum] = table.strata[stratum].ms;
    are_all_known &= has_only_high_orders;
  }
  if (are_all_known || fit.is_orthogonal()) return variances;
  Frame all_fixed = frame;
  all_fixed.model.random.clear();
  try {
    const std::shared_ptr<const Fit> mixed =
        (frame.model.random.empty() ? analysis.fit : analysis.fitter(std::move(all_fixed)))->by(Method::mixed);
    const std::vector<VarianceParameter> components = mixed->variances();
    for (int stratum = 0; stratum <= fit.units(); ++stratum) {
      variances[stratum] = components.back().variance;
      for (const VarianceParameter& each : components) {
        if (each.grouping && stratum < fit.units() && is_nested(each.grouping->runs, frame.blocks[stratum].runs))
          *variances[stratum] += each.variance * frame.total_weight() / each.grouping->runs.classes;
      }
    }
    return variances;
  } catch (const Error&) {
    return variances;
  }
}

/// The first stratum that is nested in this one.
int stratum_below(const Frame& frame, int stratum) {
  int lower = stratum + 1;
  while (lower < frame.blocks.size() && !is_nested(frame.blocks[lower].runs, frame.blocks[stratum].runs)) ++lower;
  return lower;
}

}  // namespace

std::vector<StratumSpread> stratum_spreads(const Strata& fit) {
  const Frame& frame = fit.frame();
  const bool has_cv = frame.model.scale == Scale{} && frame.origin + std::ranges::min(frame.y) >= 0;
  std::vector<StratumSpread> spreads;
  for (int stratum = 0; stratum <= fit.units(); ++stratum) {
    const StratumError error = fit.error(stratum);
    if (!error.variance) continue;
    const double size = stratum == fit.units() ? 1 : frame.total_weight() / frame.blocks[stratum].runs.classes;
    spreads.push_back({fit.stratum_name(stratum), error.df, std::sqrt(*error.variance / size)});
    if (has_cv) spreads.back().cv = spreads.back().sd / frame.response_mean();
  }
  return spreads;
}

FitSummary fit_summary(const Strata& fit) {
  const Frame& frame = fit.frame();
  const std::vector<double> residuals = fit.residuals();
  const std::vector<double> leverages = fit.leverages();
  std::vector<double> centred = frame.y;
  sweep_out(whole(frame.runs()), frame.weights, centred);
  const double total_ss = weighted_squares(centred, frame.weights);
  const double within_ss = weighted_squares(fit.project(fit.units(), frame.y), frame.weights);
  const double error_ss = weighted_squares(residuals, frame.weights);
  const int df = fit.residual_df(fit.units());
  int within_df = df;
  for (int term = 0; term < frame.terms.size(); ++term) within_df += fit.term_df(fit.units(), term);

  FitSummary summary{
      .mean = frame.response_mean(), .strata = stratum_spreads(fit), .r_squared = 1 - error_ss / total_ss};
  for (const AnovaRow& row : fit.anova(SumsOfSquares::adjusted).rows) {
    if (row.f) summary.lower_p[row.term] = f_lower(*row.f, row.df, *row.error_df);
  }
  if (within_ss < 1e-20 * total_ss) return summary;
  summary.r_squared_within = 1 - error_ss / within_ss;
  if (df == 0) return summary;
  summary.root_mse = std::sqrt(error_ss / df);
  summary.adjusted_r_squared = 1 - error_ss / df / (within_ss / within_df);
  std::vector<double> fitted = frame.y;
  std::vector<double> deleted = residuals;
  for (int run = 0; run < frame.runs(); ++run) {
    fitted[run] -= residuals[run];
    if (leverages[run] < 1) deleted[run] /= 1 - leverages[run];
  }
  if (std::ranges::max(leverages) < 1) {
    summary.press = weighted_squares(deleted, frame.weights);
    summary.predicted_r_squared = 1 - *summary.press / within_ss;
  }
  const auto [low, high] = std::ranges::minmax(fitted);
  const double average_se = *summary.root_mse * std::sqrt((frame.runs() - df) / frame.total_weight());
  if (error_ss > 1e-20 * total_ss) summary.adequate_precision = (high - low) / average_se;
  return summary;
}

std::vector<GroupingGain> grouping_gains(const Analysis& analysis) {
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();
  const Anova table = fit.anova(SumsOfSquares::adjusted);
  const std::vector<std::optional<double>> variances = stratum_variances(analysis, table);
  std::vector<GroupingGain> gains;
  for (int upper = 0; upper < fit.units(); ++upper) {
    const int lower = stratum_below(frame, upper);
    if (variances[upper].value_or(0) <= 0 || variances[lower].value_or(0) <= 0) continue;
    const double upper_df = table.strata[upper].df;
    const double lower_df = table.strata[lower].df;
    GroupingGain gain{fit.stratum_name(upper), fit.stratum_name(lower)};
    gain.merged_error = (upper_df * *variances[upper] + lower_df * *variances[lower]) / (upper_df + lower_df);
    gain.gain = gain.merged_error / *variances[lower];
    double efficiency = 1;
    double without = fit.residual_df(lower) + upper_df;
    for (int term = 0; term < frame.terms.size(); ++term) {
      if (fit.term_df(upper, term) == 0) continue;
      if (fit.stratum_of(term) == upper) {
        gain.upper_gain = gain.merged_error / *variances[upper];
        without -= fit.term_df(upper, term);
      } else if (lower == fit.units() && frame.terms[term].variables.size() == 1 &&
                 !frame.variables[frame.terms[term].variables[0]].covariate) {
        efficiency =
            std::min(efficiency,
                     table.row(fit.stratum_name(fit.stratum_of(term)), frame.terms[term].name).efficiency.value_or(1));
      }
    }
    const double with = fit.residual_df(lower);
    if (with > 0) gain.corrected_gain = gain.gain * (with + 1) * (without + 3) / ((with + 3) * (without + 1));
    if (efficiency < 1) gain.net_gain = gain.gain * efficiency;
    gains.push_back(gain);
  }
  return gains;
}

}  // namespace runsheet
