#pragma once

#include <string_view>

/// Every limit of the engine. Each is checked before the memory for the work is allocated.
namespace runsheet::limits {

struct Limit {
  double most;
  std::string_view what;  ///< Follows the number in a message.
};

inline constexpr Limit rows{2'000'000, "rows"};
inline constexpr Limit columns{5'000, "columns"};
inline constexpr Limit formula_length{20'000, "characters in a formula"};
inline constexpr Limit formula_nesting{50, "nested parentheses"};
inline constexpr Limit terms{8'191, "terms in a model"};
inline constexpr Limit parameters{5'000, "parameters in a least-squares fit"};
inline constexpr Limit matrix_cells{6e7, "cells in a working matrix"};
inline constexpr Limit sparse_factor{5e6, "entries in the factor of the REML equations"};
inline constexpr Limit range_test_means{100, "means in a multiple range test"};
inline constexpr Limit contrasts{200, "contrasts"};
inline constexpr Limit estimated_values{500, "missing values to estimate"};
inline constexpr Limit draws{1e6, "draws in a randomization test"};
inline constexpr Limit means{2'500, "means in one table"};
inline constexpr Limit plan_runs{100'000, "runs in a plan"};
inline constexpr Limit compared_treatments{3'000, "treatments in incomplete blocks"};
inline constexpr Limit searched_blocks{1'500, "blocks (or rows and columns) for this many treatments"};

/// Refuses, naming the limit and the cure, when `count` is past it.
void require(const Limit& limit, double count, std::string_view cure);

}  // namespace runsheet::limits
