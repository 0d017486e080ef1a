#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/model/term_name.hpp"

namespace runsheet {

enum class SumsOfSquares {
  sequential,  ///< Each term after those before it.
  adjusted,    ///< Each term after all that do not contain it.
  type3,       ///< Each term after all others, with sum-to-zero coding.
};

inline const TermName units_stratum{"units"};
inline const TermName residual_term{"residual"};
inline const TermName field_term{"field"};

/// A polynomial part of a term: linear, quadratic, linear:linear, ..., or the deviations from those.
struct AnovaPart {
  TermName term;
  int df = 0;
  std::optional<double> ss;
  std::optional<double> ms;
  std::optional<double> f;
  std::optional<double> p;
};

/// A term in one stratum, or that stratum's residual. A term with no information of its own has one row with 0 df.
struct AnovaRow {
  std::string stratum;
  TermName term;
  int df = 0;
  std::optional<double> ss;  ///< Empty in a skeleton, and under REML.
  std::optional<double> ms;
  std::optional<double> f;  ///< Empty when the stratum has no error, or an error of zero.
  std::optional<double> p;
  std::optional<double> efficiency;  ///< The harmonic mean of the term's canonical efficiency factors in the stratum.
  std::optional<double> error_df;    ///< The denominator df of the test; infinite for a known variance.
  std::optional<double> critical;    ///< The F that is just significant.
  std::vector<TermName> aliases;     ///< Terms merged into this row, with their signs.
  std::vector<AnovaPart> parts;
  std::optional<double> partial_eta2;  ///< Its sum of squares over that plus its own error's, or what F implies of it.
  std::optional<double> deviance;      ///< In a fit by likelihood, in place of `ss`.
  std::optional<double> epsilon;       ///< Greenhouse and Geisser's, by which both df were multiplied to give `p`.
  std::optional<double> uncorrected_p;
};

/// A stratum as a whole, treatments and all: the line "blocks, unadjusted" of a textbook table.
struct StratumTotal {
  TermName name;
  int df = 0;
  std::optional<double> ss;
  std::optional<double> ms;
  /// Its residual mean square over that of the stratum below, where there is just one. A guide, not a test.
  std::optional<double> variance_ratio;
  int error_df = 0;
  std::optional<double> error_ms;
};

struct Anova {
  std::vector<AnovaRow> rows;        ///< From the highest stratum down to units.
  std::vector<StratumTotal> strata;  ///< In the same order.
  int total_df = 0;
  std::optional<double> total_ss;
  Messages notes;  ///< On aliased and confounded terms, missing errors and exact fits.

  /// Throws std::out_of_range when there is no such row.
  const AnovaRow& row(const std::string& stratum, const std::string& term) const;
};

}  // namespace runsheet
