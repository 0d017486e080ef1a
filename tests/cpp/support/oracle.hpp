#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/anova.hpp"
#include "runsheet/model/frame.hpp"

/// The plainest possible least squares, which every route must equal: a dense QR by Gram and Schmidt on a column for
/// every cell of every term. It shares no arithmetic with the engine.
namespace runsheet::oracle {

struct Row {
  std::string stratum;
  std::string term;
  int df;
  double ss;
  double efficiency;
};

/// Rows with no df are left out. `adjusted` and `type3` need a model that has the margins of its terms.
std::vector<Row> table(const Frame& frame, SumsOfSquares kind);

struct Cases {
  std::vector<double> residuals;
  std::vector<double> leverages;
};

Cases cases(const Frame& frame);

/// The multipliers of the responses that give a factor's adjusted mean with all blocks fixed, if it is estimable.
std::optional<std::vector<double>> mean_multipliers(const Frame& frame, int variable, int level);

/// A level for some factors, by variable. The others are averaged with equal weights.
using Cell = std::map<int, int>;

/// The difference of two cells' adjusted means, from the lowest strata that can estimate it.
struct Difference {
  double value = 0;
  std::vector<double> multipliers;  ///< Of the responses, each times the root of its weight.
  std::vector<double> shares;       ///< Of each stratum, units last: the variance is these times their errors.
};

/// With `blocks_fixed` the blocks are fitted, and otherwise ignored, which suits an orthogonal design alone.
std::optional<Difference> difference(const Frame& frame, const Cell& first, const Cell& second, bool blocks_fixed);

/// The sum of squares for the hypothesis that all these differences are 0.
double joint_squares(const Frame& frame, const std::vector<Difference>& differences);

/// The same difference by generalized least squares, given the variance of each block term and then of the units.
std::optional<double> generalized_difference(const Frame& frame, const Cell& first, const Cell& second,
                                             const std::vector<double>& variances);

}  // namespace runsheet::oracle
