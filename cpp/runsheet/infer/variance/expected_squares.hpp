#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/strata.hpp"

namespace runsheet {

struct ExpectedSquare {
  TermName stratum;
  TermName term;
  int df = 0;
  std::optional<double> ss;
  std::optional<double> ms;
  std::vector<double> multipliers;  ///< Of each variance in `ExpectedSquares::variances`.
  bool fixed = false;               ///< The expectation also has the term's own fixed effects.
  /// Against the combination of mean squares that has the same expectation but for this line's own part; with
  /// Satterthwaite's df where that takes more than one.
  std::optional<FTest> test;
};

/// From equating mean squares to their expectations. It can be negative.
struct MomentEstimate {
  TermName term;
  std::optional<double> variance;
  std::optional<double> df;
  std::optional<double> lower;
  std::optional<double> upper;
};

struct ExpectedSquares {
  bool balanced = false;                  ///< All else is empty when it is false.
  bool models_differ = false;             ///< The restricted model has other expectations than the unrestricted.
  std::vector<MomentEstimate> variances;  ///< Block terms, random treatment terms, then the residual.
  std::vector<ExpectedSquare> lines;
  Messages notes;
};

enum class MixedConvention {
  unrestricted,  ///< As REML has it.
  restricted,    ///< The effects of a random interaction sum to zero over the levels of each fixed factor in it.
};

/// For orthogonal data whose random terms are equally replicated. A plan with no results has the multipliers alone.
ExpectedSquares expected_squares(const Strata& fit, double confidence = 0.95,
                                 MixedConvention model = MixedConvention::unrestricted);

}  // namespace runsheet
