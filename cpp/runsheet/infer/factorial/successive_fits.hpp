#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runsheet/infer/factorial/screening.hpp"

namespace runsheet {

struct SuccessiveFit {
  TermName term;                  ///< The next effect by size.
  std::vector<TermName> margins;  ///< The terms within it that were not yet fitted, and come in with it.
  std::string treatments;         ///< The formula so far.
  double r_squared = 0;           ///< Of what the stratum holds before any two-level term is fitted.
  double sd = 0;                  ///< The root of the stratum's residual mean square.
  int df = 0;
};

struct FitSequence {
  TermName stratum;
  std::vector<SuccessiveFit> fits;
  Message limit;  ///< The limit that cut the fits short, if one did.
};

/// Daniel's way to a working equation: for each stratum of `screen_effects`, fits that add its effects one at a time,
/// largest first, with the clear effects of the other strata. They stop at 12, or before no residual would be left.
/// Past 4,096 runs there is one sequence, with no fits.
std::vector<FitSequence> successive_fits(const std::shared_ptr<const Table>& table, const Model& model,
                                         const std::string& candidates, double confidence = 0.95);

}  // namespace runsheet
