#pragma once

#include "runsheet/critique/review.hpp"

/// Criticism of the errors that a model assumes, and of a fit that has no strata.
namespace runsheet {

/// For a fit by REML or with corrected tests, on each run's departure from what the others predict.
Review review_runs(const Analysis& analysis, const ReviewOptions& options);

/// Offers correlated or unequal errors where the data show them and the model lacks them. Each joins any finding that
/// has the same cause.
void offer_errors(const Analysis& analysis, const ReviewOptions& options, Review& review);

/// The cure for a spread that depends on a term.
Cure with_own_variances(const Model& model, const TermName& term);

}  // namespace runsheet
