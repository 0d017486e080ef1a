#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/continuation.hpp"
#include "runsheet/plan/family.hpp"

/// Runs that are added to any experiment, so that it estimates a larger model.
namespace runsheet {

/// The new runs of a composite or an optimal plan whose runs already made are the experiment's. It keeps the
/// experiment's blocks and whole plots. `options` are the family's; an optimal plan needs `runs` among them.
Plan added_runs(const Continuation& so_far, const std::string& kind, const std::vector<PlanFactor>& factors,
                std::map<std::string, std::string> options);

/// The fewest runs with which `added_runs` could estimate the model.
int fewest_added_runs(const Continuation& so_far, const std::vector<PlanFactor>& factors, const std::string& model);

struct CurvatureRunsRequest {
  Model model;
  std::vector<PlanFactor> factors;  ///< With their lows and highs, or their levels in words.
  bool axial = false;               ///< Axial and centre runs, in place of optimal ones.
  int budget = 0;                   ///< The most runs to add; 0 for no limit.
  std::string constraints;
  std::string forbidden;
  int seed = 1;
};

struct CurvatureRuns {
  Plan plan;  ///< The new runs, with a full quadratic model for the old and the new together.
  std::string stage_column;
  bool has_stage_column = false;  ///< When false, the column is to be added with 1 in every row so far.
};

CurvatureRuns curvature_runs(const Table& table, const CurvatureRunsRequest& request);

}  // namespace runsheet
