#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_crossed_classifiers = 12;

/// The strongest of the two-factor interactions that the fit lacks.
struct MissingInteraction {
  const Classifier* first = nullptr;
  const Classifier* second = nullptr;
  std::vector<Variate> variates;
  Gain gain;
  double p = 1;
  int places = 0;
  bool skipped = false;

  void consider(const Subject& subject, const Classifier& a, const Classifier& b) {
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

  Verdict untested() const { return skipped ? hindered(too_many_cells) : no_meaning(); }
};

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

Verdict check_block_interaction(Subject& subject) {
  if (subject.classifiers.size() > most_crossed_classifiers) return no_meaning();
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
  if (p >= hint_level) return {};
  const Finding finding{
      .kind = FindingKind::block_interaction,
      .level = FindingLevel::warning,
      .title = text("The effect of ", best.second->name, " varies between blocks"),
      .message = text("The effect of ", best.second->name, " changes from one ", best.first->name,
                      " to another by more than the error explains. Its average may not carry over to other blocks, "
                      "or it may have been applied to groups of runs at a time."),
      .p = p,
      .evidence = mean_lines(subject, *best.first, *best.second),
      .cures = {blocking_by(subject, text("Test ", best.second->name, " against that variation"),
                            text(best.first->formula, ":", best.second->formula))}};
  subject.left.absorb(best.variates);
  return {{finding}};
}

}  // namespace runsheet
