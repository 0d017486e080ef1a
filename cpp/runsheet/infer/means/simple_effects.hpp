#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

/// The test of one factor of an interaction within one level of the others.
struct SimpleEffect {
  std::string term;
  TermName by;         ///< The others.
  std::string within;  ///< Their levels, joined by colons.
  int df = 0;
  std::optional<double> ss;
  std::optional<double> ms;
  std::optional<double> f;
  /// Where the differences draw on several strata, their errors are combined, with Satterthwaite's df.
  std::optional<double> error_ms;
  std::optional<double> error_df;
  std::optional<double> p;
};

/// Each factor of the set in turn, but for one in which another is nested.
std::vector<SimpleEffect> simple_effects(const MeanSet& set);

}  // namespace runsheet
