#include "runsheet/infer/overview.hpp"

#include <algorithm>
#include <map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/means/polynomial_parts.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_interactions = 3;

TermSummary term_summary(const Analysis& analysis, int index) {
  const Frame& frame = analysis.frame();
  TermSummary summary{.name = frame.terms[index].name, .stratum = analysis.stratum_of(index), .two_level = true};
  for (const int each : frame.terms[index].variables) {
    const Variable& variable = frame.variables[each];
    summary.numeric |= variable.numeric;
    summary.covariate |= variable.covariate;
    summary.derived |= variable.derived;
    summary.two_level &= variable.levels() == 2;
    summary.random |= has(frame.model.random, variable.column);
  }
  return summary;
}

void add_critical_values(Anova& anova, double confidence) {
  std::map<std::pair<int, double>, double> known;
  for (AnovaRow& row : anova.rows) {
    if (!row.error_df) continue;
    const auto [entry, is_new] = known.try_emplace({row.df, *row.error_df});
    if (is_new) entry->second = f_critical(1 - confidence, row.df, *row.error_df);
    row.critical = entry->second;
  }
}

std::vector<TermName> terms_for_means(const Frame& frame, const Overview& overview) {
  std::map<std::string, double> p_values;
  for (const AnovaRow& row : overview.anova.rows) p_values[row.term] = row.p.value_or(1);
  std::vector<TermName> names;
  std::vector<std::pair<double, TermName>> interactions;
  for (const TermSummary& term : overview.terms) {
    if (term.numeric || term.random || term.derived || term.name.atoms().size() > 2) continue;
    double cells = 1;
    for (const int variable : variables_named(frame, term.name)) cells *= frame.variables[variable].levels();
    if (cells > limits::means.most) continue;
    if (term.name.atoms().size() == 1) {
      names.push_back(term.name);
    } else if (p_values[term.name] < 0.05) {
      interactions.emplace_back(p_values[term.name], term.name);
    }
  }
  std::ranges::sort(interactions, {}, [](const auto& each) { return std::pair(each.first, each.second.id()); });
  interactions.resize(std::min(interactions.size(), most_interactions));
  for (const auto& [p, name] : interactions) names.push_back(name);
  return names;
}

}  // namespace

Overview overview(const Analysis& analysis, SumsOfSquares kind, double confidence) {
  check_confidence(confidence);
  const Fit& fit = *analysis.fit;
  const std::shared_ptr<const Strata> strata = fit.strata();
  const Frame& frame = fit.frame();
  Overview result{.anova = fit.anova(kind),
                  .fit = fit.account(),
                  .ss = kind,
                  .why = analysis.why,
                  .orthogonal = strata && strata->is_orthogonal(),
                  .response = scale_name(frame.model.scale, frame.model.response),
                  .runs = frame.runs(),
                  .missing = frame.missing};
  result.anova.notes.insert(result.anova.notes.begin(), frame.notes.begin(), frame.notes.end());
  const bool is_as_written = kind == SumsOfSquares::sequential && fit.has(Feature::sums_of_squares);
  if (frame.has_response()) {
    result.mean = frame.response_mean();
    add_polynomial_parts(analysis, kind, result.anova);
  }
  add_critical_values(result.anova, confidence);
  for (const VarianceParameter& each : fit.variances()) result.variances.push_back({each.term, each.variance});
  for (int term = 0; term < frame.terms.size(); ++term) {
    if (fit.structure().is_merged(term) || (frame.terms[term].derived && is_as_written)) continue;
    result.terms.push_back(term_summary(analysis, term));
    for (int stratum = 0; strata && stratum < strata->stratum_of(term) && !result.terms.back().covariate; ++stratum) {
      result.incomplete |= !result.orthogonal && strata->term_df(stratum, term) > 0;
    }
  }
  result.mean_terms = terms_for_means(frame, result);
  for (const Grouping& block : frame.blocks) result.block_terms.push_back(block.name);
  return result;
}

}  // namespace runsheet
