#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct BlendCoefficient {
  TermName term;
  std::optional<double> estimate;
  std::optional<double> se;
  std::optional<double> p;          ///< Empty for a pure ingredient, whose coefficient is a mean, and not an effect.
  std::vector<std::string> levels;  ///< Of those of its other factors that have levels.
};

/// The coefficients of Scheffé's polynomial, with no constant, for proportions that add up to 1. A numeric factor
/// beside them is coded from -1 to 1, and a level is taken against the average of the levels. Such a factor's own
/// effect is within its products with the ingredients, where the model has those.
std::vector<BlendCoefficient> scheffe_coefficients(const Analysis& analysis, double confidence);

}  // namespace runsheet
