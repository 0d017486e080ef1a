#include "runsheet/infer/screening.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/effects.hpp"
#include "runsheet/infer/mean_set.hpp"
#include "runsheet/infer/two_level.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_toggles = 127;
constexpr std::size_t most_screened_basic_factors = 10;

double median_of_sorted(const std::vector<double>& sizes) {
  return (sizes[(sizes.size() - 1) / 2] + sizes[sizes.size() / 2]) / 2;
}

/// A treatment formula as its two-level words, and its other terms as written.
class ChosenTerms {
 public:
  ChosenTerms(const TwoLevelDesign& design, const std::string& treatments) : design_(&design) {
    const Formula formula = parse_formula(treatments);
    for (const std::vector<int>& term : formula.terms) {
      Word word;
      for (const int atom : term) {
        const auto place = std::ranges::find(design.names, formula.atoms[atom].column);
        if (place == design.names.end() || formula.atoms[atom].power > 1) continue;
        word.factors.push_back(static_cast<int>(place - design.names.begin()));
      }
      std::ranges::sort(word.factors);
      if (word.factors.size() == term.size()) {
        words_.push_back(word);
      } else {
        others_.push_back(runsheet::term_formula(formula, term));
      }
    }
    if (design.relation.regular) columns_ = signed_columns(design.relation);
  }

  const std::vector<Word>& words() const { return words_; }
  void clear() { words_.clear(); }
  void append(const Word& word) { words_.push_back(word); }

  bool aliased(const Word& a, const Word& b) const {
    return columns_.empty() ? a.factors == b.factors : column_of(a, columns_).column == column_of(b, columns_).column;
  }

  bool holds(const Word& word) const {
    return std::ranges::any_of(words_, [&](const Word& own) { return aliased(own, word); });
  }

  void put_in(const Word& word) {
    if (holds(word)) return;
    for (int i = 0; i < word.length() && word.length() > 1; ++i) put_in(word * Word{{word.factors[i]}});
    words_.push_back(word);
  }

  /// Of each alias string only the first word stays, so that no alias keeps a contrast in.
  void take_out(const Word& word) {
    std::vector<Word> gone;
    std::set<int> seen;
    std::erase_if(words_, [&](const Word& own) {
      if (aliased(own, word)) gone.push_back(own);
      return !columns_.empty() && !seen.insert(column_of(own, columns_).column).second;
    });
    std::erase_if(words_, [&](const Word& own) {
      return std::ranges::any_of(gone,
                                 [&](const Word& each) { return std::ranges::includes(own.factors, each.factors); });
    });
  }

  std::string formula() const {
    std::vector<Word> sorted = words_;
    std::ranges::sort(sorted, comes_before);
    std::vector<std::string> terms;
    for (const Word& word : sorted) terms.push_back(design_->term_formula(word));
    terms.insert(terms.end(), others_.begin(), others_.end());
    return terms.empty() ? "1" : join(terms, "+");
  }

 private:
  const TwoLevelDesign* design_;
  std::vector<Word> words_;
  std::vector<std::string> others_;
  std::vector<SignedColumn> columns_;
};

/// Ranks the effects, and judges them by Lenth's margins.
void judge_stratum(ScreenedStratum& set, double confidence) {
  std::vector<ScreenedEffect>& effects = set.effects;
  std::ranges::stable_sort(effects, std::greater{}, [](const ScreenedEffect& each) { return std::abs(each.scaled); });
  const auto count = static_cast<double>(effects.size());
  std::vector<double> values;
  for (const ScreenedEffect& effect : effects) values.push_back(effect.scaled);
  set.margins = lenth_margins(values, confidence);
  std::vector<int> order = indices(0, static_cast<int>(effects.size()));
  std::ranges::stable_sort(order, {}, [&](int i) { return values[i]; });
  for (int rank = 0; rank < effects.size(); ++rank) {
    effects[order[rank]].normal = normal_quantile((rank + 0.5) / count);
    effects[rank].half_normal = normal_quantile(1 - (rank + 0.5) / count / 2);
    if (!set.margins || std::abs(values[rank]) <= set.margins->individual) continue;
    effects[rank].standing = std::abs(values[rank]) > set.margins->simultaneous ? Standing::clear : Standing::possible;
  }
}

/// True when the model has nothing but the factors and their curvature, to which every contrast is orthogonal.
bool takes_every_contrast(const Frame& frame, const TwoLevelDesign& design) {
  return design.relation.regular && design.relation.basic.size() <= most_screened_basic_factors &&
         design.variables.size() + design.curvature.size() == frame.variables.size();
}

}  // namespace

