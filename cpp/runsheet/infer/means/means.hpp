#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/comparisons.hpp"
#include "runsheet/infer/means/entries.hpp"
#include "runsheet/infer/means/seds.hpp"
#include "runsheet/infer/means/shares.hpp"

namespace runsheet {

/// Of a fit with a link, all but `effect` are in the response's own units, and there is no `original`.
struct Mean {
  std::vector<std::string> levels;  ///< One for each factor of the table.
  int runs = 0;
  std::optional<double> raw;   ///< The plain average of those runs.
  std::optional<double> mean;  ///< Adjusted: equal weights over other factors and blocks, covariates at their average.
  std::optional<double> effect;  ///< The mean less the average of the table's means.
  std::optional<double> se;
  std::optional<double> df;
  std::optional<double> lower;
  std::optional<double> upper;
  /// The mean and its limits carried back to the response's own units, when it is analysed on another scale.
  std::optional<double> original;
  std::optional<double> original_lower;
  std::optional<double> original_upper;
  std::optional<double> original_below;  ///< The same for one standard error on each side.
  std::optional<double> original_above;
  std::string letters;  ///< Two means share a letter exactly when they do not differ; "a" goes to the highest.
  Message problem;      ///< Why the mean cannot be estimated, as a sentence.
  /// Where `letters` compare within the levels of some factors, these compare across them, at each level of the rest.
  std::string capitals;
  std::optional<ShareOfControl> share;
  std::optional<AgainstChecks> against_checks;
};

/// Student's t, scaled by the error with which the means are compared, and centred among them. Its peak is 1.
struct ReferenceCurve {
  std::vector<double> x;
  std::vector<double> height;
};

struct MeansTable {
  TermName term;
  std::vector<std::string> factors;
  /// With two or three factors, each smaller set of them, from the largest sets to the empty one.
  std::vector<TermName> margins;
  std::vector<Mean> means;  ///< The last factor changes fastest.
  std::vector<Sed> seds;    ///< None on a link.
  double confidence = 0.95;
  Comparisons comparisons;
  ReferenceCurve reference_curve;  ///< Empty unless all pairs have one standard error.
  Messages notes;
  bool avoids_bounds = false;       ///< The means are not the usual averages: see `clear_of_bounds`.
  bool are_many = false;            ///< So it has the average SED alone, and no comparisons of pairs.
  std::vector<std::string> checks;  ///< Where the means are set against the checks; with none, against their average.
};

/// A set that has no estimates is one of many means.
MeansTable means_table(const MeanSet& set, const ComparisonOptions& options = {});

/// For one factor. See `check_places`.
void compare_with_checks(const MeanSet& set, const std::vector<std::string>& named, MeansTable& table);

/// A sentence on a mean that the runs cannot estimate.
Message why_inestimable(const MeanSet& set, int mean);

/// The contrasts that are all 0 when those of a family's means that can be compared are equal. None past 500 means.
std::vector<Contrast> equality_contrasts(const MeanSet& set, const MeanFamily& family);

/// The test that all the means which can be compared are equal; empty where there is none.
std::optional<FTest> test_of_equality(const MeanSet& set);

}  // namespace runsheet
