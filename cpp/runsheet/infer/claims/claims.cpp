#include "runsheet/infer/claims/claims.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/claims/telling.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/surface/readings.hpp"
#include "runsheet/infer/variance/variance_components.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_told = 5;
constexpr std::size_t most_unclear_told = 2;
constexpr std::size_t most_mentioned = 6;
constexpr int many_tests = 10;
/// Those of six factors. Past that, and for all higher interactions, the level is shared among them.
constexpr int most_pairs_tested_singly = 15;

/// A fixed treatment term, with its test.
struct Weighed {
  const Term* term;
  const TermSummary* summary;
  const AnovaRow* row;
  bool is_curvature;  ///< It sets the centre runs against the corners, and belongs to no factor.

  bool is_interaction = false;
  /// The logarithm of its P and then minus its size, in single precision so that rounding does not choose between
  /// equals.
  std::pair<float, float> weakness = {};

  std::size_t order() const { return term->variables.size(); }
};

/// The strongest evidence first; where there are no tests, the largest mean square.
std::vector<Weighed> weighed_terms(const Analysis& analysis, const Overview& overview) {
  const TestRows rows = test_rows(overview.anova);
  std::map<std::string, const TermSummary*> summaries;
  for (const TermSummary& summary : overview.terms) summaries[summary.name] = &summary;
  std::vector<Weighed> terms;
  for (int index = 0; const Term& term : analysis.frame().terms) {
    const auto known = summaries.find(term.name);
    const auto row = rows.find(term.name);
    if (analysis.fit->structure().is_constant(index++) || known == summaries.end() || row == rows.end()) continue;
    const TermSummary* summary = known->second;
    if (!summary->covariate && !summary->random && !summary->in_mixture)
      terms.push_back({&term, summary, row->second,
                       summary->marks_centre ||
                           (term.variables.size() == 1 && shares_curvature(analysis.frame(), term.variables[0]))});
  }
  for (Weighed& each : terms) {
    const AnovaRow& row = *each.row;
    each.weakness = {std::log(row.p.value_or(2)),
                     -row.ms.value_or(row.f.value_or(row.deviance.value_or(0) / std::max(1, row.df)))};
  }
  std::ranges::stable_sort(terms, {}, &Weighed::weakness);
  return terms;
}

void add_shares(const Analysis& analysis, Claims& claims) {
  try {
    const std::shared_ptr<const Fit> fit =
        analysis.fit->has(Feature::variances) ? analysis.fit : analysis.fit->by(Method::mixed);
    const std::vector<Variance> variances = average_variances(fit->variances());
    double total = 0;
    for (const Variance& each : variances) total += each.variance;
    if (!(total > 0)) return;
    for (const Variance& each : variances)
      claims.shares.push_back({each.term, each.variance / total, std::sqrt(each.variance)});
    std::ranges::stable_sort(claims.shares.begin(), claims.shares.end() - 1, std::greater{}, &VariationShare::share);
  } catch (const Error& error) {
    claims.why_no_shares = error.message();
  }
}

/// The strata of a two-level design that have too little error. Their claims rest on Lenth's margins whatever terms
/// are in the model, and their sizes on the model of the effects that pass.
void add_screened(const Analysis& analysis, const Overview& overview, const ClaimOptions& options, Claims& claims) {
  const auto lacks_error = [&](const StratumTotal& stratum) {
    return stratum.error_df < 3 &&
           std::ranges::find(overview.terms, stratum.name.id(), &TermSummary::stratum) != overview.terms.end();
  };
  if (!analysis.fit->has(Feature::strata) || !analysis.frame().model.mixture.empty() ||
      (options.candidates.empty() && std::ranges::none_of(overview.anova.strata, lacks_error)))
    return;
  Model model = analysis.frame().model;
  const Screening screening = screen_effects(analysis.table, model, options.candidates, options.views.confidence);
  std::vector<const ScreenedEffect*> clear;
  std::map<std::string, LenthMargins> margins_of;
  for (const auto& [stratum, effects, margins, is_saturated] : screening.strata) {
    if (!is_saturated || !margins) continue;
    ScreenedClaims& own = claims.screened.emplace_back(
        ScreenedClaims{stratum, static_cast<int>(effects.size()), margins->pseudo_se, margins->simultaneous});
    for (const ScreenedEffect& effect : effects) {
      margins_of[effect.term] = *margins;
      if (effect.standing == Standing::possible) own.possible.add(effect.term);
      if (effect.standing != Standing::clear) continue;
      own.clear.add(effect.term);
      clear.push_back(&effect);
    }
  }
  if (clear.empty()) return;
  model.treatments = screening.clear_formula;
  model.pooled.clear();
  const Analysis chosen = analysis.of(model, Method::fixed);
  const Overview table = runsheet::overview(chosen);
  ViewOptions views = options.views;
  Teller teller(chosen, table, views);
  std::ranges::stable_sort(clear, std::greater{}, [](const ScreenedEffect* each) { return each->term.atoms().size(); });
  for (const ScreenedEffect* effect : clear) {
    const auto holds_it = [&](const Claim& claim) { return lies_within(effect->term, claim.term); };
    const auto term = std::ranges::find_if(chosen.frame().terms, [&](const Term& each) {
      return std::ranges::is_permutation(each.name.atoms(), effect->term.atoms());
    });
    if (claims.told.size() == most_told || term == chosen.frame().terms.end() ||
        std::ranges::any_of(claims.told, holds_it) || !test_rows(table.anova).contains(term->name))
      continue;
    // A main effect has passed already, whatever the chosen terms make of it.
    for (const int index : term->variables) {
      const Variable& factor = chosen.frame().variables[index];
      const LenthMargins& own = margins_of.at(margins_of.contains(factor.name) ? factor.name : effect->term);
      views.margins[factor.column] = term->variables.size() > 1 ? own : LenthMargins{};
    }
    Claim& claim = claims.told.emplace_back(teller.tell(*term));
    claim.aliases = effect->aliases;
    const std::size_t most = std::max<std::size_t>(2, term->variables.size());
    std::erase_if(claim.aliases, [&](const TermName& alias) { return alias.atoms().size() > most; });
  }
}

