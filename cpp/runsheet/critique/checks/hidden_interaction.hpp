#pragma once

#include <optional>
#include <vector>

#include "runsheet/critique/checks/missing_interaction.hpp"

namespace runsheet {

/// In an irregular two-level plan such as Plackett and Burman's, an interaction puts part of itself into most main
/// effects. A real main effect then fails to stand out, stays in the residual, and hides the interaction in turn.
struct HiddenInteraction {
  MissingInteraction interaction;           ///< Its P value allows for the whole search.
  std::vector<const Classifier*> restored;  ///< Main effects outside the working equation that are fitted with it.
  double share = 0;                         ///< What it takes of the residual sum of squares that those leave.
};

/// Tries each pair's product beside every set of up to two such main effects. Empty unless the subject is a working
/// equation of such a plan, with up to 24 factors in up to 64 runs, and some pair can be tested.
std::optional<HiddenInteraction> find_hidden_interaction(const Subject& subject);

}  // namespace runsheet
