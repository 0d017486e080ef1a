#include "runsheet/infer/variance/sites.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/variance/fit_summary.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

Model model_within(Model model, const std::string& column) {
  const std::vector<std::string> columns = columns_in(model);
  model.treatments = formula_within(model.treatments, column);
  model.blocks = formula_within(model.blocks, column);
  std::erase(model.random, column);
  std::erase_if(model.pooled, [&](const std::string& term) {
    return std::ranges::count(read_term(term, columns), column, &Atom::column) > 0;
  });
  return model;
}

SiteError site_error(const Analysis& whole, Model model, const std::string& name, const std::vector<int>& rows) {
  SiteError site{name, static_cast<int>(rows.size())};
  model.excluded.clear();
  try {
    const Analysis own = whole.of(model, Method::fixed, std::make_shared<Table>(select_rows(*whole.table, rows)));
    const Overview found = overview(own);
    site.mean = found.mean;
    site.df = found.anova.strata.back().error_df;
    site.error_ms = found.anova.strata.back().error_ms;
    if (site.error_ms) site.cv = stratum_spreads(own.strata()).back().cv;
    const auto first = std::ranges::find(found.terms, false, &TermSummary::covariate);
    if (first == found.terms.end()) return site;
    site.f = found.anova.row(first->stratum, first->name).f;
    site.p = found.anova.row(first->stratum, first->name).p;
  } catch (const Error& error) {
    site.problem = error.message();
  }
  return site;
}

std::vector<MeanSquare> site_squares(const std::vector<SiteError>& sites) {
  std::vector<MeanSquare> squares;
  for (const SiteError& site : sites) {
    if (site.error_ms.value_or(0) > 0) squares.push_back({*site.error_ms, 1.0 * site.df});
  }
  return squares;
}

// Not prose: the words by which a site is recognised.
bool is_named_as_site(const std::string& column) {
  const std::vector<std::string> stems =
      split("site loc year season env trial place centre center farm sitio año ano ort jahr lieu ann", ' ');
  return std::ranges::any_of(stems, [&](const std::string& stem) { return lower_case(column).starts_with(stem); });
}

}  // namespace

std::vector<std::string> site_columns(const Analysis& analysis) {
  const Frame& frame = analysis.frame();
  std::vector<std::string> blocks = formula_columns(parse_formula(frame.model.blocks));
  std::vector<std::string> names = blocks;
  for (const Variable& variable : frame.variables) {
    if (!variable.numeric && is_named_as_site(variable.column) && !has(names, variable.column))
      names.push_back(variable.column);
  }
  std::erase_if(names, [&](const std::string& name) {
    const Partition sites = as_factor(column_named(*analysis.table, name), frame.rows).runs;
    Partition cells = sites;
    for (const Variable& variable : frame.variables) {
      if (variable.numeric || variable.column == name || is_named_as_site(variable.column)) continue;
      if (link(sites, variable.factor.runs).classes > 1) return true;
      cells = cross(cells, variable.factor.runs);
    }
    return sites.classes < 2 || cells.classes == sites.classes || 1.5 * cells.classes > frame.runs();
  });
  std::ranges::stable_partition(names, is_named_as_site);
  return names;
}

Sites compare_sites(const Analysis& analysis, const std::string& column) {
  analysis.require(Feature::strata);
  const Frame& frame = analysis.frame();
  const Factor sites = factor_of(frame, column_named(*analysis.table, column));
  limits::require(limits::means, sites.runs.classes, say("Choose the column that names the sites."));
  const Model within = model_within(frame.model, column);
  if (within.treatments.empty() || sites.runs.classes < 2) {
    throw Error(
        say("\"{column}\" does not divide the runs into repeats of one trial. Choose the column that names the sites.",
            column));
  }
  Sites result{.column = column, .fixed = within};
  const Formula treatments = parse_formula(within.treatments);
  result.term = name_term(atoms_of(treatments, treatments.terms[0]), columns_in(within));
  std::vector<std::vector<int>> rows(sites.runs.classes);
  for (int run = 0; run < frame.runs(); ++run) rows[sites.runs.of[run]].push_back(frame.rows[run]);
  for (int site = 0; site < sites.runs.classes; ++site)
    result.sites.push_back(site_error(analysis, within, sites.levels[site], rows[site]));
  result.bartlett = bartlett_test(site_squares(result.sites));

  result.fixed.treatments = crossing_of({formula_name(column), within.treatments});
  result.fixed.blocks = within.blocks.empty() ? "" : interaction_of({formula_name(column), within.blocks});
  result.random = result.fixed;
  result.random.random.push_back(column);
  return result;
}

}  // namespace runsheet