/// Sorts the terms that have a test into those that are told and those that are only named.
void add_tested(const std::vector<Weighed>& tested, Teller& teller, double alpha, Claims& claims) {
  const auto count_of_order = [&](auto is_counted) {
    return static_cast<double>(
        std::ranges::count_if(tested, [&](const Weighed& each) { return is_counted(each.order()); }));
  };
  const double pairs = count_of_order([](std::size_t order) { return order == 2; });
  const double higher = count_of_order([](std::size_t order) { return order > 2; });
  std::vector<Weighed> clear;
  std::vector<Weighed> weak;
  std::vector<Weighed> unclear;
  for (Weighed each : tested) {
    each.is_interaction = teller.is_interaction(*each.term);
    const double among = each.order() > 2 ? higher : each.order() == 2 && pairs > most_pairs_tested_singly ? pairs : 1;
    const double p = *each.row->p;
    (p >= alpha ? unclear : p * among >= alpha && each.is_interaction ? weak : clear).push_back(each);
  }
  const auto rank = [](const Weighed& each) { return each.is_interaction ? each.order() : 1; };
  std::ranges::stable_sort(clear, std::greater{}, rank);
  // A nested effect leaves its parents to speak for themselves.
  const auto is_spoken_for = [&](const Weighed& each) {
    return std::ranges::any_of(clear, [&](const Weighed& other) {
      return !other.is_curvature && lies_within(each.term->name, other.term->name) &&
             (rank(other) > 1 || other.order() == each.order());
    });
  };
  for (const Weighed& each : clear) {
    if (is_spoken_for(each)) continue;
    claims.may_be_chance |= claims.tests >= many_tests && *each.row->p * claims.tests > alpha;
    if (claims.told.size() < most_told) {
      claims.told.push_back(teller.tell(*each.term));
    } else {
      claims.further.add(each.term->name, each.row->p);
    }
  }
  for (const Weighed& each : weak) {
    if (!is_spoken_for(each)) claims.weak.add(each.term->name, each.row->p);
  }
  std::erase_if(unclear, is_spoken_for);
  // The centre runs are no factor, so they are never listed among those with no clear effect.
  const auto centre = std::ranges::find_if(unclear, &Weighed::is_curvature);
  std::optional<Claim> curvature;
  if (centre != unclear.end()) {
    curvature = teller.tell(*centre->term);
    unclear.erase(centre);
  }
  const auto is_curve = [](const Weighed& each) { return each.order() == 1 && each.term->name.atoms()[0].power > 1; };
  const auto is_main = [&](const Weighed& each) { return rank(each) == 1 && !is_curve(each); };
  const bool are_few = std::ranges::count_if(unclear, is_main) <= most_unclear_told;
  for (const Weighed& each : unclear) {
    if (!is_main(each)) {
      (is_curve(each) ? claims.unclear_curves : claims.unclear_interactions).add(each.term->name, each.row->p);
      continue;
    }
    std::optional<Claim> claim;
    if (claims.unclear.count < most_mentioned) claim = teller.tell(*each.term);
    if (claim && (claim->support == Support::disputed || are_few)) {
      claims.told.push_back(std::move(*claim));
    } else {
      claims.unclear.add(each.term->name, each.row->p);
    }
  }
  if (curvature) claims.told.push_back(std::move(*curvature));
}

