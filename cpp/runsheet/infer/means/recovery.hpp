#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct RecoveredMean {
  std::vector<std::string> levels;
  std::optional<double> raw;
  std::optional<double> intra_block;
  /// From block totals alone. It exists only when they can separate all the treatments of a one-factor plan.
  std::optional<double> inter_block;
  std::optional<double> combined;
  std::optional<double> combined_se;
};

/// Means within incomplete blocks, and with the information between blocks recovered by REML.
struct Recovery {
  std::vector<std::string> factors;
  std::vector<RecoveredMean> means;
  std::optional<double> intra_block_sed;  ///< The root of the average variance of a difference.
  std::optional<double> combined_sed;
  std::optional<double> gain;  ///< The first variance over the second, less 1.
  /// The least and the greatest SED of the plain averages, from each stratum's own error. Empty when one has no df.
  std::vector<double> raw_seds;
};

Recovery recover_information(const Analysis& by_strata, const Analysis& by_reml, const std::string& term);

}  // namespace runsheet
