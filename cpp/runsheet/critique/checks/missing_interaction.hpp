#pragma once

#include <vector>

#include "runsheet/critique/check.hpp"

namespace runsheet {

inline constexpr std::size_t most_crossed_classifiers = 12;

/// True when some term of the model holds both factors.
bool has_interaction(const Frame& frame, const Classifier& a, const Classifier& b);

/// The strongest of the two-factor interactions that the fit lacks.
struct MissingInteraction {
  const Classifier* first = nullptr;
  const Classifier* second = nullptr;
  std::vector<Variate> variates;
  Gain gain;
  double p = 1;
  int places = 0;
  bool skipped = false;

  void consider(const Subject& subject, const Classifier& a, const Classifier& b);
  Verdict untested() const { return skipped ? hindered(CheckObstacle::too_large) : no_meaning(); }
};

}  // namespace runsheet
