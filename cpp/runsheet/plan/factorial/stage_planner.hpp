#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/plan/continuation.hpp"
#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {

/// The two-level experiment so far, from which each kind of stage is made.
class StagePlanner {
 public:
  StagePlanner(const Table& table, Frame frame, TwoLevelDesign design, int seed);

  const TwoLevelDesign& design() const { return design_; }
  const std::string& stage_column() const { return so_far_.stage_column(); }
  int runs() const { return so_far_.frame().runs(); }

  /// True when some factor is constant within groups of runs, so that new runs cannot be one block.
  bool is_split_plot() const { return !so_far_.hard().empty(); }
  bool is_hard(int factor) const;

  /// The fixed block of each corner run, from 0, and then of each of these corner runs in a fold-over.
  std::vector<int> blocks_with_folded(const std::vector<int>& corners) const;

  /// These runs again, with some signs reversed, in new blocks like their own.
  Plan fold_over(const std::vector<int>& reversed, bool with_interactions, const std::vector<int>& runs) const;

  /// The given runs as one block.
  Plan one_block(const std::vector<std::vector<int>>& signs, const std::string& treatments) const;

  /// The corners that best estimate a model, in whole plots where there are any. Refuses too few runs.
  Plan optimal(const std::string& treatments, int runs) const;
  int fewest_optimal_runs(const std::string& treatments) const;

 private:
  TwoLevelDesign design_;
  Continuation so_far_;
  std::vector<PlanFactor> factors_;

  std::vector<std::string> centre_markers() const;
  void mark_as_corners(Table& runs) const;

  /// With the experiment's slopes and its terms for curvature.
  Plan stage_of(Table runs, const std::string& treatments) const;
};

}  // namespace runsheet
