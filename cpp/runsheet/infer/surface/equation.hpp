#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/surface/surface.hpp"

namespace runsheet {

struct SurfaceTerm {
  TermName term;  ///< Empty for the constant, and for the centre runs' curvature.
  std::optional<double> coded;
  std::optional<double> se;
  std::optional<double> p;
  std::optional<double> real;
  std::vector<std::string> levels;  ///< Of those of its factors that have levels.
  std::vector<TermName> aliases;    ///< The coefficient is the sum of theirs and its own, with these signs.
  bool is_curvature = false;        ///< It is added at the centre, and not at the corners.
};

/// The coefficient that a product has when these axes are not coded, but measured from 0 in this unit.
Contrast coefficient_in_units(const Surface& surface, const Product& own, const std::vector<int>& axes, double unit);

/// The coefficients in coded and in real units.
std::vector<SurfaceTerm> surface_equation(const Surface& surface);

}  // namespace runsheet
