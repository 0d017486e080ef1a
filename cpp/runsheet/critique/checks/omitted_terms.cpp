#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/checks/hidden_interaction.hpp"
#include "runsheet/critique/checks/lacking_terms.hpp"
#include "runsheet/critique/checks/missing_interaction.hpp"
#include "runsheet/critique/likelihood.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

std::vector<std::string> labels_of(const std::vector<TermName>& terms) {
  std::vector<std::string> labels;
  for (const TermName& term : terms) labels.push_back(term.label());
  return labels;
}

Message term_list(const std::vector<TermName>& terms) { return and_list(labels_of(terms)); }

Cure adding_terms(const Subject& subject, const std::vector<TermName>& terms) {
  Cure cure{say("Add {terms} to the model", term_list(terms)), subject.frame().model};
  for (const TermName& term : terms)
    cure.model.treatments = sum_of({cure.model.treatments, term_formula(term.atoms())});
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

Verdict report_hidden(Subject& subject, const HiddenInteraction& found) {
  const MissingInteraction& best = found.interaction;
  if (best.p >= subject.level) return {};
  const TermName term = best.first->name * best.second->name;
  std::vector<std::string> names;
  for (const Classifier* factor : found.restored) names.push_back(factor->name.label());
  const Message share = rough_percent(found.share);
  const bool has_room = subject.fit->residual_df(subject.stratum) > 2;
  const Finding finding{
      .kind = FindingKind::omitted_interaction,
      .title = say("The model lacks an interaction"),
      .message = sentences(
          {say("The effect of {first} depends on {second}, and this plan spreads that over the other main effects.",
               best.first->name, best.second->name),
           names.empty() ? say("It takes {share} of what the working equation leaves.", share)
                         : say("It takes {share} of what the working equation leaves, once that has {terms} too.",
                               share, and_list(names)),
           say("It was picked from many, so confirm it with more runs.")}),
      .p = best.p,
      .terms = {term},
      .evidence = mean_lines(subject, *best.first, *best.second),
      .cures = {has_room ? adding_terms(subject, {term}) : refitting_with(subject, found)}};
  subject.allow_for(best.variates, std::log(best.places));
  return {.findings = {finding}, .cause = say("a lack of {terms} in the model", term)};
}

std::vector<TermName> names_in(const LackingTerms& found, const LackingSet& set) {
  std::vector<TermName> names;
  for (const int term : set.terms) names.push_back(found.terms[term].name);
  return names;
}

Evidence term_evidence(const Subject& subject, const LackingTerm& term) {
  const auto first = std::ranges::find(subject.classifiers, term.variables[0], &Classifier::variable);
  const auto last = std::ranges::find(subject.classifiers, term.variables.back(), &Classifier::variable);
  if (first != subject.classifiers.end() && last != subject.classifiers.end())
    return first == last ? residuals_by(subject, *first) : mean_lines(subject, *first, *last);
  return term.variates.size() == 1 ? residuals_against(subject, term.name.label(), term.variates[0]) : Evidence{};
}

/// Where a term has aliases, no sentence may pin the effect on its factors.
Message what_is_lacking(const Subject& subject, const LackingTerms& found, const LackingSet& set) {
  const LackingTerm& term = found.terms[set.terms[0]];
  const auto factor = [&](int place) { return subject.frame().variables[term.variables[place]].name; };
  Messages parts;
  if (set.terms.size() == 1 && term.aliases.empty()) {
    parts.push_back(term.variables.size() == 2 ? say("The effect of {first} depends on {second}.", factor(0), factor(1))
                                               : say("The effect of {factor} is curved.", factor(0)));
  }
  parts.push_back(subject.is_pruned
                      ? say("The model counts {terms} as error.", term_list(names_in(found, set)))
                      : say("The model counts {terms} as error, and that is {share} of the residual sum of squares.",
                            term_list(names_in(found, set)), rough_percent(set.gain.ss / subject.left.ss())));
  for (const int each : set.terms) {
    const LackingTerm& own = found.terms[each];
    if (own.aliases.empty()) continue;
    parts.push_back(
        say("In these runs {term} cannot be told from {aliases}. It is named only because its factors have the larger "
            "main effects.",
            own.name, or_list(labels_of(own.aliases))));
  }
  const auto other = std::ranges::find_if(found.sets, [&](const LackingSet& each) {
    return !std::ranges::includes(each.terms, set.terms) && !std::ranges::includes(set.terms, each.terms);
  });
  if (other != found.sets.end() && other->cost < set.cost + clear_odds)
    parts.push_back(say("Adding {terms} instead would fit about as well.", term_list(names_in(found, *other))));
  return sentences(parts);
}

}  // namespace

Verdict check_omitted_terms(Subject& subject) {
  if (const std::optional<HiddenInteraction> hidden = find_hidden_interaction(subject))
    return report_hidden(subject, *hidden);
  const LackingTerms found = search_lacking_terms(subject);
  if (found.sets.empty()) return found.skipped ? hindered(CheckObstacle::too_large) : no_meaning();
  const auto passing = std::ranges::find_if(found.sets, [&](const LackingSet& each) { return each.p < subject.level; });
  // What passes may be only the shadow of a likelier set.
  if (passing == found.sets.end() || passing->cost > found.sets[0].cost + clear_odds) return {};
  const LackingSet& set = *passing;
  const std::vector<TermName> names = names_in(found, set);
  const bool are_squares =
      std::ranges::all_of(set.terms, [&](int term) { return found.terms[term].variables.size() == 1; });
  const Finding finding{.kind = are_squares ? FindingKind::omitted_square : FindingKind::omitted_interaction,
                        .level = subject.is_pruned ? FindingLevel::hint : FindingLevel::warning,
                        .title = names.size() > 1 ? say("The model lacks {count} terms", names.size())
                                 : are_squares    ? say("The model lacks a square")
                                                  : say("The model lacks an interaction"),
                        .message = what_is_lacking(subject, found, set),
                        .p = set.p,
                        .terms = names,
                        .evidence = term_evidence(subject, found.terms[set.terms[0]]),
                        .cures = {adding_terms(subject, names)}};
  std::vector<Variate> variates;
  for (const int term : set.terms)
    variates.insert(variates.end(), found.terms[term].variates.begin(), found.terms[term].variates.end());
  subject.allow_for(variates, set.charge);
  return {.findings = {finding}, .cause = say("a lack of {terms} in the model", term_list(names))};
}

}  // namespace runsheet
