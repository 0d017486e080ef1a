#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/critique/review.hpp"

namespace runsheet {

struct ScaleTried {
  Scale scale;
  std::string name;
  /// The residual sum of squares, over the squared geometric mean of the scale's slope, so that scales compare.
  double scaled_ss = 0;
  double r_squared = 0;
  bool acceptable = false;  ///< Not clearly worse than the best.
  TermName added;           ///< The two-factor interaction that would help most; empty when none can be added.
  std::optional<double> r_squared_added;
};

/// Box and Cox's (1964) comparison of scales.
struct ScaleComparison {
  std::string obstacle;  ///< Why there is none; empty when there is.
  std::string basis;     ///< The terms that were fitted, in words.
  std::vector<ScaleTried> ladder;
  Evidence profile;  ///< The log10 of the scaled sum of squares, for powers from -2 to 2.
  double shift = 0;  ///< Added first, when there are zeros.
  double best_power = 1;
  /// The powers whose sum of squares is within 1 + t^2/df of the least, at 95%. Empty where that passes -2 or 2.
  std::optional<double> lower;
  std::optional<double> upper;
};

ScaleComparison compare_scales(const Analysis& analysis);

}  // namespace runsheet
