#include "runsheet/infer/surface/adequacy.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/surface.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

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
  model.numeric = model.pooled = {};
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
    std::map<std::string, double> p;
    for (const AnovaRow& row : current.fit->anova(SumsOfSquares::adjusted).rows) {
      if (row.df > 0) p[row.term] = row.p.value_or(0);
    }
    TermName weakest;
    double largest = alpha;
    for (const Term& term : frame.terms) {
      const auto contains_it = [&](const Term& other) {
        std::map<std::string, int> powers = powers_in(frame, other);
        return &other != &term && std::ranges::all_of(powers_in(frame, term),
                                                      [&](const auto& own) { return powers[own.first] >= own.second; });
      };
      if (p[term.name] <= largest || frame.variables[term.variables[0]].covariate) continue;
      if (std::ranges::any_of(frame.terms, contains_it)) continue;
      weakest = term.name;
      largest = p[term.name];
    }
    if (weakest.empty() || frame.terms.size() == 1) return dropped;
    dropped.push_back(weakest);
    Model model = frame.model;
    model.pooled.push_back(weakest);
    current = analysis.of(model, analysis.fit->method());
  }
}

}  // namespace runsheet
