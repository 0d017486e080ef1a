#pragma once

#include <span>
#include <vector>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {

/// Least squares on the classes of some groupings. The grouping with the most classes is absorbed: its means are swept
/// out, and equations are solved only for the others.
class BlockSpace {
 public:
  BlockSpace(std::vector<const Partition*> groupings, const std::vector<double>& weights);

  int rank() const { return groupings_[0]->classes + equations_.rank(); }

  /// The number of classes of all groupings, and the one that a run has in each.
  int classes() const { return first_class_.back(); }
  int groupings() const { return static_cast<int>(groupings_.size()); }
  int class_of(int grouping, int run) const { return first_class_[grouping] + groupings_[grouping]->of[run]; }

  /// From weighted class totals of some variates, a column each, to their coordinates in an orthonormal basis.
  Matrix coordinates(const Matrix& totals) const;
  /// From the same to an effect for each class.
  Matrix effects(const Matrix& totals) const;
  /// From coordinates to those effects.
  Matrix effects_at(const Matrix& coordinates) const;

  std::vector<double> residuals(std::vector<double> values) const;
  std::vector<double> leverages() const;

  /// Multipliers whose weighted sum with any values is their fitted value averaged equally over the classes.
  std::vector<double> mean_multipliers() const;

 private:
  double weight(int run) const { return weights_.empty() ? 1 : weights_[run]; }
  std::vector<double> fitted(const Matrix& totals) const;
  Matrix reduced_totals(const Matrix& totals) const;

  std::vector<const Partition*> groupings_;
  const std::vector<double>& weights_;
  std::vector<int> first_class_;
  std::vector<double> sizes_;  ///< Of the absorbed classes.
  std::vector<double> roots_;  ///< Of those sizes.
  Matrix shares_;              ///< Of each absorbed class, in each other class.
  Cholesky equations_;
};

/// The strata of a frame: what each block term adds to those before it, and units for what is left.
class BlockSpaces {
 public:
  explicit BlockSpaces(const Frame& frame);
  BlockSpaces(const BlockSpaces&) = delete;
  BlockSpaces& operator=(const BlockSpaces&) = delete;

  int units() const { return static_cast<int>(spaces_.size()) - 1; }
  int df(int stratum) const;

  /// The mean and the block terms above a stratum.
  const BlockSpace& above(int stratum) const { return spaces_[stratum]; }

  std::vector<double> project(int stratum, const std::vector<double>& values) const;

 private:
  Partition all_;
  std::vector<BlockSpace> spaces_;
};

}  // namespace runsheet
