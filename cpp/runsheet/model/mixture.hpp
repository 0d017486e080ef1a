#pragma once

#include <optional>
#include <vector>

#include "runsheet/model/frame.hpp"

/// Ingredients whose amounts add up to the same total in every run.
namespace runsheet {

/// A run's sum may miss the total by this share of it, as three times 0.33 does.
constexpr double mixture_rounding = 0.02;

// Not prose: the name of a term.
inline const TermName blending_term{"blending"};

/// The commonest of these sums.
double usual_total(std::vector<double> sums);

/// With every ingredient as a slope in the formula. Refuses a list that cannot be one of ingredients.
Model with_ingredients(const Table& table, Model model);

/// Scales each run's amounts to the total, and makes Scheffé's polynomial of the terms: those that are linear in one
/// ingredient, and alike in their other factors, become one. Refuses a run that does not add up.
void read_mixture(const Table& table, Frame& frame);

/// True when an ingredient is among the term's variables.
bool has_ingredient(const Frame& frame, const Term& term);

}  // namespace runsheet
