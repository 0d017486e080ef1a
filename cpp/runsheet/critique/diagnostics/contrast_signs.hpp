#pragma once

#include <optional>

#include "runsheet/critique/subject.hpp"

namespace runsheet {

/// One bad value shifts every contrast with its own run's signs, so those that the fit leaves out tend to share them.
/// This describes a suspect and does not test it: the unit was picked for its residual, which is these contrasts' sum.
struct SignAgreement {
  int unused = 0;
  int agreeing = 0;
};

/// Empty unless the design is a regular two-level one, unreplicated, whose residuals consist of whole contrasts.
std::optional<SignAgreement> sign_agreement(const Subject& subject, int unit);

}  // namespace runsheet
