#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// Whether a polynomial has too few terms, or too many.
namespace runsheet {

/// The residual within blocks, split into what repeated settings show and the rest.
struct LackOfFit {
  int df = 0;
  double ss = 0;
  int pure_df = 0;
  double pure_ss = 0;
  std::optional<double> f;
  std::optional<double> p;
};

/// It has no df without Feature::strata.
LackOfFit lack_of_fit(const Analysis& analysis);

/// Backward elimination: the terms to pool, in order. A term stays while a higher one that contains it does, and an
/// alias string stays or goes whole.
std::vector<TermName> reduce_surface(const Analysis& analysis, double alpha);

}  // namespace runsheet
