#pragma once

#include <vector>

#include "runsheet/infer/claims/factor_view.hpp"

namespace runsheet {

/// Means that can all be compared, with what is needed to describe them.
struct SliceMeans {
  const Estimates& estimates;
  const MeanFamily& family;
  std::vector<double> amounts;  ///< The levels as numbers, in rising order; empty for worded levels.
  bool may_be_codes = false;    ///< They are 1, 2, 3, which are as often labels as amounts.
  std::string control;          ///< For Dunnett's test, where it is among these levels.
  double least_clear = 0;       ///< Of a gap, where the fit's error is not to be used.
  FitScale scale;
  const ViewOptions& options;
  Procedure procedure = Procedure::tukey;  ///< That of the options, unless these means do not allow it.
};

/// Finds the simplest shape that the tests bear out.
Slice describe_slice(const SliceMeans& given);

}  // namespace runsheet
