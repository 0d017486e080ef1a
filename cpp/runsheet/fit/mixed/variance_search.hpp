#pragma once

#include "runsheet/fit/mixed/mixed_equations.hpp"

/// The maximum of the restricted likelihood, by average-information steps (Gilmour, Thompson and Cullis 1995) that are
/// kept within the parameters' bounds.
namespace runsheet {

/// From where the equations stand. Refuses a search that does not settle.
void maximise(MixedEquations& equations);

/// Just one step. Gives its length, in standard errors.
double step_toward_maximum(MixedEquations& equations);

/// A variance that is at its bound is tiny, not 0, so that every formula stays regular.
bool is_zero(const MixedEquations& equations, int parameter);

/// Such a variance, or a correlation at an end of its range.
bool is_at_bound(const MixedEquations& equations, int parameter);

/// True for a correlation among values whose variance is 0, and for a variance that is known.
bool is_idle(const MixedEquations& equations, int parameter);

}  // namespace runsheet
