#include "runsheet/infer/factorial/successive_fits.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/infer/factorial/chosen_terms.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_successive_fits = 12;
constexpr int most_refitted_runs = 4096;

Word screened_word(const TwoLevelDesign& design, const ScreenedEffect& effect) {
  Word word;
  for (const Atom& atom : effect.term.atoms())
    word.factors.push_back(static_cast<int>(std::ranges::find(design.names, atom.column) - design.names.begin()));
  return word;
}

/// The residual mean square of the named stratum with these treatments, whatever error is known from outside.
StratumError residual_with(const Table& table, Model model, const ChosenTerms& terms, const std::string& stratum) {
  model.treatments = terms.formula();
  model.error.reset();
  model.pooled.clear();
  const Strata fit(make_frame(table, model));
  int index = 0;
  while (index < fit.units() && fit.stratum_name(index) != stratum) ++index;
  return fit.error(index);
}

}  // namespace

std::vector<FitSequence> successive_fits(const std::shared_ptr<const Table>& table, const Model& model,
                                         const std::string& candidates, double confidence) {
  const Frame frame = make_frame(*table, with_candidates(model, candidates));
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design) return {};
  if (frame.runs() > most_refitted_runs) {
    return {{.limit = say("Successive fits are made for at most {most, number} runs, and there are {count, number}.",
                          most_refitted_runs, frame.runs())}};
  }
  const Screening screening = screen_effects(table, model, candidates, confidence);
  std::vector<FitSequence> sequences;
  for (const ScreenedStratum& set : screening.strata) {
    ChosenTerms terms(*design, model.treatments);
    terms.clear();
    const StratumError whole = residual_with(*table, model, terms, set.stratum);
    const double total = whole.df * whole.variance.value_or(0);
    for (const ScreenedStratum& other : screening.strata) {
      for (const ScreenedEffect& effect : other.effects) {
        if (&other != &set && effect.standing == Standing::clear) terms.put_in(screened_word(*design, effect));
      }
    }
    std::vector<SuccessiveFit>& fits = sequences.emplace_back(FitSequence{set.stratum}).fits;
    for (const ScreenedEffect& effect : set.effects) {
      if (total <= 0) break;
      const std::size_t before = terms.words().size();
      terms.put_in(screened_word(*design, effect));
      if (terms.words().size() == before) continue;
      const StratumError left = residual_with(*table, model, terms, set.stratum);
      if (left.df < 1) break;
      if (fits.size() == most_successive_fits) {
        sequences.back().limit = say("Only the first {most} fits are made.", most_successive_fits);
        break;
      }
      std::vector<Word> margins(terms.words().begin() + static_cast<int>(before), terms.words().end() - 1);
      std::ranges::sort(margins, comes_before);
      const double variance = left.variance.value_or(0);
      fits.push_back({effect.term,
                      {},
                      terms.formula(),
                      1 - left.df * variance / total,
                      std::sqrt(variance),
                      static_cast<int>(left.df)});
      for (const Word& word : margins) fits.back().margins.push_back(design->term_name(word));
    }
  }
  return sequences;
}

}  // namespace runsheet
