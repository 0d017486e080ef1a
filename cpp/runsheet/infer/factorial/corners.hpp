#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// What a two-level factorial says at the corners of its cube.
namespace runsheet {

struct CornerMean {
  std::vector<std::string> levels;
  std::optional<double> fitted;
  std::optional<double> se;
  std::optional<double> observed;  ///< The plain mean of the runs there.
  std::vector<int> rows;
  /// The fitted value, less the mean, with each effect replaced by its sign (Daniel, 1976, section 12.2.4). Empty
  /// unless there are three effects or more among these factors, and the largest is at most twice the smallest.
  std::optional<int> signs;
};

/// The model's fitted means at every combination of some two-level factors, run or not, the first changing fastest.
/// With all the factors they are what the reverse of Yates's algorithm makes of the model's effects.
std::vector<CornerMean> corner_means(const Analysis& analysis, const std::vector<std::string>& factors);

}  // namespace runsheet
