#pragma once

#include <vector>

#include "runsheet/critique/subject.hpp"

/// Which of several terms that fit alike is the likeliest to be real.
namespace runsheet {

/// False for covariates, powers, and variables that no column holds.
bool is_plain_treatment(const Variable& variable);

/// In one run, the product of the signs of a term's two-level factors and the coded values of its slopes.
double contrast_at(const Frame& frame, const Component& term, int run);

/// Over the runs: a slope's coded values, the signs of two levels, or the indicators of more.
std::vector<Variate> run_columns(const Variable& variable);

/// For each variable of the frame, from 0.2 with no main effect to 1.2 with the largest. A term is as likely as the
/// product for its factors, so interactions of no, one and two large effects stand as 1 : 6 : 36. In 113 published
/// experiments they stood as 1 : 9 : 69 (Li, Sudarsanam and Frey 2006), and Chipman (1996) takes 1 : 10 : 25.
std::vector<double> heredity_weights(const Subject& subject);

/// The other interactions of no more factors, and the main effects, that have the same contrast in these runs.
std::vector<Component> aliases_of_interaction(const Frame& frame, const Component& term);

/// True when the interaction, and each within it, is clearly likelier than every such alias.
bool stands_for_itself(const Subject& subject, const Component& term);

}  // namespace runsheet
