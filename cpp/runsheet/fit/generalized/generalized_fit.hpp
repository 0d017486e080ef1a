#pragma once

#include <memory>

#include "runsheet/fit/fit.hpp"

/// The fits of a response that is not normal. Each is given the strata of its frame.
namespace runsheet {

/// With every term fixed: the analysis of deviance.
std::shared_ptr<const Fit> fit_by_deviance(std::shared_ptr<const Strata> layout);

/// With random terms: REML on the working response, iterated (Breslow and Clayton 1993; Wolfinger and O'Connell 1993).
std::shared_ptr<const Fit> fit_by_pseudo_likelihood(std::shared_ptr<const Strata> layout);

/// True for single yes-or-no results in blocks of fewer than five. Fixed blocks then exaggerate the odds ratios, and
/// pseudo-likelihood shrinks them.
bool needs_randomization(const Frame& frame);

/// For those: the proportions by least squares, whose F ratios are to be referred to the randomization.
std::shared_ptr<const Fit> fit_for_randomization(std::shared_ptr<const Fit> linear);

}  // namespace runsheet
