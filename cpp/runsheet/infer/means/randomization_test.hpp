#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/model/randomization.hpp"

namespace runsheet {

struct RandomizedTerm {
  TermName term;
  double f = 0;
  int df = 0;
  double error_df = 0;
  double normal_p = 0;
  double p = 0;            ///< The share of the allotments, the actual one included, with an F at least as large.
  double p_se = 0;         ///< Of that share, as an estimate of the one over all allotments.
  std::vector<double> fs;  ///< In the order drawn; only for the term that was asked for.
};

struct RandomizationTest {
  int draws = 0;
  double log10_permutations = 0;
  std::vector<RandomizedTerm> terms;
};

/// Refers each term's F to its distribution over the allotments of treatments that the design allows, under the
/// hypothesis that no treatment changed any run. With `draws` 0 it takes as many, up to 9 999, as are quick.
RandomizationTest randomization_test(const Analysis& analysis, const Randomization& allowed, int seed, int draws = 0,
                                     const std::string& shown_term = "");

}  // namespace runsheet
