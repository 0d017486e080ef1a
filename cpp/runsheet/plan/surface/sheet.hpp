#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/surface/region.hpp"
#include "runsheet/plan/family.hpp"

/// What the surface families share: their axes, their formulas and their run sheets.
namespace runsheet {

/// Numeric when all of the levels are numbers, and then coded -1 and 1 at the least and the greatest.
std::vector<RegionAxis> plan_axes(const std::vector<PlanFactor>& factors);

/// True where no factor has a low and a high of its own, so that a run beyond -1 and 1 passes nobody's limits.
bool are_coded(const std::vector<RegionAxis>& axes);

/// The model called linear, interactions or quadratic; any other text is a formula already.
std::string surface_formula(const std::vector<RegionAxis>& axes, const std::string& model);

PlanOption made_runs_option();

/// The runs of the option `made`.
std::vector<Setting> made_runs(const Options& options, const std::vector<RegionAxis>& axes);

/// Gives the plan its runs, its numeric factors' levels and its block formula. `groups` is each run's block, from 0,
/// or is empty. The first `made` runs keep their place and order, and all else is randomized.
void lay_out_settings(Plan& plan, const std::vector<RegionAxis>& axes, const std::vector<Setting>& runs,
                      const std::vector<int>& groups, const std::string& group_name, int made, Random& random);

}  // namespace runsheet
