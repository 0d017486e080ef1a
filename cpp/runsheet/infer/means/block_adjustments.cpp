// The blocks' effects solve B'MB b = B'My, where B marks each run's block and M takes out the rest of the model. M is
// cheap to apply and dear to form, so conjugate gradients solve them, in time that grows with the runs alone.
#include "runsheet/infer/means/block_adjustments.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runsheet/core/random.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/infer/groupings.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Of the values themselves, and squared.
constexpr double adjustment_tolerance = 1e-26;

/// One of the least-squares solutions for any values. `rest` is the model without these blocks.
std::vector<double> effects_in(const Strata& rest, const Partition& blocks, const std::vector<double>& values) {
  const std::vector<double>& weights = rest.frame().weights;
  const std::vector<double> sizes = class_weights(blocks, weights);
  const auto left_in_blocks = [&](const std::vector<double>& given) {
    return class_means(blocks, weights, rest.residuals(rest.units(), given));
  };
  std::vector<double> effects(blocks.classes);
  std::vector<double> left = left_in_blocks(values);
  std::vector<double> direction = left;
  const double enough = adjustment_tolerance * weighted_squares(values, weights);
  double length = weighted_squares(left, sizes);
  for (int step = 0; step < 10 * blocks.classes && length > enough; ++step) {
    const std::vector<double> change = left_in_blocks(at_each_run(blocks, direction));
    double curvature = 0;
    for (int block = 0; block < blocks.classes; ++block) curvature += sizes[block] * direction[block] * change[block];
    if (!(curvature > 1e-13 * weighted_squares(direction, sizes))) break;
    for (int block = 0; block < blocks.classes; ++block) {
      effects[block] += length / curvature * direction[block];
      left[block] -= length / curvature * change[block];
    }
    const double before = std::exchange(length, weighted_squares(left, sizes));
    for (int block = 0; block < blocks.classes; ++block)
      direction[block] = left[block] + length / before * direction[block];
  }
  return effects;
}

BlockAdjustments adjustments_for(const Analysis& analysis, const Grouping& blocks) {
  const Frame& frame = analysis.frame();
  BlockAdjustments result{blocks.name};
  Partition replicates = whole(blocks.runs.classes);
  Frame others = frame;
  std::erase_if(others.blocks, [&](const Grouping& other) { return is_nested(blocks.runs, other.runs); });
  for (const Grouping& other : frame.blocks) {
    if (&other == &blocks || !is_nested(blocks.runs, other.runs)) continue;
    replicates.classes = other.runs.classes;
    for (int run = 0; run < frame.runs(); ++run) replicates.of[blocks.runs.of[run]] = other.runs.of[run];
    result.within = other.name;
  }
  const Strata rest(std::move(others));
  std::vector<double> effects = effects_in(rest, blocks.runs, frame.y);
  sweep_out(replicates, {}, effects);

  // A contrast can be estimated if, and only if, it comes back from arbitrary effects.
  Random chance(1);
  std::vector<double> lost(blocks.runs.classes);
  for (double& effect : lost) effect = chance.uniform();
  const std::vector<double> found = effects_in(rest, blocks.runs, at_each_run(blocks.runs, lost));
  for (int block = 0; block < blocks.runs.classes; ++block) lost[block] -= found[block];
  sweep_out(replicates, {}, lost);

  std::vector<std::vector<int>> rows(blocks.runs.classes);
  for (int run = 0; run < frame.runs(); ++run) rows[blocks.runs.of[run]].push_back(frame.rows[run]);
  for (auto& [block, levels] : classes_in_order(analysis, blocks)) {
    result.blocks.push_back({std::move(levels), std::move(rows[block])});
    if (std::abs(lost[block]) < 1e-7) result.blocks.back().adjustment = -effects[block];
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
