#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/infer/groups/group_tests.hpp"

namespace runsheet {

/// The table that a wrong analysis gives.
struct MistakenAnova {
  Message label;  ///< "Blocks ignored".
  Message why;    ///< What is wrong with it, in a sentence that gives no answer away.
  Anova anova;
  std::optional<GroupTest> t_test;  ///< For one or two groups.
  ScaleKind scale = ScaleKind::identity;
};

/// Those of the usual mistakes that can be made in this design: a scale or a bad value overlooked, blocks or pairs
/// ignored, levels taken as numbers, and the wrong error.
std::vector<MistakenAnova> common_mistakes(const Analysis& right, SumsOfSquares kind = SumsOfSquares::adjusted,
                                           const Hypothesis& hypothesis = {});

/// What a student gets who doubts the data: the analysis on each of the usual scales, and without the run that fits
/// worst. They are mistakes only beside a key. Each `why` says what was done.
std::vector<MistakenAnova> reworkings(const Analysis& right, SumsOfSquares kind, const Hypothesis& hypothesis);

/// A term's row in the lowest stratum that has information on it; null when there is none.
const AnovaRow* tested_row(const Anova& anova, const std::string& term);

}  // namespace runsheet
