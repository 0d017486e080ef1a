#pragma once

#include <optional>
#include <vector>

#include "runsheet/fit/matrix/treatment_structure.hpp"

namespace runsheet {

/// How much the variance of a term's estimate is raised by its correlation with the other terms.
struct VarianceInflation {
  TermName term;
  int df = 0;
  double vif = 1;     ///< For more than 1 df, Fox and Monette's generalized factor.
  double per_df = 1;  ///< Its df-th root, which can be set beside that of a single slope.
};

/// Among the treatment terms and covariates, with slopes coded and factors summing to zero. Blocks are not counted.
/// Empty for fewer than two terms or more than 1,000 parameters, and where some cannot be estimated.
std::vector<VarianceInflation> variance_inflation(const TreatmentStructure& structure);

}  // namespace runsheet
