#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/strata.hpp"

/// What a plan makes of its runs, after Daniel (1976), section 9.2, and Yates (1937), section 1.
namespace runsheet {

struct TermEfficiency {
  TermName term;
  TermName stratum;
  int df = 0;
  /// The average variance of its contrasts in a complete factorial of as many runs, over that in this plan with all
  /// other terms fitted. For a two-level coefficient that is 1 / (N variance). Empty for a power, and for a term that
  /// cannot be estimated.
  std::optional<double> efficiency;
};

/// The precision of a main effect when as many runs vary one factor at a time, over its precision in this plan.
struct SingleFactorPrecision {
  std::string factor;
  double separate = 0;        ///< Each factor has a trial of its own, all of one size.
  double shared_control = 0;  ///< One trial, with equal replication of a control and of each single change from it.
};

struct Economy {
  std::vector<TermEfficiency> terms;
  int runs = 0;
  int parameters = 1;                ///< The mean, and the df of the terms.
  int error_df = 0;                  ///< In the lowest stratum.
  double df_efficiency = 0;          ///< The df of the terms, over N - 1.
  std::optional<double> efficiency;  ///< The terms' harmonic mean, weighted by their df.
  std::optional<double> economy;     ///< That times the parameters over N.
  std::vector<SingleFactorPrecision> singly;
};

/// The terms are those made only of `factors`; any others, such as a trend, are fitted but not wanted. Past 1,024 df
/// the efficiencies are left out. The fit needs no response.
Economy plan_economy(const Strata& fit, const std::vector<std::string>& factors);

}  // namespace runsheet
