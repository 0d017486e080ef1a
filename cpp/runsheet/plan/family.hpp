#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/plan/options.hpp"
#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// Under which heading the picker shows a family.
enum class FamilyGroup { treatments, field_trials, several_factors, screening, best_settings, variation };

/// A family of plans as the outside sees it. The page's form and the command's flags are made from this.
struct FamilyForm {
  std::string kind;  ///< The command's word for it: "split-plot".
  Message label;     ///< "Split plot".
  FamilyGroup group = FamilyGroup::treatments;
  Message help;  ///< When to use it, in a sentence.
  std::vector<PlanOption> options;
  bool preset = false;  ///< A rare classical plan, kept out of the main picker.
};

/// A search between two of its rounds. Each round has a generator of its own, seeded from the plan's seed and the
/// round's number, so the result is the same however the rounds are spread over calls.
struct PlanSearch {
  int done = 0;
  int rounds = 0;            ///< How many the options ask for. The search is over when `done` reaches it.
  bool can_improve = false;  ///< False once `best` is known to be as good as any plan can be.
  double merit = 0;          ///< Of `best`, to show: an efficiency.
  std::vector<int> best;     ///< This and the next two are the family's own.
  std::vector<int> current;
  std::vector<double> memory;
};

/// To add one, write a function that returns it in a file of its own, and list that function in families.cpp.
struct Family {
  FamilyForm form;

  /// The randomized plan. A family has either this, or the two below.
  std::function<Plan(const Options& options, Random& random)> build;

  /// Runs round number `search.done`, which leaves a usable `best`, and sets `rounds`.
  std::function<void(const Options& options, PlanSearch& search, Random& random)> search;
  std::function<Plan(const Options& options, const PlanSearch& search, Random& random)> build_found;

  /// For a search whose plan may be too large: its number of runs, so that it is refused before the search begins.
  std::function<double(const Options& options)> runs;
};

const std::vector<Family>& all_families();

struct PlanRequest {
  std::string kind;
  std::map<std::string, std::string> options;
  std::map<std::string, std::vector<PlanFactor>> factors;  ///< Options of the factor kinds, ready split.
  int seed = 1;
  std::optional<PlanSearch> search;  ///< From `search_plan`, for the same request or one with less effort.
};

/// One more round of the request's search. With nothing to search for, no rounds are asked for.
PlanSearch search_plan(const PlanRequest& request);

/// From the best of the request's search so far; or, when it has none, from a whole search.
Plan make_plan(const PlanRequest& request);

}  // namespace runsheet
