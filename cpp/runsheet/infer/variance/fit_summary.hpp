#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct StratumSpread {
  TermName stratum;
  double df = 0;
  /// The standard deviation of one of the stratum's units, a block or a plot, as a mean of its runs.
  double sd = 0;
  std::optional<double> cv;  ///< That over the mean; empty unless the response is positive and on its own scale.
};

/// Of the fit in the lowest stratum. "Within blocks" sets the blocks' sum of squares aside, as Design-Expert does.
struct FitSummary {
  double mean = 0;
  std::vector<StratumSpread> strata;
  std::optional<double> root_mse;
  double r_squared = 0;  ///< With blocks counted as explained.
  std::optional<double> r_squared_within;
  std::optional<double> adjusted_r_squared;   ///< Within blocks.
  std::optional<double> press;                ///< Empty when some run has a leverage of 1.
  std::optional<double> predicted_r_squared;  ///< Within blocks.
  /// The range of the fitted values over their average standard error.
  std::optional<double> adequate_precision;
  std::map<std::string, double> lower_p;  ///< By term: the chance of an F as small as the one in its lowest stratum.
};

std::vector<StratumSpread> stratum_spreads(const Strata& fit);
FitSummary fit_summary(const Strata& fit);

/// What one grouping bought. Without it, its stratum and the one below would be a single stratum.
struct GroupingGain {
  TermName grouping;
  TermName below;
  double merged_error = 0;  ///< The error mean square to be expected then, with treatment df counted as error.
  double gain = 0;          ///< That over the lower stratum's error: the relative efficiency for the terms there.
  std::optional<double> corrected_gain;  ///< With Fisher's allowance for the error df that the grouping costs.
  /// The gain times the lowest efficiency factor of a main effect, where incomplete blocks lose some information.
  std::optional<double> net_gain;
  /// The same for terms that are tested in the grouping's own stratum, such as those on whole plots.
  std::optional<double> upper_gain;
};

/// Yates's method. Stratum variances are the error mean squares of orthogonal data, and otherwise come from REML.
/// Confounded interactions of three or more factors are taken as differences between blocks.
std::vector<GroupingGain> grouping_gains(const Analysis& analysis);

}  // namespace runsheet
