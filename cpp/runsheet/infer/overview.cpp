#include "runsheet/infer/overview.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/means/polynomial_parts.hpp"
#include "runsheet/infer/means/randomization_test.hpp"
#include "runsheet/model/link.hpp"
#include "runsheet/model/response.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_interactions = 3;

/// Letters over many cells, or over cells that are compared by several errors, say nothing. The factor that is compared
/// is the one with the fewest levels among those that are not amounts or times.
TermName slices_for(const Analysis& analysis, const Term& term) {
  const Frame& frame = analysis.frame();
  if (analysis.fit->structure().has_nested_factor(term.variables)) return {};
  Component rest = term.variables;
  rest.erase(std::ranges::min_element(rest, {}, [&](int variable) {
    const Factor& factor = frame.variables[variable].factor;
    return std::pair(factor.values.size() > 2, factor.runs.classes);
  }));
  return component_name(frame, rest);
}

void weigh_means(const Analysis& analysis, const Term& term, TermSummary& summary) {
  constexpr std::size_t most_factors = 4;
  if (summary.numeric || term.variables.size() > most_factors) return;
  double cells = 1;
  for (const int variable : term.variables) cells *= analysis.frame().variables[variable].levels();
  if (term.variables.size() > 1) summary.slices = slices_for(analysis, term);
  try {
    if (cells > limits::means.most) require_room_for(mean_cells(analysis.fit->structure(), term.variables).size());
  } catch (const Error& error) {
    summary.past_limit = error.message();
  }
}

TermSummary term_summary(const Analysis& analysis, int index) {
  const Frame& frame = analysis.frame();
  TermSummary summary{.name = frame.terms[index].name, .stratum = analysis.stratum_of(index), .two_level = true};
  for (const int each : frame.terms[index].variables) {
    const Variable& variable = frame.variables[each];
    summary.numeric |= variable.numeric;
    summary.covariate |= variable.covariate;
    summary.derived |= variable.derived;
    summary.in_mixture |= variable.in_mixture;
    summary.two_level &= variable.levels() == 2;
    summary.random |= has(frame.model.random, variable.column);
  }
  const Component& variables = frame.terms[index].variables;
  summary.marks_centre = variables.size() == 1 && marks_centre(frame, variables[0]);
  const Factor& first = frame.variables[variables[0]].factor;
  summary.has_numbers = variables.size() == 1 && first.values.size() > 2;
  summary.is_amount = summary.has_numbers && !may_be_codes(first);
  weigh_means(analysis, frame.terms[index], summary);
  return summary;
}

void add_test_figures(Anova& anova, double confidence) {
  std::map<std::pair<int, double>, double> known;
  for (AnovaRow& row : anova.rows) {
    if (!row.error_df) continue;
    const auto [entry, is_new] = known.try_emplace({row.df, row.epsilon.value_or(1) * *row.error_df});
    const double shrink = row.epsilon.value_or(1);
    if (is_new) entry->second = f_critical(1 - confidence, shrink * row.df, shrink * *row.error_df);
    row.critical = entry->second;
    if (row.f && std::isfinite(*row.error_df) && !row.deviance)
      row.partial_eta2 = *row.f * row.df / (*row.f * row.df + *row.error_df);
  }
}

void refer_to_randomization(const Analysis& analysis, Anova& anova) {
  for (AnovaRow& row : anova.rows) {
    row.parts.clear();
    row.critical = row.partial_eta2 = {};
  }
  if (std::ranges::none_of(anova.rows, [](const AnovaRow& row) { return row.p.has_value(); })) return;
  Model linear = analysis.frame().model;
  linear.distribution = {.out_of = "1"};
  for (const RandomizedTerm& term : randomization_test(analysis.of(linear, Method::fixed), {}, 1).terms)
    std::ranges::find(anova.rows, term.term, &AnovaRow::term)->p = term.p;
}

std::vector<TermName> terms_for_means(const Overview& overview) {
  std::map<std::string, double> p_values;
  for (const AnovaRow& row : overview.anova.rows) p_values[row.term] = row.p.value_or(1);
  std::vector<TermName> names;
  std::vector<std::pair<double, TermName>> interactions;
  for (const TermSummary& term : overview.terms) {
    if (term.numeric || term.random || term.derived || term.name.atoms().size() > 2) continue;
    if (term.name.atoms().size() == 1) {
      names.push_back(term.name);
    } else if (p_values[term.name] < 0.05 && term.past_limit.empty()) {
      interactions.emplace_back(p_values[term.name], term.name);
    }
  }
  std::ranges::sort(interactions, {}, [](const auto& each) { return std::pair(each.first, each.second.id()); });
  interactions.resize(std::min(interactions.size(), most_interactions));
  for (const auto& [p, name] : interactions) names.push_back(name);
  return names;
}

}  // namespace

