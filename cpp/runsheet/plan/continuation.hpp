#pragma once

#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"
#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// How runs are numbered, grouped and randomized when they are added to an experiment.
class Continuation {
 public:
  /// `factors` are the columns that new runs will set.
  Continuation(const Table& table, Frame frame, const std::vector<std::string>& factors, int seed);

  const Table& table() const { return table_; }
  const Frame& frame() const { return frame_; }
  int seed() const { return seed_; }
  const std::string& stage_column() const { return stage_; }

  /// The columns of the block formula, but for the stage.
  const std::vector<std::string>& groups() const { return groups_; }

  /// The factors that stay the same within groups of runs, so that new runs cannot be one block.
  const std::vector<std::string>& hard() const { return hard_; }

  /// The smallest groups of the runs so far.
  const Partition& smallest_groups() const { return smallest_; }

  const std::string& cell(const std::string& column, int run) const;

  /// The columns of `groups` for new runs in these whole plots, from 0. Above whole plots, all are one new group.
  Table new_groups(const std::vector<int>& whole_plots) const;

  /// The same columns for new runs that each stand for one of those so far, in new groups of the same shape.
  Table groups_like(const std::vector<int>& runs) const;

  /// The plan's runs start with the columns of `groups`. Gives it its stage, blocks, order and run numbers.
  Plan finish(Plan plan, bool own_block) const;

 private:
  const Table& table_;
  Frame frame_;
  int seed_;
  std::string stage_ = "stage";
  std::vector<std::string> groups_;
  std::size_t above_plots_ = 0;  ///< So many of the groups, at the front, hold no factor constant.
  std::vector<std::string> hard_;
  Partition smallest_;
};

}  // namespace runsheet
