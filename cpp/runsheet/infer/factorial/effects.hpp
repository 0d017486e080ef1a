#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// The effect of a term whose factors all have two levels: the mean where the product of their signs is high, less
/// the mean where it is low.
struct Effect {
  TermName term;
  std::string stratum;  ///< The lowest that has information on it.
  std::optional<double> estimate;
  std::optional<double> coefficient;  ///< Half of the effect.
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> lower;
  std::optional<double> upper;
  std::optional<double> t;
  std::optional<double> p;
  std::optional<double> unscaled_variance;  ///< Of the effect, per unit of its stratum's error variance.
  std::vector<TermName> aliases;
};

/// The smallest effects that are significant, among those that have this standard error.
struct LeastEffect {
  double se = 0;
  double df = 0;
  double at_five_percent = 0;
  double at_one_percent = 0;
};

struct Effects {
  std::vector<Effect> effects;  ///< In the order of the model's terms.
  Messages notes;
  std::vector<LeastEffect> least;  ///< For each standard error, unless there are more than a few.
};

Effects two_level_effects(const Analysis& analysis, double confidence = 0.95);

}  // namespace runsheet
