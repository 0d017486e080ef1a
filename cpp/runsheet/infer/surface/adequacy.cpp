#include "runsheet/infer/surface/adequacy.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/surface/surface.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/mixture.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// A row of the table: the term that heads it, and those that merge into it.
struct AliasedTerms {
  std::vector<const Term*> members;
  double p = 0;
};

std::vector<AliasedTerms> aliased_terms(const Analysis& analysis) {
  const std::vector<Term>& terms = analysis.frame().terms;
  const TreatmentStructure& structure = analysis.fit->structure();
  std::map<std::string, double> p;
  for (const AnovaRow& row : analysis.fit->anova(SumsOfSquares::adjusted).rows) {
    if (row.df > 0) p[row.term] = row.p.value_or(0);
  }
  std::vector<AliasedTerms> strings;
  for (int term = 0; term < terms.size(); ++term) {
    if (structure.is_merged(term) || structure.is_constant(term)) continue;
    AliasedTerms& string = strings.emplace_back(AliasedTerms{{&terms[term]}, p[terms[term].name]});
    for (const TermName& alias : structure.aliases(term))
      string.members.push_back(&*std::ranges::find(terms, alias.is_negative() ? -alias : alias, &Term::name));
  }
  return strings;
}

bool is_linear_blending(const Term& term) { return term.name.atoms()[0].column == blending_term.id(); }

bool term_holds(const Frame& frame, const Term& larger, const Term& term) {
  std::map<std::string, int> powers = powers_in(frame, larger);
  const bool is_blending = has_ingredient(frame, term) && is_linear_blending(term);
  return std::ranges::all_of(powers_in(frame, term), [&](const auto& own) {
    const bool is_any_ingredient = is_blending && has(frame.model.mixture, own.first);
    return is_any_ingredient ? has_ingredient(frame, larger) : powers[own.first] >= own.second;
  });
}

/// Any member that is of the string's lowest order may be the real one, and so keeps in the terms that it contains.
bool holds(const Frame& frame, const AliasedTerms& larger, const AliasedTerms& string) {
  return std::ranges::any_of(larger.members, [&](const Term* member) {
    return member->variables.size() == larger.members[0]->variables.size() &&
           std::ranges::any_of(string.members, [&](const Term* own) { return term_holds(frame, *member, *own); });
  });
}

/// The terms of the formula that it stands for.
std::vector<TermName> written_terms(const Frame& frame, const Term& term) {
  if (!has_ingredient(frame, term) || !is_linear_blending(term)) return {term.name};
  std::vector<TermName> names;
  for (const std::string& ingredient : frame.model.mixture) {
    Component own = term.variables;
    for (int& variable : own)
      variable = frame.variables[variable].in_mixture ? variable_of_column(frame, ingredient) : variable;
    names.push_back(component_name(frame, own));
  }
  return names;
}

}  // namespace

LackOfFit lack_of_fit(const Analysis& analysis) {
  if (!analysis.fit->has(Feature::strata)) return {};
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();

  // Not prose: a column that is never shown.
  Column cells{" setting", std::vector<std::string>(frame.table_rows)};

  std::map<Setting, int> numbers;
  const std::vector<Setting> runs = run_settings(frame, region_axes(frame));
  for (int run = 0; run < frame.runs(); ++run) {
    cells.cells[frame.rows[run]] = text(numbers.emplace(runs[run], numbers.size()).first->second);
  }
  const auto residual_of = [](const Strata& of) {
    const StratumTotal units = of.anova(SumsOfSquares::sequential).strata.back();
    const int df = of.residual_df(of.units());
    return std::pair(df, df > 0 ? df * units.error_ms.value_or(0) : 0);
  };
  const auto [df, ss] = residual_of(fit);
  LackOfFit result{df, ss};
  if (numbers.size() == runs.size() || frame.model.error) return result;

  Table table = *analysis.table;
  table.columns.push_back(cells);
  Model model = frame.model;
  model.treatments = formula_name(cells.name);
  model.numeric = model.pooled = model.mixture = {};
  std::tie(result.pure_df, result.pure_ss) = residual_of(Strata(make_frame(table, model)));
  result.df -= result.pure_df;
  result.ss = std::max(ss - result.pure_ss, 0.0);
  if (result.df > 0 && result.pure_ss > 0) {
    result.f = result.ss / result.df / (result.pure_ss / result.pure_df);
    result.p = f_upper(*result.f, result.df, result.pure_df);
  }
  return result;
}

std::vector<TermName> reduce_surface(const Analysis& analysis, double alpha) {
  std::vector<TermName> dropped;
  for (Analysis current = analysis;;) {
    const Frame& frame = current.frame();
    const std::vector<AliasedTerms> strings = aliased_terms(current);
    const AliasedTerms* weakest = nullptr;
    for (const AliasedTerms& own : strings) {
      const auto holds_it = [&](const AliasedTerms& other) { return &other != &own && holds(frame, other, own); };
      const Term& term = *own.members[0];
      const bool is_blending = has_ingredient(frame, term) && term.variables.size() == 1;
      if (own.p <= (weakest ? weakest->p : alpha) || frame.variables[term.variables[0]].covariate || is_blending)
        continue;
      if (std::ranges::none_of(strings, holds_it)) weakest = &own;
    }
    const auto is_treatment = [&](const AliasedTerms& each) { return !is_covariate(frame, *each.members[0]); };
    if (!weakest || std::ranges::count_if(strings, is_treatment) == 1) return dropped;
    Model model = frame.model;
    for (const Term* member : weakest->members) {
      for (const TermName& name : written_terms(frame, *member)) model.pooled.push_back(dropped.emplace_back(name));
    }
    current = analysis.of(model, analysis.fit->method());
  }
}

}  // namespace runsheet
