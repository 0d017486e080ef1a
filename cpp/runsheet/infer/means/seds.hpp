#pragma once

#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

/// The standard error that one kind of difference between two means has.
struct Sed {
  Message pairs;  ///< Which pairs: "all pairs", "same variety", "smallest", "average", ...
  int count = 0;
  double sed = 0;
  double df = 0;
  double lsd = 0;           ///< The least significant difference.
  bool is_average = false;  ///< Of all the pairs, which stands between the smallest and the largest.
  double sem = 0;           ///< What each of two independent means would have, to give this error of a difference.
};

/// Each distinct standard error of a difference, or their range and average when they are many or have no names.
std::vector<Sed> distinct_seds(const MeanSet& set, double confidence);
/// For a set with no estimates.
std::vector<Sed> average_alone(const MeanSet& set, double confidence);

}  // namespace runsheet
