#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runsheet/algebra/words.hpp"
#include "runsheet/model/term_name.hpp"
#include "runsheet/plan/plan.hpp"

namespace runsheet {

struct NextStageRequest {
  Model model;
  std::string candidates;  ///< As `screen_effects` takes them.
  std::string split;       ///< A term of the alias string to split; "" for the string with the largest effect.
  int runs = 0;            ///< For that; 0 for as many as the string has terms, raised to a power of 2.
  int seed = 1;
  double confidence = 0.95;
  int budget = 0;  ///< The most runs that a stage may have; 0 for no limit.
};

enum class StageKind { fold_over, half_fold_over, split, optimal, rest };

/// Runs to add. The plan's model covers the runs so far and these together.
struct NextStage {
  StageKind kind = StageKind::fold_over;
  Plan plan;
  std::vector<std::string> reversed;  ///< The factors whose signs a fold-over reverses.
  int resolution = 0;                 ///< Of both stages together, if they are regular; 0 for a complete factorial.
  std::vector<TermName> freed;        ///< Main effects and two-factor interactions that become clear of all the others.
  std::vector<TermName> settled;      ///< Those of them that are in a string that stands out in the data.
  int pairs = 0;                      ///< Pairs of such effects that are aliased now, and would not be.
};

struct NextStages {
  std::vector<NextStage> stages;  ///< In the order of their kinds, and the best of each kind first.
  std::vector<TermName> strings;  ///< The first terms of the strings that could be split, largest effect first.
  std::string stage_column;
  bool has_stage_column = false;  ///< When false, the column is to be added with 1 in every row so far.
  Messages notes;
};

/// For a two-level fraction. Runs that have no result yet count as made. Empty for any other design.
NextStages next_stages(const std::shared_ptr<const Table>& table, const NextStageRequest& request);

/// Runs, and the average variance that they leave on the coefficients of the words to split.
struct SplittingRuns {
  std::vector<std::vector<int>> signs;  ///< By factor and run.
  double variance = 0;                  ///< Infinite when so few runs cannot split them.
};

/// The runs that, with those so far (`signs` by factor and run), best estimate each of `split` when `others` are
/// fitted too; by coordinate exchange. Two or more runs are a block of their own.
SplittingRuns splitting_runs(const std::vector<std::vector<int>>& signs, const std::vector<Word>& split,
                             const std::vector<Word>& others, int runs);

}  // namespace runsheet
