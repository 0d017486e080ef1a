#include "runsheet/infer/means/block_adjustments.hpp"

#include <algorithm>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {
namespace {

BlockAdjustments adjustments_for(const Analysis& analysis, const Grouping& blocks) {
  const Frame& frame = analysis.frame();
  BlockAdjustments result{blocks.name};
  Partition replicates = whole(frame.runs());
  for (const Grouping& other : frame.blocks) {
    if (&other == &blocks || !is_nested(blocks.runs, other.runs)) continue;
    replicates = other.runs;
    result.within = other.name;
  }
  const MeanSet means = estimate_means(analysis, blocks.name);
  std::vector<int> kept;
  std::vector<int> replicate_of;
  for (int mean = 0; mean < means.size(); ++mean) {
    BlockAdjustment block{means.levels(mean)};
    for (int run = 0; run < frame.runs(); ++run) {
      std::size_t place = 0;
      while (place < means.variables.size() && means.factor(place).runs.of[run] == means.cells[mean][place]) ++place;
      if (place < means.variables.size()) continue;
      if (block.rows.empty()) replicate_of.push_back(replicates.of[run]);
      block.rows.push_back(frame.rows[run]);
    }
    if (block.rows.empty()) continue;
    kept.push_back(mean);
    result.blocks.push_back(std::move(block));
  }
  for (std::size_t own = 0; own < kept.size(); ++own) {
    const auto count = static_cast<double>(std::ranges::count(replicate_of, replicate_of[own]));
    std::vector<Weighted> weights;
    for (std::size_t other = 0; other < kept.size(); ++other) {
      if (replicate_of[other] == replicate_of[own]) weights.push_back({kept[other], 1 / count - (other == own)});
    }
    result.blocks[own].adjustment = means.estimates.combine(weights).value;
  }
  return result;
}

}  // namespace

std::vector<BlockAdjustments> adjust_blocks(const Analysis& analysis) {
  const std::vector<Grouping>& all = analysis.frame().blocks;
  std::vector<BlockAdjustments> result;
  for (const Grouping& blocks : all) {
    const auto lies_within = [&](const Grouping& other) {
      return &other != &blocks && is_nested(other.runs, blocks.runs);
    };
    if (std::ranges::none_of(all, lies_within)) result.push_back(adjustments_for(analysis, blocks));
  }
  return result;
}

}  // namespace runsheet
