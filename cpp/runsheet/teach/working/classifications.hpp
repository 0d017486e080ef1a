#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/teach/working/worksheet.hpp"

namespace runsheet::working {

/// A way of classing the runs: a block term, a treatment term, or what two of those have in common. When all are
/// orthogonal, each has a sum of squares of its own: ΣT²/n, less the correction term and those of coarser ones.
struct Classification {
  Message label;
  Totals totals;                       ///< In the order of the levels.
  std::vector<const Factor*> factors;  ///< That label its classes; none for what two terms have in common.
  std::vector<int> coarser;
  int df = 0;
  int stratum = 0;
  int term = -1;  ///< None for a part of its stratum's error.
  Math ss;
};

/// From coarse to fine, less those with no df. Empty unless they are orthogonal to each other.
std::optional<std::vector<Classification>> classify(const Worksheet& sheet, bool with_treatments);

struct Opening {
  Math plots;
  Math grand_total;
  Math correction;
  Math total_ss;
};

/// The step that most routes begin with: the grand total, the correction term and the total sum of squares.
Opening work_opening(Steps& steps, const Worksheet& sheet);

/// A step for each, with its totals, its sum of squares and its df.
void work_classifications(Steps& steps, const Worksheet& sheet, const Opening& opening,
                          std::vector<Classification>& classifications);

}  // namespace runsheet::working
