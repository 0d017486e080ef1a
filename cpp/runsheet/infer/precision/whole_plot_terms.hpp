#pragma once

#include <map>
#include <optional>
#include <string>

#include "runsheet/fit/strata.hpp"

namespace runsheet {

/// Where whole plots are not balanced for the other terms, the strata charge those terms to the whole plots' error,
/// though they are estimated within whole plots. The whole-plot terms are then better judged in a model of their own.
struct WholePlotTerms {
  Frame frame;  ///< With those terms alone.
  /// By term: how many times larger its variance is, by generalized least squares, when the others are fitted too.
  std::map<std::string, double> inflation;
};

/// Empty when the strata need no such help. `variance_ratio` is that of the smallest blocks to single runs.
std::optional<WholePlotTerms> whole_plot_terms(const Strata& fit, double variance_ratio);

}  // namespace runsheet
