#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

/// A mean as a percentage of the control's, at the same levels of any other factors.
struct ShareOfControl {
  double percent = 100;
  /// Fieller's, or on a log scale those of the ratio. There are none on other scales, for the control itself, or where
  /// the control's own limits take in 0.
  std::optional<double> lower;
  std::optional<double> upper;
  double control_mean = 0;  ///< In the response's own units.
};

/// One for each mean, but where the control's mean is not above 0. The control is a level of the first of the set's
/// factors to have one of that name; with no such level the result is empty.
std::vector<std::optional<ShareOfControl>> shares_of_control(const MeanSet& set, const std::string& control,
                                                             double confidence);

}  // namespace runsheet
