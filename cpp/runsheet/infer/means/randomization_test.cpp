#include "runsheet/infer/means/randomization_test.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

std::vector<double> permuted(const std::vector<double>& values, const std::vector<int>& order) {
  std::vector<double> result = values;
  for (std::size_t run = 0; run < values.size(); ++run) result[order[run]] = values[run];
  return result;
}

/// Moving the responses, and what was measured with them, is the same as moving the treatments.
Strata reallotted(const Strata& fit, const std::vector<int>& order) {
  const Frame& frame = fit.frame();
  if (frame.model.covariates.empty() && frame.weights.empty()) return fit.with_response(permuted(frame.y, order));
  Frame moved = frame;
  moved.y = permuted(frame.y, order);
  moved.weights = permuted(frame.weights, order);
  for (Variable& variable : moved.variables) {
    if (variable.covariate) variable.coded = permuted(variable.coded, order);
  }
  return Strata(std::move(moved));
}

/// Roughly the multiplications in one analysis.
double work_of_draw(const Strata& fit) {
  const Frame& frame = fit.frame();
  double parameters = 0;
  for (int term = 0; term < frame.terms.size(); ++term) parameters += fit.term_df(fit.stratum_of(term), term);
  const auto terms = static_cast<double>(frame.terms.size());
  const bool has_equations = fit.route() == Route::least_squares && terms > 1;
  return 10 * (fit.units() + 1) *
         (frame.runs() * (3 + terms) + (has_equations ? terms * std::pow(parameters, 3) / 100 : 0));
}

int affordable_draws(const Strata& fit) {
  for (const int draws : {9999, 4999, 1999, 999, 499}) {
    if (draws * work_of_draw(fit) < 3e8) return draws;
  }
  return 199;
}

}  // namespace

RandomizationTest randomization_test(const Analysis& analysis, const Randomization& allowed, int seed, int draws,
                                     const std::string& shown_term) {
  const Strata& fit = analysis.strata();
  const Frame& frame = fit.frame();
  if (draws < 0) throw Error(say("The number of draws cannot be negative. Leave it out, or give one such as 9999."));
  limits::require(limits::draws, draws, say("Ask for fewer."));
  const Randomizer randomizer(select_rows(*analysis.table, frame.rows), frame.model.blocks, allowed);
  RandomizationTest result{draws > 0 ? draws : affordable_draws(fit), randomizer.log_count() / std::numbers::ln10};
  limits::require(limits::multiplications, result.draws * work_of_draw(fit),
                  say("Ask for fewer draws, or rely on the F tests."));

  const Anova actual = fit.anova(SumsOfSquares::adjusted);
  std::vector<std::string> strata;
  for (int term = 0; term < frame.terms.size(); ++term) {
    const std::string stratum = fit.stratum_name(fit.stratum_of(term));
    for (const AnovaRow& row : actual.rows) {
      if (row.term != frame.terms[term].name || row.stratum != stratum || !row.f ||
          is_covariate(frame, frame.terms[term]))
        continue;
      result.terms.push_back({row.term, *row.f, row.df, *row.error_df, *row.p, 1});
      strata.push_back(stratum);
    }
  }
  if (result.terms.empty())
    throw Error(
        say("A randomization test needs an F ratio, and no term has one. Pool some interactions into the error."));
  if (result.log10_permutations == 0)
    throw Error(say("No two runs of this layout could have changed places, so there is no randomization to follow."));

  Random random(seed);
  for (int draw = 0; draw < result.draws; ++draw) {
    const Anova drawn = reallotted(fit, randomizer.draw(random)).anova(SumsOfSquares::adjusted);
    for (std::size_t i = 0; i < strata.size(); ++i) {
      RandomizedTerm& term = result.terms[i];
      const auto is_own = [&](const AnovaRow& row) { return row.term == term.term && row.stratum == strata[i]; };
      const auto row = std::ranges::find_if(drawn.rows, is_own);
      // An allotment that happens to fit exactly has no F, and is as extreme as any.
      const bool has_f = row != drawn.rows.end() && row->f;
      term.p += !has_f || *row->f >= term.f * (1 - 1e-9);
      if (has_f && (term.term == shown_term || (shown_term.empty() && i == 0))) term.fs.push_back(*row->f);
    }
  }
  for (RandomizedTerm& term : result.terms) {
    term.p /= result.draws + 1;
    term.p_se = std::sqrt(term.p * (1 - term.p) / result.draws);
  }
  return result;
}

}  // namespace runsheet
