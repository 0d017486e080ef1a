#pragma once

#include <vector>

#include "runsheet/fit/covariance/structure.hpp"

namespace runsheet {

/// Past so many times an unstructured matrix is fitted only on request.
inline constexpr int most_unstructured_times = 15;

/// A random term or the residual, with the structure of its values.
struct RandomPart {
  TermName name;
  OwnedStructure structure;
  std::vector<int> of;                 ///< Each run's value; -1 for a run that takes no part.
  const Grouping* grouping = nullptr;  ///< Of a term whose effects are independent.
};

/// The one place that knows which structures a model's errors need. The residual comes last. `groupings` must outlive
/// the result, and `rough` holds the runs' residuals from the treatments alone, with a mean square of 1.
///
/// A structure in time takes the place of the subjects' own variance. It is the residual's, unless a visit has several
/// runs. A field is a random term beside a nugget, and otherwise the residual.
std::vector<RandomPart> random_parts(const Frame& frame, Covariance covariance, const std::vector<Grouping>& groupings,
                                     const std::vector<double>& rough);

/// The covariances in time to try, in turn: the model's own, or those that suit its subjects, from the fullest.
std::vector<Covariance> covariances_to_try(const Frame& frame);

}  // namespace runsheet