bool may_be_codes(const Factor& factor) {
  const std::vector<double>& values = factor.values;
  const auto skips = [](double first, double next) { return next != first + 1; };
  return !values.empty() && values[0] >= 1 && values[0] == std::floor(values[0]) &&
         std::ranges::adjacent_find(values, skips) == values.end();
}

bool marks_centre(const Frame& frame, int variable) {
  const Variable& marker = frame.variables[variable];
  if (marker.covariate || marker.in_mixture || marker.power > 1 || (!marker.numeric && marker.levels() != 2))
    return false;
  std::vector<const Variable*> others;
  for (const Variable& other : frame.variables) {
    if (other.numeric && !other.covariate && !other.in_mixture && other.column != marker.column)
      others.push_back(&other);
  }
  std::array<std::optional<double>, 2> values;
  for (int run = 0; run < frame.runs() && !others.empty(); ++run) {
    const bool is_centre =
        std::ranges::all_of(others, [&](const Variable* each) { return std::abs(each->coded[run]) < 1e-9; });
    const double value = marker.numeric ? marker.coded[run] : marker.factor.runs.of[run];
    if (values[is_centre].value_or(value) != value) return false;
    values[is_centre] = value;
  }
  return values[0] && values[1] && values[0] != values[1];
}

bool shares_curvature(const Frame& frame, int variable) {
  const Variable& square = frame.variables[variable];
  if (!square.numeric || square.power != 2 || square.covariate || square.in_mixture) return false;
  return std::ranges::any_of(frame.variables, [&](const Variable& slope) {
    const auto agree = [](double own, double other) {
      return std::abs(std::abs(other) - (std::abs(own) > 0.5)) <= 0.01;
    };
    return slope.numeric && !slope.covariate && slope.column != square.column &&
           std::ranges::equal(square.coded, slope.coded, agree);
  });
}

Overview overview(const Analysis& analysis, SumsOfSquares kind, double confidence) {
  check_confidence(confidence);
  const Fit& fit = *analysis.fit;
  const std::shared_ptr<const Strata> strata = fit.strata();
  const Frame& frame = fit.frame();
  Overview result{
      .anova = fit.anova(kind),
      .fit = fit.account(),
      .ss = kind,
      .why = analysis.why,
      .orthogonal = (strata || fit.account().df_method == DfMethod::corrected) && fit.layout()->is_orthogonal(),
      .measured = response_in_words(frame),
      .measure = fit.scale().measure(),
      .distribution = fit.distribution(),
      .categories = frame.categories,
      .runs = frame.runs(),
      .missing = frame.missing,
      .unlabelled = frame.unlabelled};
  result.has_layout = strata || !fit.layout() || fit.layout()->is_quick();
  result.response =
      link_name(fit.scale().link.value_or(Link::identity), scale_name(frame.model.scale, result.measured));
  result.anova.notes.insert(result.anova.notes.begin(), frame.notes.begin(), frame.notes.end());
  const bool is_as_written = kind == SumsOfSquares::sequential && fit.has(Feature::sums_of_squares);
  if (frame.has_response()) {
    result.mean = frame.response_mean();
    add_polynomial_parts(analysis, kind, result.anova);
  }
  add_test_figures(result.anova, confidence);
  if (result.fit.df_method == DfMethod::randomization) refer_to_randomization(analysis, result.anova);
  for (const VarianceParameter& each : fit.variances())
    result.variances.push_back(
        {each.term, each.variance, each.level.empty() ? std::nullopt : std::optional(each.level)});
  if (fit.has(Feature::covariance)) result.errors = fit.errors();
  for (int term = 0; term < frame.terms.size(); ++term) {
    if (fit.structure().is_merged(term) || (frame.terms[term].derived && is_as_written)) continue;
    result.terms.push_back(term_summary(analysis, term));
    for (int stratum = 0; strata && stratum < strata->stratum_of(term) && !result.terms.back().covariate; ++stratum) {
      result.incomplete |= !result.orthogonal && strata->term_df(stratum, term) > 0;
    }
  }
  result.mean_terms = terms_for_means(result);
  for (const Grouping& block : frame.blocks) result.block_terms.push_back(block.name);
  return result;
}

}  // namespace runsheet
