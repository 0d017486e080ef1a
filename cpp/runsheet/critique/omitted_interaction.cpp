#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/missing_interaction.hpp"

namespace runsheet {
namespace {

bool is_in_model(const Frame& frame, int a, int b) {
  return std::ranges::any_of(frame.terms,
                             [&](const Term& term) { return has(term.variables, a) && has(term.variables, b); });
}

}  // namespace

Verdict check_omitted_interactions(Subject& subject) {
  if (subject.classifiers.size() > most_crossed_classifiers) return no_meaning();
  MissingInteraction best;
  for (const Classifier& a : subject.classifiers) {
    for (const Classifier& b : subject.classifiers) {
      if (a.is_block() || b.variable <= a.variable || is_in_model(subject.frame(), a.variable, b.variable)) continue;
      best.consider(subject, a, b);
    }
  }
  if (best.places == 0) return best.untested();
  const double p = allowing_for(best.places, best.p);
  if (p >= hint_level) return {};
  Cure cure{text("Add ", best.first->name, " × ", best.second->name, " to the model"), subject.frame().model};
  cure.model.treatments += text("+", best.first->formula, ":", best.second->formula);
  const Finding finding{
      .kind = FindingKind::omitted_interaction,
      .title = "The model lacks an interaction",
      .message = text("The effect of ", best.first->name, " depends on ", best.second->name,
                      ", and the model counts that as error: ", brief(100 * best.gain.ss / subject.left.ss(), 2),
                      "% of the residual sum of squares."),
      .p = p,
      .evidence = mean_lines(subject, *best.first, *best.second),
      .cures = {cure}};
  subject.left.absorb(best.variates);
  return {{finding}};
}

}  // namespace runsheet
