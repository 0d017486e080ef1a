#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct BlockAdjustment {
  std::vector<std::string> levels;
  std::vector<int> rows;  ///< Of the table, from 0.
  /// To add to each of its plots: the average effect of the blocks in its replicate, less its own. Empty when the block
  /// cannot be told from a treatment.
  std::optional<double> adjustment;
};

struct BlockAdjustments {
  TermName term;
  TermName within;  ///< The block term that holds these blocks; empty when none does.
  std::vector<BlockAdjustment> blocks;
};

/// For each block term that holds no other, with the blocks adjusted for the treatments (Yates, 1937, section 4f).
std::vector<BlockAdjustments> adjust_blocks(const Analysis& analysis);

}  // namespace runsheet
