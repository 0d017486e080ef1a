#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/estimates.hpp"
#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct QualityEffect {
  std::string level;
  std::optional<double> effect;  ///< At the lowest dose above 0, less the average of the kinds.
};

struct QualityTest {
  std::string with;        ///< Another factor that it may change with; empty for the average over all others.
  bool departure = false;  ///< Of the differences from proportion to the dose; otherwise of those in proportion.
  std::optional<FTest> test;
};

/// Yates's (1937, section 15c) analysis of kinds of a material whose differences grow in proportion to the dose. With
/// doses 1 and 2, the differences are those of (n₁ + 2n₂)/5, and the departures those of 2n₁ − n₂.
struct Quality {
  std::string kind;
  std::string dose;
  std::string lowest_dose;
  std::vector<QualityEffect> effects;
  std::optional<double> sed;  ///< Between the first two kinds.
  std::vector<QualityTest> tests;
};

/// Empty unless the model crosses a factor that has the level 0 and two other numbers with one that means nothing at 0.
std::optional<Quality> analyze_quality(const Analysis& analysis);

}  // namespace runsheet
