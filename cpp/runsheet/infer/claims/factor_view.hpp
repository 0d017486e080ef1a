#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/means/comparisons.hpp"

namespace runsheet {

/// How far one level's mean lies above another's, in the response's own order and units.
struct Gap {
  std::string high;
  std::string low;
  std::optional<double> high_mean;
  std::optional<double> low_mean;
  std::optional<double> size;  ///< By the Measure. It is infinite for a ratio to a mean of 0, and then has one limit.
  /// Where the two were picked from more, these limits and `clear` allow for that as the procedure does.
  std::optional<double> lower;
  std::optional<double> upper;
  bool clear = false;
};

/// What a factor's means do, and so what the gaps of a Slice are.
enum class Shape {
  pair,   ///< There are two means, and one gap.
  flat,   ///< They do not clearly differ. No gaps.
  rises,  ///< The last level is clearly above the first, and no level clearly below an earlier one.
  falls,
  peaks,  ///< They rise and then fall, in that sense. A gap for each side.
  dips,
  ranked,           ///< The gap from the highest to the lowest.
  against_control,  ///< A gap between each level and the control.
};

/// Of a rise or a fall, by the test of its quadratic part.
enum class Bend { none, slowing, quickening };

/// One factor's means at one setting of some others.
struct Slice {
  std::vector<std::string> at;               ///< The levels of the view's `within`.
  std::vector<std::string> levels;           ///< Those compared. Every difference among them has its standard error.
  std::vector<std::optional<double>> means;  ///< Theirs, in the response's own units, when there are few.
  Shape shape = Shape::flat;
  std::optional<FTest> test;  ///< That they are all equal. Empty for very many, and where there is no error.
  std::vector<Gap> gaps;
  std::vector<std::string> runners_up;     ///< Of `ranked` means, those not clearly below the highest.
  Procedure procedure = Procedure::tukey;  ///< By which those, or a turn, were found.
  Bend bend = Bend::none;
};

/// What one factor does, within each level of some others and averaged with equal weights over the rest.
struct FactorView {
  std::string factor;
  std::vector<std::string> within;
  bool is_amount = false;  ///< Its levels are numbers, and not merely 1, 2, 3.
  std::string control;     ///< For `against_control`; or, where the factor marks the centre runs, their level.
  /// One for each setting of `within`, or several where the levels there fall into sets that cannot be compared.
  std::vector<Slice> slices;
  bool is_split = false;           ///< Into such sets.
  std::vector<std::string> apart;  ///< Levels that can be compared with no other, at some setting.
  Message why_apart;
  Messages notes;             ///< On how the means were had.
  std::optional<FTest> test;  ///< That the means within every slice are equal.
};

struct ViewOptions {
  Procedure procedure = Procedure::tukey;
  double confidence = 0.95;
  std::map<std::string, std::string> controls;  ///< For Dunnett's test, by factor, where the user has named one.
  double unit_factor = 1;
  Alternative alternative = Alternative::two_sided;  ///< For Dunnett's test.
  /// In place of the fit's error: by factor, the margins of the stratum that holds its effect. Gaps then have no
  /// limits. An effect must pass the simultaneous margin, and one of k simple effects √k times the individual margin.
  std::map<std::string, LenthMargins> margins;

  bool has_error() const { return margins.empty(); }
};

/// `factor` and `within` are variables of the frame. A numeric one is taken at its two ends, or at as many evenly
/// spaced values as its power needs. A nested factor is taken within its parents. Refuses too many means.
FactorView view_of(const Analysis& analysis, int factor, std::vector<int> within, const ViewOptions& options);

}  // namespace runsheet
