#pragma once

#include <memory>

#include "runsheet/fit/generalized/likelihood_model.hpp"

namespace runsheet {

/// Joint tests are likelihood ratios. So are the limits and test of an estimate that is infinite; the others keep
/// Student's.
Estimates estimate_by_likelihood(const std::shared_ptr<const LikelihoodModel>& model,
                                 std::span<const LinearFunction> functions);

}  // namespace runsheet
