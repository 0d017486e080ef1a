#pragma once

#include "runsheet/core/message.hpp"

/// Every limit at which Runsheet refuses. Each is checked before the memory for the work is allocated, and each is
/// listed in docs/limits.md. The build passes those of files and tables on to the TypeScript readers.
namespace runsheet::limits {

struct Limit {
  double most;
  Message (*what)();  ///< What is counted.
};

inline constexpr Limit file_bytes{150'000'000, [] { return say("bytes in a file or a paste"); }};
inline constexpr Limit unpacked_bytes{300'000'000, [] { return say("bytes in an unpacked workbook or link"); }};
inline constexpr Limit rows{2'000'000, [] { return say("rows"); }};
inline constexpr Limit columns{5'000, [] { return say("columns"); }};
inline constexpr Limit table_cells{40'000'000, [] { return say("cells in a table"); }};

inline constexpr Limit formula_length{20'000, [] { return say("characters in a formula"); }};
inline constexpr Limit formula_nesting{50, [] { return say("nested parentheses"); }};
inline constexpr Limit terms{8'191, [] { return say("terms in a model"); }};
inline constexpr Limit block_terms{63, [] { return say("terms in a block formula"); }};
inline constexpr Limit levels{50'000, [] { return say("levels of a treatment factor"); }};
inline constexpr Limit unreplicated_levels{1'000,
                                           [] { return say("levels of a treatment factor with one run at each"); }};
inline constexpr Limit grades{30, [] { return say("grades of an ordered response"); }};
inline constexpr Limit parameters{5'000, [] { return say("parameters in a least-squares fit"); }};
inline constexpr Limit mixed_parameters{60'000, [] { return say("fixed parameters in a fit by REML"); }};
inline constexpr Limit own_variances{100, [] { return say("groups with variances of their own"); }};
inline constexpr Limit covariance_parameters{250, [] { return say("variances and covariances"); }};
inline constexpr Limit matrix_cells{60'000'000, [] { return say("cells in a working matrix"); }};
inline constexpr Limit multiplications{100'000'000'000, [] { return say("multiplications in a least-squares fit"); }};
inline constexpr Limit sparse_factor{5'000'000, [] { return say("entries in the factor of the REML equations"); }};

inline constexpr Limit means{2'500, [] { return say("means in one table"); }};
inline constexpr Limit range_test_means{100, [] { return say("means in a multiple range test"); }};
inline constexpr Limit series_sites{500, [] { return say("sites in a table of stability"); }};
inline constexpr Limit trend_levels{60, [] { return say("levels for a trend through the means"); }};
inline constexpr Limit correlated_traits{500, [] { return say("responses to correlate"); }};
inline constexpr Limit surface_coefficients{600, [] { return say("coefficients in an equation"); }};
inline constexpr Limit curves{20, [] { return say("curves in one fit"); }};
inline constexpr Limit curve_work{20'000'000, [] { return say("multiplications in one step of a curve's fit"); }};
inline constexpr Limit effective_doses{100, [] { return say("effective doses"); }};
inline constexpr Limit contrasts{200, [] { return say("contrasts"); }};
inline constexpr Limit estimated_values{500, [] { return say("missing values to estimate"); }};
inline constexpr Limit draws{1'000'000, [] { return say("draws in a randomization test"); }};

inline constexpr Limit plan_runs{100'000, [] { return say("runs in a plan"); }};
inline constexpr Limit compared_treatments{3'000, [] { return say("treatments in incomplete blocks"); }};
inline constexpr Limit searched_blocks{1'500,
                                       [] { return say("blocks (or rows and columns) for this many treatments"); }};

inline constexpr Limit class_size{500, [] { return say("students in a class"); }};
inline constexpr Limit exercise_runs{1'000, [] { return say("runs in an exercise"); }};
inline constexpr Limit exercise_terms{127, [] { return say("terms in an exercise"); }};
inline constexpr Limit class_results{50'000, [] { return say("results in a class set"); }};

/// Refuses, naming the limit and the cure, when `count` is past it.
void require(const Limit& limit, double count, const Message& cure);

}  // namespace runsheet::limits
