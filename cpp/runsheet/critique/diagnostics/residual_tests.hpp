#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/critique/diagnostics/contrast_signs.hpp"

/// The figures behind the review's checks, whether or not they find anything. Tests are against the outside error if
/// there is one, and otherwise against what would remain of the residual.
namespace runsheet {

struct LargestResidual {
  Message run;
  std::vector<int> rows;  ///< With those whose residuals are bound to be as large.
  double residual = 0;
  std::optional<double> se;
  std::optional<double> t;
  double p = 1;            ///< Allowing for the search over runs.
  double disturbance = 0;  ///< The value less its replacement.
  double replacement = 0;  ///< The value that the other runs imply.
  double ss = 0;
  /// The residual's size over the root of the residual sum of squares, and its 20%, 5% and 1% points. Empty unless all
  /// runs have one leverage.
  std::optional<double> normed;
  std::vector<double> critical;
  std::optional<SignAgreement> signs;
  std::optional<double> signs_p;  ///< Binomial and two-sided, as if the run had been named beforehand.
};

/// Tukey's one degree of freedom. In a two-way table with effects a and b, it fits G a b to the residuals.
struct Nonadditivity {
  double g = 0;
  double ss = 0;
  double f = 0;
  double error_df = 0;
  double p = 1;
  double power = 1;  ///< 1 - G mean; near 0 means logs.
};

/// The mean absolute residual at the low and the high sign of a two-level contrast.
struct SizeEffect {
  TermName term;
  int order = 1;  ///< The number of its factors.
  double low = 0;
  double high = 0;
  double effect = 0;
};

/// All is empty with fewer than two residual degrees of freedom, or an exact fit.
struct ResidualTests {
  std::vector<TermName> equation;  ///< The terms fitted, where they are fewer than the model's.
  bool is_pruned = false;
  std::optional<LargestResidual> largest;
  std::optional<Nonadditivity> nonadditivity;
  /// Yates's algorithm on the absolute residuals. In a regular two-level design of up to 256 combinations that is every
  /// contrast, named by its shortest word; in another, the two-level factors and, for up to 12, their pairs.
  std::vector<SizeEffect> sizes;
  double sd = 0;
  /// Half the distance from the 16% to the 84% point of the levelled residuals, which a few wild ones do not move.
  double plot_sd = 0;
};

/// `candidates` is the formula from which the model's terms were chosen. Its factors count among the `sizes` too, since
/// one that does not move the mean may still change the spread.
ResidualTests test_residuals(const Analysis& analysis, const std::string& candidates = "");

}  // namespace runsheet
