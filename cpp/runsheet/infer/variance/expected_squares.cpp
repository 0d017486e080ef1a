#include "runsheet/infer/variance/expected_squares.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/variance/variance_components.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

struct CombinedSquares {
  double value = 0;
  double df = 0;
};

/// The combination of the random lines' mean squares that has these multipliers, if there is one.
std::optional<CombinedSquares> combination_for(const std::vector<const ExpectedSquare*>& lines,
                                               const std::vector<double>& wanted) {
  Matrix multipliers(static_cast<int>(wanted.size()), static_cast<int>(lines.size()));
  for (int j = 0; j < multipliers.columns; ++j) std::ranges::copy(lines[j]->multipliers, &multipliers(0, j));
  // Every variance has one multiplier wherever it appears, so dividing by it leaves a table of zeros and ones.
  Matrix target(wanted);
  for (int i = 0; i < multipliers.rows; ++i) {
    double largest = 1e-300;
    for (int j = 0; j < multipliers.columns; ++j) largest = std::max(largest, multipliers(i, j));
    for (int j = 0; j < multipliers.columns; ++j) multipliers(i, j) /= largest;
    target(i, 0) /= largest;
  }
  const Matrix weights = cholesky(gram(multipliers)).solve(cross_product(multipliers, target));
  const double size = sum_of_squares(target.cells);
  add_to(target, product(multipliers, weights), -1);
  if (!(sum_of_squares(target.cells) <= 1e-16 * size && std::isfinite(size))) return {};
  CombinedSquares result;
  for (int j = 0; j < weights.rows; ++j)
    result.value += std::abs(weights(j, 0)) > 1e-12 ? weights(j, 0) * *lines[j]->ms : 0;
  for (int j = 0; j < weights.rows && result.value > 0; ++j)
    result.df += std::pow(weights(j, 0) * *lines[j]->ms / result.value, 2) / lines[j]->df;
  if (result.df > 0) result.df = 1 / result.df;
  if (std::abs(result.df - std::round(result.df)) < 1e-8) result.df = std::round(result.df);
  return result;
}

/// A variance is in a line when the line's contrasts are among the differences between that term's classes, which
/// shows in whether generic values lose the line's sum of squares when the class means are swept out.
bool find_multipliers(const Strata& fit, const std::vector<Grouping>& random, std::vector<ExpectedSquare>& lines) {
  Random chance(1);
  std::vector<double> probe(fit.frame().runs());
  for (double& value : probe) value = chance.uniform();
  const std::vector<AnovaRow> before = fit.with_response(probe).anova(SumsOfSquares::adjusted).rows;
  for (const Grouping& term : random) {
    const auto [least, most] = std::ranges::minmax(class_sizes(term.runs));
    if (least != most) return false;
    std::vector<double> within = probe;
    sweep_out(term.runs, {}, within);
    const std::vector<AnovaRow> after = fit.with_response(within).anova(SumsOfSquares::adjusted).rows;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const double left = lines[i].df > 0 ? *after[i].ss / *before[i].ss : 1;
      if (left > 1e-9 && std::abs(left - 1) > 1e-6) return false;
      lines[i].multipliers.push_back(left <= 1e-9 ? most : 0);
    }
  }
  for (ExpectedSquare& line : lines) line.multipliers.push_back(1);
  return true;
}

/// A restricted interaction has no part in a line that is averaged over one of its fixed factors. A factor in which
/// another of them is nested is not averaged over in that sense.
void restrict_interactions(const Strata& fit, const std::vector<Grouping>& random, MixedConvention model,
                           ExpectedSquares& result) {
  const Frame& frame = fit.frame();
  for (std::size_t source = frame.blocks.size(); source < random.size(); ++source) {
    const Component own = variables_named(frame, random[source].name);
    for (ExpectedSquare& line : result.lines) {
      if (line.term == residual_term || line.multipliers[source] == 0) continue;
      const Component kept = variables_named(frame, line.term);
      const auto is_summed_out = [&](int variable) {
        const auto is_child = [&](int other) { return has(fit.structure().parents()[other], variable); };
        return !has(kept, variable) && !has(frame.model.random, frame.variables[variable].column) &&
               std::ranges::none_of(own, is_child);
      };
      if (std::ranges::none_of(own, is_summed_out)) continue;
      result.models_differ = true;
      if (model == MixedConvention::restricted) line.multipliers[source] = 0;
    }
  }
}

void add_tests_and_estimates(ExpectedSquares& result, double confidence) {
  std::vector<const ExpectedSquare*> random_lines;
  for (const ExpectedSquare& line : result.lines) {
    if (!line.fixed) random_lines.push_back(&line);
  }
  std::vector<std::string> doubtful;
  for (ExpectedSquare& line : result.lines) {
    const TermName& name = line.term == residual_term && line.stratum != units_stratum ? line.stratum : line.term;
    const auto own = std::ranges::find(result.variances, name, &MomentEstimate::term);
    if (!line.fixed && (own == result.variances.end() || name == residual_term)) continue;
    std::vector<double> under_null = line.multipliers;
    if (!line.fixed) under_null[own - result.variances.begin()] = 0;
    const std::optional<CombinedSquares> error = combination_for(random_lines, under_null);
    if (!error || error->value <= 0) continue;
    const double f = *line.ms / error->value;
    line.test = FTest{f, line.df, error->df, f_upper(f, line.df, error->df)};
    if (!line.fixed && f > 1 && line.test->p > 0.025) doubtful.push_back(name.label());
  }
  for (std::size_t i = 0; i < result.variances.size(); ++i) {
    std::vector<double> alone(result.variances.size());
    alone[i] = 1;
    const std::optional<CombinedSquares> found = combination_for(random_lines, alone);
    if (!found) continue;
    MomentEstimate& estimate = result.variances[i];
    estimate.variance = found->value;
    if (found->value <= 0) continue;
    estimate.df = found->df;
    estimate.lower = variance_limit(found->value, found->df, (1 - confidence) / 2);
    estimate.upper = variance_limit(found->value, found->df, (1 + confidence) / 2);
  }
  if (!doubtful.empty()) {
    result.notes.push_back(
        say("The F of {terms} does not pass its upper 2.5% point, so by Gaylor and Hopper's rule the limits are "
            "unreliable.",
            and_list(doubtful)));
  }
}

}  // namespace

ExpectedSquares expected_squares(const Strata& fit, double confidence, MixedConvention model) {
  check_confidence(confidence);
  const Frame& frame = fit.frame();
  if (!frame.weights.empty() || !fit.is_orthogonal()) return {};
  ExpectedSquares result{.balanced = true};
  const Anova table = fit.anova(SumsOfSquares::adjusted);
  for (const AnovaRow& row : table.rows) {
    const bool fixed =
        row.term != residual_term && !is_random_term(frame, {row.term, variables_named(frame, row.term)});
    const TermName& stratum = std::ranges::find(table.strata, row.stratum, &StratumTotal::name)->name;
    result.lines.push_back({stratum, row.term, row.df, row.ss, row.ms, {}, fixed});
  }
  const std::vector<Grouping> random = random_groupings(frame);
  if (!find_multipliers(fit, random, result.lines)) return {};
  std::erase_if(result.lines, [](const ExpectedSquare& line) { return line.df == 0; });
  restrict_interactions(fit, random, model, result);
  for (const Grouping& term : random) result.variances.push_back({term.name});
  result.variances.push_back({residual_term});
  if (frame.has_response()) add_tests_and_estimates(result, confidence);
  return result;
}

}  // namespace runsheet
