#pragma once

#include "runsheet/model/frame.hpp"

namespace runsheet {

/// Gives each of the model's dummy factors a level of its own in the runs where it has no meaning.
void merge_dummies(Frame& frame);

/// Where crossed factors have levels that occur only with each other, as "none" and "none" do for an untreated
/// control, adds a term for those controls against the rest, with its interactions, ahead of the factors' own.
void separate_controls(Frame& frame);

}  // namespace runsheet
