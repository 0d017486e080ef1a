#pragma once

#include <optional>
#include <vector>

#include "runsheet/model/frame.hpp"

/// The results of each group as they stand, with no model but the knowledge of what was replicated.
namespace runsheet {

/// The plots, animals or dishes to which some treatments were applied. Runs within one are repeats, not replicates.
struct Units {
  TermName name;  ///< Empty for single runs.
  Partition runs;
};

/// The coarsest of the groupings that has one of the `groups` in each of its classes; failing that, the single runs.
Units units_within(const std::vector<Grouping>& groupings, const Partition& groups);

struct Sample {
  std::vector<double> values;  ///< Empty where the table has only totals or means.
  double count = 0;
  double mean = 0;
  std::optional<double> variance;
};

Sample sample_of(std::vector<double> values);

/// For each group, the means of `values` over its units. Rows that stand for several runs give only their moments.
std::vector<Sample> unit_samples(const Frame& frame, const std::vector<double>& values, const Partition& units,
                                 const Partition& groups);

/// Ranks within each class, less their mean there.
std::vector<double> centred_ranks(const std::vector<double>& values, const Partition& classes);

}  // namespace runsheet
