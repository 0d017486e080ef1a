#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

namespace runsheet {

struct HalfEffects {
  TermName term;
  TermName alias;  ///< The term that it cannot be told from within a half.
  double low = 0;  ///< The effect among the runs where the splitting word is -1.
  double high = 0;
};

/// A complete two-level factorial as two half replicates. A real effect is much the same in both.
struct Halves {
  std::vector<TermName>
      words;  ///< Those offered to split on: the highest interaction, each factor, and those of blocks.
  TermName word;
  std::vector<HalfEffects> effects;
  /// t times the standard error of an effect in one half: from the outside error, or else Lenth's, from all the
  /// contrasts of the whole.
  std::optional<double> radius;
  std::optional<double> t;
};

/// Has no words unless the runs are an equally replicated factorial in 3 to 8 two-level factors, and no factor is
/// confounded with blocks. A `word` that is not offered gives the first that is.
Halves compare_halves(const Frame& frame, const std::string& word, double confidence = 0.95);

}  // namespace runsheet
