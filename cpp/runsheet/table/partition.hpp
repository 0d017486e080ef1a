#pragma once

#include <vector>

namespace runsheet {

/// A division of the runs into classes, none of them empty.
struct Partition {
  int classes = 0;
  std::vector<int> of;  ///< Each run's class, from 0.

  bool operator==(const Partition&) const = default;
};

/// All runs in one class.
Partition whole(int runs);

/// Numbers the distinct codes (none negative) in order of first appearance. So do `cross` and `link`, and therefore
/// their results are equal exactly when they group the runs alike.
Partition partition_by(const std::vector<int>& codes);

/// The cells of the two-way table: the coarsest partition that is finer than both.
Partition cross(const Partition& a, const Partition& b);

/// The groups of classes that are joined through shared runs: the finest partition that is coarser than both.
Partition link(const Partition& a, const Partition& b);

/// True when each class of `fine` lies within one class of `coarse`.
bool is_nested(const Partition& fine, const Partition& coarse);

/// True when the two meet in proportional numbers within each linked group, so that sweeping out the means of one
/// and then the other gives the same result in either order (Tjur's orthogonality).
bool is_orthogonal(const Partition& a, const Partition& b);

std::vector<int> class_sizes(const Partition& partition);

/// The first run of each class.
std::vector<int> first_runs(const Partition& classes);

/// The partition among just these runs.
Partition among_runs(const Partition& partition, const std::vector<int>& runs);

}  // namespace runsheet
