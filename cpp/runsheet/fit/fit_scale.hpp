#pragma once

#include <optional>
#include <vector>

#include "runsheet/model/model.hpp"

namespace runsheet {

/// How a gap between two means is told.
enum class Measure {
  difference,
  ratio,         ///< The estimates are logarithms.
  odds_ratio,    ///< They are the logits of a proportion, or of the chance of a higher grade.
  carried_back,  ///< On any other scale: the difference of two means in the response's own units, which has no limits.
};

/// The scale on which a fit's estimates lie, and the way back to the response's own units.
struct FitScale {
  Scale transformation;      ///< Of the data.
  std::optional<Link> link;  ///< Of their means, in its place.
  /// For grades, each one's score, and the estimate at which half of the results lie above it.
  std::vector<double> scores;
  std::vector<double> cuts;

  Measure measure() const;
  /// Tables then give the means in the response's own units, and nothing on the scale itself.
  bool is_linked() const { return link && link != Link::identity; }
  /// True where a higher value on the scale is a lower response, as with reciprocals.
  bool reverses_order() const;

  /// Empty where no value maps to the estimate.
  std::optional<double> original(std::optional<double> estimate) const;
  /// How fast that changes with an estimate on a link.
  double slope(double estimate) const;
  /// What a difference of estimates is as a ratio or an odds ratio. Empty by any other measure.
  std::optional<double> ratio(std::optional<double> difference) const;
};

}  // namespace runsheet
