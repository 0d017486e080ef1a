#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct FoundModel {
  std::vector<TermName> terms;
  std::string formula;  ///< With the main effects that its other terms need.
  double probability = 0;
  double r_squared = 0;  ///< Within blocks.
};

struct TermChance {
  TermName term;
  double probability = 0;
};

struct TermSearch {
  std::vector<FoundModel> models;  ///< The likeliest few, the best first.
  std::vector<TermChance> terms;   ///< Those in at least a tenth of the weight of all models, the likeliest first.
  std::string candidates;          ///< The formula of every term that was considered.
  std::vector<std::string> numeric;
};

/// True for three or more factors that are numeric or have two levels, in a plan that is too small for all their
/// interactions and squares, and in which some of those are only partly aliased.
bool needs_term_search(const Analysis& analysis);

/// Weighs models of main effects, two-factor interactions and squares by their posterior probabilities, with Chipman's
/// (1996) prior of heredity and a mixture of Zellner's g-priors. An interaction needs one of its main effects and is
/// five times as likely with both, and a square needs its own. Models grow a term at a time, from the best 100 of each
/// size.
TermSearch search_terms(const Analysis& analysis);

}  // namespace runsheet
