#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/critique/subject.hpp"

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

/// The terms that were fitted.
enum class ScaleBasis { model, main_effects, larger_terms };

/// Box and Cox's (1964) comparison of scales.
struct ScaleComparison {
  CheckObstacle obstacle = CheckObstacle::none;
  ScaleBasis basis = ScaleBasis::model;
  std::vector<ScaleTried> ladder;
  Evidence profile;  ///< The log10 of the scaled sum of squares, for powers from -2 to 2.
  double shift = 0;  ///< Added first, when there are zeros.
  double best_power = 1;
  /// The powers whose sum of squares is within 1 + t^2/df of the least, at 95%. Empty where that passes -2 or 2.
  std::optional<double> lower;
  std::optional<double> upper;
};

ScaleComparison compare_scales(const Analysis& analysis);

/// The single runs on the model's scale, charged for the choice of it. Empty where some value has no place there.
std::optional<Subject> on_scale(const Subject& subject, const Model& model);

}  // namespace runsheet
