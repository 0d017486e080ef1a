#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/plan/factorial/layout.hpp"
#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// The experiment so far, from which each kind of stage is made.
class StagePlanner {
 public:
  StagePlanner(const Table& table, Frame frame, TwoLevelDesign design, int seed);

  const TwoLevelDesign& design() const { return design_; }
  const std::string& stage_column() const { return stage_; }

  /// True when some factor is constant within groups of runs, so that new runs cannot be one block.
  bool is_split_plot() const;

  /// Every run again with some signs reversed. Centre runs and blocks are repeated too.
  Plan fold_over(const std::vector<int>& reversed, bool with_interactions) const;

  /// The given runs as one block.
  Plan one_block(const std::vector<std::vector<int>>& signs, const std::string& treatments) const;

 private:
  const Table& table_;
  Frame frame_;
  TwoLevelDesign design_;
  int seed_;
  std::string stage_ = "stage";
  std::vector<std::string> groups_;
  std::vector<PlanFactor> factors_;

  const std::string& cell(const std::string& column, int run) const;

  /// A column that counts stages but is not in the model, as after a single added run.
  bool is_stage_count(const Column& column) const;

  std::vector<std::string> centre_markers() const;

  Plan finish(Table runs, const std::string& treatments, bool own_block) const;
};

}  // namespace runsheet
