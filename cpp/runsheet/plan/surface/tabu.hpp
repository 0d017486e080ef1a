#pragma once

#include <vector>

#include "runsheet/plan/surface/exchange.hpp"

/// Glover's tabu search for D-optimal plans. Each step makes the best change of one coordinate, even for the worse,
/// but may not bring back a setting that has lately left the plan.
namespace runsheet {

/// The best plan of a fixed amount of work from random starts. Annealing takes the place of this search for the I
/// criterion, for whole plots, and where steps are so costly that one call could not get far.
std::vector<Setting> search_exchanges(const ExchangeProblem& problem, Random& random);

}  // namespace runsheet
