#include "runsheet/core/text.hpp"
#include "runsheet/critique/checks/hidden_interaction.hpp"
#include "runsheet/critique/checks/missing_interaction.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

Cure adding_interaction(const Subject& subject, const MissingInteraction& best) {
  Cure cure{say("Add {terms} to the model", best.first->name * best.second->name), subject.frame().model};
  cure.model.treatments =
      sum_of({cure.model.treatments, interaction_of({best.first->formula(), best.second->formula()})});
  return cure;
}

/// For a model with no room for another term: the working equation, with what the search added to it.
Cure refitting_with(const Subject& subject, const HiddenInteraction& found) {
  const Frame& frame = subject.frame();
  std::vector<std::string> terms;
  for (const int term : subject.terms) {
    if (frame.variables[frame.terms[term].variables[0]].covariate) continue;
    std::vector<std::string> parts;
    for (const int variable : frame.terms[term].variables)
      parts.push_back(formula_name(frame.variables[variable].column));
    terms.push_back(interaction_of(parts));
  }
  for (const Classifier* factor : found.restored) terms.push_back(factor->formula());
  const MissingInteraction& best = found.interaction;
  terms.push_back(crossing_of({best.first->formula(), best.second->formula()}));
  Cure cure{say("Fit {term} in place of the small effects", best.first->name * best.second->name), frame.model};
  cure.model.treatments = sum_of(terms);
  cure.model.pooled.clear();
  return cure;
}

Verdict report_interaction(Subject& subject, const MissingInteraction& best, const Message& message, const Cure& cure) {
  const Finding finding{.kind = FindingKind::omitted_interaction,
                        .title = say("The model lacks an interaction"),
                        .message = message,
                        .p = best.p,
                        .terms = {best.first->name * best.second->name},
                        .evidence = mean_lines(subject, *best.first, *best.second),
                        .cures = {cure}};
  subject.left.absorb(best.variates);
  return {{finding}};
}

Verdict report_hidden(Subject& subject, const HiddenInteraction& found) {
  if (found.interaction.p >= hint_level) return {};
  std::vector<std::string> names;
  for (const Classifier* factor : found.restored) names.push_back(factor->name.label());
  const Message share = rough_percent(found.share);
  const Message message = sentences(
      {say("The effect of {first} depends on {second}, and this plan spreads that over the other main effects.",
           found.interaction.first->name, found.interaction.second->name),
       names.empty() ? say("It takes {share} of what the working equation leaves.", share)
                     : say("It takes {share} of what the working equation leaves, once that has {terms} too.", share,
                           and_list(names)),
       say("It was picked from many, so confirm it with more runs.")});
  const bool has_room = subject.fit->residual_df(subject.stratum) > 2;
  return report_interaction(subject, found.interaction, message,
                            has_room ? adding_interaction(subject, found.interaction) : refitting_with(subject, found));
}

}  // namespace

Verdict check_omitted_interactions(Subject& subject) {
  if (const std::optional<HiddenInteraction> found = find_hidden_interaction(subject))
    return report_hidden(subject, *found);
  if (subject.classifiers.size() > most_crossed_classifiers) return no_meaning();
  MissingInteraction best;
  for (const Classifier& a : subject.classifiers) {
    for (const Classifier& b : subject.classifiers) {
      if (a.is_block() || b.variable <= a.variable || has_interaction(subject.frame(), a, b)) continue;
      best.consider(subject, a, b);
    }
  }
  if (best.places == 0) return best.untested();
  best.p = allowing_for(best.places, best.p);
  if (best.p >= hint_level) return {};
  const Message message =
      say("The effect of {first} depends on {second}, and the model counts that as error: {share} of the residual sum "
          "of squares.",
          best.first->name, best.second->name, rough_percent(best.gain.ss / subject.left.ss()));
  return report_interaction(subject, best, message, adding_interaction(subject, best));
}

}  // namespace runsheet
