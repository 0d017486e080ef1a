#pragma once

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

}  // namespace runsheet::oracle