std::optional<LenthMargins> lenth_margins(const std::vector<double>& effects, double confidence) {
  if (effects.size() < 3) return {};
  std::vector<double> sizes;
  for (const double effect : effects) sizes.push_back(std::abs(effect));
  std::ranges::sort(sizes);
  const double largest = sizes.back();
  const double limit = 2.5 * 1.5 * median_of_sorted(sizes);
  std::erase_if(sizes, [&](double size) { return size >= limit * (1 - 1e-12); });
  if (sizes.empty() || median_of_sorted(sizes) <= 1e-11 * largest) return {};
  const auto count = static_cast<double>(effects.size());
  LenthMargins margins{1.5 * median_of_sorted(sizes), count / 3};
  margins.individual = margins.pseudo_se * t_critical((1 - confidence) / 2, margins.df);
  margins.simultaneous = margins.pseudo_se * t_critical(-std::expm1(std::log(confidence) / count) / 2, margins.df);
  return margins;
}

Model with_candidates(Model model, const std::string& candidates) {
  if (parse_formula(candidates).terms.empty()) return model;
  model.treatments =
      parse_formula(model.treatments).terms.empty() ? candidates : text('(', candidates, ")+(", model.treatments, ')');
  return model;
}

Screening screen_effects(const std::shared_ptr<const Table>& table, const Model& model, const std::string& candidates,
                         double confidence) {
  check_confidence(confidence);
  Model wide = with_candidates(model, candidates);
  const Frame frame = make_frame(*table, wide);
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design) return {};
  const Analysis of_candidates = analyze(table, wide, Method::anova);
  const ChosenTerms in_model(*design, model.treatments);

  // Each contrast goes by the first of its words that the candidates name.
  ChosenTerms all(*design, wide.treatments);
  std::map<int, AliasString> strings;
  std::vector<SignedColumn> columns;
  if (design->relation.regular) {
    columns = signed_columns(design->relation);
    std::set<int> named;
    for (const Word& word : all.words()) named.insert(column_of(word, columns).column);
    const bool complete = takes_every_contrast(frame, *design);
    for (const AliasString& string : whole_alias_strings(*design)) {
      strings[string.column] = string;
      if (complete && !named.contains(string.column)) all.append(string.words[0]);
    }
  }
  const bool extended = all.words().size() > ChosenTerms(*design, wide.treatments).words().size();
  if (extended) wide.treatments = all.formula();
  const Analysis analysis = extended ? analyze(table, wide, Method::anova) : of_candidates;
  const Effects effects = two_level_effects(analysis, confidence);

  Screening result{.notes = effects.notes};
  std::map<std::string, Word> words;
  for (const Term& term : analysis.strata->frame().terms) {
    Term renumbered;
    for (const int variable : term.variables) {
      renumbered.variables.push_back(variables_named(frame, analysis.strata->frame().variables[variable].name)[0]);
    }
    if (const auto word = design->word_of(renumbered)) words[term.name] = *word;
  }
  ChosenTerms clear = in_model;
  clear.clear();
  ChosenTerms possible = clear;
  for (int stratum = 0; stratum <= analysis.strata->units(); ++stratum) {
    ScreenedStratum set{analysis.strata->stratum_name(stratum)};
    set.saturated = of_candidates.strata->error(stratum).df == 0;
    std::vector<double> variances;
    for (const Effect& effect : effects.effects) {
      if (effect.stratum != set.stratum || !effect.estimate || !words.contains(effect.term)) continue;
      const Word& word = words[effect.term];
      ScreenedEffect& screened =
          set.effects.emplace_back(ScreenedEffect{effect.term, {}, effect.aliases, *effect.estimate});
      for (const int factor : word.factors) screened.factors.push_back(design->names[factor]);
      if (!columns.empty()) screened.aliases = aliases_of(*design, strings[column_of(word, columns).column], word);
      screened.in_model = in_model.holds(word);
      variances.push_back(*effect.unscaled_variance);
    }
    if (set.effects.empty()) continue;
    const bool has_main_effect =
        std::ranges::any_of(set.effects, [](const auto& each) { return each.factors.size() == 1; });
    if (stratum < analysis.strata->units() && !has_main_effect) {
      for (const ScreenedEffect& effect : set.effects) result.confounded.push_back(effect.term);
      continue;
    }
    const auto [least, most] = std::ranges::minmax(variances);
    for (std::size_t i = 0; i < variances.size(); ++i) {
      set.effects[i].scaled = set.effects[i].estimate * (most > 1.000001 * least ? std::sqrt(least / variances[i]) : 1);
    }
    if (most > 1.000001 * least) {
      result.notes.emplace_back(
          "The effects differ in precision, so each is scaled to the most precise. They may be "
          "correlated too, and Lenth's margins are then only a guide.");
    }
    judge_stratum(set, confidence);
    for (std::size_t i = 0; i < set.effects.size(); ++i) {
      ScreenedEffect& effect = set.effects[i];
      const Word& word = words[effect.term];
      if (effect.standing == Standing::clear) clear.put_in(word);
      if (effect.standing != Standing::noise) possible.put_in(word);
      if (i >= most_toggles) continue;
      ChosenTerms toggled = in_model;
      effect.in_model ? toggled.take_out(word) : toggled.put_in(word);
      effect.toggled = toggled.formula();
    }
    result.strata.push_back(std::move(set));
  }
  result.clear_formula = clear.formula();
  result.possible_formula = possible.formula();
  return result;
}

}  // namespace runsheet
