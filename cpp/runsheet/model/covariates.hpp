#pragma once

#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

namespace runsheet {

/// The columns that the treatments name only inside a function, as in log(baseline), and that are listed neither as
/// slopes nor as covariates. They are taken as covariates.
std::vector<std::string> implied_covariates(const Model& model);

/// A covariate over the runs.
struct Measured {
  std::string name;
  std::vector<double> values;  ///< About their mean.
  double step = 0;             ///< The recording step, in the same units.
};

/// Finds the covariates that only repeat earlier ones, as a weight in pounds repeats that in kilograms. Fitting one
/// would fit its rounding errors, and no mean could then be estimated.
class RepeatFinder {
 public:
  /// The earlier covariates of which this one is a linear function, to within their recording steps. Where there are
  /// none it joins them.
  std::vector<std::string> repeated_by(Measured covariate);

 private:
  struct Direction {
    std::vector<double> unit;     ///< The part of a covariate that is orthogonal to those before, of length 1.
    std::vector<double> weights;  ///< That make it from the covariates.
  };

  std::vector<Measured> kept_;
  std::vector<Direction> directions_;
};

}  // namespace runsheet
