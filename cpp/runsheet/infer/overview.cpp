#include "runsheet/infer/overview.hpp"

#include <algorithm>
#include <map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/treatment_structure.hpp"
#include "runsheet/model/scale.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_interactions = 3;

double plain_mean(const Frame& frame) {
  double total = 0;
  double size = 0;
  for (int run = 0; run < frame.runs(); ++run) {
    const double weight = frame.weights.empty() ? 1 : frame.weights[run];
    total += weight * frame.y[run];
    size += weight;
  }
  return frame.origin + total / size;
}

TermSummary term_summary(const StrataFit& fit, int index) {
  const Frame& frame = fit.frame();
  TermSummary summary{
      .name = frame.terms[index].name, .stratum = fit.stratum_name(fit.stratum_of(index)), .two_level = true};
  for (const int each : frame.terms[index].variables) {
    const Variable& variable = frame.variables[each];
    summary.factors.push_back(variable.name);
    summary.numeric |= variable.numeric;
    summary.covariate |= variable.covariate;
    summary.two_level &= variable.levels() == 2;
    summary.random |= has(frame.model.random, variable.name);
  }
  return summary;
}

std::vector<std::string> terms_for_means(const Frame& frame, const Overview& overview) {
  std::map<std::string, double> p_values;
  for (const AnovaRow& row : overview.anova.rows) p_values[row.term] = row.p.value_or(1);
  std::vector<std::string> names;
  std::vector<std::pair<double, std::string>> interactions;
  for (const TermSummary& term : overview.terms) {
    if (term.numeric || term.random || term.factors.size() > 2) continue;
    double cells = 1;
    for (const int variable : variables_named(frame, term.name)) cells *= frame.variables[variable].levels();
    if (cells > limits::means.most) continue;
    if (term.factors.size() == 1) {
      names.push_back(term.name);
    } else if (p_values[term.name] < 0.05) {
      interactions.emplace_back(p_values[term.name], term.name);
    }
  }
  std::ranges::sort(interactions);
  interactions.resize(std::min(interactions.size(), most_interactions));
  for (const auto& [p, name] : interactions) names.push_back(name);
  return names;
}

}  // namespace

Overview overview(const Analysis& analysis, SumsOfSquares kind) {
  const StrataFit& strata = *analysis.strata;
  const Frame& frame = strata.frame();
  Overview result{.anova = analysis.lead->anova(kind),
                  .method = analysis.lead->method(),
                  .ss = kind,
                  .why = analysis.why,
                  .orthogonal = strata.is_orthogonal(),
                  .response = scale_name(frame.model.scale, frame.model.response),
                  .runs = frame.runs(),
                  .missing = frame.missing};
  result.anova.notes.insert(result.anova.notes.begin(), frame.notes.begin(), frame.notes.end());
  if (frame.has_response()) result.mean = plain_mean(frame);
  for (int term = 0; term < frame.terms.size(); ++term) {
    if (strata.structure().is_merged(term)) continue;
    result.terms.push_back(term_summary(strata, term));
    for (int stratum = 0; stratum < strata.stratum_of(term) && !result.terms.back().covariate; ++stratum) {
      result.incomplete |= !result.orthogonal && strata.term_df(stratum, term) > 0;
    }
  }
  result.mean_terms = terms_for_means(frame, result);
  for (const Grouping& block : frame.blocks) result.block_terms.push_back(block.name);
  return result;
}

}  // namespace runsheet
