#include "runsheet/critique/checks/missing_interaction.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"

namespace runsheet {

bool has_interaction(const Frame& frame, const Classifier& a, const Classifier& b) {
  return std::ranges::any_of(frame.terms, [&](const Term& term) {
    return has(term.variables, a.variable) && has(term.variables, b.variable);
  });
}

void MissingInteraction::consider(const Subject& subject, const Classifier& a, const Classifier& b) {
  const Partition cells = cross(a.units, b.units);
  if (cells.classes == subject.count()) return;
  if (!is_affordable(subject, 3 * cells.classes)) {
    skipped = true;
    return;
  }
  // The interaction alone: its margins may be missing from a working equation.
  std::vector<Variate> margins = indicators_of(a.units);
  for (Variate& level : indicators_of(b.units)) margins.push_back(std::move(level));
  Residuals with_margins = subject.left;
  with_margins.absorb(margins);
  std::vector<Variate> all = indicators_of(cells);
  const Gain found = with_margins.gain(all);
  if (found.df == 0 || with_margins.df() - found.df < 2) return;
  ++places;
  const double own = subject.p_within(with_margins, found);
  if (own < p) *this = {&a, &b, std::move(all), found, own, places, skipped};
}

}  // namespace runsheet
