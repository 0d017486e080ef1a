#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/family.hpp"

/// Properties of a plan, counted from its runs with none of the algebra that built it.
namespace runsheet::counting {

using Codes = std::vector<int>;

/// Options are written "runs=16 factors=8".
Plan plan_of(const std::string& kind, const std::string& options);

/// The rows of a table of published plans in tests/reference/factorial-plans, split at the bars.
std::vector<std::vector<std::string>> published(const std::string& name);

std::vector<double> numbers(const std::string& spaced);

/// Each factor's levels, from 0.
std::vector<Codes> levels_of(const Plan& plan);

/// The classes of the columns taken together. Columns that the plan lacks are passed over.
Codes groups_of(const Plan& plan, const std::vector<std::string>& columns);

/// The generalized word-length pattern from 1 letter to `longest`, by MacWilliams's identities. It measures distances
/// from the first run only, as a regular fraction allows.
std::vector<double> word_counts(const std::vector<Codes>& levels, int longest);

/// The df of information, a replicate, that groups take from the terms of one, two and three factors.
std::vector<double> lost_by_order(const std::vector<Codes>& levels, const Codes& groups);

/// True when the two meet in proportional numbers.
bool proportional(const Codes& a, const Codes& b);

/// The product of the factors' signs in each run.
std::vector<double> signs_of(const std::vector<Codes>& levels, const std::vector<int>& factors);

/// The variances of the coefficients of `columns`, by least squares beside `nuisance`. Empty when one is inestimable.
std::vector<double> variances(const std::vector<std::vector<double>>& columns,
                              std::vector<std::vector<double>> nuisance);

std::vector<std::vector<double>> indicators(const Codes& groups);

/// Each run's label, such as "abd", sorted.
std::vector<std::string> run_labels(const std::vector<Codes>& levels);

/// True when `a` is no greater than `b` at the first place where they differ.
bool no_worse(const std::vector<double>& a, const std::vector<double>& b);

}  // namespace runsheet::counting
