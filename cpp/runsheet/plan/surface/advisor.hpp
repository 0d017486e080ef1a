#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/plan/family.hpp"

/// From what an experimenter wants to the few plans that suit it best.
namespace runsheet {

enum class Purpose { compare, screen, model, optimize };

struct AdviceRequest {
  Purpose purpose = Purpose::screen;
  std::vector<PlanFactor> factors;
  std::vector<int> hard;     ///< The factors that are hard to change, from 0.
  std::string interactions;  ///< Suspected ones, with commas between: "Heat × Time, A:C, Time²".
  int block_size = 0;        ///< The runs that can be made under like conditions; 0 for all of them.
  int budget = 0;            ///< In runs; 0 for no limit.
  double sd = 1;
  double difference = 2;
};

struct AdvisedPlan {
  PlanRequest request;
  Message name;
  int runs = 0;
  int error_df = 0;  ///< The least that any main effect is tested on.
  Message estimates;
  std::optional<double> power;  ///< The least of the main effects', at the 5% level.
  Message trade_off;
  std::string terms;  ///< The formula for which the power and the error df are reckoned. All else is taken as error.
};

struct Advice {
  std::vector<AdvisedPlan> plans;  ///< The one advised comes first.
  Messages notes;
};

/// The factors, with letters for those that have no name.
std::vector<PlanFactor> named_factors(const AdviceRequest& request);

/// Makes candidates from the families and judges each by its own runs. The advised plan is the smallest with a power
/// of 80% that fits the budget, or else the most powerful that does. In screening, a plan whose main effects are clear
/// of two-factor interactions is worth half as many runs again.
Advice advise(const AdviceRequest& request);

}  // namespace runsheet
