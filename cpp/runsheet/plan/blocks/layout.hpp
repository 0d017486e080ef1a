#pragma once

#include <vector>

#include "runsheet/core/random.hpp"
#include "runsheet/table/partition.hpp"

namespace runsheet {

/// The treatments (from 0) of each block. Those of a resolvable design come replicate after replicate.
using Blocks = std::vector<std::vector<int>>;

/// Each plot's treatment, from 0.
using Allocation = std::vector<int>;

/// Plots that wait for their treatments.
struct BlockLayout {
  std::vector<int> replications;     ///< Of each treatment.
  Partition replicates;              ///< Runs of plots that hold each treatment once; one class when not resolvable.
  std::vector<Partition> groupings;  ///< The blocks, in the order of the plots; or the rows and the columns.

  int treatments() const { return static_cast<int>(replications.size()); }
  int plots() const { return static_cast<int>(replicates.of.size()); }
  bool is_resolvable() const { return replicates.classes > 1; }
};

/// `total` split into `parts` numbers that differ by at most one, the larger first.
std::vector<int> even_shares(int total, int parts);

/// Consecutive classes of these sizes.
Partition consecutive(const std::vector<int>& sizes);

/// Blocks of the given sizes, not in replicates.
BlockLayout block_layout(std::vector<int> replications, const std::vector<int>& sizes);

/// The fewest blocks of at most `size` plots, as nearly equal as can be.
BlockLayout block_layout(int treatments, int size, int reps, bool resolvable);

/// Replicates that are filled row by row, so that the last row of each may be short.
BlockLayout row_column_layout(int treatments, int columns, int reps);

/// Each treatment is spread over the blocks as evenly as their sizes allow.
Allocation random_allocation(const BlockLayout& layout, Random& random);

/// Lays the blocks on the layout's, the larger first within each replicate. Empty when they do not fit.
Allocation allocation_of(const BlockLayout& layout, Blocks blocks);

Blocks blocks_of(const Partition& grouping, const Allocation& allocation);

/// Counts that each treatment has its replication, and is once in each replicate of a resolvable layout.
bool fills(const BlockLayout& layout, const Allocation& allocation);

/// The design with treatments and blocks interchanged.
Blocks dual_of(const Blocks& blocks);

/// How many blocks each pair of treatments shares, as a square matrix with the replications on its diagonal.
std::vector<int> concurrences(const Blocks& blocks, int treatments);

}  // namespace runsheet
