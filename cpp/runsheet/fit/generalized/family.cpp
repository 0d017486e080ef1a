#include "runsheet/fit/generalized/family.hpp"

#include <algorithm>

#include "runsheet/core/random.hpp"
#include "runsheet/model/response.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

constexpr double least_theta = 1e-5;
constexpr double greatest_theta = 1e7;

/// y log(y/mean), which is 0 at y = 0.
double log_ratio_term(double y, double mean) { return y > 0 ? y * std::log(y / mean) : 0; }

}  // namespace

ExponentialFamily::ExponentialFamily(const Frame& frame)
    : frame_(frame),
      kind_(frame.model.distribution.kind),
      link_(link_of(frame.model.distribution)),
      average_(frame.response_mean()) {}

double ExponentialFamily::variance(int run, const LinkedMean& at) const {
  if (kind_ == DistributionKind::gamma) return at.mean * at.mean / frame_.weight(run);
  const double size = frame_.size(run);
  return at.mean * (kind_ == DistributionKind::binomial ? at.rest : 1 + size * at.mean / theta) / size /
         frame_.weight(run);
}

RowTerms ExponentialFamily::terms(int run, double predictor) const {
  LinkedMean at = from_link(link_, predictor);
  const bool is_binomial = kind_ == DistributionKind::binomial;
  if (has_units() ? at.mean <= 0 || (is_binomial && at.rest <= 0) : is_binomial && at.rest < 0) return {HUGE_VAL};
  at.mean = std::max(at.mean, 1e-150);
  if (is_binomial) at.rest = std::max(at.rest, 1e-150);
  const double y = frame_.y[run];
  const double size = frame_.size(run);
  const double excess = is_binomial ? y * at.rest - (1 - y) * at.mean : y - at.mean;
  double half = 0;
  if (kind_ == DistributionKind::gamma) {
    half = excess / at.mean - std::log(y / at.mean);
  } else if (is_binomial) {
    half = size * (log_ratio_term(y, at.mean) + log_ratio_term(1 - y, at.rest));
  } else {
    const double rest =
        std::isinf(theta) ? size * excess : (size * y + theta) * std::log1p(size * excess / (size * at.mean + theta));
    half = size * log_ratio_term(y, at.mean) - rest;
  }
  const double per_variance = at.slope / variance(run, at);
  return {2 * frame_.weight(run) * half, excess * per_variance, at.slope * per_variance};
}

double ExponentialFamily::start(int run) const {
  const double y = frame_.y[run];
  const double size = frame_.size(run) * frame_.weight(run);
  if (kind_ == DistributionKind::gamma) return to_link(link_, y);
  if (kind_ == DistributionKind::binomial) return to_link(link_, (size * y + 0.5) / (size + 1));
  return to_link(link_, y + std::min(0.5 / size, average_));
}

int ExponentialFamily::open_way(int run) const {
  if (has_units()) return 0;
  const bool is_full = kind_ == DistributionKind::binomial && frame_.y[run] == 1 && link_ != Link::log;
  return frame_.y[run] == 0 ? -1 : is_full;
}

double ExponentialFamily::pearson(int run, double predictor) const {
  const RowTerms own = terms(run, predictor);
  return own.weight > 0 ? own.score * own.score / own.weight : 0;
}

double ExponentialFamily::likeliest_theta(const std::vector<double>& predictors) const {
  std::vector<double> means;
  double excess = 0;
  for (int run = 0; run < frame_.runs(); ++run) {
    const double size = frame_.size(run) * frame_.weight(run);
    means.push_back(size * from_link(link_, predictors[run]).mean);
    excess += (std::pow(size * frame_.y[run] - means[run], 2) - size * frame_.y[run]) / frame_.weight(run);
  }
  const auto score = [&](double log_theta) {
    double sum = 0;
    for (int run = 0; run < frame_.runs(); ++run) {
      const double own = frame_.weight(run) * std::exp(log_theta);
      const double count = frame_.size(run) * frame_.weight(run) * frame_.y[run];
      sum += own * (digamma(count + own) - digamma(own) - std::log1p(means[run] / own) +
                    (means[run] - count) / (means[run] + own));
    }
    return sum;
  };
  if (excess <= 0) return HUGE_VAL;
  double high = std::isinf(theta) ? 1 : std::log(theta) + 0.5;
  while (score(high) > 0) {
    if (high > std::log(greatest_theta)) return HUGE_VAL;
    high += 2;
  }
  double low = high - 1;
  while (low > std::log(least_theta) && score(low) < 0) low -= 2;
  return std::exp(find_root(score, low, high, 1e-10));
}

