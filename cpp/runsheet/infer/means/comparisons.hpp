#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/means/ratios.hpp"
#include "runsheet/stats/alternative.hpp"

namespace runsheet {

enum class Procedure {
  tukey,
  lsd,
  bonferroni,
  sidak,
  holm,
  scheffe,
  dunnett,
  duncan,
  snk,
  scott_knott,
  games_howell,
  dunn,  ///< Its differences are of mean ranks, and have Holm's correction.
};

inline bool has_own_errors(Procedure procedure) {
  return procedure == Procedure::games_howell || procedure == Procedure::dunn;
}

struct ComparisonOptions {
  Procedure procedure = Procedure::tukey;
  std::string within;   ///< Factors of the table at each of whose levels the comparisons are a family of their own.
  std::string control;  ///< For Dunnett's test; by default the level that is named like a control.
  double confidence = 0.95;
  Alternative alternative = Alternative::two_sided;  ///< For Dunnett's test: of each level less the control.
};

/// One mean less another.
struct PairComparison {
  std::string within;  ///< The family's levels; empty when there is one family.
  std::string first;
  std::string second;
  /// On the scale of the fit. Beside a mean of 0 both are infinite, and `t` is the root of the likelihood ratio.
  double difference = 0;
  double sed = 0;
  double df = 0;
  double t = 0;
  double p = 1;  ///< Adjusted by the procedure.
  /// Simultaneous limits, but for `lsd`. Stepwise procedures have none, and a one-sided test has one.
  std::optional<double> lower;
  std::optional<double> upper;
  bool differs = false;
  std::optional<MeanRatio> ratio;  ///< Of the first to the second, on a scale of logs or logits.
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
  /// For Dunnett's test, the levels that could be the control. With no `control` it must be chosen, and there are no
  /// pairs.
  std::vector<std::string> candidates;
  std::vector<std::string> letters;  ///< One entry a mean; none for Dunnett's test.
  /// Each mean's set, from 1, where no chain of blocks joins some means to others. Each set is a family of its own.
  std::vector<int> sets;
  /// The next two exist when all pairs have one standard error.
  std::optional<double> allowance;
  std::vector<SignificantRange> ranges;
  Messages notes;
  Message obstacle;  ///< Why the procedure that was asked for does not apply, where Tukey's stands in for it.
};

/// Each pair has its own standard error and df, so Tukey's test is Kramer's with unequal replication, and the right
/// errors are used in a split plot. Dunnett's is exact where the correlations have one factor, and is otherwise Hsu's.
Comparisons compare_means(const MeanSet& set, ComparisonOptions options);

/// Gives the families their own errors, if the procedure has such. Where the procedure cannot be used, it leaves none
/// and says why.
Message add_own_errors(const MeanSet& set, Procedure procedure, std::vector<MeanFamily>& families);

/// Those pairs of one family that have the mean at this place in it, judged among all its pairs. They have no P values.
std::vector<PairComparison> compare_with(const Estimates& estimates, const MeanFamily& family, int place,
                                         const ComparisonOptions& options);

}  // namespace runsheet
