#pragma once

#include <string_view>

/// Every limit at which Runsheet refuses. Each is checked before the memory for the work is allocated, and each is
/// listed in docs/limits.md. The build passes those of files and tables on to the TypeScript readers.
namespace runsheet::limits {

struct Limit {
  double most;
  std::string_view what;  ///< Follows the number in a message.
};

inline constexpr Limit file_bytes{150'000'000, "bytes in a file or a paste"};
inline constexpr Limit unpacked_bytes{300'000'000, "bytes in an unpacked workbook or link"};
inline constexpr Limit rows{2'000'000, "rows"};
inline constexpr Limit columns{5'000, "columns"};
inline constexpr Limit table_cells{40'000'000, "cells in a table"};

inline constexpr Limit formula_length{20'000, "characters in a formula"};
inline constexpr Limit formula_nesting{50, "nested parentheses"};
inline constexpr Limit terms{8'191, "terms in a model"};
inline constexpr Limit block_terms{63, "terms in a block formula"};
inline constexpr Limit levels{20'000, "levels of a treatment factor"};
inline constexpr Limit unreplicated_levels{1'000, "levels of a treatment factor with one run at each"};
inline constexpr Limit parameters{5'000, "parameters in a least-squares fit"};
inline constexpr Limit matrix_cells{60'000'000, "cells in a working matrix"};
inline constexpr Limit multiplications{100'000'000'000, "multiplications in a least-squares fit"};
inline constexpr Limit sparse_factor{5'000'000, "entries in the factor of the REML equations"};

inline constexpr Limit means{2'500, "means in one table"};
inline constexpr Limit range_test_means{100, "means in a multiple range test"};
inline constexpr Limit contrasts{200, "contrasts"};
inline constexpr Limit estimated_values{500, "missing values to estimate"};
inline constexpr Limit draws{1'000'000, "draws in a randomization test"};

inline constexpr Limit plan_runs{100'000, "runs in a plan"};
inline constexpr Limit compared_treatments{3'000, "treatments in incomplete blocks"};
inline constexpr Limit searched_blocks{1'500, "blocks (or rows and columns) for this many treatments"};

inline constexpr Limit class_size{500, "students in a class"};
inline constexpr Limit exercise_runs{1'000, "runs in an exercise"};
inline constexpr Limit exercise_terms{127, "terms in an exercise"};
inline constexpr Limit class_results{50'000, "results in a class set"};

/// Refuses, naming the limit and the cure, when `count` is past it.
void require(const Limit& limit, double count, std::string_view cure);

}  // namespace runsheet::limits
