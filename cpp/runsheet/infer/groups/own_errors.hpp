#pragma once

#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

/// For the procedures that set the model's pooled error aside. Both work on the means of the units, and both refuse,
/// with the reason, a design in which they would ignore what matters.
namespace runsheet {

class OwnErrors {
 public:
  explicit OwnErrors(const MeanSet& set);

  /// For Games and Howell's test: each group's plain mean, and its variance from that group's units alone. Other
  /// factors are averaged with equal weights, and their effects are kept out of the variance.
  std::vector<OwnError> of_means(const MeanFamily& family) const;

  /// For Dunn's test: mean ranks, corrected for ties. Ranks are taken within the blocks and the levels of other
  /// factors, as in Friedman's test, so those must all hold the groups in the same numbers.
  std::vector<OwnError> of_ranks(const MeanFamily& family) const;

 private:
  /// A value and a class of each partition for each unit of a family.
  struct FamilyUnits {
    std::vector<double> values;
    std::vector<int> places;  ///< In the family.
    Partition groups;
    Partition blocks;
    Partition others;  ///< By the other treatment factors.
  };

  FamilyUnits units_of(const MeanFamily& family) const;

  const MeanSet& set_;
  std::vector<Grouping> groupings_;
  std::vector<std::vector<int>> runs_;  ///< Of each mean.
};

}  // namespace runsheet
