#include "runsheet/infer/factorial/screening.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/chosen_terms.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_toggles = 127;
/// A longer sum of terms would be past the limit on a formula's length.
constexpr std::size_t most_toggled_terms = 2047;
constexpr std::size_t most_screened_basic_factors = 10;

double median_of_sorted(const std::vector<double>& sizes) {
  return (sizes[(sizes.size() - 1) / 2] + sizes[sizes.size() / 2]) / 2;
}

/// Ranks the effects by size, and judges them by Lenth's margins.
void judge_stratum(ScreenedStratum& set, double confidence) {
  // In single precision, so that rounding does not choose between effects of one size.
  std::ranges::stable_sort(set.effects, std::greater{},
                           [](const ScreenedEffect& each) { return static_cast<float>(std::abs(each.scaled)); });
  std::vector<double> values;
  for (const ScreenedEffect& effect : set.effects) values.push_back(effect.scaled);
  set.margins = lenth_margins(values, confidence);
  for (ScreenedEffect& effect : set.effects) {
    if (!set.margins || std::abs(effect.scaled) <= set.margins->individual) continue;
    effect.standing = std::abs(effect.scaled) > set.margins->simultaneous ? Standing::clear : Standing::possible;
  }
}

/// Gives effects that are ranked by size their quantiles.
void place_effects(std::vector<ScreenedEffect>& effects) {
  const auto count = static_cast<double>(effects.size());
  std::vector<int> order = indices(0, static_cast<int>(effects.size()));
  std::ranges::stable_sort(order, {}, [&](int i) { return effects[i].scaled; });
  for (int rank = 0; rank < effects.size(); ++rank) {
    effects[order[rank]].normal = normal_quantile((rank + 0.5) / count);
    effects[rank].half_normal = normal_quantile(1 - (rank + 0.5) / count / 2);
  }
}

/// True when the model has nothing but the factors and their curvature, to which every contrast is orthogonal.
bool takes_every_contrast(const Frame& frame, const TwoLevelDesign& design) {
  return design.relation.regular && design.relation.basic.size() <= most_screened_basic_factors &&
         design.variables.size() + design.curvature.size() == frame.variables.size();
}

/// Turns the effects of one analysis into a screening.
class Screener {
 public:
  Screener(const TwoLevelDesign& design, const std::string& treatments)
      : design_(design), in_model_(design, treatments) {
    if (!design.relation.regular) return;
    columns_ = signed_columns(design.relation);
    for (const AliasString& string : whole_alias_strings(design)) strings_[string.column] = string;
  }

  /// The formula with a term added for each contrast that it lacks; "" when it lacks none.
  std::string completed(const std::string& treatments) const {
    ChosenTerms all(design_, treatments);
    std::map<int, AliasString> lacking = strings_;
    for (const Word& word : all.words()) lacking.erase(column_of(word, columns_).column);
    for (const auto& entry : lacking) all.append(entry.second.words[0]);
    return lacking.empty() ? "" : all.formula();
  }

  /// The effects of one stratum, scaled to one precision and judged.
  ScreenedStratum stratum(const Effects& effects, const TermName& name, double confidence) {
    ScreenedStratum set{name};
    std::vector<double> variances;
    for (const Effect& effect : effects.effects) {
      if (effect.stratum != name || !effect.estimate) continue;
      const ChosenTerms own(design_, term_formula(effect.term.atoms()));
      if (own.words().empty()) continue;
      ScreenedEffect& screened =
          set.effects.emplace_back(ScreenedEffect{.aliases = effect.aliases, .estimate = *effect.estimate});
      name_after(screened, own.words()[0]);
      variances.push_back(*effect.unscaled_variance);
    }
    if (variances.empty()) return set;
    const auto [least, most] = std::ranges::minmax(variances);
    const bool uneven = most > 1.000001 * least;
    rescaled_ = rescaled_ || uneven;
    for (std::size_t i = 0; i < variances.size(); ++i) {
      set.effects[i].scaled = set.effects[i].estimate * (uneven ? std::sqrt(least / variances[i]) : 1);
    }
    judge_stratum(set, confidence);
    return set;
  }

