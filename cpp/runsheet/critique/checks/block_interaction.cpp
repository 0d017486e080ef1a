#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/checks/missing_interaction.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {

Verdict check_block_interaction(Subject& subject) {
  if (subject.classifiers.size() > most_crossed_classifiers) return no_meaning();
  subject.restore_blocks();
  MissingInteraction best;
  for (const Classifier& block : subject.classifiers) {
    for (const int term : subject.terms) {
      const Component& variables = subject.frame().terms[term].variables;
      const auto factor = std::ranges::find(subject.classifiers, variables[0], &Classifier::variable);
      if (!block.is_block() || variables.size() > 1 || factor == subject.classifiers.end()) continue;
      best.consider(subject, block, *factor);
    }
  }
  if (best.places == 0) return best.untested();
  const double p = allowing_for(best.places, best.p);
  if (p >= subject.level) return {};
  const Finding finding{
      .kind = FindingKind::block_interaction,
      .level = FindingLevel::warning,
      .title = say("The effect of {factor} varies between blocks", best.second->name),
      .message =
          say("The effect of {factor} changes from one {block} to another by more than the error explains. Its average "
              "may not carry over to other blocks, or it may have been applied to groups of runs at a time.",
              best.second->name, best.first->name.atoms().back().column),
      .p = p,
      .terms = {best.second->name, best.first->name},
      .evidence = mean_lines(subject, *best.first, *best.second),
      .cures = {blocking_by(subject, say("Test {factor} against that variation", best.second->name),
                            interaction_of({best.first->formula(), best.second->formula()}))}};
  subject.allow_for(best.variates, std::log(best.places));
  return {.findings = {finding}, .cause = say("an effect of {factor} that varies between blocks", best.second->name)};
}

}  // namespace runsheet
