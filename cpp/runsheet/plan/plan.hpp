#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/model/model.hpp"
#include "runsheet/model/randomization.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// A treatment factor in the user's words. Its column has its name.
struct PlanFactor {
  std::string name;
  std::vector<std::string> levels;
  std::string unit;

  int size() const { return static_cast<int>(levels.size()); }
};

/// A line to show with a plan: "Resolution", "IV"; or "Efficiency" and a number.
struct PlanFact {
  Message label;
  Message text;
  std::optional<double> value;  ///< The number in `text`, at full precision.
  /// Only of a fact that code looks for: "resolution", "generators", "constraints", "forbidden". Its text is verbatim.
  std::string id;
};

/// What to run and how to analyse it. The skeleton, efficiency factors and power follow from `runs` and `model`.
struct Plan {
  Message name;  ///< As a statistician would call it: "5 × 5 Latin square".
  Table runs;    ///< In the order of running, with no response. `make_plan` puts the column `run` first.
  Model model;
  std::vector<PlanFactor> factors;
  Randomization randomization;
  std::vector<PlanFact> facts;
  Messages notes;    ///< Sentences.
  std::string kind;  ///< The family's; set by `make_plan`, as is the seed.
  int seed = 0;
};

/// Allots the runs to their places at random, as far as the plan's block formula and `randomization` allow.
Plan randomize(Plan plan, Random& random);

/// Every combination of 0 to size - 1, as one list for each size. The last changes fastest. Refuses too many runs.
std::vector<std::vector<int>> all_combinations(const std::vector<int>& sizes);

/// A column that reads 1, 2, ... for the codes 0, 1, ...
Column numbered(const std::string& name, const std::vector<int>& codes);

/// The factor's column, from each run's level (from 0).
Column labelled(const PlanFactor& factor, const std::vector<int>& codes);

std::vector<int> level_counts(const std::vector<PlanFactor>& factors);

/// The formula A*B*C of all main effects and interactions.
std::string crossed_formula(const std::vector<PlanFactor>& factors);

/// "3 × 4 × 2".
std::string sizes_text(const std::vector<int>& sizes);

}  // namespace runsheet