  /// Names each string after its likeliest word, and works out the formulas that choosing effects would give.
  void finish(Screening& screening) {
    std::vector<int> active;
    for (const ScreenedStratum& set : screening.strata) {
      for (const ScreenedEffect& effect : set.effects) {
        if (effect.term.atoms().size() == 1 && effect.standing != Standing::noise)
          active.push_back(words_[effect.term].factors[0]);
      }
    }
    ChosenTerms clear = in_model_;
    clear.clear();
    ChosenTerms possible = clear;
    for (ScreenedStratum& set : screening.strata) {
      for (std::size_t i = 0; i < set.effects.size(); ++i) {
        ScreenedEffect& effect = set.effects[i];
        if (effect.standing != Standing::noise) prefer_active(effect, active);
        const Word& word = words_[effect.term];
        if (effect.standing == Standing::clear) clear.put_in(word);
        if (effect.standing != Standing::noise) possible.put_in(word);
        effect.in_model = in_model_.holds(word);
        if (i >= most_toggles || in_model_.words().size() > most_toggled_terms) continue;
        ChosenTerms toggled = in_model_;
        effect.in_model ? toggled.take_out(word) : toggled.put_in(word);
        effect.toggled = toggled.formula();
      }
      place_effects(set.effects);
    }
    screening.clear_formula = clear.formula();
    screening.possible_formula = possible.formula();
    if (!rescaled_) return;
    screening.notes.push_back(
        say("The effects differ in precision, so each is scaled to the most precise. They may be correlated too, and "
            "Lenth's margins are then only a guide."));
  }

 private:
  const TwoLevelDesign& design_;
  ChosenTerms in_model_;
  std::vector<SignedColumn> columns_;   ///< This and the next are empty unless the design is regular.
  std::map<int, AliasString> strings_;  ///< By column.
  std::map<std::string, Word> words_;   ///< By the names given to effects.
  bool rescaled_ = false;

  void name_after(ScreenedEffect& effect, const Word& word) {
    effect.term = design_.term_name(word);
    words_[effect.term] = word;
    if (!columns_.empty()) effect.aliases = aliases_of(design_, strings_[column_of(word, columns_).column], word);
  }

  /// Interactions mostly arise between factors that have effects of their own.
  void prefer_active(ScreenedEffect& effect, const std::vector<int>& active) {
    if (columns_.empty()) return;
    const Word first = words_[effect.term];
    const auto parents = [&](const Word& word) {
      return std::ranges::count_if(word.factors, [&](int factor) { return has(active, factor); });
    };
    Word best = first;
    for (const Word& word : strings_[column_of(first, columns_).column].words) {
      if (word.length() == first.length() && parents(word) > parents(best)) best = {word.factors};
    }
    const int sign = column_of(first, columns_).sign * column_of(best, columns_).sign;
    effect.estimate *= sign;
    effect.scaled *= sign;
    name_after(effect, best);
  }
};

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
      parse_formula(model.treatments).terms.empty() ? candidates : sum_of({candidates, model.treatments});
  return model;
}

Screening screen_effects(const std::shared_ptr<const Table>& table, const Model& model, const std::string& candidates,
                         double confidence) {
  check_confidence(confidence);
  Model wide = with_candidates(model, candidates);
  const Frame frame = make_frame(*table, wide);
  const std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design) return {};
  Screener screener(*design, model.treatments);
  const Analysis of_candidates = analyze(table, wide, Method::fixed);
  wide.treatments = takes_every_contrast(frame, *design) ? screener.completed(wide.treatments) : "";
  const Analysis analysis = wide.treatments.empty() ? of_candidates : analyze(table, wide, Method::fixed);
  const Strata& fit = analysis.strata();
  const Effects effects = two_level_effects(analysis, confidence);

  Screening result{.notes = effects.notes};
  for (int stratum = 0; stratum <= fit.units(); ++stratum) {
    ScreenedStratum set = screener.stratum(effects, fit.stratum_name(stratum), confidence);
    const double error_df = of_candidates.strata().error(stratum).df;
    set.saturated = error_df == 0 || (error_df < 3 && fit.error(stratum).df == 0 && set.effects.size() >= 15);
    const auto is_main = [](const ScreenedEffect& each) { return each.term.atoms().size() == 1; };
    if (stratum < fit.units() && std::ranges::none_of(set.effects, is_main)) {
      for (const ScreenedEffect& effect : set.effects) result.confounded.push_back(effect.term);
    } else if (!set.effects.empty()) {
      result.strata.push_back(std::move(set));
    }
  }
  if (design->relation.regular && design->relation.basic.size() > most_screened_basic_factors) {
    result.notes.push_back(say(
        "With more than {most, number} combinations, only the terms of the model are judged, and no other contrasts.",
        1 << most_screened_basic_factors));
  }
  screener.finish(result);
  return result;
}

}  // namespace runsheet
