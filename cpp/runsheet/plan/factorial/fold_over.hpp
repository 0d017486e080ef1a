#pragma once

#include <vector>

#include "runsheet/plan/factorial/next_stage.hpp"
#include "runsheet/plan/factorial/stage_planner.hpp"

namespace runsheet {

/// The main effects and two-factor interactions of one alias string, and what the data say of it.
struct Tangle {
  std::vector<Word> words;
  double size = 0;
  bool stands_out = false;
};

/// For a regular fraction: the best fold-overs, ranked first by what they clear among the strings that stand out.
void add_fold_overs(NextStages& result, const StagePlanner& planner, const std::vector<Tangle>& tangles);

/// For an irregular plan: every sign reversed, unless that repeats the runs or the whole factorial is no larger.
void add_mirror_image(NextStages& result, const StagePlanner& planner);

}  // namespace runsheet
