#pragma once

#include <optional>
#include <vector>

#include "runsheet/fit/curve/curve_fit.hpp"

/// Curves that the data do fix, and the error against which they are judged.
namespace runsheet {

struct CurveError {
  double dispersion = 1;
  double df = 0;

  /// Of a fall in deviance on these df.
  FTest test(double fall, int fall_df) const;
};

struct SoundCurves {
  CurveFit fit;
  CurveError error;   ///< For means, its df are the fewest that any difference of two has.
  Matrix covariance;  ///< Of the parameters.
  Messages notes;
};

/// Refuses any other, with the cause and the cure.
SoundCurves sound_curves(const DoseData& data, CurveForm form, const CurveLimits& limits);

/// Empty where the curves pass through every mean, or there is no error apart from their misfit.
std::optional<FTest> lack_of_curve_fit(const DoseData& data, const SoundCurves& found);

}  // namespace runsheet
