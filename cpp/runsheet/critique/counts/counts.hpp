#pragma once

#include "runsheet/critique/review.hpp"

/// Criticism of counts, proportions and grades.
namespace runsheet {

/// For a fit with Feature::distribution, on its quantile residuals.
Review review_counts(const Analysis& analysis, const ReviewOptions& options);

/// For a fit with normal errors. Where the results are counts or grades, and their own distribution suits them clearly
/// better or changes a conclusion, it offers that. It joins any finding that has the same cause.
void offer_distribution(const Analysis& analysis, const ReviewOptions& options, Review& review);

}  // namespace runsheet
