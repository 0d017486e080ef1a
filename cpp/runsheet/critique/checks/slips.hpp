#pragma once

#include <optional>
#include <vector>

#include "runsheet/critique/subject.hpp"

namespace runsheet {

/// A slip of the pen that says what the value was meant to be, and so spends no degree of freedom.
struct PenSlip {
  int unit = 0;
  SlipKind kind = SlipKind::decimal_point;
  double meant = 0;
  Subject after;  ///< With the value as it was meant.
  double cost = 0;
};

/// Tries a decimal point moved by up to three places, and two neighbouring digits transposed, in the suspects and in
/// the highest and the lowest value. Empty when none would bring its value nearer to what the others imply.
std::optional<PenSlip> likeliest_slip(const Subject& subject, const std::vector<int>& suspects);

}  // namespace runsheet
