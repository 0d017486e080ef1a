#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runsheet/fit/anova.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {

/// A fitted model. By whatever route it was reached, it answers the same questions.
class Fit {
 public:
  virtual ~Fit() = default;

  virtual const Frame& frame() const = 0;
  virtual Method method() const = 0;
  virtual Anova anova(SumsOfSquares kind) const = 0;

  /// Time and memory grow with the square of the number of functions.
  virtual Estimates estimate(std::span<const LinearFunction> functions) const = 0;

  /// For any number of functions whose covariances are not wanted.
  virtual std::vector<Estimate> estimate_each(std::span<const LinearFunction> functions) const;
};

}  // namespace runsheet
