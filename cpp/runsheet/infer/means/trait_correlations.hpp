#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// What one response's analysis gives to its correlations, on its own scale. NaN stands where it has no value.
struct TraitValues {
  std::string response;
  std::vector<double> means;      ///< Of each combination of treatments, adjusted for blocks and covariates.
  std::vector<double> residuals;  ///< Of each row of the table.
  int residual_df = 0;
};

/// The table's rows, grouped by these columns.
Partition treatment_combinations(const Table& table, const std::vector<std::string>& columns);

TraitValues trait_values(const Analysis& analysis, const Partition& combinations);

/// Pearson's, over the combinations or the runs that both have.
struct TraitCorrelation {
  std::string first;
  std::string second;
  std::optional<double> of_means;
  std::optional<double> p_means;
  std::optional<double> of_residuals;
  std::optional<double> p_residuals;  ///< On the residual df, less one.
};

std::vector<TraitCorrelation> correlate_traits(const std::vector<TraitValues>& traits);

}  // namespace runsheet
