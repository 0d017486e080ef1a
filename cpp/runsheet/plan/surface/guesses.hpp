#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// What guessed main effects foretell of a plan's runs (Daniel, 1976, section 11.6).
struct GuessedResponses {
  std::vector<double> expected;  ///< For each run, as a departure from the response midway on every factor.
  /// The two-level factor whose levels, if exchanged, would bring the most extreme run furthest in. In a half fraction
  /// that gives the other half. Empty when none would.
  std::string reversed;
  std::vector<double> expected_then;
  std::string generators_then;  ///< Those of the fraction that the exchange gives; empty where none were given.
};

/// `guesses` has for each factor the change from its middle to its highest number, or to its last word.
GuessedResponses guess_responses(const Table& runs, const std::vector<PlanFactor>& factors,
                                 const std::vector<double>& guesses, const std::string& generators = "");

}  // namespace runsheet
