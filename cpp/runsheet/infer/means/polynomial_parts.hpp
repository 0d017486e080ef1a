#pragma once

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// Splits each term that has a factor with three or more numeric levels into linear, quadratic and cubic parts on the
/// levels' real spacing, their products in an interaction, and the deviations from those. The parts are fitted in that
/// order and add up to the term's sum of squares. Where the fit has no sums of squares, each is tested after all the
/// others. A term with an empty cell, or whose contrasts lie in several strata, is left whole.
void add_polynomial_parts(const Analysis& analysis, SumsOfSquares kind, Anova& anova);

}  // namespace runsheet