FittedDistribution ExponentialFamily::described(double pearson_statistic, int df, const std::vector<int>& bound) const {
  FittedDistribution found{.kind = kind_, .link = link_, .is_estimated = estimates_dispersion(frame_), .df = df};
  if (df > 0) found.pearson = pearson_statistic / df;
  found.dispersion = !found.is_estimated ? 1 : found.pearson > 1e-12 ? found.pearson : std::nullopt;
  if (std::isfinite(theta)) found.theta = theta;
  for (const int run : bound) found.bound_rows.push_back(frame_.rows[run]);
  return found;
}

// Dunn and Smyth's (1996) residuals. Each count takes a place at random within its own chance.
RunStatistics ExponentialFamily::run_statistics(const FittedDistribution& found, const std::vector<double>& predictors,
                                                std::vector<double> leverages, const std::vector<int>& bound) const {
  RunStatistics runs{.leverage = std::move(leverages), .residual_df = found.df};
  const double dispersion = found.dispersion.value_or(1);
  const double narrowing = kind_ == DistributionKind::gamma ? 1 : std::min(1.0, dispersion);
  const double parameters = std::max(1.0, frame_.runs() - static_cast<double>(bound.size()) - found.df);
  Random random(1);
  for (int run = 0; run < frame_.runs(); ++run) {
    const bool is_bound = std::ranges::binary_search(bound, run);
    const double y = frame_.y[run];
    const double mean = is_bound ? y : from_link(link_, predictors[run]).mean;
    if (is_bound || runs.leverage[run] > 1 - 1e-7) runs.leverage[run] = 1;
    const double room = runs.leverage[run] < 1 ? 1 - runs.leverage[run] : NAN;
    const double deviate = normal_deviate(chances_of(frame_, found, run, mean, y), random.uniform());
    runs.fitted.push_back(mean);
    runs.residual.push_back(y - mean);
    runs.standardized.push_back(deviate / std::sqrt(room * narrowing));
    runs.cooks_distance.push_back(pearson(run, predictors[run]) * runs.leverage[run] /
                                  (room * room * parameters * dispersion));
  }
  runs.studentized = runs.standardized;
  return runs;
}

bool estimates_dispersion(const Frame& frame) {
  const Distribution& given = frame.model.distribution;
  // Single results cannot vary more than their mean implies, and rows that are tallies of them hide their df.
  if (given.kind == DistributionKind::ordinal || has_single_trials(frame)) return false;
  return given.dispersion != Dispersion::one;
}

Messages distribution_notes(const FittedDistribution& found) {
  Messages notes;
  if (found.kind == DistributionKind::negative_binomial && !found.theta) {
    notes.push_back(
        say("These counts are not more variable than Poisson's, so θ has no limit and the fit is Poisson's. You can "
            "choose that simpler distribution."));
  }
  if (found.dispersion) return notes;
  notes.push_back(found.df > 0
                      ? say("The model fits the results exactly, so there is no dispersion to test against.")
                      : say("No degrees of freedom are left to estimate the dispersion, so there are no tests."));
  if (found.kind != DistributionKind::gamma) {
    notes.push_back(
        say("If everything that was counted was independent of the rest, and not grouped in a dish or a plot, set the "
            "dispersion to 1. That gives chi-square tests."));
  }
  return notes;
}

}  // namespace runsheet
