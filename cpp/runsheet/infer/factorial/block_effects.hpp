#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// One block's own estimate of a two-level effect: the mean of its runs where the term is high, less that where low.
struct BlockEffect {
  std::optional<double> estimate;  ///< Empty unless the block has as many of each.
  bool mixed = false;              ///< The block cannot part it from some other term of the model.
};

struct EffectsByBlock {
  std::vector<std::string> blocks;  ///< The smallest ones. Empty unless there are 2 to 24, and at most 63 terms.
  std::vector<TermName> terms;
  std::vector<std::vector<BlockEffect>> effects;  ///< By term, and then by block.
  Message why_none;  ///< For a two-level factorial in blocks that is past those limits, or has weights.
};

EffectsByBlock effects_by_block(const Analysis& analysis);

}  // namespace runsheet
