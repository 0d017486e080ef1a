#pragma once

#include <optional>

#include "runsheet/teach/working/worksheet.hpp"

namespace runsheet::working {

/// A way through the arithmetic, or nothing where the design does not allow it. To add one, write a file and list it in
/// working.cpp.
using HandRoute = std::optional<WorkedRoute>(const Worksheet& sheet);

/// The words of a regular two-level fraction multiplied out, and those that are confounded with blocks.
HandRoute multiply_out_relation;

/// Student's t for one sample, two samples or pairs, and Welch's.
HandRoute by_student_t;

/// Yates's sums and differences, for equally replicated complete factorials and regular two-level fractions.
HandRoute by_sums_and_differences;

/// Totals and the correction term, for any design whose classifications are orthogonal.
HandRoute by_totals;

/// Q and the adjusted means, for balanced incomplete blocks and Youden squares.
HandRoute by_balanced_blocks;

/// Youden and Connor's chain blocks.
HandRoute by_chain_blocks;

/// The missing-value formula, for blocks and squares that have lost a few runs. The exact tests need another route.
HandRoute by_filling_in;

/// Each sum of squares as the difference of two residual sums of squares. It applies to anything.
HandRoute by_two_fits;

}  // namespace runsheet::working
