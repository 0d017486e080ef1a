#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

namespace runsheet {

struct HalfEffects {
  std::string term;
  std::string alias;  ///< The term that it cannot be told from within a half.
  double low = 0;     ///< The effect among the runs where the splitting word is -1.
  double high = 0;
};

/// A complete two-level factorial as two half replicates. A real effect is much the same in both.
struct Halves {
  std::vector<std::string> words;  ///< Those offered to split on: the highest interaction, and each factor.
  std::string word;
  std::vector<HalfEffects> effects;
  /// Lenth's individual margin at 95% for the effect in one half, from all the contrasts of the whole.
  std::optional<double> radius;
};

/// Has no words unless the runs are an equally replicated factorial in 3 to 8 two-level factors, and no factor is
/// confounded with blocks. A `word` that is not offered gives the first that is.
Halves compare_halves(const Frame& frame, const std::string& word);

}  // namespace runsheet
