#pragma once

#include <optional>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct EstimatedValue {
  int row = 0;
  std::optional<double> value;  ///< On the model's scale; empty when the other runs cannot supply it.
};

/// The classical treatment of lost runs, which the exact analysis replaces.
struct MissingValues {
  std::vector<EstimatedValue> values;  ///< Yates's: those that jointly leave the least error sum of squares.
  /// The table with them filled in and one error df taken off for each. It overstates the treatment sums of squares.
  /// Empty unless every value could be estimated.
  std::optional<Anova> filled;
};

/// For the rows that have all their labels but no response, or that are set aside.
MissingValues estimate_missing_values(const Analysis& analysis, SumsOfSquares kind = SumsOfSquares::adjusted);

}  // namespace runsheet