TermName term_to_show(const Claims& claims, const std::vector<Weighed>& terms, const Overview& overview) {
  constexpr std::size_t most_factors_shown = 3;
  const auto has_means = [](const TermSummary& each) {
    return !each.numeric && !each.random && !each.derived && !each.marks_centre &&
           each.name.atoms().size() <= most_factors_shown;
  };
  for (const Claim& claim : claims.told) {
    const auto own = std::ranges::find_if(overview.terms, [&](const TermSummary& each) {
      return std::ranges::is_permutation(each.name.atoms(), claim.term.atoms());
    });
    const bool is_shown = claim.support != Support::unclear && !claim.views.empty();
    if (is_shown && own != overview.terms.end() && has_means(*own)) return own->name;
  }
  for (const Weighed& each : terms) {
    if (each.order() == 1 && has_means(*each.summary)) return each.term->name;
  }
  const auto first = std::ranges::find_if(terms, [&](const Weighed& each) { return has_means(*each.summary); });
  return first == terms.end() ? TermName() : first->term->name;
}

Claims claims_of(const Analysis& analysis, const Overview& overview, const ClaimOptions& options) {
  const Frame& frame = analysis.frame();
  Claims claims{.measure = analysis.fit->scale().measure(), .are_chosen = !options.candidates.empty()};
  const std::vector<Weighed> terms = weighed_terms(analysis, overview);
  if (!frame.model.random.empty() || (terms.empty() && !frame.blocks.empty() && frame.model.mixture.empty()))
    add_shares(analysis, claims);
  try {
    add_screened(analysis, overview, options, claims);
  } catch (const Error& error) {
    claims.why_not_screened = error.message();
  }

  std::vector<Weighed> tested;
  for (const Weighed& each : terms) {
    const auto has_it = [&](const ScreenedClaims& own) { return own.stratum == each.summary->stratum; };
    const bool is_curvature = each.is_curvature && each.row->p;
    if (each.row->df == 0) {
      claims.lost.add(each.term->name);
    } else if (!is_curvature && std::ranges::any_of(claims.screened, has_it)) {
      continue;
    } else if (each.row->p) {
      tested.push_back(each);
    } else {
      claims.untested.add(each.term->name);
    }
  }
  claims.tests = static_cast<int>(tested.size());
  Teller teller(analysis, overview, options.views);
  add_tested(tested, teller, 1 - options.views.confidence, claims);
  claims.shown = term_to_show(claims, terms, overview);
  return claims;
}

/// The same fit, with each clear alias string under the name of its likeliest member. Empty where they all are.
std::optional<Analysis> with_likelier_aliases(const Analysis& analysis, const Overview& overview) {
  constexpr std::size_t most_terms = 200;
  const auto is_clear_string = [](const AnovaRow& row) {
    return !row.aliases.empty() && row.p.value_or(1) < clear_level;
  };
  const auto has_one_df = [](const AnovaRow& row) { return row.df <= 1 || row.term == residual_term; };
  if (overview.terms.size() > most_terms || std::ranges::none_of(overview.anova.rows, is_clear_string) ||
      !std::ranges::all_of(overview.anova.rows, has_one_df) || !surface_model(analysis.frame()))
    return {};
  const std::string likelier = likelier_aliases(analysis, true);
  if (likelier.empty()) return {};
  return analysis.of(with_candidates(analysis.frame().model, likelier), analysis.fit->method());
}

}  // namespace

void Mentions::add(const TermName& term, std::optional<double> p) {
  if (++count <= most_mentioned) first.push_back({term, p});
}

Claims make_claims(const Analysis& analysis, const Overview& overview, const ClaimOptions& options) {
  if (const std::optional<Analysis> reread = with_likelier_aliases(analysis, overview)) {
    Claims claims = claims_of(*reread, runsheet::overview(*reread, overview.ss, options.views.confidence), options);
    claims.shown = term_to_show(claims, weighed_terms(analysis, overview), overview);
    return claims;
  }
  return claims_of(analysis, overview, options);
}

std::vector<Reversal> reversals(const Anova& own, const Anova& rival, double confidence) {
  const TestRows theirs = test_rows(rival);
  const auto is_clear = [&](std::optional<double> p) { return p && *p < 1 - confidence; };
  std::vector<Reversal> found;
  for (const auto& [term, row] : test_rows(own)) {
    const auto other = theirs.find(term);
    if (row->p && other != theirs.end() && is_clear(row->p) != is_clear(other->second->p))
      found.push_back({row->term, *row->p, other->second->p});
  }
  std::ranges::stable_sort(found, {}, [](const Reversal& each) { return std::min(each.p, each.rival_p.value_or(1)); });
  return found;
}

}  // namespace runsheet
