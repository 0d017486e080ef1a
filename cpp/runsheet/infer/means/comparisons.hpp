#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

enum class Procedure { tukey, lsd, bonferroni, holm, scheffe, dunnett, duncan, snk };

struct ComparisonOptions {
  Procedure procedure = Procedure::tukey;
  std::string within;   ///< Factors of the table at each of whose levels the comparisons are a family of their own.
  std::string control;  ///< For Dunnett's test; by default a level that is named like a control, or else the first.
  double confidence = 0.95;
};

/// One mean less another.
struct PairComparison {
  std::string within;  ///< The family's levels; empty when there is one family.
  std::string first;
  std::string second;
  double difference = 0;
  double sed = 0;
  double df = 0;
  double t = 0;
  double p = 1;  ///< Adjusted by the procedure.
  /// Simultaneous limits, but for `lsd`. Stepwise procedures have none.
  std::optional<double> lower;
  std::optional<double> upper;
  bool differs = false;
};

/// The difference that is just significant between means that span this many ranks, counting both.
struct SignificantRange {
  int span = 2;
  double range = 0;
};

struct Comparisons {
  Procedure procedure = Procedure::tukey;
  std::vector<PairComparison> pairs;  ///< When there are very many, only those with the highest mean.
  int pair_count = 0;
  int differing = 0;
  std::string control;
  std::vector<std::string> letters;  ///< One entry a mean; none for Dunnett's test.
  /// The next two exist when all pairs have one standard error.
  std::optional<double> allowance;
  std::vector<SignificantRange> ranges;
  std::vector<std::string> notes;
};

/// Each pair has its own standard error and df, so Tukey's test is Kramer's with unequal replication, and the right
/// errors are used in a split plot. Dunnett's is exact where the correlations have one factor, and is otherwise Hsu's.
Comparisons compare_means(const MeanSet& set, const ComparisonOptions& options);

}  // namespace runsheet
