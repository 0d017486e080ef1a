#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/fit.hpp"
#include "runsheet/infer/groups/samples.hpp"

namespace runsheet {

enum class GroupLayout {
  one_sample,
  independent,
  paired,    ///< Blocks of two units, one at each level.
  adjusted,  ///< Other blocks, covariates or an outside error: only the model's own t test holds.
};

/// An experiment with no treatments, or with one factor at two levels. Values are the means of units, on the scale of
/// the analysis and less the frame's origin.
struct TwoGroups {
  GroupLayout layout = GroupLayout::one_sample;
  int variable = -1;  ///< The factor.
  TermName unit;      ///< Empty where each run is a unit.
  std::vector<Sample> samples;
  std::vector<std::array<double, 2>> pairs;  ///< Those that are whole.
  Sample differences;                        ///< Within them: the later level less the earlier.
};

/// Empty for any other experiment, and for a fit whose errors are not normal.
std::optional<TwoGroups> as_two_groups(const Fit& fit);

}  // namespace runsheet
